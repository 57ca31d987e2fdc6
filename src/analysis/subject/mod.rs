//! An arena or a machine to expand or to compare.

mod comparison;
mod expansion;
mod refinement;

use num_bigint::BigUint;

pub(crate) use self::comparison::Comparison;
pub(crate) use self::expansion::NamedExpansion;
use super::{ArenaDecl, MachineDecl};
use crate::reduction::{Arena, ClosedArena, NodeId, StateId, state_product};
use crate::text::{Name, NameKey};

/// A machine counts as an arena of one node.
pub(crate) struct Subject<'a> {
    pub name: Name,
    /// `None` for a machine.
    decl: Option<ArenaDecl<'a>>,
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
        Some(Subject { name: arena.name(), decl: Some(arena), arena: model.to_arena(), machines })
    }

    /// `None` if it has an error. Each parameter stands for itself.
    pub fn machine(machine: MachineDecl<'a>) -> Option<Subject<'a>> {
        let arena = Arena::of_machine(machine.machine()?);
        Some(Subject { name: machine.name(), decl: None, arena, machines: vec![machine] })
    }

    /// Whether it declares its inputs.
    pub fn is_closed(&self) -> bool {
        self.inputs().is_some()
    }

    fn inputs(&self) -> Option<&'a [NameKey]> {
        self.decl?.inputs()
    }

    /// `inputs`, which are sorted, count only if it declares none.
    fn closed(&self, inputs: &[NameKey]) -> ClosedArena<NameKey> {
        ClosedArena {
            arena: self.arena.clone(),
            inputs: self.inputs().unwrap_or(inputs).into(),
            outputs: self.decl.and_then(ArenaDecl::outputs).map(Into::into),
        }
    }

    /// The names of a node and of one of its states.
    pub fn names(&self, node: NodeId, state: StateId) -> (Name, Name) {
        let node_name = self.decl.map_or(self.name, |arena| arena.node(node).name);
        (node_name, self.machines[node.index()].state(state).name)
    }

    /// The product of the nodes' state counts.
    pub fn product(&self) -> BigUint {
        state_product(self.machines.iter().map(|machine| machine.states().len()))
    }
}
