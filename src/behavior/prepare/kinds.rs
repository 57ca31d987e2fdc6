//! Machines up to bisimulation, and which of them each node runs.

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::table::{LocalSymbol, Table};
use crate::reduction::{
    Buckets, Machine, MachineId, NodeId, Partition, SetId, StateId, Symbol, define_ids,
    machine_classes, sorted,
};

define_ids! {
    /// A class of bisimilar machines.
    pub(crate) struct KindId;
}

/// A machine with the facts that the rules ask about.
#[derive(Debug)]
pub(crate) struct Kind {
    /// Sorted.
    pub symbols: IndexVec<LocalSymbol, Symbol>,
    pub table: Table,
    pub emits: Vec<Symbol>,
    pub reads: Vec<Symbol>,
    /// It has one initial state, and at most one transition from each state.
    pub choice_free: bool,
    /// Some state has no transition.
    pub can_halt: bool,
    pub cutoff: OnceLock<Cutoff>,
}

/// The number of copies of a machine past which more make no difference.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    /// `None` if no small number does.
    pub copies: Option<u32>,
    /// The work that finding it took.
    pub cost: usize,
}

impl Kind {
    /// Keeps the numbers of the states and sets of `machine`.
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
            can_halt: table.spans.iter().any(|span| span.is_empty()),
            cutoff: OnceLock::new(),
            symbols: symbols.into(),
            table,
        }
    }

    /// Whether a link from a node of this kind to one of `target` can remove a symbol.
    pub fn can_supply(&self, target: &Kind) -> bool {
        let (emits, reads) = (&self.emits, &target.reads);
        let (few, many) = if emits.len() < reads.len() { (emits, reads) } else { (reads, emits) };
        few.iter().any(|symbol| many.binary_search(symbol).is_ok())
    }

    /// The symbols of an output or a label, in order.
    pub fn set(&self, id: SetId) -> impl Iterator<Item = Symbol> {
        self.table.set(id).iter().map(|&place| self.symbols[place])
    }

    /// What `state` emits, in order.
    pub fn output(&self, state: StateId) -> impl Iterator<Item = Symbol> {
        self.set(self.table.outputs[state])
    }

    /// Whether `state` emits `symbol`.
    pub fn emits_in(&self, state: StateId, symbol: Symbol) -> bool {
        self.contains(self.table.outputs[state], symbol)
    }

    /// Whether an output or a label has `symbol`.
    pub fn contains(&self, id: SetId, symbol: Symbol) -> bool {
        let symbol_at = |&place: &LocalSymbol| self.symbols[place];
        self.table.set(id).binary_search_by_key(&symbol, symbol_at).is_ok()
    }
}

/// The nodes of an arena, or of two arenas in one numbering, without their links.
#[derive(Debug)]
pub(crate) struct Nodes {
    pub kinds: IndexVec<KindId, Kind>,
    pub kind_of: IndexVec<NodeId, KindId>,
    /// The first node of each kind.
    first: IndexVec<KindId, NodeId>,
    /// Made on demand, since the lockstep rule and most first regions do without.
    index: OnceLock<Index>,
}

/// Who has a share in each symbol. Of the kinds in a list, the choice-free ones come first.
#[derive(Debug)]
struct Index {
    readers: FxHashMap<Symbol, Vec<KindId>>,
    emitters: FxHashMap<Symbol, Vec<KindId>>,
    of_kind: Buckets<KindId, NodeId>,
}

impl Nodes {
    /// `kind_of` gives the kind of each node.
    pub fn new(kinds: IndexVec<KindId, Kind>, kind_of: IndexVec<NodeId, KindId>) -> Nodes {
        let mut first = index_vec![NodeId::FIRST; kinds.len()];
        for (node, &kind) in kind_of.iter_enumerated().rev() {
            first[kind] = node;
        }
        Nodes { kinds, kind_of, first, index: OnceLock::new() }
    }

    /// Those of both arenas, if there are two.
    pub fn count(&self) -> usize {
        self.kind_of.len()
    }

    /// The kinds that can read the symbol.
    pub fn readers(&self, symbol: Symbol) -> &[KindId] {
        self.index().readers.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The kinds that can emit the symbol.
    pub fn emitters(&self, symbol: Symbol) -> &[KindId] {
        self.index().emitters.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The nodes of a kind, in order.
    pub fn of_kind(&self, kind: KindId) -> &[NodeId] {
        self.index().of_kind.get(kind)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut kinds: Vec<_> = self.kinds.iter_enumerated().collect();
            kinds.sort_by_key(|(_, kind)| (!kind.choice_free, kind.table.moves.len()));
            let by_symbol = |symbols: fn(&Kind) -> &[Symbol]| {
                let mut lists: FxHashMap<Symbol, Vec<KindId>> = FxHashMap::default();
                for &(id, kind) in &kinds {
                    symbols(kind).iter().for_each(|&it| lists.entry(it).or_default().push(id));
                }
                lists
            };
            let nodes = self.kind_of.iter_enumerated().map(|(node, &kind)| (kind, node));
            Index {
                readers: by_symbol(|kind| &kind.reads),
                emitters: by_symbol(|kind| &kind.emits),
                of_kind: Buckets::new(self.kinds.len(), nodes),
            }
        })
    }

    /// The class of the node's machine.
    pub fn kind_id(&self, node: NodeId) -> KindId {
        self.kind_of[node]
    }

    /// The minimum of the node's machine.
    pub fn kind(&self, node: NodeId) -> &Kind {
        &self.kinds[self.kind_id(node)]
    }

    /// The first node of the same kind.
    pub fn first_alike(&self, node: NodeId) -> NodeId {
        self.first[self.kind_id(node)]
    }

    /// `node`, or if it is choice-free the first of its kind, which always emits the same.
    pub fn as_source(&self, node: NodeId) -> NodeId {
        if self.kind(node).choice_free { self.first_alike(node) } else { node }
    }
}

/// One minimum for each class of bisimilar machines, and the place there of each machine.
pub(crate) fn distinct_minima<'a>(
    machines: impl IntoIterator<Item = &'a Arc<Machine>>,
) -> (IndexVec<MachineId, Arc<Machine>>, IndexVec<MachineId, MachineId>) {
    let minima: IndexVec<MachineId, Arc<Machine>> =
        machines.into_iter().map(|m| Arc::new(m.minimize().machine)).collect();
    let classes: Partition<MachineId> = machine_classes(minima.iter().map(|it| &**it));
    let distinct = classes.first_members().iter().map(|&m| Arc::clone(&minima[m])).collect();
    (distinct, classes.class_of.into_iter().map(MachineId::from_foreign).collect())
}

/// The same as kinds.
pub(crate) fn classify<'a>(
    machines: impl IntoIterator<Item = &'a Arc<Machine>>,
) -> (IndexVec<KindId, Kind>, IndexVec<MachineId, KindId>) {
    let (minima, place_of) = distinct_minima(machines);
    let kinds = minima.iter().map(|minimum| Kind::new(minimum)).collect();
    (kinds, place_of.into_iter().map(KindId::from_foreign).collect())
}
