//! Formats of other tools.

pub(crate) mod aut;
mod visible;

pub(crate) use visible::visible;
