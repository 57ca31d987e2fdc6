//! What the keywords of closed arenas mean, for completion and hover.

use crate::syntax::ast::{Infix, Prefix, TermKind};

pub(super) const ARENA_INPUTS: &str =
    "The only symbols that come from outside. Declaring them makes the arena closed.";
pub(super) const ARENA_OUTPUTS: &str =
    "The only emitted symbols that count as the behavior of this closed arena.";
pub(super) const ASSERT: &str = "A claim about the runs of this closed arena, from every start.";
pub(super) const WHEN: &str =
    "The transition can be taken in a step whose present symbols make its guard true.";
pub(super) const OTHERWISE: &str =
    "The transition can be taken when no other from its state can, others like it aside.";
pub(super) const STARTS: &str = "The only state that these nodes start in.";

/// When a term holds, given how to show its operands. An only operand is `right`.
pub(super) fn of_term(kind: TermKind, left: &str, right: &str) -> Option<String> {
    Some(match kind {
        TermKind::Symbol => return None,
        TermKind::Constant(true) => "Always holds.".to_owned(),
        TermKind::Constant(false) => "Never holds.".to_owned(),
        TermKind::Stuck => "Holds in a state that has no step, whatever the inputs.".to_owned(),
        TermKind::Prefix(prefix) => match prefix {
            Prefix::Not => format!("Holds if {right} does not."),
            Prefix::Always => format!("Holds if {right} holds now and at every later moment."),
            Prefix::Never => format!("Holds if {right} holds neither now nor at any later moment."),
            Prefix::Eventually => format!("Holds if every run gets to {right}, now or later."),
            Prefix::Possibly => format!("Holds if some run gets to {right}, now or later."),
            Prefix::Next => format!("Holds if {right} holds after every step from here."),
        },
        TermKind::Infix(infix) => match infix {
            Infix::And => format!("Holds if both {left} and {right} do."),
            Infix::Or => format!("Holds if {left} does, or {right}, or both."),
            Infix::Implies => format!("Holds unless {left} holds and {right} does not."),
            Infix::Until => {
                format!("Holds if every run gets to {right}, with {left} at each moment before.")
            }
        },
    })
}
