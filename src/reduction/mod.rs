//! The mathematics: machines, arenas and their equivalences, on integer ids alone.

mod arena;
pub(crate) mod behavior;
mod machine;

pub(crate) use arena::{Arena, Link, MachineId, NodeId};
pub(crate) use machine::{Machine, SetId, SetTable, StateId, Symbol, SymbolSet, Transition};
