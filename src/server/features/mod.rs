//! The editor features of [`crate::ide`], in the protocol's terms. All of them run on workers.

pub(super) mod action_ref;
pub(super) mod actions;
mod assertions;
pub(super) mod decorations;
pub(super) mod help;
pub(super) mod navigation;
pub(super) mod outline;
pub(super) mod rewriting;
