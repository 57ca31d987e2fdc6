//! The sentences around a witness. `side` is what they call one of the two arenas.

use crate::behavior::{Evidence, Instead, Play};
use crate::reduction::{Symbol, difference};
use crate::report::detail::SetNames;

/// Introduces the table or the outline.
pub(super) fn claim(side: &str, evidence: &Evidence) -> String {
    match evidence {
        Evidence::Run(run) if run.steps.is_empty() => format!("Only {side} can start like this:"),
        Evidence::Run(run) if !run.is_shortest => {
            format!("Only {side} has this run, which may not be the shortest such:")
        }
        Evidence::Run(_) => format!("Only {side} can take the last step of this run:"),
        Evidence::Formula(formula) if formula.runs_agree => {
            format!("Both have the same runs, but not the same choices. Only {side}")
        }
        Evidence::Formula(_) => format!("Only {side}"),
    }
}

/// Stands beside the last step of a play.
pub(super) fn conclusion(side: &str, evidence: &Evidence, play: &Play) -> String {
    match (play.steps.len(), evidence) {
        (0, _) => format!(
            "Only {side} can do what follows. Finding where the two part exceeds the budget."
        ),
        (1, _) => format!("Only {side} can start like this."),
        (_, Evidence::Run(_)) => format!("Only {side} can take this step."),
        _ => format!("From the states reached, only {side} can take this step."),
    }
}

/// What the side that lacks the last step does in its place, which points at the difference.
pub(super) fn instead(
    side: &str,
    play: &Play,
    is_closed: bool,
    names: &SetNames,
) -> Option<String> {
    let (wanted, Instead::Takes(found, _)) = (play.steps.last()?, play.instead.as_ref()?) else {
        let does = if is_closed { "be left without a step for these inputs" } else { "halt" };
        return Some(format!("In its place, {side} can {does}."));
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
    let does = if play.steps.len() == 1 { "start in a state" } else { "take one" };
    Some(format!("In its place, {side} can {does} that {}.", phrases.join(" and ")))
}
