//! Fixes for the states of a machine.

use rustc_hash::FxHashSet;

use super::nearest::nearest;
use super::transitions::{end, label};
use super::{Site, last_or_header, tick};
use crate::analysis::MachineDecl;
use crate::ide::action::Action;
use crate::syntax::ast::{MachineStatement, Side, State, Transition};
use crate::text::{Name, plural};

pub(super) fn undeclared<'a>(site: &Site<'a, '_>, machine: MachineDecl<'a>) -> Vec<Action<'a>> {
    let (Some(own), Some(side)) = (site.statement.cast(), site.side()) else { return Vec::new() };
    let (name, far_end, own_label) = (site.token.name, end(own, side.opposite()), label(own));
    let repeating: FxHashSet<Name> = (machine.item().sound::<Transition>())
        .filter(|&other| end(other, side.opposite()) == far_end && label(other) == own_label)
        .filter_map(|other| end(other, side))
        .collect();
    let states = machine.states().map(|state| state.name);
    let mut fixes = site.change_to_nearest(states.filter(|state| !repeating.contains(state)));
    // With no state of a similar name, the user can only have meant a new one.
    let is_new = nearest(name, machine.states().map(|state| state.name)).is_empty();
    fixes.extend(last_or_header::<State>(machine.item()).map(|anchor| {
        let fix = site.fix(format!("Declare the state {}", tick(name)), move |editor| {
            editor.insert_statement_after(anchor, &format!("state {}", name.spelling()));
        });
        fix.preferred(is_new)
    }));
    fixes
}

/// With more states, marking one changes what the machine does, and any may be the right one.
pub(super) fn mark_first<'a>(site: &Site<'a, '_>, machine: MachineDecl<'a>) -> Option<Action<'a>> {
    let first = machine.item().sound::<State>().next()?;
    let title = format!("Mark {} as initial", tick(first.name()?.name));
    let fix = site.fix(title, move |editor| editor.insert(first.range().start(), "initial "));
    Some(fix.preferred(machine.states().len() == 1))
}

/// Neither is preferred, since a transition to the state may be all that is missing.
pub(super) fn remove_unreachable<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
) -> Vec<Action<'a>> {
    let name = site.token.name;
    let title = format!("Remove the state {} and its transitions", tick(name));
    let mut fixes = vec![remove(site, machine, title, FxHashSet::from_iter([name]))];
    if let Some(model) = machine.model() {
        let states = machine.states().zip(model.minimum_state_of());
        let all: FxHashSet<Name> =
            states.filter(|(_, class)| class.is_none()).map(|(state, _)| state.name).collect();
        if all.len() > 1 {
            let title = format!("Remove all {}", plural(all.len(), "unreachable state"));
            fixes.push(remove(site, machine, title, all));
        }
    }
    fixes
}

fn remove<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
    title: String,
    states: FxHashSet<Name>,
) -> Action<'a> {
    site.fix(title, move |editor| {
        for statement in machine.item().statements() {
            let named = match statement.in_machine() {
                Some(MachineStatement::State(state)) => [state.name(), None],
                Some(MachineStatement::Transition(transition)) => {
                    [Side::Source, Side::Target].map(|side| transition.end(side))
                }
                Some(MachineStatement::Inputs(_) | MachineStatement::Outputs(_)) | None => continue,
            };
            if named.iter().flatten().any(|token| states.contains(&token.name)) {
                editor.delete_statement(statement);
            }
        }
    })
}
