//! What the other side can do in place of a witness's last step, which points at the difference.

use super::table::SetNames;
use crate::behavior::{self, Budget, Cancelled, Run, Stop};
use crate::reduction::{Arena, Symbol, difference};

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
    let Some(found) = behavior::similar_step(arena, states, wanted) else {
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
            let symbols: Vec<Symbol> = difference(has, lacks).collect();
            (!symbols.is_empty()).then(|| format!("{verb} {}", names.list(&symbols)))
        })
        .collect();
    Ok(Some(format!("In its place, {label} can take one that {}.", phrases.join(" and "))))
}
