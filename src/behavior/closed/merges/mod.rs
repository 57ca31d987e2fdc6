//! Whether merging nodes of a closed arena preserves its behavior.

mod cause;
mod prover;
