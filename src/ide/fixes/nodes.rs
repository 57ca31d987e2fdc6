//! Fixes for a link whose end is not a node.

use rustc_hash::FxHashSet;

use super::nearest::nearest;
use super::{Site, last_or_header, links, machines, spell_call, tick, with_one_preferred};
use crate::analysis::{ArenaDecl, MachineDecl};
use crate::ide::action::Action;
use crate::syntax::ast::{Link, Node};
use crate::text::{Name, excerpt};

pub(super) fn undeclared<'a>(site: &Site<'a, '_>, arena: ArenaDecl<'a>) -> Vec<Action<'a>> {
    let taken = unfit_ends(site, arena);
    let nodes = arena.nodes().map(|node| node.name);
    let mut fixes = site.change_to_nearest(nodes.filter(|node| !taken.contains(node)));
    fixes.extend(add_node(site, arena).into_iter().flatten());
    with_one_preferred(fixes)
}

/// The names that, in the token's place, would make a self-loop or repeat a link.
fn unfit_ends(site: &Site<'_, '_>, arena: ArenaDecl<'_>) -> FxHashSet<Name> {
    let (Some(own), Some(side)) = (site.statement.cast::<Link>(), site.side()) else {
        return FxHashSet::default();
    };
    let far: FxHashSet<Name> = own.ends(side.opposite()).names().collect();
    let linked = (arena.item().sound::<Link>())
        .filter(|link| link.ends(side.opposite()).names().any(|name| far.contains(&name)))
        .flat_map(|link| link.ends(side).names());
    linked.chain(far.iter().copied()).collect()
}

/// The node runs the machine of its name, or that of a node with a similar name, or a new one.
fn add_node<'a>(site: &Site<'a, '_>, arena: ArenaDecl<'a>) -> Option<Vec<Action<'a>>> {
    let name = site.token.name;
    let anchor = last_or_header::<Node>(arena.item())?;
    if links::has_self_loop(arena, name) {
        return None;
    }
    let add = |machine: MachineDecl<'_>, arguments: &[Name]| {
        let mut node = name.spelling().into_owned();
        if machine.name() != name || !arguments.is_empty() {
            node += &format!(": {}", spell_call(machine.name(), arguments.iter().copied()));
        }
        site.fix(format!("Add the node `{}`", excerpt(&node)), move |editor| {
            editor.insert_statement_after(anchor, &format!("node {node}"));
        })
    };
    if let Some(machine) = site.file.machine_named(name) {
        let parameters: Vec<Name> = machine.parameters().map(|token| token.name).collect();
        return Some(vec![add(machine, &parameters).preferred(parameters.is_empty())]);
    }

    let sibling = nearest(name, arena.nodes().map(|node| node.name)).into_iter().find_map(|near| {
        let node = arena.node_id(near.name)?;
        let (machine, arguments) = (arena.machine_of(node)?, arena.arguments_of(node));
        (machine.parameters().len() == arguments.len()).then(|| add(machine, arguments))
    });
    let with_machine = machines::is_free(site, name).then(|| {
        site.fix(format!("Add the node {} and create its machine", tick(name)), move |editor| {
            machines::create(editor, arena, name, &[], None);
            editor.insert_statement_after(anchor, &format!("node {}", name.spelling()));
        })
    });
    Some(sibling.into_iter().chain(with_machine).collect())
}
