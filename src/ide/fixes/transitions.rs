//! Adds and removes transitions, and compares them so that no fix repeats one.

use rustc_hash::FxHashSet;

use super::{Site, last_or_header};
use crate::analysis::MachineDecl;
use crate::ide::action::Action;
use crate::ide::machine_uses::arenas_of;
use crate::syntax::ast::{Condition, GuardTerm, Side, State, Transition};
use crate::text::Name;

/// Not where an open arena runs the machine too, which an `otherwise` would break.
pub(super) fn add_otherwise<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
    state: Name,
) -> Option<Action<'a>> {
    let files = site.importers().chain([site.file]);
    if files.flat_map(|file| arenas_of(file, machine)).any(|arena| !arena.is_closed()) {
        return None;
    }
    let transitions = machine.item().sound::<Transition>();
    let sibling = transitions.clone().filter(|other| other.source().name == state).last();
    let anchor = sibling.or(transitions.last()).map(|last| *last);
    let anchor = anchor.or_else(|| last_or_header::<State>(machine.item()))?;
    let title = format!("Add `{0} -> {0} otherwise`", state.display());
    Some(site.fix(title, move |editor| {
        editor.insert_statement_after(anchor, &format!("{0} -> {0} otherwise", state.spelling()));
    }))
}

/// Not where another file runs the machine, whose nodes may take it.
pub(super) fn remove_never_taken<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
) -> Option<Action<'a>> {
    let statement = site.statement;
    let is_shared = site.importers().any(|file| arenas_of(file, machine).next().is_some());
    let title = "Remove the transition".to_owned();
    (!is_shared).then(|| site.fix(title, move |editor| editor.delete_statement(statement)))
}

pub(super) fn end(transition: Transition<'_>, side: Side) -> Option<Name> {
    transition.end(side).map(|token| token.name)
}

/// Equal for two transitions that are written alike.
#[derive(PartialEq, Eq)]
pub(super) enum Label {
    /// Also for a guard such as `a and b`.
    All(FxHashSet<Name>),
    Guard(String),
    Otherwise,
}

pub(super) fn label(transition: Transition<'_>) -> Label {
    let is_set =
        |term| matches!(term, GuardTerm::Symbol(_) | GuardTerm::And | GuardTerm::Constant(true));
    match transition.condition() {
        Condition::Otherwise(_) => Label::Otherwise,
        Condition::When(guard) if !guard.boolean_terms().all(is_set) => {
            Label::Guard(guard.spelling())
        }
        Condition::Always | Condition::On(_) | Condition::When(_) => {
            Label::All(transition.symbols().map(|symbol| symbol.name).collect())
        }
    }
}
