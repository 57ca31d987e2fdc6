//! Spells out that at least so many of some conditions hold.

use crate::formats::folding::folded;
use crate::formats::network::genes::{Allowance, Threshold};
use crate::reduction::Guard;

/// Joins neighbors, then neighboring pairs and so on, which is far shorter than listing subsets.
pub(super) fn at_least(
    count: usize,
    conditions: &[Guard<Threshold>],
    allowance: &mut Allowance,
) -> Result<Guard<Threshold>, String> {
    if count > conditions.len() {
        return Ok(Guard::any([]));
    }
    // For a stretch of conditions: when at least 0, 1, 2 … of them hold.
    let mut stretches: Vec<Vec<Guard<Threshold>>> = Vec::new();
    for condition in conditions {
        allowance.spend(condition.terms().len())?;
        stretches.push(vec![Guard::all([]), condition.clone()]);
    }
    while stretches.len() > 1 {
        let least = if stretches.len() == 2 { count } else { 0 };
        let odd = (stretches.len() % 2 == 1).then(|| stretches.pop()).flatten();
        let pairs =
            stretches.chunks(2).map(|pair| joined(&pair[0], &pair[1], least..=count, allowance));
        stretches = pairs.chain(odd.map(Ok)).collect::<Result<_, _>>()?;
    }
    Ok(stretches.pop().map_or_else(|| Guard::all([]), |mut all| all.swap_remove(count)))
}

/// Counts below those that are `wanted` are left as `true`.
fn joined(
    left: &[Guard<Threshold>],
    right: &[Guard<Threshold>],
    wanted: std::ops::RangeInclusive<usize>,
    allowance: &mut Allowance,
) -> Result<Vec<Guard<Threshold>>, String> {
    let mut counts = vec![Guard::all([]); *wanted.start()];
    for count in wanted.take_while(|&count| count < left.len() + right.len() - 1) {
        let mut ways = Vec::new();
        for (from_left, first) in left.iter().enumerate().take(count + 1).rev() {
            let Some(second) = right.get(count - from_left) else { break };
            allowance.spend(first.terms().len() + second.terms().len())?;
            ways.push(Guard::all([first.clone(), second.clone()]));
        }
        counts.push(folded(&Guard::any(ways)));
    }
    Ok(counts)
}
