//! Single steps and witnesses, in the states of the machines as they are declared.

mod follow;
mod play;
mod step;

#[cfg(test)]
pub(crate) use follow::follow;
pub(crate) use play::{Instead, Play, play};
pub(super) use play::{Labels, play_formula, play_run};
pub(crate) use step::{Choice, choices, inputs, outputs};
