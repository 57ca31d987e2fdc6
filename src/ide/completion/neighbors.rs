//! The symbols that some nodes can exchange with the nodes around them.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::analysis::{ArenaDecl, Symbols};
use crate::reduction::NodeId;
use crate::syntax::{Token, ast};
use crate::text::{Name, listing};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Read,
    Emitted,
}

impl Direction {
    /// Of the set that follows `keyword`.
    pub fn of(keyword: Name) -> Option<Direction> {
        match keyword {
            Name::ON | Name::INPUTS => Some(Direction::Read),
            Name::EMITS | Name::OUTPUTS => Some(Direction::Emitted),
            _ => None,
        }
    }

    pub fn opposite(self) -> Direction {
        if self == Direction::Read { Direction::Emitted } else { Direction::Read }
    }

    pub fn of_all(self, symbols: &Symbols) -> impl Iterator<Item = Name> {
        let read = (self == Direction::Read).then(|| symbols.read());
        let emitted = (self == Direction::Emitted).then(|| symbols.emitted());
        read.into_iter().flatten().chain(emitted.into_iter().flatten())
    }
}

/// What the predecessors of some nodes emit, or what their successors read.
pub(super) struct Neighbors {
    /// Of the nodes themselves.
    direction: Direction,
    /// For each symbol, the first few neighbors that have it, and how many do.
    pub users: FxHashMap<Name, (Vec<Name>, usize)>,
    /// What the nodes hear from outside, each with the first arena that supplies it.
    pub inputs: FxHashMap<Name, Name>,
}

impl Neighbors {
    pub fn new(direction: Direction) -> Neighbors {
        Neighbors { direction, users: FxHashMap::default(), inputs: FxHashMap::default() }
    }

    pub fn add(&mut self, arena: ArenaDecl<'_>, is_included: impl Fn(NodeId) -> bool) {
        let is_included: IndexVec<NodeId, bool> =
            NodeId::range(arena.nodes().len()).map(is_included).collect();
        let mut is_neighbor: IndexVec<NodeId, bool> = index_vec![false; is_included.len()];
        for link in arena.written_links() {
            let (own, other) = match self.direction {
                Direction::Read => (link.to, link.from),
                Direction::Emitted => (link.from, link.to),
            };
            is_neighbor[other] |= is_included[own];
        }
        self.add_nodes(arena, |node| is_neighbor[node]);
        if self.direction == Direction::Read {
            self.add_inputs(arena);
        }
    }

    pub fn add_inputs(&mut self, arena: ArenaDecl<'_>) {
        inputs(arena).for_each(|input| _ = self.inputs.entry(input.name).or_insert(arena.name()));
    }

    pub fn add_nodes(&mut self, arena: ArenaDecl<'_>, is_neighbor: impl Fn(NodeId) -> bool) {
        const LISTED: usize = 3;
        for (node, token) in arena.nodes_with_ids().filter(|&(node, _)| is_neighbor(node)) {
            let Some(symbols) = arena.symbols_of(node) else { continue };
            for symbol in self.direction.opposite().of_all(&symbols) {
                let (first, count) = self.users.entry(symbol).or_default();
                if !first.contains(&token.name) {
                    first.extend((*count < LISTED).then_some(token.name));
                    *count += 1;
                }
            }
        }
    }

    pub fn describe(&self, symbol: Name) -> Option<String> {
        let verb = if self.direction == Direction::Read { "emitted" } else { "read" };
        let users = self.users.get(&symbol).map(|(first, count)| {
            format!("{verb} by {}", listing(first.iter().map(|node| node.display()), *count))
        });
        let input = self.inputs.get(&symbol).map(|arena| format!("input of {}", arena.display()));
        input.into_iter().chain(users).reduce(|input, users| format!("{input}, {users}"))
    }
}

pub(super) fn inputs(arena: ArenaDecl<'_>) -> impl Iterator<Item = Token> {
    let alphabets = arena.item().all::<ast::Alphabet>().filter(|alphabet| alphabet.is_inputs());
    alphabets.flat_map(|alphabet| alphabet.symbols().iter())
}
