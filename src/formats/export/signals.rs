//! The Boolean facts that an SMV model is made of, and their identifiers. Each kind of identifier
//! has a prefix, so that none meets another or a keyword.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::identifiers::identifiers;
use super::named_arena::{Emissions, NamedArena};
use crate::formats::folding::substituted;
use crate::formats::infix::Notation;
use crate::reduction::{Guard, NodeId, StateId, Term};
use crate::text::{Name, NameKey};

pub(super) const SMV: Notation =
    Notation { constants: ["FALSE", "TRUE"], not: "!", and: " & ", or: " | ", groups_chains: true };

/// NuSMV's work on an enumeration grows with the square of its size. Past this, states are numbers.
const MOST_ENUMERATED_STATES: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Signal {
    InState(NodeId, StateId),
    /// In the step that is being taken.
    Supplied(NameKey),
    /// By any node.
    Emitted(NameKey),
    /// By a predecessor of this node, where that is not just any node.
    Heard(NodeId, NameKey),
}

pub(super) struct Signals<'a> {
    arena: &'a NamedArena<'a>,
    pub emissions: Emissions<'a>,
    /// Moments have to remember whether these inputs were supplied.
    asserted: FxHashSet<NameKey>,
    identifiers: FxHashMap<Name, String>,
    /// Those that need a definition, in order of first use.
    defined: Vec<Signal>,
    is_defined: FxHashSet<Signal>,
}

impl<'a> Signals<'a> {
    pub fn new(arena: &'a NamedArena<'a>, asserted: FxHashSet<NameKey>) -> Self {
        let closed = &arena.closed;
        let sets = closed.arena.machines.iter().flat_map(|machine| machine.sets.iter().flatten());
        let mut names: Vec<Name> = sets.chain(&closed.inputs).map(|key| key.name()).collect();
        for (node, &name) in arena.node_names.iter_enumerated() {
            let states = closed.arena.machine_of(node).outputs.indices();
            names.extend(states.map(|state| (arena.state_name)(node, state)).chain([name]));
        }
        let mut names = Vec::from_iter(FxHashSet::from_iter(names));
        names.sort_by_cached_key(|name| name.as_str());
        let (defined, is_defined) = Default::default();
        let (emissions, identifiers) = (Emissions::new(closed), identifiers(names, |it| it));
        Signals { arena, emissions, asserted, identifiers, defined, is_defined }
    }

    pub fn node(&self, node: NodeId) -> String {
        format!("node_{}", self.identifiers[&self.arena.node_names[node]])
    }

    pub fn state(&self, node: NodeId, state: StateId) -> String {
        match self.word_width(node) {
            Some(width) => format!("0ud{width}_{}", state.index()),
            None => format!("at_{}", self.identifiers[&(self.arena.state_name)(node, state)]),
        }
    }

    /// The bits of a node whose states are numbers.
    pub fn word_width(&self, node: NodeId) -> Option<u32> {
        let count = self.arena.closed.arena.machine_of(node).state_count();
        (count > MOST_ENUMERATED_STATES).then(|| (count - 1).ilog2() + 1)
    }

    /// That the node is in one of the states.
    pub fn is_in(&self, node: NodeId, states: &[StateId]) -> String {
        let name = self.node(node);
        // SMV has no sets of words.
        if self.word_width(node).is_some() || states.len() == 1 {
            let each = states.iter().map(|&state| format!("{name} = {}", self.state(node, state)));
            return SMV.write_any(each, SMV.or);
        }
        format!("{name} in {}", self.states(node, states))
    }

    /// One state, or a set of them.
    pub fn states(&self, node: NodeId, states: &[StateId]) -> String {
        let names: Vec<String> = states.iter().map(|&state| self.state(node, state)).collect();
        if let [only] = &names[..] { only.clone() } else { format!("{{{}}}", names.join(", ")) }
    }

