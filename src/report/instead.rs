//! What the other side can do in place of a witness's last step, which points at the difference.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::table::SetNames;
use crate::behavior::{self, Budget, Cancelled, Choice, Run, Step, Stop};
use crate::reduction::{Arena, Symbol};

/// A sentence about `arena`, which lacks the last step of `run`. `None` if the budget ran out.
pub(super) fn sentence(
    label: &str,
    arena: &Arena,
    run: &Run,
    names: &SetNames,
    budget: &Budget,
) -> Result<Option<String>, Cancelled> {
    let moments = match behavior::follow(arena, run, budget) {
        Err(Stop::Cancelled) => return Err(Cancelled),
        followed => followed.unwrap_or_default(),
    };
    let Some((states, wanted)) = moments.last().zip(run.steps.last()) else { return Ok(None) };
    let Some(found) = similar_step(arena, &behavior::choices(arena, states), wanted) else {
        return Ok(Some(format!("In its place, {label} can halt.")));
    };
    let differences = [
        ("does not need", &wanted.inputs, &found.inputs),
        ("also needs", &found.inputs, &wanted.inputs),
        ("does not emit", &wanted.outputs, &found.outputs),
        ("also emits", &found.outputs, &wanted.outputs),
    ];
    let phrases: Vec<String> = (differences.into_iter())
        .filter_map(|(verb, has, lacks)| {
            let symbols: Vec<Symbol> = without(has, lacks).collect();
            (!symbols.is_empty()).then(|| format!("{verb} {}", names.list(&symbols)))
        })
        .collect();
    Ok(Some(format!("In its place, {label} can take one that {}.", phrases.join(" and "))))
}

fn without(symbols: &[Symbol], others: &[Symbol]) -> impl Iterator<Item = Symbol> {
    symbols.iter().copied().filter(|symbol| others.binary_search(symbol).is_err())
}

/// Each node in turn adds as little that is unwanted as it can, and then as much that is missing.
fn similar_step(arena: &Arena, choices: &[Vec<Choice>], wanted: &Step) -> Option<Step> {
    let mut raised: [FxHashSet<Symbol>; 2] = Default::default();
    let mut picked = Vec::new();
    for (node, choices) in (0..).zip(choices) {
        let machine = arena.machine_of(node);
        let rank = |choice: &&Choice| {
            let sets = [&choice.outside, machine.output(choice.to)];
            let halves = || sets.into_iter().zip([&wanted.inputs, &wanted.outputs]).zip(&raised);
            let unwanted = halves().flat_map(|((set, wanted), _)| without(set, wanted));
            let new =
                halves().flat_map(|((set, _), seen)| set.iter().filter(|s| !seen.contains(s)));
            (unwanted.count(), Reverse(new.count()))
        };
        let choice = choices.iter().min_by_key(rank)?;
        raised[0].extend(&choice.outside);
        raised[1].extend(machine.output(choice.to));
        picked.push(choice);
    }
    let states: Vec<_> = picked.iter().map(|choice| choice.to).collect();
    Some(Step { inputs: behavior::inputs(picked), outputs: behavior::outputs(arena, &states) })
}
