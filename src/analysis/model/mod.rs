//! Declarations without errors as the mathematics sees them, and what has been computed of them.

mod arena;
mod instances;
mod machine;
mod memo;
mod network;
mod peers;
mod verdicts;

use std::sync::Arc;

pub(crate) use arena::ArenaModel;
pub(crate) use machine::MachineModel;
pub(crate) use memo::{Effort, Pending};
pub(crate) use network::{Network, number_symbols};
pub(super) use peers::Peers;

fn are_same<T>(a: &[Arc<T>], b: &[Arc<T>]) -> bool {
    a.iter().map(Arc::as_ptr).eq(b.iter().map(Arc::as_ptr))
}