    pub fn input(&self, symbol: NameKey) -> String {
        format!("input_{}", self.identifiers[&symbol.name()])
    }

    pub fn is_remembered(&self, input: NameKey) -> bool {
        self.asserted.contains(&input)
    }

    /// The names that are spelled differently here, each with how.
    pub fn respelled(&self) -> Vec<(Name, &str)> {
        let all = self.identifiers.iter().map(|(&name, identifier)| (name, identifier.as_str()));
        let mut changed: Vec<_> = all.filter(|(name, spelled)| name.as_str() != *spelled).collect();
        changed.sort_by_key(|&(_, spelled)| spelled);
        changed
    }

    /// The guard as `node` meets it.
    pub fn of_guard(&mut self, node: NodeId, guard: &Guard<NameKey>) -> Guard<Signal> {
        let mut heard = FxHashMap::default();
        substituted(guard, |symbol| {
            let heard = *heard.entry(symbol).or_insert_with(|| {
                match self.emissions.sources(node, symbol).len() {
                    0 => None,
                    count if count == self.emissions.emitters(symbol).len() => self.emitted(symbol),
                    _ => Some(self.define(Signal::Heard(node, symbol))),
                }
            });
            let supplied = self.emissions.is_input(symbol).then_some(Signal::Supplied(symbol));
            let term = |signal: Option<Signal>| signal.map_or(Term::Constant(false), Term::Symbol);
            [term(supplied), term(heard), Term::Or]
        })
    }

    /// Whether a symbol that an assertion names holds at a moment.
    pub fn at_moment(&mut self, symbol: NameKey) -> String {
        let emitted = self.emitted(symbol).map(|signal| self.name(signal));
        match (self.emissions.is_input(symbol).then(|| self.input(symbol)), emitted) {
            (Some(supplied), Some(emitted)) => format!("({supplied} | {emitted})"),
            (supplied, emitted) => supplied.or(emitted).unwrap_or_else(|| "FALSE".to_owned()),
        }
    }

    fn emitted(&mut self, symbol: NameKey) -> Option<Signal> {
        (!self.emissions.emitters(symbol).is_empty()).then(|| self.define(Signal::Emitted(symbol)))
    }

    fn define(&mut self, signal: Signal) -> Signal {
        self.defined.extend(self.is_defined.insert(signal).then_some(signal));
        signal
    }

    /// Tight enough to stand after `!`.
    pub fn name(&self, signal: Signal) -> String {
        let symbol = |symbol: NameKey| &self.identifiers[&symbol.name()];
        match signal {
            Signal::InState(node, state) => {
                format!("({} = {})", self.node(node), self.state(node, state))
            }
            Signal::Supplied(input) if self.is_remembered(input) => {
                format!("next({})", self.input(input))
            }
            Signal::Supplied(input) => self.input(input),
            Signal::Emitted(emitted) => format!("emits_{}", symbol(emitted)),
            // No name has a `$`, so the two parts cannot be confused.
            Signal::Heard(node, heard) => format!("{}$hears_{}", self.node(node), symbol(heard)),
        }
    }

    pub fn write(&self, guard: &Guard<Signal>) -> String {
        SMV.write(guard, |signal| Cow::Owned(self.name(signal)))
    }

    /// Each defined signal's name, and its value.
    pub fn definitions(&self) -> impl Iterator<Item = (String, String)> {
        self.defined.iter().filter_map(|&signal| {
            let (nodes, symbol) = match signal {
                Signal::Emitted(symbol) => (self.emissions.emitters(symbol).to_vec(), symbol),
                Signal::Heard(node, symbol) => (self.emissions.sources(node, symbol), symbol),
                Signal::InState(..) | Signal::Supplied(_) => return None,
            };
            let emits = |node| self.is_in(node, self.emissions.states(node, symbol));
            Some((self.name(signal), SMV.write_any(nodes.into_iter().map(emits), SMV.or)))
        })
    }
}
