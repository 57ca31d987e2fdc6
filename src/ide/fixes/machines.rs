//! Fixes that change which machine a node runs.

use rustc_hash::FxHashSet;

use super::nearest::{Near, nearest};
use super::{
    Site, declares, has_start, imports, links, spell_call, spell_list, tick, with_one_preferred,
};
use crate::analysis::{ArenaDecl, File, MachineDecl};
use crate::ide::action::Action;
use crate::ide::editor::Editor;
use crate::ide::machine_uses::{arenas_of, runs, sole_emitters, starts_of};
use crate::syntax::ast::{Link, Node};
use crate::syntax::{Statement, Token};
use crate::text::{Name, excerpt};

pub(super) fn undeclared<'a>(site: &Site<'a, '_>, arena: ArenaDecl<'a>) -> Vec<Action<'a>> {
    let Some(statement) = site.statement.cast::<Node>() else { return Vec::new() };
    let (name, arguments) = (site.token.name, statement.arguments());
    let mut fixes = imports::import(site, statement);
    fixes.extend(use_nearest(site, arena));
    if is_free(site, name) {
        let parameters = parameters_for(arguments.names());
        fixes.push(site.fix(format!("Create the machine {}", tick(name)), move |editor| {
            create(editor, arena, name, &parameters, statement.start());
        }));
    }
    with_one_preferred(fixes)
}

/// Where the node has too few arguments, the machine's parameters stand in for the rest.
pub(super) fn use_nearest<'a>(site: &Site<'a, '_>, arena: ArenaDecl<'a>) -> Vec<Action<'a>> {
    let Some(statement) = site.statement.cast::<Node>() else { return Vec::new() };
    let (file, written, given) = (site.file, site.token.name, statement.arguments());
    let missing_for = |name: Name| -> Option<Vec<Name>> {
        let parameters =
            file.machine_named(name).filter(|&it| has_start(it, statement))?.parameters();
        (parameters.len() >= given.len())
            .then(|| parameters.skip(given.len()).map(|p| p.name).collect())
    };
    let fix = |Near { name, is_slip }| {
        let missing = missing_for(name)?;
        let is_clear = is_slip && missing.is_empty();
        let is_shorthand = statement.is_shorthand();
        if missing.is_empty() && (!is_shorthand || can_rename(arena, written, name)) {
            return Some(site.change_to(name).preferred(is_clear));
        }
        let node = if is_shorthand { format!("{}: ", written.spelling()) } else { String::new() };
        let call = spell_call(name, given.names().chain(missing.iter().copied()));
        let title = format!("Change to `{}`", excerpt(&(node + &call)));
        let fix =
            site.fix(title, move |editor| run_instead(editor, statement, written, name, &missing));
        Some(fix.preferred(is_clear))
    };
    let machines = file.visible_machines().map(MachineDecl::name);
    let candidates = machines.filter(|&name| missing_for(name).is_some());
    nearest(written, candidates).into_iter().filter_map(fix).collect()
}

/// In `node M`, another machine's name renames the node too, which no link may notice.
fn can_rename(arena: ArenaDecl<'_>, old: Name, new: Name) -> bool {
    !arena.item().sound::<Link>().any(|l| l.sources().contains(old) || l.targets().contains(old))
        && arena.node_id(new).is_none()
        && !links::has_self_loop(arena, new)
}

/// Whether a new machine may have this name, here and in the files that import this one.
pub(super) fn is_free(site: &Site<'_, '_>, name: Name) -> bool {
    !site.importers().chain([site.file]).any(|file| declares(file, name))
}

/// Writes a machine that idles, above the arena that needs it.
pub(super) fn create(
    editor: &mut Editor<'_>,
    arena: ArenaDecl<'_>,
    name: Name,
    parameters: &[Name],
    start: Option<Token>,
) {
    let header = format!("machine {} {{", spell_call(name, parameters.iter().copied()));
    let state = start.map_or("idle".into(), |start| start.name.spelling());
    let body = [format!("initial state {state}"), format!("{state} -> {state}")];
    editor.insert_declaration_above(arena.item(), &header, &[&body[0], &body[1]]);
}

