//! An arena or a machine to expand or to compare.

mod comparison;
mod expansion;

use num_bigint::BigUint;

pub(crate) use self::comparison::Comparison;
pub(crate) use self::expansion::NamedExpansion;
use super::{ArenaDecl, MachineDecl};
use crate::reduction::{Arena, NodeId, state_product};
use crate::text::{Name, NameKey};

/// A machine counts as an arena of one node.
pub(crate) struct Subject<'a> {
    name: Name,
    pub arena: Arena<NameKey>,
    /// The declaration of each node's machine.
    machines: Vec<MachineDecl<'a>>,
}

impl<'a> Subject<'a> {
    /// `None` if it has an error.
    pub fn arena(arena: ArenaDecl<'a>) -> Option<Subject<'a>> {
        let model = arena.model()?;
        let machines = NodeId::range(model.node_count()).map(|node| arena.machine_of(node));
        let machines = machines.collect::<Option<_>>()?;
        Some(Subject { name: arena.name(), arena: model.to_arena(), machines })
    }

    /// `None` if it has an error. Each parameter stands for itself.
    pub fn machine(machine: MachineDecl<'a>) -> Option<Subject<'a>> {
        let arena = Arena::of_machine(machine.machine()?);
        Some(Subject { name: machine.name(), arena, machines: vec![machine] })
    }

    /// The product of the nodes' state counts.
    pub fn product(&self) -> BigUint {
        state_product(self.machines.iter().map(|machine| machine.states().len()))
    }
}
