//! What the nodes do in a step of a run.

use super::Detail;
use super::table::{self, Cell, Item};
use crate::reduction::{NodeId, StateId, Tuple};
use crate::text::Name;

/// The names of a node and of one of its states.
pub(crate) type StateNames<'a> = &'a dyn Fn(NodeId, StateId) -> (Name, Name);

/// `Cars → amber` for each node whose state changes in the step to `now`, or at the start
/// `Cars: green` for each node.
pub(super) fn changes(
    before: Option<&Tuple>,
    now: &Tuple,
    names: StateNames,
    detail: Detail,
) -> Cell {
    let has_changed = |&node: &NodeId| before.is_none_or(|before| before[node] != now[node]);
    let nodes: Vec<NodeId> = now.indices().filter(has_changed).collect();
    let item = |&node: &NodeId| {
        let (node_name, state_name) = names(node, now[node]);
        let sign = if before.is_some() { " →" } else { ":" };
        Item { text: format!("{}{sign} {}", node_name.display(), state_name.display()) }
    };
    table::list(nodes.iter().take(detail.most_nodes()).map(item).collect(), nodes.len())
}
