//! Whether merging nodes of a closed arena preserves its behavior, and which merges do.

mod cause;
mod plan;
mod verdict;

pub(crate) use verdict::MergeChecker;
