//! Merging nodes that are in step. Only what is proved is offered.

mod actions;
mod edits;
mod guards;
mod machine;
#[cfg(test)]
mod tests;

pub(in crate::ide) use actions::merge_in_step;
pub(super) use actions::proved_action;
pub(crate) use edits::{in_step_edits, unused_machines};
