//! The action that writes an arena's expansion into its file.

#[cfg(test)]
mod tests;

use super::action::Action;
use crate::analysis::{ArenaDecl, NamedExpansion, Subject};
use crate::behavior::Budget;
use crate::formats::{NamedMachine, machine_text};
use crate::reduction::StateId;
use crate::syntax::{TextEdit, TextRange, format};
use crate::text::{Name, listing};

/// A larger machine is not something to read in an editor.
const MOST_INSERTED_NODES: usize = 100;
const MOST_INSERTED_LINES: usize = 2_000;
/// Enough for those lines, and little enough to try whenever actions are listed.
const INSERTION_BUDGET: usize = 10_000;

/// Adds the arena's reachable expansion after it, as a new machine. `None` if that is too large.
pub(super) fn expand_action(arena: ArenaDecl) -> Option<Action> {
    let is_small = arena.nodes().len() <= MOST_INSERTED_NODES
        && arena.machines().all(|machine| machine.states().len() <= MOST_INSERTED_LINES);
    let subject = is_small.then(|| Subject::arena(arena))??;
    let expansion = subject.expand_briefly(&Budget::new(INSERTION_BUDGET)).ok()?;
    let size = expansion.machine.state_count() + expansion.machine.transitions.len();
    let expansion = (size <= MOST_INSERTED_LINES).then_some(expansion)?;
    let edits = move || match insertion(arena, &expansion) {
        Some(edit) => Ok(vec![edit]),
        None => Err("The expansion is larger than a file may be.".to_owned()),
    };
    Some(Action::new("expand", "Expand into a machine".to_owned(), edits))
}

fn insertion(arena: ArenaDecl, expansion: &NamedExpansion) -> Option<TextEdit> {
    let machine = &expansion.machine;
    let states = expansion.state_names();
    let state_name = &|state: StateId| states[state.index()].clone();
    let mut comment = format!("/// The expansion of {}.", arena.name().display());
    if expansion.has_tuple_names() && arena.nodes().len() > 1 {
        let nodes = listing(arena.nodes().map(|node| node.name.display()), 0);
        comment += &format!(" A state's name joins the states of {nodes}.");
    }
    if let Some(inputs) = arena.inputs() {
        let mut inputs: Vec<String> = inputs.iter().map(|input| input.name().display()).collect();
        inputs.sort();
        let inputs = inputs.join(", ");
        comment += &format!("\n/// It behaves alike in an arena with `inputs {{{inputs}}}`.");
    }
    let text = machine_text(&NamedMachine { name: free_name(arena).as_str(), machine, state_name });
    Some(insertion_after(arena, format::formatted(&format!("{comment}\n{}", text?)).trim_end()))
}

fn free_name(arena: ArenaDecl) -> Name {
    let file = arena.file();
    let mut name = Name::new(&format!("{}Expanded", arena.name().as_str()));
    let mut number = 1;
    while file.machine_named(name).is_some() || file.arena_named(name).is_some() {
        number += 1;
        name = Name::new(&format!("{}Expanded{number}", arena.name().as_str()));
    }
    name
}

/// A comment on the line of the closing brace stays there.
fn insertion_after(arena: ArenaDecl, declaration: &str) -> TextEdit {
    let (file, end) = (arena.file(), arena.item().range().end());
    let rest = TextRange::new(end, file.line_at(end).end().max(end));
    let rest_text = file.slice(rest);
    let is_free = rest_text.trim().is_empty() || rest_text.trim_start().starts_with("//");
    let text = format!("\n\n{declaration}").replace('\n', file.line_break_at(end));
    TextEdit::insert(if is_free { rest.end() } else { end }, text)
}
