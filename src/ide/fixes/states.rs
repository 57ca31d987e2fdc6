//! Fixes for the states of a machine.

use rustc_hash::FxHashSet;

use super::nearest::nearest;
use super::transitions::{end, label};
use super::{Site, last_or_header, tick};
use crate::analysis::MachineDecl;
use crate::ide::action::Action;
use crate::ide::machine_uses::{machines_of, sole_emitters, starts_of};
use crate::reduction::StateId;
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
    fixes.extend(declare(site, machine).map(|fix| fix.preferred(is_new)));
    fixes
}

/// For the name after `starts`, which is no state of `machine`.
pub(super) fn undeclared_start<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
) -> Option<Vec<Action<'a>>> {
    let machines = machines_of(site.file, site.statement.cast()?);
    let is_common = |&state: &Name| machines.clone().all(|other| other.state_id(state).is_some());
    let mut fixes =
        site.change_to_nearest(machine.states().map(|state| state.name).filter(is_common));
    fixes.extend(declare(site, machine).filter(|_| std::ptr::eq(machine.module(), &**site.file)));
    Some(fixes)
}

fn declare<'a>(site: &Site<'a, '_>, machine: MachineDecl<'a>) -> Option<Action<'a>> {
    let (name, anchor) = (site.token.name, last_or_header::<State>(machine.item())?);
    Some(site.fix(format!("Declare the state {}", tick(name)), move |editor| {
        editor.insert_statement_after(anchor, &format!("state {}", name.spelling()));
    }))
}

/// With more states, marking one changes what the machine does, and any may be the right one.
pub(super) fn mark_first<'a>(site: &Site<'a, '_>, machine: MachineDecl<'a>) -> Option<Action<'a>> {
    let first = machine.item().sound::<State>().next()?;
    let title = format!("Mark {} as initial", tick(first.name()?.name));
    let fix = site.fix(title, move |editor| editor.insert(first.range().start(), "initial "));
    Some(fix.preferred(machine.states().len() == 1))
}

/// Neither is preferred, since a transition to the state may be all that is missing. No state goes
/// that an importer's `starts` leads to, or that alone emits a symbol which an arena names.
pub(super) fn remove_unreachable<'a>(
    site: &Site<'a, '_>,
    machine: MachineDecl<'a>,
) -> Vec<Action<'a>> {
    let files = || site.importers().chain([site.file]);
    let starts = files().flat_map(|file| starts_of(file, machine));
    let mut roots: Vec<StateId> = starts.filter_map(|(_, s)| machine.state_id(s.name)).collect();
    let unreachable = |roots: &[StateId]| -> Option<FxHashSet<Name>> {
        let model = machine.model_with_starts(roots)?;
        let states = machine.states().zip(model.minimum_state_of());
        Some(states.filter(|(_, class)| class.is_none()).map(|(state, _)| state.name).collect())
    };
    let emitters = |states: &FxHashSet<Name>| -> Vec<StateId> {
        let all = files().flat_map(|file| sole_emitters(file, machine, |s| states.contains(&s)));
        all.filter_map(|emitter| machine.state_id(emitter.state)).collect()
    };

    let (name, candidates) = (site.token.name, unreachable(&roots));
    let this = FxHashSet::from_iter([name]);
    let is_unreachable = candidates.as_ref().map_or(roots.is_empty(), |all| all.contains(&name));
    let mut fixes = Vec::new();
    if is_unreachable && emitters(&this).is_empty() {
        let title = format!("Remove the state {} and its transitions", tick(name));
        fixes.push(remove(site, machine, title, this));
    }
    roots.extend(candidates.iter().flat_map(emitters));
    if let Some(all) = unreachable(&roots).filter(|all| all.len() > 1 && all.contains(&name)) {
        let title = match candidates.is_some_and(|candidates| candidates == all) {
            true => format!("Remove all {}", plural(all.len(), "unreachable state")),
            false => {
                format!("Remove {} that no arena needs", plural(all.len(), "unreachable state"))
            }
        };
        fixes.push(remove(site, machine, title, all));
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
