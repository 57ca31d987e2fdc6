//! The editor features of [`crate::ide`], in the protocol's terms.

mod actions;

pub(super) use actions::APPLY_ACTION;
