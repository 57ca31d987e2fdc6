//! Fixes for the states of a machine.

use rustc_hash::FxHashSet;

use super::nearest::nearest;
use super::symbols::set_of;
use super::{Site, last_or_header, sound_statements, tick};
use crate::analysis::MachineDecl;
use crate::ide::action::Action;
use crate::syntax::{Role, Statement, StatementKind};
use crate::text::{Name, plural};

pub(super) fn undeclared<'a>(site: &Site<'a, '_>, machine: MachineDecl<'a>) -> Vec<Action<'a>> {
    let (name, side) = (site.token.name, site.token.role);
    let far_side = if side == Role::SourceState { Role::TargetState } else { Role::SourceState };
    let (far_end, label) = (end(site.statement, far_side), set_of(site.statement));
    let repeating: FxHashSet<Name> = sound_statements(machine.item(), StatementKind::Transition)
        .filter(|&other| end(other, far_side) == far_end && set_of(other) == label)
        .filter_map(|other| end(other, side))
        .collect();
    let states = machine.states().map(|state| state.name);
    let mut fixes = site.change_to_nearest(states.filter(|state| !repeating.contains(state)));
    // With no state of a similar name, the user can only have meant a new one.
    let is_new = nearest(name, machine.states().map(|state| state.name)).is_empty();
    fixes.extend(last_or_header(machine.item(), StatementKind::State).map(|anchor| {
        let fix = site.fix(format!("Declare the state {}", tick(name)), move |editor| {
            editor.insert_statement_after(anchor, &format!("state {}", name.spelling()));
        });
        fix.preferred(is_new)
    }));
    fixes
}

/// With more states, marking one changes what the machine does, and any may be the right one.
pub(super) fn mark_first<'a>(site: &Site<'a, '_>, machine: MachineDecl<'a>) -> Option<Action<'a>> {
    let first = sound_statements(machine.item(), StatementKind::State).next()?;
    let title = format!("Mark {} as initial", tick(first.first(Role::StateName)?.name));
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

pub(super) fn end(transition: Statement<'_>, side: Role) -> Option<Name> {
    transition.first(side).map(|token| token.name)
}

fn remove<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
    title: String,
    states: FxHashSet<Name>,
) -> Action<'a> {
    site.fix(title, move |editor| {
        let roles = [Role::StateName, Role::SourceState, Role::TargetState];
        for statement in machine.item().statements() {
            if statement.tokens().any(|t| roles.contains(&t.role) && states.contains(&t.name)) {
                editor.delete_statement(statement);
            }
        }
    })
}
