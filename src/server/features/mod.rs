//! The editor features of [`crate::ide`], in the protocol's terms.

mod actions;
pub(super) mod decorations;
pub(super) mod help;
pub(super) mod navigation;
pub(super) mod outline;
pub(super) mod rewriting;
mod tickets;

pub(super) use tickets::APPLY_ACTION;
