//! What the nodes do in a step of a run.

use super::Detail;
use super::table::{self, Cell, ShownState};
use crate::reduction::{NodeId, StateId, Tuple};
use crate::text::Name;

/// The names of a node and of one of its states.
pub(crate) type StateNames<'a> = &'a dyn Fn(NodeId, StateId) -> (Name, Name);

/// The states of all nodes at one moment of a run.
pub(super) struct NodeStates<'a> {
    /// `None` at the start.
    pub before: Option<&'a Tuple>,
    pub now: &'a Tuple,
    pub names: StateNames<'a>,
}

impl NodeStates<'_> {
    /// `Cars → amber` for each node whose state has changed, or at the start `Cars: green` for each
    /// node. A list that is cut keeps the nodes in `focus`, which is sorted.
    pub fn changes(&self, focus: &[NodeId], detail: Detail) -> Cell {
        let is_listed = |&node: &NodeId| self.before.is_none() || self.shown(node).is_changed;
        let mut nodes: Vec<NodeId> = self.now.indices().filter(is_listed).collect();
        if nodes.len() > detail.most_nodes() {
            nodes.sort_by_key(|node| focus.binary_search(node).is_err());
        }
        let item = |&node: &NodeId| {
            let (node_name, state_name) = (self.names)(node, self.now[node]);
            let prefix = node_name.display() + if self.before.is_some() { " → " } else { ": " };
            table::state(&prefix, &state_name.display(), self.shown(node))
        };
        table::list(nodes.iter().take(detail.most_nodes()).map(item).collect(), nodes.len())
    }

    /// The state of each node, with an arrow if it has changed.
    pub fn columns(&self) -> impl Iterator<Item = Cell> {
        self.now.iter_enumerated().map(|(node, &state)| {
            let shown = self.shown(node);
            let prefix = if shown.is_changed { "→ " } else { "  " };
            vec![table::state(prefix, &(self.names)(node, state).1.display(), shown)]
        })
    }

    fn shown(&self, node: NodeId) -> ShownState {
        let state = self.now[node];
        ShownState {
            node,
            state,
            is_changed: self.before.is_some_and(|before| before[node] != state),
        }
    }
}