/// Removes `later`, or `earlier` if another file needs `later`. Each node then runs a machine that
/// is bisimilar to its old one whatever the arguments, so no arena behaves differently.
pub(super) fn use_one<'a>(
    site: &Site<'a, '_>,
    later: MachineDecl<'a>,
    earlier: MachineDecl<'a>,
) -> Option<Action<'a>> {
    let file = site.file;
    let can_go = |machine: MachineDecl<'_>| {
        let may_use = |statement: Statement<'_>| may_run(statement, machine.name());
        std::ptr::eq(machine.module(), &**file)
            && !file.tree().statements().filter(|statement| statement.is_broken()).any(may_use)
            && !site.importers().any(|importer| importer.tree().statements().any(may_use))
    };
    let (removed, kept) = [(later, earlier), (earlier, later)]
        .into_iter()
        .find(|&(old, new)| can_go(old) && can_replace(file, old, new))?;
    let (old, new) = (removed.name(), kept.name());
    Some(site.fix(format!("Use {} for both, and remove {}", tick(new), tick(old)), move |editor| {
        editor.delete_item(removed.item());
        for item in file.tree().items() {
            item.sound::<Node>()
                .filter(|&statement| may_run(*statement, old))
                .for_each(|statement| run_instead(editor, statement, old, new, &[]));
        }
    }))
}

/// Bisimilarity says nothing of unreachable states, of `starts`, or of what an open arena can run.
fn can_replace(file: &File, old: MachineDecl<'_>, new: MachineDecl<'_>) -> bool {
    let is_unreachable = |name| {
        let class = old.model().zip(old.state_id(name)).map(|(it, s)| it.minimum_state_of()[s]);
        class.flatten().is_none()
    };
    starts_of(file, old).next().is_none()
        && sole_emitters(file, old, is_unreachable).is_empty()
        && (!new.has_guards() || arenas_of(file, old).all(ArenaDecl::is_closed))
}

/// Any name in a broken statement may turn out to be a node's machine.
fn may_run(statement: Statement<'_>, machine: Name) -> bool {
    if statement.is_broken() {
        return statement.tokens().any(|token| token.name == machine);
    }
    statement.cast().is_some_and(|node| runs(node, machine))
}

/// Makes the nodes of `statement` that run `old` run `new`, with `more` arguments after their own.
/// All nodes keep their names.
fn run_instead(editor: &mut Editor<'_>, statement: Node<'_>, old: Name, new: Name, more: &[Name]) {
    let more = more.iter().copied();
    if let Some(token) = statement.machine() {
        editor.replace(token, new);
        if !statement.arguments().is_empty() {
            editor.edit_list(statement.arguments(), |_| true, more);
        } else if more.len() > 0 {
            editor.insert(token.range.end(), format!("({})", spell_list(more)));
        }
        return;
    }
    let machine = format!(": {}", spell_call(new, more));
    let mut nodes = statement.nodes().iter();
    if nodes.clone().any(|node| node.name != old) {
        editor.edit_list(statement.nodes(), |node| node.name != old, []);
        let start = statement.start().map(|start| format!(" starts {}", start.name.spelling()));
        let node = format!("node {}{machine}{}", old.spelling(), start.unwrap_or_default());
        editor.insert_statement_after(*statement, &node);
    } else if let Some(last) = nodes.next_back() {
        editor.insert(last.range.end(), machine);
    }
}

/// Each is named after its argument, with a number where that would repeat a name.
fn parameters_for(arguments: impl Iterator<Item = Name>) -> Vec<Name> {
    let mut taken = FxHashSet::default();
    let mut number = 1;
    let parameter = |argument: Name| {
        let mut name = argument;
        while !taken.insert(name) {
            number += 1;
            name = Name::new(&format!("{}_{number}", argument.as_str()));
        }
        name
    };
    arguments.map(parameter).collect()
}
