//! Closed arenas in the languages of other tools.

mod bnet;
mod identifiers;
mod named_arena;
mod quantifier;
mod signals;
mod smv;
#[cfg(test)]
mod tests;

pub(crate) use bnet::bnet_text;
pub(crate) use named_arena::NamedArena;
pub(crate) use smv::smv_text;
