//! Merging nodes and states: the actions, and the edits behind them.

mod actions;
mod in_step;
mod links;
mod minimum;
mod nodes;
mod states;
#[cfg(test)]
mod tests;

pub(crate) use actions::{MINIMIZE_ARENA, MINIMIZE_MACHINE, QUOTIENT};
pub(super) use actions::{merge_class, minimize_arena, minimize_machine};
pub(super) use in_step::merge_in_step;
pub(super) use in_step::{in_step_edits, unused_machines};
pub(super) use minimum::{ProvedMinimum, proved_minimum};
pub(super) use nodes::merge_edits;
pub(super) use states::Minimization;
