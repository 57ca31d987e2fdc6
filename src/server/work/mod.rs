//! The threads beside the loop, and how their work is counted and cancelled.

pub(super) mod cancellation;
pub(super) mod workers;
