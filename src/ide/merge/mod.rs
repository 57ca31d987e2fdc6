//! Merging nodes and states: the actions, and the edits behind them.

mod actions;
mod nodes;
mod states;
#[cfg(test)]
mod tests;

pub(crate) use actions::{MINIMIZE_ARENA, MINIMIZE_MACHINE, QUOTIENT};
pub(super) use actions::{merge_class, minimize_arena, minimize_machine};
pub(crate) use nodes::merge_edits;
pub(crate) use states::Minimization;
