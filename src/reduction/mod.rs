//! The mathematics: machines, arenas and their equivalences, on integer ids alone.

mod arena;
mod classes;
mod machine;
mod merge;
mod minimize;
mod partition;
mod refine;
mod sorted;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use arena::{Arena, Link, MachineId, NodeId};
pub(crate) use classes::{arena_classes, graph_classes, machine_classes, node_classes};
pub(crate) use machine::{Machine, SetId, SetTable, StateId, Symbol, SymbolSet, Transition};
pub(crate) use merge::Merge;
pub(crate) use minimize::Minimized;
pub(crate) use partition::Partition;
pub(crate) use refine::refine;
pub(crate) use sorted::sorted;
