//! Symbols, with those first that the links can carry.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::menu::Menu;
use super::{Completion, CompletionKind};
use crate::analysis::{ArenaDecl, File, MachineDecl, Symbols};
use crate::ide::navigation::{free_symbols, is_same_machine};
use crate::reduction::NodeId;
use crate::syntax::ast::{self, MachineStatement};
use crate::syntax::{Statement, TextRange};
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

#[derive(Clone, Copy)]
pub(super) struct Set<'a> {
    pub statement: Statement<'a>,
    pub direction: Direction,
    /// False right after the keyword.
    pub has_braces: bool,
}

/// Why a symbol is offered. The better reason is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    Neighbor,
    Parameter,
    Nearby,
    Elsewhere,
}

/// For a set in a machine.
pub(super) fn members<'a>(menu: &mut Menu<'a>, set: Set<'a>, files: &[&'a File]) {
    let cursor = menu.cursor;
    let Some(machine) = cursor.machine() else { return };
    if !set.has_braces && cursor.is_followed_by("{") {
        return;
    }
    let mut neighbors = Neighbors::new(set.direction);
    let is_this = |other| is_same_machine(other, machine);
    for arena in files.iter().flat_map(|file| file.arenas()) {
        if arena.machines().any(is_this) {
            neighbors.add(arena, |node| arena.machine_of(node).is_some_and(is_this));
        }
    }
    let mut reasons = known_symbols(menu, &neighbors, machine.item().range());
    reasons.extend(machine.parameters().map(|parameter| (parameter.name, Reason::Parameter)));
    if let Some(alphabet) = alphabet(machine, set) {
        reasons.retain(|symbol, _| alphabet.contains(symbol));
    }
    for listed in cursor.set_members(set.statement) {
        reasons.remove(&listed);
    }
    offer(menu, reasons, &neighbors, set.has_braces);
}

/// For the argument at `position` of a node statement.
pub(super) fn arguments<'a>(menu: &mut Menu<'a>, statement: ast::Node<'a>, position: usize) {
    let Some(arena) = menu.cursor.arena() else { return };
    let machine = statement.machine().and_then(|m| arena.file().machine_named(m.name));
    let is_read = machine.is_none_or(|machine| {
        let parameter = machine.parameters().nth(position);
        parameter.is_none_or(|parameter| machine.symbols().reads(parameter.name))
    });
    let mut neighbors = Neighbors::new(if is_read { Direction::Read } else { Direction::Emitted });
    let nodes: FxHashSet<NodeId> =
        statement.nodes().names().filter_map(|node| arena.node_id(node)).collect();
    neighbors.add(arena, |node| nodes.contains(&node));
    offer(menu, known_symbols(menu, &neighbors, arena.item().range()), &neighbors, true);
}

/// The symbols of the neighbors, of this file and of its imports. Those in `nearby` rank higher.
fn known_symbols(
    menu: &Menu<'_>,
    neighbors: &Neighbors,
    nearby: TextRange,
) -> FxHashMap<Name, Reason> {
    let cursor = menu.cursor;
    let imported = cursor.file.imported_modules().flat_map(free_symbols);
    let mut reasons: FxHashMap<Name, Reason> =
        imported.map(|found| (found.token.name, Reason::Elsewhere)).collect();
    for found in free_symbols(cursor.file).filter(|found| !cursor.is_word(found.token)) {
        let reason = reasons.entry(found.token.name).or_insert(Reason::Elsewhere);
        if nearby.contains_range(found.token.range) {
            *reason = Reason::Nearby;
        }
    }
    reasons.extend(neighbors.users.keys().map(|&symbol| (symbol, Reason::Neighbor)));
    reasons
}

/// The symbols that the set may hold, if the machine says so.
fn alphabet(machine: MachineDecl<'_>, set: Set<'_>) -> Option<FxHashSet<Name>> {
    let is_read = match set.statement.in_machine()? {
        MachineStatement::Transition(_) => true,
        MachineStatement::State(_) => false,
        MachineStatement::Inputs(_) | MachineStatement::Outputs(_) => return None,
    };
    let alphabets = machine.item().all::<ast::Alphabet>();
    let mut declared = alphabets.filter(|alphabet| alphabet.is_inputs() == is_read).peekable();
    declared.peek()?;
    Some(declared.flat_map(|alphabet| alphabet.symbols().names()).collect())
}

fn offer(
    menu: &mut Menu<'_>,
    reasons: FxHashMap<Name, Reason>,
    neighbors: &Neighbors,
    has_braces: bool,
) {
    let candidates = reasons.into_iter().map(|(name, reason)| (name, reason, (name, reason)));
    menu.add_names(CompletionKind::Symbol, candidates, |_, item, (name, reason)| {
        let (kind, detail) = match reason {
            Reason::Parameter => (CompletionKind::Parameter, Some("parameter".to_owned())),
            _ => (CompletionKind::Symbol, neighbors.describe(name)),
        };
        let text = if has_braces { item.text } else { format!("{{{}}}", item.text) };
        Completion { kind, detail, text, ..item }
    });
}

/// What the predecessors of some nodes emit, or what their successors read.
struct Neighbors {
    /// Of the nodes themselves.
    direction: Direction,
    /// For each symbol, the first few neighbors that have it, and how many do.
    users: FxHashMap<Name, (Vec<Name>, usize)>,
}

impl Neighbors {
    fn new(direction: Direction) -> Neighbors {
        Neighbors { direction, users: FxHashMap::default() }
    }

    fn add(&mut self, arena: ArenaDecl<'_>, is_included: impl Fn(NodeId) -> bool) {
        const LISTED: usize = 3;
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
        for (node, token) in arena.nodes_with_ids().filter(|&(n, _)| is_neighbor[n]) {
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

    fn describe(&self, symbol: Name) -> Option<String> {
        let (first, count) = self.users.get(&symbol)?;
        let verb = if self.direction == Direction::Read { "emitted" } else { "read" };
        Some(format!("{verb} by {}", listing(first.iter().map(|node| node.display()), *count)))
    }
}
