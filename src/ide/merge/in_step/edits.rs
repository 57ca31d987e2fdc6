//! Rewrites a file so that it says the arenas after merges of nodes in step.
//!
//! No machine changes under its name. A kept node that needs another gets a copy of its own, or the
//! original under a new name if nothing runs that any more.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{OwnMachine, delete_within};
use crate::analysis::{ArenaDecl, File, InStepMerge, KeptNode};
use crate::ide::editor::Editor;
use crate::ide::machine_uses::importers;
use crate::ide::merge::links::{Nodes, rewrite_links};
use crate::reduction::NodeId;
use crate::syntax::ast::{self, Side};
use crate::syntax::format::formatted;
use crate::syntax::{TextEdit, TextRange, Token, apply_edits};
use crate::text::{Name, is_line_break};

/// The edits for some arenas of `file`. `others` must have all files that import it.
pub(crate) fn in_step_edits(
    file: &File,
    merges: &[(ArenaDecl<'_>, &InStepMerge)],
    others: &[Arc<File>],
) -> Vec<TextEdit> {
    let importers: Vec<&File> = importers(file, others).collect();
    let mut unused = unused_machines(file, merges, others);
    let (mut editor, mut new_names) = (Editor::new(file), FxHashSet::default());
    for &(arena, merge) in merges {
        let (mut machine_of, mut copies) = (FxHashMap::default(), Vec::new());
        for kept in merge.kept_nodes.iter().filter(|kept| !kept.keeps_machine()) {
            let Some(original) = arena.machine_of(kept.node()) else { continue };
            let is_free = |name| {
                let has =
                    |it: &File| it.machine_named(name).is_some() || it.arena_named(name).is_some();
                !has(file) && !importers.iter().any(|it| has(it)) && new_names.insert(name)
            };
            let own = OwnMachine { arena, kept, original, name: free_name(arena, kept, is_free) };
            machine_of.insert(kept.node(), own.name);
            if unused.remove(&original.name()) {
                match reformatted(&own) {
                    Some(text) => editor.replace_item(original.item(), text),
                    None => own.rewrite(&mut editor),
                }
            } else {
                copies.extend((!copies.is_empty()).then(String::new));
                copies.extend(copy(&own));
            }
        }
        if !copies.is_empty() {
            editor.insert_lines_above(arena.item(), copies);
        }
        for statement in arena.item().all::<ast::Node>() {
            rewrite_declaration(&mut editor, arena, statement, merge, &machine_of);
        }
        rewrite_links(&mut editor, arena, |node, side| match side {
            Side::Source => merge.speakers(node).collect::<Nodes>(),
            Side::Target => merge.hearers(node).collect(),
        });
    }
    for machine in file.machines().filter(|machine| unused.contains(&machine.name())) {
        editor.delete_item(machine.item());
    }
    editor.finish()
}

/// The file's own machines that some node runs before the merges, and none after them.
pub(crate) fn unused_machines(
    file: &File,
    merges: &[(ArenaDecl<'_>, &InStepMerge)],
    others: &[Arc<File>],
) -> FxHashSet<Name> {
    let importers: Vec<&File> = importers(file, others).collect();
    let run = merges.iter().flat_map(|(arena, _)| arena.machines());
    let own = run.filter(|machine| std::ptr::eq(machine.module(), &**file));
    let mut unused: FxHashSet<Name> = own.map(|machine| machine.name()).collect();
    for (arena, merge) in merges {
        let changing = merge.kept_nodes.iter().filter(|kept| !kept.keeps_machine());
        let changing: FxHashSet<NodeId> = changing.map(KeptNode::node).collect();
        let staying = merge.kept().filter(|node| !changing.contains(node));
        staying
            .filter_map(|node| arena.machine_of(node))
            .for_each(|it| _ = unused.remove(&it.name()));
    }
    let merged: FxHashSet<Name> = merges.iter().map(|(arena, _)| arena.name()).collect();
    let unmerged = file.arenas().filter(|it| it.model().is_none() || !merged.contains(&it.name()));
    let mut doubtful = Vec::new();
    for arena in unmerged.chain(importers.iter().flat_map(|importer| importer.arenas())) {
        arena.machines().for_each(|machine| _ = unused.remove(&machine.name()));
        doubtful.extend(arena.model().is_none().then(|| arena.item()));
    }
    // Where there is an error, any name may be meant as a machine's.
    let items = importers.iter().chain([&file]).flat_map(|file| file.tree().items());
    for item in items.filter(|item| item.errors().next().is_some()).chain(doubtful) {
        item.tokens().for_each(|token| _ = unused.remove(&token.name));
    }
    unused
}

fn free_name(arena: ArenaDecl<'_>, kept: &KeptNode, mut is_free: impl FnMut(Name) -> bool) -> Name {
    let stem = format!("{}_group", arena.node(kept.node()).name.as_str());
    let (mut name, mut number) = (Name::new(&stem), 1);
    while !is_free(name) {
        number += 1;
        name = Name::new(&format!("{stem}{number}"));
    }
    name
}

/// The declaration, with the layout and the inner comments of the original.
fn declaration(own: &OwnMachine<'_>) -> String {
    let (module, range) = (own.original.module(), own.original.item().range());
    let mut editor = Editor::new(module);
    own.rewrite(&mut editor);
    let moved = |edit: TextEdit| TextEdit { range: edit.range - range.start(), ..edit };
    let edits: Vec<TextEdit> = editor.finish().into_iter().map(moved).collect();
    apply_edits(&module.slice(range), &edits)
}

/// The same formatted, if the original is and it is not, as when a large group's outputs need
/// several lines.
fn reformatted(own: &OwnMachine<'_>) -> Option<String> {
    let changed = |text: &str| Some(formatted(text).trim_end().to_owned()).filter(|it| it != text);
    let original = own.original.module().slice(own.original.item().range());
    if changed(&original).is_some() { None } else { changed(&declaration(own)) }
}

/// The lines of a declaration that stands beside the original.
fn copy(own: &OwnMachine<'_>) -> Vec<String> {
    let (module, range) = (own.original.module(), own.original.item().range());
    let text = reformatted(own).unwrap_or_else(|| declaration(own)).replace("\r\n", "\n");
    let indent = module.indent_at(range.start());
    let node = own.arena.node(own.kept.node()).name.display();
    let text =
        format!("{indent}/// {node}, and the nodes that were in step with it.\n{indent}{text}");
    text.split(is_line_break).map(str::to_owned).collect()
}

/// A node with a new machine keeps the statement if no other needs it, and else gets one below.
fn rewrite_declaration(
    editor: &mut Editor<'_>,
    arena: ArenaDecl<'_>,
    statement: ast::Node<'_>,
    merge: &InStepMerge,
    machine_of: &FxHashMap<NodeId, Name>,
) {
    let (mut plain, mut changing) = (FxHashSet::default(), Vec::new());
    for token in statement.nodes().iter() {
        let node = arena.node_id(token.name).filter(|&it| merge.hearers(it).any(|kept| kept == it));
        match node.map(|node| machine_of.get(&node)) {
            Some(Some(&machine)) => changing.push((token, machine)),
            Some(None) => _ = plain.insert(token.name),
            None => {}
        }
    }
    let mut changing = changing.into_iter();
    if plain.is_empty() {
        let Some((node, machine)) = changing.next() else {
            return editor.delete_statement(*statement);
        };
        plain.insert(node.name);
        set_machine(editor, arena, statement, node, machine);
    }
    editor.edit_list(statement.nodes(), |token| plain.contains(&token.name), []);
    let starts = statement.start().map(|state| format!(" starts {}", state.name.spelling()));
    for (node, machine) in changing {
        let (node, machine, starts) = (node.name.spelling(), machine.spelling(), starts.as_deref());
        let text = format!("node {node}: {machine}{}", starts.unwrap_or_default());
        editor.insert_statement_after(*statement, &text);
    }
}

fn set_machine(
    editor: &mut Editor<'_>,
    arena: ArenaDecl<'_>,
    statement: ast::Node<'_>,
    node: Token,
    machine: Name,
) {
    let Some(old) = statement.machine() else {
        return editor.insert(node.range.end(), format!(": {}", machine.spelling()));
    };
    editor.replace(old, machine);
    if let Some(close) = statement.tokens().rfind(|it| arena.file().slice(it.range) == ")") {
        delete_within(editor, *statement, &[TextRange::new(old.range.end(), close.range.end())]);
    }
}
