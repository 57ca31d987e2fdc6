//! Machines up to bisimulation, and which of them each node runs.

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};

use super::table::{LocalSymbol, Move, Table};
use crate::reduction::{
    ClassId, Machine, MachineId, NodeId, Partition, SetId, SetTable, StateId, Symbol, define_ids,
    machine_classes, refine, sorted,
};

define_ids! {
    /// A class of bisimilar machines.
    pub(super) struct KindId;
}

/// A machine with the facts that the rules ask about.
#[derive(Debug)]
pub(super) struct Kind {
    /// Sorted.
    pub symbols: IndexVec<LocalSymbol, Symbol>,
    pub table: Table,
    pub emits: Vec<Symbol>,
    pub reads: Vec<Symbol>,
    /// It has one initial state, and at most one transition from each state.
    pub choice_free: bool,
    pub saturation: OnceLock<Saturation>,
}

/// The number of copies of a machine past which more make no difference.
#[derive(Clone, Copy, Debug)]
pub(super) struct Saturation {
    /// `None` if no small number does.
    pub copies: Option<u32>,
    /// The work that finding it took.
    pub cost: usize,
}

impl Kind {
    pub fn new(machine: &Machine) -> Kind {
        let symbols = sorted(machine.sets.iter().flatten().copied());
        let place =
            |symbol: &Symbol| LocalSymbol::new(symbols.partition_point(|other| other < symbol));
        let table = Table::new(
            machine,
            machine.sets.iter().map(|s| s.iter().map(place).collect()).collect(),
        );
        let union =
            |sets: Vec<SetId>| sorted(sets.into_iter().flat_map(|id| machine.set(id)).copied());
        Kind {
            emits: union(sorted(machine.outputs.iter().copied())),
            reads: union(sorted(machine.transitions.iter().map(|t| t.label))),
            choice_free: table.spans.iter().all(|span| span.len() <= 1),
            saturation: OnceLock::new(),
            symbols: symbols.into(),
            table,
        }
    }

    /// Whether a link from a node of this kind to one of `listener` can remove a symbol.
    pub fn feeds(&self, listener: &Kind) -> bool {
        let (emits, reads) = (&self.emits, &listener.reads);
        let (few, many) = if emits.len() < reads.len() { (emits, reads) } else { (reads, emits) };
        few.iter().any(|symbol| many.binary_search(symbol).is_ok())
    }

    pub fn set(&self, id: SetId) -> impl Iterator<Item = Symbol> {
        self.table.set(id).iter().map(|&place| self.symbols[place])
    }

    pub fn output(&self, state: StateId) -> impl Iterator<Item = Symbol> {
        self.set(self.table.outputs[state])
    }

    pub fn emits_in(&self, state: StateId, symbol: Symbol) -> bool {
        let symbol_at = |&place: &LocalSymbol| self.symbols[place];
        self.table.output(state).binary_search_by_key(&symbol, symbol_at).is_ok()
    }
}

/// The nodes of an arena, or of two arenas in one numbering, without their links.
#[derive(Debug)]
pub(super) struct Nodes {
    pub kinds: IndexVec<KindId, Kind>,
    pub kind_of: IndexVec<NodeId, KindId>,
    /// The first node of each kind.
    first: IndexVec<KindId, NodeId>,
    symbol_count: usize,
}

impl Nodes {
    pub fn new(kinds: IndexVec<KindId, Kind>, kind_of: IndexVec<NodeId, KindId>) -> Nodes {
        let mut first = index_vec![NodeId::FIRST; kinds.len()];
        for (node, &kind) in kind_of.iter_enumerated().rev() {
            first[kind] = node;
        }
        let symbol_count = kinds.iter().map(|kind| kind.symbols.len()).sum();
        Nodes { kinds, kind_of, first, symbol_count }
    }

    pub fn count(&self) -> usize {
        self.kind_of.len()
    }

    /// The work of a pass over all nodes and the symbols of all kinds.
    pub fn scan_cost(&self) -> usize {
        4 * (self.count() + self.symbol_count)
    }

    pub fn kind_id(&self, node: NodeId) -> KindId {
        self.kind_of[node]
    }

    pub fn kind(&self, node: NodeId) -> &Kind {
        &self.kinds[self.kind_id(node)]
    }

    /// The first node of the same kind.
    pub fn first_alike(&self, node: NodeId) -> NodeId {
        self.first[self.kind_id(node)]
    }

    /// A node that always emits what `node` does. Choice-free nodes of one kind share a voice.
    pub fn voice(&self, node: NodeId) -> NodeId {
        if self.kind(node).choice_free { self.first_alike(node) } else { node }
    }
}

/// One minimum for each class of bisimilar machines, and the kind of each machine.
pub(super) fn classify<'a>(
    machines: impl IntoIterator<Item = &'a Arc<Machine>>,
) -> (IndexVec<KindId, Kind>, IndexVec<MachineId, KindId>) {
    let minima: IndexVec<MachineId, Machine> =
        machines.into_iter().map(|m| m.minimize().machine).collect();
    let classes: Partition<MachineId> = machine_classes(&minima);
    let kinds = classes.first_members().iter().map(|&m| Kind::new(&minima[m])).collect();
    (kinds, classes.class_of.into_iter().map(KindId::from_foreign).collect())
}

/// Translates from the minimum of a kind back to one machine of that kind, as it is declared.
pub(super) struct Declared<'a> {
    kind: &'a Kind,
    machine: &'a Machine,
    table: Table<Symbol>,
    /// The class of each state of `table`, then of each of the kind's.
    class_of: IndexVec<StateId, ClassId>,
}

impl<'a> Declared<'a> {
    pub fn new(machine: &'a Machine, kind: &'a Kind) -> Declared<'a> {
        let table = Table::new(machine, machine.sets.clone());
        let mut sets = SetTable::default();
        let own = table.sets.iter().map(|set| sets.intern(set.iter().copied())).collect();
        let theirs = kind.table.sets.indices().map(|id| sets.intern(kind.set(id))).collect();
        let (mut colors, mut transitions) = (Vec::new(), Vec::new());
        table.append_to(&mut colors, &mut transitions, own);
        kind.table.append_to(&mut colors, &mut transitions, theirs);
        Declared { kind, machine, class_of: refine(colors, &transitions).class_of, table }
    }

    fn corresponds(&self, declared: StateId, minimal: StateId) -> bool {
        self.class_of[declared] == self.class_of[self.table.state_count() + minimal]
    }

    /// The first declared state that is bisimilar to a state of the minimum.
    pub fn state(&self, minimal: StateId) -> Option<StateId> {
        self.machine.outputs.indices().find(|&state| self.corresponds(state, minimal))
    }

    /// The declared states along a path that makes the same moves as one of the minimum.
    pub fn path(&self, trail: &[Move]) -> Vec<StateId> {
        let take = |state: &mut StateId, wanted: &Move| {
            let matches = |step: &&Move| {
                self.corresponds(step.to, wanted.to)
                    && self.kind.set(wanted.label).eq(self.table.set(step.label).iter().copied())
            };
            *state = self.table.moves(*state).iter().find(matches)?.to;
            Some(*state)
        };
        trail.iter().scan(self.table.start, take).collect()
    }
}
