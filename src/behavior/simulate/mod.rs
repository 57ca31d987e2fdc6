//! Single steps and witnesses, in the states of the machines as they are declared.

mod follow;
mod play;
mod step;

pub(crate) use follow::follow;
pub(super) use play::{Labels, play_formula, play_run};
pub(crate) use play::{Play, play};
pub(crate) use step::{Choice, choices, inputs, outputs, similar_step};
