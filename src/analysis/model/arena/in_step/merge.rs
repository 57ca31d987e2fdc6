//! Proved merges of nodes in step, in the names and ids of the declaration.

use std::collections::BTreeMap;
use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::aligned::{Aligned, Places, renumbered};
use crate::analysis::ClosedModel;
use crate::behavior::closed::in_step::{Absorption, Doubt, Group, Obstacle};
use crate::behavior::{Budget, Cancelled};
use crate::reduction::{ClosedArena, Guard, Link, Machine, NodeId, StateId, Symbol, sorted};
use crate::text::Name;

/// Merges that preserve behavior together: perhaps some of classes, and then those of groups.
#[derive(Debug)]
pub(crate) struct InStepMerge {
    /// One for each merged group, in order.
    pub kept_nodes: Vec<KeptNode>,
    pub unmerged: Vec<UnmergedGroup>,
    aligned: Arc<Aligned>,
    /// The first node of each node's merged group, or else itself.
    first: IndexVec<NodeId, NodeId>,
}

/// The first node of a group, which takes the place of all.
#[derive(Debug)]
pub(crate) struct KeptNode {
    pub group: Group,
    absorption: Absorption,
    places: Arc<Places>,
    symbols: Arc<IndexVec<Symbol, Name>>,
    internal: FxHashMap<Name, Symbol>,
}

/// A group that stays, at least in part, because `listener` would newly hear `symbol`.
#[derive(Debug)]
pub(crate) struct UnmergedGroup {
    pub group: Group,
    pub listener: NodeId,
    pub symbol: Name,
    pub obstacle: Obstacle,
}

impl KeptNode {
    pub fn node(&self) -> NodeId {
        self.group[0]
    }

    /// Whether it can go on with the machine that it has.
    pub fn keeps_machine(&self) -> bool {
        self.absorption.keeps_machine()
    }

    /// What only the other members emit in this state, alphabetically.
    pub fn gained_in(&self, state: StateId) -> impl Iterator<Item = Name> {
        self.absorption.gained_in(self.places[state]).map(|symbol| self.symbols[symbol])
    }

    /// Whether the symbol is present for it in this state, if the other members alone decide that.
    pub fn presence(&self, state: StateId, symbol: Name) -> Option<bool> {
        self.absorption.presence(self.places[state], *self.internal.get(&symbol)?)
    }
}

impl InStepMerge {
    pub(super) fn new(
        aligned: Arc<Aligned>,
        groups: &[Group],
        budget: &Budget,
    ) -> Result<InStepMerge, Cancelled> {
        let plan = aligned.network.plan(groups, budget)?;
        let Aligned { declared, symbols, .. } = &*aligned;
        let members = |group: &Group| group.iter().map(|&node| declared[node]).collect();
        let kept_node = |absorption: Absorption| KeptNode {
            group: members(&absorption.group),
            places: Arc::clone(aligned.places(absorption.group[0])),
            symbols: Arc::clone(symbols),
            internal: absorption
                .internal
                .iter()
                .map(|it| (symbols[it.symbol], it.symbol))
                .collect(),
            absorption,
        };
        let unmerged = |Doubt { group, hearing, obstacle }| UnmergedGroup {
            group: members(&group),
            listener: declared[hearing.listener],
            symbol: symbols[hearing.symbol],
            obstacle,
        };
        let kept_nodes: Vec<KeptNode> = plan.merges.into_iter().map(kept_node).collect();
        let unmerged = plan.left.into_iter().map(unmerged).collect();
        let mut first: IndexVec<NodeId, NodeId> = NodeId::range(aligned.declared_count).collect();
        for kept in &kept_nodes {
            kept.group.iter().for_each(|&member| first[member] = kept.node());
        }
        Ok(InStepMerge { kept_nodes, unmerged, aligned, first })
    }

    /// The groups within classes that are merged first.
    pub fn classes(&self) -> &[Group] {
        &self.aligned.classes
    }

    /// The nodes that remain, in order.
    pub fn kept(&self) -> impl Iterator<Item = NodeId> {
        self.aligned.declared.iter().copied().filter(|&node| self.first[node] == node)
    }

    /// The nodes that talk to whom `node` did.
    pub fn speakers(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.aligned.class_merge.stand_ins(node).iter().map(|&kept| self.first[kept])
    }

    /// The nodes that hear whom `node` did. The first of a group needs no links but its own.
    pub fn hearers(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let stand_ins = self.aligned.class_merge.stand_ins(node).iter().copied();
        stand_ins.filter(|&kept| self.first[kept] == kept)
    }

    /// The links that replace `links`, sorted and without repeats.
    pub fn links(&self, links: &[Link]) -> Vec<Link> {
        let images = |&Link { from, to }: &Link| {
            self.speakers(from)
                .flat_map(move |from| self.hearers(to).map(move |to| Link { from, to }))
        };
        sorted(links.iter().flat_map(images).filter(|link| link.from != link.to))
    }

    /// Whether `after` is the merged arena, node by node and guard by guard. `new_id` gives the id
    /// there of each node that remains.
    pub fn results_in(
        &self,
        after: &ClosedModel,
        new_id: impl Fn(NodeId) -> Option<NodeId>,
    ) -> bool {
        let Aligned { network, declared, symbols, .. } = &*self.aligned;
        let merges: Vec<_> = self.kept_nodes.iter().map(|it| it.absorption.clone()).collect();
        let (ClosedArena { arena: expected, .. }, kept) = network.merged(&merges);
        let new_ids: Option<IndexVec<NodeId, NodeId>> =
            kept.iter().map(|&node| new_id(declared[node])).collect();
        let (Some(new_ids), found) = (new_ids, &after.arena().arena) else { return false };
        let ranks: FxHashMap<Name, Symbol> =
            symbols.iter().copied().zip(symbols.indices()).collect();
        let rank = |it| ranks.get(&after.ranked().symbols[it]).copied().unwrap_or(Symbol::MAX);
        let mut compared = FxHashSet::default();
        let has_its_machine = |(node, &new): (NodeId, &NodeId)| {
            let (machine, places) = (found.machine_of(new), self.aligned.places(kept[node]));
            !compared.insert((expected.nodes[node], found.nodes[new]))
                || machine.state_count() == places.len()
                    && are_same(
                        expected.machine_of(node),
                        &renumbered(&machine.map_symbols(rank), places),
                    )
        };
        let link = |link: &Link| Link { from: new_ids[link.from], to: new_ids[link.to] };
        found.nodes.len() == kept.len()
            && found.links == sorted(expected.links.iter().map(link))
            && new_ids.iter_enumerated().all(has_its_machine)
    }
}

/// Whether they have the same states, and go from each to each under the same condition.
fn are_same(first: &Machine, second: &Machine) -> bool {
    let mut guards: BTreeMap<(StateId, StateId), [Vec<Guard>; 2]> = BTreeMap::new();
    for (side, machine) in [first, second].into_iter().enumerate() {
        for transition in &machine.transitions {
            let guard = machine.condition(transition.label).into_owned();
            guards.entry((transition.from, transition.to)).or_default()[side].push(guard);
        }
    }
    first.initial == second.initial
        && first.outputs.indices().all(|state| first.output(state) == second.output(state))
        && guards
            .into_values()
            .all(|[one, other]| Guard::any(one).is_equivalent(&Guard::any(other)))
}
