//! Symbols, with those first that the links can carry.

use rustc_hash::{FxHashMap, FxHashSet};

use super::menu::Menu;
use super::neighbors::{Direction, Neighbors, inputs};
use super::{Completion, CompletionKind};
use crate::analysis::{File, MachineDecl};
use crate::ide::machine_uses::is_same_machine;
use crate::ide::navigation::free_symbols;
use crate::reduction::NodeId;
use crate::syntax::{Statement, TextRange, ast};
use crate::text::Name;

#[derive(Clone, Copy)]
pub(super) struct Set<'a> {
    pub statement: Statement<'a>,
    pub direction: Direction,
    /// False right after the keyword.
    pub has_braces: bool,
}

type Reasons = FxHashMap<Name, Reason>;

/// Why a symbol is offered. The better reason is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// In `inputs`: a node reads it, and none emits it.
    Missing,
    Neighbor,
    Parameter,
    Nearby,
    Elsewhere,
}

/// For a set in a machine or an arena.
pub(super) fn members<'a>(menu: &mut Menu<'a>, set: Set<'a>, files: &[&'a File]) {
    let cursor = menu.cursor;
    if !set.has_braces && cursor.is_followed_by("{") {
        return;
    }
    let Some(machine) = cursor.machine() else {
        return match set.direction {
            Direction::Read => arena_inputs(menu, set),
            Direction::Emitted => observable(menu, Some(set)),
        };
    };
    let (mut reasons, neighbors) = in_machine(menu, machine, set.direction, files);
    if set.statement.cast::<ast::Alphabet>().is_none() {
        keep_alphabet(&mut reasons, machine, set.direction);
    }
    offer(menu, reasons, &neighbors, Some(set));
}

pub(super) fn in_guard<'a>(menu: &mut Menu<'a>, files: &[&'a File]) {
    let Some(machine) = menu.cursor.machine() else { return };
    let (mut reasons, neighbors) = in_machine(menu, machine, Direction::Read, files);
    keep_alphabet(&mut reasons, machine, Direction::Read);
    offer(menu, reasons, &neighbors, None);
}

/// What an assertion or an arena's `outputs` may name: its inputs, and what its nodes emit.
pub(super) fn observable<'a>(menu: &mut Menu<'a>, set: Option<Set<'a>>) {
    let Some(arena) = menu.cursor.arena() else { return };
    let mut emitters = Neighbors::new(Direction::Read);
    emitters.add_nodes(arena, |_| true);
    let mut reasons: Reasons = emitters.users.keys().map(|&s| (s, Reason::Neighbor)).collect();
    emitters.add_inputs(arena);
    // An input among the outputs shows only where a node emits it too.
    let reason = if set.is_some() { Reason::Nearby } else { Reason::Neighbor };
    emitters.inputs.keys().for_each(|&input| _ = reasons.entry(input).or_insert(reason));
    offer(menu, reasons, &emitters, set);
}

fn arena_inputs<'a>(menu: &mut Menu<'a>, set: Set<'a>) {
    let Some(arena) = menu.cursor.arena() else { return };
    let [mut emitters, mut readers] = [Direction::Read, Direction::Emitted].map(Neighbors::new);
    emitters.add_nodes(arena, |_| true);
    readers.add_nodes(arena, |_| true);
    let mut reasons = known_symbols(menu, &readers, arena.item().range());
    let missing = readers.users.keys().filter(|symbol| !emitters.users.contains_key(symbol));
    reasons.extend(missing.map(|&symbol| (symbol, Reason::Missing)));
    for declared in inputs(arena).filter(|&input| !menu.cursor.is_word(input)) {
        reasons.remove(&declared.name);
    }
    offer(menu, reasons, &readers, Some(set));
}

fn in_machine(
    menu: &Menu<'_>,
    machine: MachineDecl<'_>,
    direction: Direction,
    files: &[&File],
) -> (Reasons, Neighbors) {
    let mut neighbors = Neighbors::new(direction);
    let is_this = |other: MachineDecl<'_>| is_same_machine(other, machine);
    for arena in files.iter().flat_map(|file| file.arenas()) {
        if arena.machines().any(is_this) {
            neighbors.add(arena, |node| arena.machine_of(node).is_some_and(is_this));
        }
    }
    let mut reasons = known_symbols(menu, &neighbors, machine.item().range());
    reasons.extend(machine.parameters().map(|parameter| (parameter.name, Reason::Parameter)));
    (reasons, neighbors)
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
    offer(menu, known_symbols(menu, &neighbors, arena.item().range()), &neighbors, None);
}

/// The symbols of the neighbors, of this file and of its imports. Those in `nearby` rank higher.
fn known_symbols(menu: &Menu<'_>, neighbors: &Neighbors, nearby: TextRange) -> Reasons {
    let cursor = menu.cursor;
    let imported = cursor.file.imported_modules().flat_map(free_symbols);
    let mut reasons: Reasons =
        imported.map(|found| (found.token.name, Reason::Elsewhere)).collect();
    for found in free_symbols(cursor.file).filter(|found| !cursor.is_word(found.token)) {
        let reason = reasons.entry(found.token.name).or_insert(Reason::Elsewhere);
        if nearby.contains_range(found.token.range) {
            *reason = Reason::Nearby;
        }
    }
    reasons.extend(
        neighbors
            .users
            .keys()
            .chain(neighbors.inputs.keys())
            .map(|&symbol| (symbol, Reason::Neighbor)),
    );
    reasons
}

/// Keeps the symbols that the machine may read or emit, if it says which those are.
fn keep_alphabet(reasons: &mut Reasons, machine: MachineDecl<'_>, direction: Direction) {
    let alphabets = machine.item().all::<ast::Alphabet>();
    let declared = alphabets.filter(|list| list.is_inputs() == (direction == Direction::Read));
    if declared.clone().next().is_some() {
        let alphabet: FxHashSet<Name> = declared.flat_map(|list| list.symbols().names()).collect();
        reasons.retain(|symbol, _| alphabet.contains(symbol));
    }
}

/// Leaves out the members that `set` has already.
fn offer<'a>(
    menu: &mut Menu<'a>,
    mut reasons: Reasons,
    neighbors: &Neighbors,
    set: Option<Set<'a>>,
) {
    for listed in set.iter().flat_map(|set| menu.cursor.set_members(set.statement)) {
        reasons.remove(&listed);
    }
    let has_braces = set.is_none_or(|set| set.has_braces);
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
