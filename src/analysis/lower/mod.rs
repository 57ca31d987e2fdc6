//! Turns one declaration into integers, and finds the mistakes that show in it alone.
//!
//! All ranges here count from the start of the item, so the result survives edits elsewhere.

mod arena;
mod chunks;
mod machine;
mod names;

use std::sync::Arc;

pub(super) use arena::{LoweredArena, LoweredAssertion, Start};
pub(crate) use machine::Symbols;
pub(super) use machine::{Interface, LoweredMachine};

/// `old` if it holds the same value, so that what was computed from it stays valid.
fn keep_if_equal<T: PartialEq>(old: Option<&Arc<T>>, new: T) -> Arc<T> {
    old.filter(|old| ***old == new).cloned().unwrap_or_else(|| Arc::new(new))
}
pub(crate) use machine::lower_guard;
