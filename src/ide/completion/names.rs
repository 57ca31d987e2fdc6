//! States, nodes and machines.

use rustc_hash::FxHashSet;

use super::link_ranking::Partners;
use super::menu::Menu;
use super::{Completion, CompletionKind};
use crate::analysis::{File, MachineDecl};
use crate::ide::machine_uses::machines_of;
use crate::ide::navigation::{import_path, state_summary};
use crate::ide::{fixes, signature};
use crate::syntax::ast::{self, Referent, Side};
use crate::syntax::{Item, Statement};
use crate::text::{Name, printable};

pub(super) fn states(menu: &mut Menu<'_>) {
    if let Some(machine) = menu.cursor.machine() {
        states_of(menu, machine, |_| true);
    }
}

/// Those that the machines of all the statement's nodes have.
pub(super) fn start_states<'a>(menu: &mut Menu<'a>, statement: ast::Node<'a>) {
    let mut machines = machines_of(menu.cursor.file, statement);
    if let Some(first) = machines.next() {
        states_of(menu, first, |name| machines.clone().all(|other| other.state_id(name).is_some()));
    }
}

fn states_of(menu: &mut Menu<'_>, machine: MachineDecl<'_>, is_offered: impl Fn(Name) -> bool) {
    let states =
        machine.states().filter(|s| is_offered(s.name)).map(|state| (state.name, (), state));
    menu.add_names(CompletionKind::State, states, |menu, item, state| {
        let statement = machine.module().tree().statement_before(state.range.end());
        let documentation = menu.documentation(machine.module(), state);
        Completion {
            detail: statement.and_then(Statement::cast).and_then(state_summary),
            documentation,
            ..item
        }
    });
}

/// For one side of a link.
pub(super) fn nodes<'a>(menu: &mut Menu<'a>, link: Option<Statement<'a>>, side: Side) {
    let cursor = menu.cursor;
    let Some(arena) = cursor.arena() else { return };
    let ends = link.into_iter().flat_map(|link| cursor.link_ends(link));
    let taken: FxHashSet<Name> = ends.clone().map(|(_, name)| name).collect();
    let replaced = cursor.word.and_then(|(_, word)| arena.node_id(word.name));
    let others = ends.filter(|end| end.0 != side).filter_map(|(_, name)| arena.node_id(name));
    let partners = Partners::new(arena, others, side, replaced);
    let nodes = arena
        .nodes_with_ids()
        .filter(|(_, token)| !taken.contains(&token.name))
        .map(|(node, token)| (token.name, partners.rank(node), node));
    menu.add_names(CompletionKind::Node, nodes, |menu, item, node| {
        let documentation = menu.documentation(cursor.file, arena.node(node)).or_else(|| {
            let machine = arena.machine_of(node)?;
            menu.documentation(machine.module(), machine.name_token())
        });
        Completion { detail: signature::of_instance(arena, node), documentation, ..item }
    });
}

/// Those that transitions use already.
pub(super) fn undeclared_states(menu: &mut Menu<'_>) {
    let Some(machine) = menu.cursor.machine() else { return };
    undeclared(menu, CompletionKind::State, machine.item(), |name| {
        machine.state_id(name).is_none()
    });
}

/// Those that links use already, and the machines that can stand alone as in `node M`.
pub(super) fn undeclared_nodes(menu: &mut Menu<'_>) {
    let cursor = menu.cursor;
    let Some(arena) = cursor.arena() else { return };
    let is_free = |name| arena.node_id(name).is_none_or(|node| cursor.is_word(arena.node(node)));
    let stands_alone = |machine: &MachineDecl<'_>| machine.parameters().len() == 0;
    undeclared(menu, CompletionKind::Node, arena.item(), |name| {
        is_free(name) && !cursor.file.machine_named(name).is_some_and(|m| stands_alone(&m))
    });
    let machines = (visible_machines(cursor.file))
        .filter(|machine| stands_alone(machine) && is_free(machine.name()))
        .map(|machine| (machine.name(), (), machine));
    menu.add_names(CompletionKind::Machine, machines, describe_machine);
}

fn undeclared(
    menu: &mut Menu<'_>,
    kind: CompletionKind,
    item: Item<'_>,
    is_offered: impl Fn(Name) -> bool,
) {
    let is_end = |referent| matches!(referent, Referent::State(_) | Referent::Node(_));
    let uses = item
        .tokens()
        .filter(|token| token.referent().is_some_and(is_end) && is_offered(token.name));
    let names: FxHashSet<Name> = uses.map(|token| token.name).collect();
    // Not "undeclared": the word at the cursor may declare it.
    let user = if kind == CompletionKind::State { "transition" } else { "link" };
    menu.add_names(kind, names.into_iter().map(|name| (name, (), ())), |_, item, ()| Completion {
        detail: Some(format!("used in a {user}")),
        ..item
    });
}

/// The visible ones and, once a letter is typed, those of other files along with their import.
pub(super) fn machines<'a>(menu: &mut Menu<'a>, files: &[&'a File]) {
    let file = menu.cursor.file;
    let visible = visible_machines(file).map(|machine| (machine.name(), (), machine));
    menu.add_names(CompletionKind::Machine, visible, describe_machine);
    if files.len() == 1 || menu.waits_for_a_letter() {
        return;
    }
    // An import brings all machines of its file, and none of them may clash.
    let is_taken = |name| file.machine_named(name).is_some() || file.arena_named(name).is_some();
    let importable: Vec<(&File, String)> = (files[1..].iter().copied())
        .filter(|other| !other.machines().any(|machine| is_taken(machine.name())))
        .filter_map(|other| Some((other, import_path(file.path(), other.path())?)))
        .collect();
    let others = importable.iter().flat_map(|(other, path)| {
        other.machines().map(move |machine| (machine.name(), (), (machine, path)))
    });
    menu.add_names(CompletionKind::Machine, others, |menu, item, (machine, path)| Completion {
        detail: Some(format!("{} from {}", signature::of_machine(machine), printable(path))),
        import: Some(fixes::import_edit(file, path)),
        ..describe_machine(menu, item, machine)
    });
}

/// Of two with one name, the one that the name means.
fn visible_machines(file: &File) -> impl Iterator<Item = MachineDecl<'_>> {
    file.visible_machines().filter(|&machine| file.machine_named(machine.name()) == Some(machine))
}

/// Inserts the parameters too, unless arguments follow already.
fn describe_machine(menu: &Menu<'_>, item: Completion, machine: MachineDecl<'_>) -> Completion {
    let detail = Some(signature::of_machine(machine));
    let documentation = menu.documentation(machine.module(), machine.name_token());
    let item = Completion { detail, documentation, ..item };
    if machine.parameters().len() == 0 || menu.cursor.is_followed_by("(") {
        return item;
    }
    let is_snippet = menu.request.snippets;
    let arguments: Vec<String> = ((1..).zip(machine.parameters()))
        .map(|(stop, parameter)| match parameter.name.spelling() {
            name if is_snippet => format!("${{{stop}:{}}}", literal(&name)),
            name => name.into_owned(),
        })
        .collect();
    let name = if is_snippet { literal(&item.text) } else { item.text };
    Completion { text: format!("{name}({})", arguments.join(", ")), is_snippet, ..item }
}

/// Text that stays text in a snippet.
fn literal(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}
