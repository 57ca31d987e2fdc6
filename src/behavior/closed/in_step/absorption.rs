//! What the first node of a group becomes when it takes the place of all.

use std::sync::Arc;

use index_vec::IndexVec;

use super::network::{Emissions, Group, Network, united};
use crate::reduction::{
    Arena, ClosedArena, Guard, Link, Machine, NodeId, SetTable, StateId, Symbol, Term, Transition,
    difference, sorted,
};

/// The merge of nodes that are in step. The links into all but the first go with them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Absorption {
    pub group: Group,
    /// What only other members emit in each state, sorted.
    pub gained: Vec<(StateId, Symbol)>,
    /// In the order of their symbols.
    pub internal: Vec<Internal>,
}

/// A symbol that the first node reads, and hears from other members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Internal {
    pub symbol: Symbol,
    /// Those in which it does, sorted.
    pub states: Vec<StateId>,
    /// Whether it may also come from the outside or from another node.
    pub has_other_source: bool,
}

/// A node that reads a symbol, and after a merge hears it from the group in more states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NewHearing {
    pub listener: NodeId,
    pub symbol: Symbol,
}

impl Absorption {
    /// Whether the symbol is present for the first node in this state, if that alone decides it.
    pub fn presence(&self, state: StateId, symbol: Symbol) -> Option<bool> {
        let at = self.internal.binary_search_by_key(&symbol, |it| it.symbol).ok()?;
        let is_emitted = self.internal[at].states.binary_search(&state).is_ok();
        (is_emitted || !self.internal[at].has_other_source).then_some(is_emitted)
    }

    /// What the first node emits in this state, and did not before.
    pub fn gained_in(&self, state: StateId) -> impl Iterator<Item = Symbol> {
        let rest = &self.gained[self.gained.partition_point(|&(other, _)| other < state)..];
        rest.iter().take_while(move |&&(other, _)| other == state).map(|&(_, symbol)| symbol)
    }

    /// Whether the first node can go on with the machine that it has.
    pub fn keeps_machine(&self) -> bool {
        self.gained.is_empty() && self.internal.is_empty()
    }

    fn machine(&self, old: &Machine) -> Machine {
        let mut sets = SetTable::default();
        let output =
            |state| sets.intern(old.output(state).iter().copied().chain(self.gained_in(state)));
        let outputs = old.outputs.indices().map(output).collect();
        let transition = |&transition: &Transition| {
            let term = |&term: &Term| match term {
                Term::Symbol(it) => self.presence(transition.from, it).map_or(term, Term::Constant),
                _ => term,
            };
            let terms = old.condition(transition.label).terms().iter().map(term).collect();
            Transition { label: sets.intern_guard(Guard::from_postfix(terms)), ..transition }
        };
        let transitions = old.transitions.iter().map(transition).collect();
        Machine { sets: sets.into_sets(), outputs, initial: old.initial.clone(), transitions }
    }
}

impl Network {
    /// For nodes that are in step.
    pub fn absorption(&self, group: &[NodeId]) -> Absorption {
        let (first, mut gained) = (group[0], Vec::new());
        for (symbol, states) in self.emissions_of(group) {
            let own = self.emissions(first).get(&symbol).map_or(&[][..], |it| it);
            gained.extend(difference(&states, own).map(|state| (state, symbol)));
        }
        let (members, others): (Vec<NodeId>, Vec<NodeId>) =
            self.sources.get(first).iter().partition(|it| group.binary_search(it).is_ok());
        let from_others = self.heard(first, others.into_iter());
        let internal =
            self.heard(first, members.into_iter()).into_iter().map(|(symbol, states)| {
                let has_other_source = self.is_input(symbol) || from_others.contains_key(&symbol);
                Internal { symbol, states, has_other_source }
            });
        Absorption { group: group.to_vec(), gained: sorted(gained), internal: internal.collect() }
    }

    /// The first symbol for each node that hears some members and would hear more from all of them.
    /// Members are listed too, though a merge of the whole group removes or rewrites them.
    pub(super) fn new_hearings(&self, group: &[NodeId]) -> Vec<NewHearing> {
        let all = self.emissions_of(group);
        let links =
            |&member: &NodeId| self.listeners.get(member).iter().map(move |&it| (it, member));
        let hearing = |links: &[(NodeId, NodeId)]| {
            let listener = links[0].0;
            let before = self.heard(listener, links.iter().map(|&(_, member)| member));
            let is_new = |&(symbol, states): &(Symbol, &[StateId])| {
                before.get(&symbol).map_or(0, Vec::len) < states.len()
            };
            let (symbol, _) = self.read_of(listener, &all).find(is_new)?;
            Some(NewHearing { listener, symbol })
        };
        let links = sorted(group.iter().flat_map(links));
        links.chunk_by(|a, b| a.0 == b.0).filter_map(hearing).collect()
    }

    /// The arena after the merges of disjoint groups, and the id that each of its nodes had before.
    pub fn merged(&self, merges: &[Absorption]) -> (ClosedArena, IndexVec<NodeId, NodeId>) {
        let Arena { machines, nodes, links } = &self.closed.arena;
        let (mut machines, mut nodes) = (machines.clone(), nodes.clone());
        let mut stand_in: IndexVec<NodeId, NodeId> = nodes.indices().collect();
        for merge in merges {
            let first = merge.group[0];
            merge.group.iter().for_each(|&member| stand_in[member] = first);
            if !merge.keeps_machine() {
                nodes[first] = machines.push(Arc::new(merge.machine(&machines[nodes[first]])));
            }
        }
        let kept: IndexVec<NodeId, NodeId> =
            nodes.indices().filter(|&node| stand_in[node] == node).collect();
        let image = |link: &Link| {
            let from = kept.binary_search(&stand_in[link.from]).ok()?;
            let to = kept.binary_search(&link.to).ok()?;
            (from != to).then_some(Link { from, to })
        };
        let links = sorted(links.iter().filter_map(image));
        let arena = Arena { machines, nodes: kept.iter().map(|&it| nodes[it]).collect(), links };
        let ClosedArena { inputs, outputs, .. } = &self.closed;
        (ClosedArena { arena, inputs: inputs.clone(), outputs: outputs.clone() }, kept)
    }

    fn emissions_of(&self, group: &[NodeId]) -> Emissions {
        let mut nodes = group.to_vec();
        nodes.sort_unstable_by_key(|&node| self.closed.arena.nodes[node]);
        nodes.dedup_by_key(|node| self.closed.arena.nodes[*node]);
        let each = nodes.iter().flat_map(|&node| self.emissions(node));
        united(each.map(|(&symbol, states)| (symbol, &states[..])))
    }

    fn heard(&self, listener: NodeId, sources: impl Iterator<Item = NodeId>) -> Emissions {
        united(sources.flat_map(|source| self.read_of(listener, self.emissions(source))))
    }
}
