//! What the other side can do in place of a witness's last step, which points at the difference.

use super::table::SetNames;
use crate::reduction::{Symbol, difference};

/// The inputs and the outputs of a step.
pub(crate) type Sets<'a> = [&'a [Symbol]; 2];

/// `side` has `found` in place of `wanted`, or else halts.
pub(super) fn sentence(
    side: &str,
    is_start: bool,
    wanted: Sets,
    found: Option<Sets>,
    names: &SetNames,
) -> String {
    let Some(found) = found else { return format!("In its place, {side} can halt.") };
    let differences = [
        ("does not need", wanted[0], found[0]),
        ("also needs", found[0], wanted[0]),
        ("does not emit", wanted[1], found[1]),
        ("also emits", found[1], wanted[1]),
    ];
    let phrases: Vec<String> = (differences.into_iter())
        .filter_map(|(verb, has, lacks)| {
            let symbols: Vec<Symbol> = difference(has, lacks).collect();
            (!symbols.is_empty()).then(|| format!("{verb} {}", names.list(&symbols)))
        })
        .collect();
    let does = if is_start { "start in a state" } else { "take one" };
    format!("In its place, {side} can {does} that {}.", phrases.join(" and "))
}
