//! Directed graphs of machines.

use std::sync::Arc;

use super::Machine;

/// Nodes are numbered in order of declaration.
pub(crate) type NodeId = u32;
/// An index into [`Arena::machines`].
pub(crate) type MachineId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link {
    pub from: NodeId,
    pub to: NodeId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Arena {
    /// With their arguments filled in. Many nodes may run one machine.
    pub machines: Vec<Arc<Machine>>,
    /// The machine that each node runs.
    pub nodes: Vec<MachineId>,
    /// Sorted, without repeats or self-loops.
    pub links: Vec<Link>,
}

impl Arena {
    pub fn machine_of(&self, node: NodeId) -> &Machine {
        &self.machines[self.nodes[node as usize] as usize]
    }
}
