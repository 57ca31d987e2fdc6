//! An arena as written or after a merge, and its diagram.

use std::borrow::Cow;
use std::sync::Arc;

use super::subject::{Attention, Broken, Subject};
use super::window::{LINKS, Window};
use super::{Diagram, Edge, Kind, LISTED, Node, NodeState, Observation, listed};
use crate::analysis::{ArenaDecl, ArenaModel, InStep, Symbols};
use crate::behavior::Budget;
use crate::reduction::{Arena, ClosedArena, Merge, NodeId, StateId, Symbol, Tuple};
use crate::syntax::TextSize;
use crate::text::{Name, plural, thousands};

/// Its nodes keep the ids of their declarations, except in [`ArenaView::arena`].
pub(super) struct ArenaView<'a> {
    pub decl: ArenaDecl<'a>,
    model: &'a ArenaModel,
    merge: Option<&'a Merge>,
    /// The nodes that the merge leaves, in order.
    pub kept: Vec<NodeId>,
}

impl<'a> ArenaView<'a> {
    pub fn new(decl: ArenaDecl<'a>, model: &'a ArenaModel, merge: Option<&'a Merge>) -> Self {
        let is_kept = |&node: &NodeId| merge.is_none_or(|merge| merge.is_kept(node));
        let kept = NodeId::range(model.node_count()).filter(is_kept).collect();
        ArenaView { decl, model, merge, kept }
    }

    pub fn of(decl: ArenaDecl<'a>, quotient: bool) -> Result<Self, Broken> {
        let model = decl.model().ok_or_else(|| Broken::of(decl.file(), Subject::Arena(decl)))?;
        Ok(ArenaView::new(decl, model, quotient.then(|| model.quotient())))
    }

    /// What is stepped through. Its nodes are the positions in [`ArenaView::kept`].
    pub fn arena(&self) -> Cow<'a, Arena> {
        let arena = &self.model.ranked().arena;
        self.merge.map_or(Cow::Borrowed(arena), |merge| Cow::Owned(arena.merged(merge)))
    }

    /// The same with its inputs. `None` if it is open.
    pub fn closed(&self) -> Option<ClosedArena> {
        let observed = self.model.observed()?;
        Some(ClosedArena { arena: self.arena().into_owned(), ..observed })
    }

    /// The id in [`ArenaView::arena`] of a declared node.
    pub fn position(&self, node: NodeId) -> Option<NodeId> {
        self.kept.binary_search(&node).ok().map(NodeId::new)
    }

    pub fn symbol_names(&self, symbols: &[Symbol]) -> Vec<Name> {
        symbols.iter().map(|&symbol| self.model.ranked().symbols[symbol]).collect()
    }

    pub fn node_name(&self, position: NodeId) -> Name {
        self.decl.node(self.kept[position.index()]).name
    }

    pub fn state_name(&self, position: NodeId, state: StateId) -> Name {
        let machine = self.decl.machine_of(self.kept[position.index()]);
        machine.map_or(Name::EMPTY, |machine| machine.state(state).name)
    }

    pub fn observation(&self, inputs: &[Symbol], outputs: &[Symbol]) -> Observation {
        Observation { inputs: self.symbol_names(inputs), outputs: self.symbol_names(outputs) }
    }

    /// Those at `positions`, when `states` are the states of all nodes of `arena`.
    pub fn node_states(
        &self,
        arena: &Arena,
        states: &Tuple,
        positions: &[NodeId],
    ) -> Vec<NodeState> {
        let at_position = |&position: &NodeId| NodeState {
            state: self.state_name(position, states[position]),
            outputs: self.symbol_names(arena.machine_of(position).output(states[position])),
        };
        positions.iter().map(at_position).collect()
    }

    /// Also the position in [`ArenaView::kept`] of each of the diagram's nodes.
    pub fn diagram(&self, cursor: TextSize) -> (Diagram, Vec<NodeId>) {
        let written = self.model.links();
        let links = self.merge.map_or(Cow::Borrowed(written), |merge| merge.links(written).into());
        let Attention { focus, center } = Attention::in_arena(self.decl, cursor);
        let attention = Attention {
            focus: focus.map(|node| self.stand_in(node)),
            center: self.stand_in(center),
        };
        let window = Window::new(&self.kept, &links, attention, LINKS);

        let mut nodes: Vec<Node> = window.nodes.iter().map(|&node| self.node(node)).collect();
        let in_step = self.in_step();
        for (node, &id) in nodes.iter_mut().zip(&window.nodes) {
            node.in_step = in_step.group_of(id).map(|group| self.decl.node(group[0]).name);
        }
        window.count_omitted(&mut nodes, &links);
        let removed = self.decl.nodes_with_ids().filter(|&(node, _)| self.stand_in(node) != node);
        window.name_merged(
            &mut nodes,
            removed.map(|(node, token)| (self.stand_in(node), token.name)),
        );

        let positions = window.nodes.iter().filter_map(|&node| self.position(node)).collect();
        let symbols: Vec<_> = window
            .nodes
            .iter()
            .map(|&node| self.decl.symbols_of(node).unwrap_or_default())
            .collect();
        let edges = window.indexed_edges().map(|(_, from, to)| Edge {
            from,
            to,
            labels: Vec::new(),
            symbols: carried(&symbols[from], &symbols[to]),
        });
        let diagram = Diagram {
            kind: Kind::Arena,
            name: self.decl.name_token(),
            summary: self.summary(links.len(), in_step.groups().len()),
            is_closed: self.decl.is_closed(),
            is_quotient: self.merge.is_some(),
            is_reducible: self.model.can_shrink(),
            nodes,
            edges: edges.collect(),
            focus: window.focus,
            cut: window.cut,
        };
        (diagram, positions)
    }

    /// Always with the default budget, so that every picture of an arena has the same groups.
    fn in_step(&self) -> Arc<InStep> {
        let found = self.merge.is_none().then(|| self.decl.in_step(&Budget::default()).ok());
        found.flatten().unwrap_or_default()
    }

    fn stand_in(&self, node: NodeId) -> NodeId {
        match self.merge {
            Some(merge) if !merge.is_kept(node) => merge.stand_ins(node)[0],
            _ => node,
        }
    }

    fn node(&self, node: NodeId) -> Node {
        let name = self.decl.node(node);
        let machine = self.decl.machine_of(node).map_or(name.name, |machine| machine.name());
        let detail = match self.decl.arguments_of(node) {
            [] if machine == name.name => String::new(),
            [] => machine.display(),
            arguments => format!("{}({})", machine.display(), listed(arguments.iter().copied())),
        };
        Node::new(name, detail, self.model.classes().class_of[node])
    }

    fn summary(&self, link_count: usize, group_count: usize) -> String {
        let (nodes, links) = (plural(self.kept.len(), "node"), plural(link_count, "link"));
        if self.merge.is_none() {
            let classes = plural(self.model.classes().count, "class");
            let groups =
                (group_count > 0).then(|| format!(", {} in step", plural(group_count, "group")));
            return format!("{nodes}, {links}, {classes}{}", groups.unwrap_or_default());
        }
        let [old_nodes, old_links] =
            [self.model.node_count(), self.model.links().len()].map(thousands);
        format!("{old_nodes} → {nodes}, {old_links} → {links}")
    }
}

/// The first few symbols that a link between two such nodes can carry.
fn carried(source: &Symbols, target: &Symbols) -> Vec<Name> {
    let mut names: Vec<Name> = source.emitted().filter(|&symbol| target.reads(symbol)).collect();
    names.sort_by_cached_key(|name| name.as_str());
    names.truncate(LISTED);
    names
}
