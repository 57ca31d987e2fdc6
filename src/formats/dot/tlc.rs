//! The state graphs that TLC, the model checker of TLA+, dumps.

use super::attributes::{Attribute, Attributes};
use super::digraph::Digraph;

/// TLC gives every graph this name. It also calls it `strict`, but means each edge that it writes.
pub(super) const GRAPH_NAME: &str = "DiskGraph";

/// What TLC draws a node for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Initial,
    State,
    /// It shows the color of an action.
    Legend,
}

/// Of each node, if TLC wrote the graph.
pub(super) fn roles(digraph: &Digraph) -> Option<Vec<Role>> {
    // A state's id is its fingerprint.
    let is_state = |node: usize| digraph.nodes[node].id.parse::<i64>().is_ok();
    let is_initial = |attributes: &Attributes| {
        attributes.text(Attribute::Style).contains("filled")
            && attributes.get(Attribute::FillColor).is_none()
    };
    let role = |node| match is_state(node) {
        true if is_initial(&digraph.nodes[node].attributes) => Role::Initial,
        true => Role::State,
        false => Role::Legend,
    };
    let joins_states = digraph.edges.iter().all(|edge| is_state(edge.tail) && is_state(edge.head));
    (digraph.name == GRAPH_NAME && joins_states)
        .then(|| (0..digraph.nodes.len()).map(role).collect())
}
