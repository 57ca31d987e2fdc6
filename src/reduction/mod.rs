//! The mathematics: machines, arenas and their equivalences, on typed ids alone.

mod arena;
mod buckets;
mod classes;
mod guard;
mod ids;
mod logic;
mod machine;
mod merge;
mod minimize;
mod partition;
mod refine;
mod sets;
mod sorted;
#[cfg(test)]
pub(crate) mod testing;
mod transition;

pub(crate) use arena::{Arena, ClosedArena, Link, Tuple, state_product};
pub(crate) use buckets::Buckets;
pub(crate) use classes::{arena_classes, machine_classes};
pub(crate) use guard::{Function, Functions, Guard, Term};
pub(crate) use ids::{
    ClassId, ListIndex, MachineId, NodeId, SetId, StateId, Symbol, SymbolKind, define_ids,
};
pub(crate) use logic::{Bitwise, Circuit, Logic, Wire, scramble};
pub(crate) use machine::Machine;
pub(crate) use merge::Merge;
pub(crate) use minimize::Minimized;
pub(crate) use partition::Partition;
pub(crate) use refine::refine;
pub(crate) use sets::{SetTable, SymbolSet};
pub(crate) use sorted::{difference, sorted, sorted_small};
pub(crate) use transition::Transition;
