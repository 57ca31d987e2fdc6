//! What reaches standard output and standard error.

pub(super) mod output;
pub(super) mod progress;
