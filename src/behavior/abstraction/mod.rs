//! Smaller products that answer the same question: regions, symmetry reduction and cutoffs.

mod cutoff;
mod hiders;
mod network;
mod region;

pub(super) use hiders::Hiders;
pub(super) use network::{Observers, networks, parts};
pub(super) use region::Region;
