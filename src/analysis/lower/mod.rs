//! Turns one declaration into integers, and finds the mistakes that show in it alone.
//!
//! All ranges here count from the start of the item, so the result survives edits elsewhere.

mod alphabet;
mod arena;
mod digest;
mod index;
mod instances;
mod interface;
mod machine;
mod names;
mod runs;
mod template;

use std::sync::Arc;

pub(super) use arena::{Graph, LoweredArena};
pub(super) use index::NameIndex;
pub(super) use instances::Instance;
pub(super) use interface::Interface;
pub(crate) use interface::Symbols;
pub(super) use machine::LoweredMachine;
pub(crate) use template::TemplateSymbol;

/// `old` if it holds the same value, so that what was computed from it stays valid.
fn keep_if_equal<T: PartialEq>(old: Option<&Arc<T>>, new: T) -> Arc<T> {
    old.filter(|old| ***old == new).cloned().unwrap_or_else(|| Arc::new(new))
}
