//! Formats of other tools.

pub(crate) mod aut;
