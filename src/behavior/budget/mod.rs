//! The bound on a question's time and memory, its cancellation, and answers that are computed once.

mod meter;
mod once;
mod shares;

pub(super) use meter::Meter;
pub(crate) use meter::{Budget, Cancelled, DEFAULT_MAX_STATES, Progress, Stop};
#[cfg(test)]
pub(crate) use meter::{with_failing_replays, with_work};
pub(crate) use once::Once;
