//! Hover on a machine and on a state.

use rustc_hash::FxHashSet;

use super::{documentation, heading};
use crate::analysis::{File, MachineDecl, TemplateSymbol};
use crate::ide::markup::Markup;
use crate::ide::signature;
use crate::reduction::{Machine, StateId};
use crate::syntax::{Statement, ast};
use crate::text::{Name, listing, plural};

pub(super) fn describe_machine(out: &mut Markup, file: &File, machine: MachineDecl<'_>) {
    heading(out, "machine", &signature::of_machine(machine));
    match file.model_with_starts(machine) {
        Some(model) => {
            out.text(&format!(", {}", size(model.template()))).line();
            match model.is_reducible() {
                true => out.text(&format!("Its minimum has {}.", size(model.minimum()))),
                false => out.text("It is minimal."),
            };
        }
        None => {
            out.text(&format!(", {}", plural(machine.states().len(), "state")));
            out.line().text("Its minimum is unknown until its errors are fixed.");
        }
    }
    if let Some(mut others) =
        file.bisimilar_machines().into_iter().find(|class| class.contains(&machine))
    {
        others.retain(|other| *other != machine);
        out.text(" Bisimilar to ").names(others.iter().map(|other| other.name()), None).text(".");
    }
    documentation(out, machine.module(), machine.name_token());
}

fn size(machine: &Machine<TemplateSymbol>) -> String {
    let transitions: FxHashSet<_> = machine.transitions.iter().collect();
    format!(
        "{}, {}",
        plural(machine.state_count(), "state"),
        plural(transitions.len(), "transition")
    )
}

pub(super) fn describe_state(
    out: &mut Markup,
    file: &File,
    machine: MachineDecl<'_>,
    state: StateId,
) {
    const LISTED_SYMBOLS: usize = 12;
    let token = machine.state(state);
    let statement = machine.module().tree().statement_before(token.range.end());
    let Some(statement) = statement.and_then(Statement::cast::<ast::State>) else { return };
    let mut declaration = token.name.display();
    if let total @ 1.. = statement.emits().len() {
        let symbols = statement.emits().names().take(LISTED_SYMBOLS).map(Name::display);
        declaration += &format!(" emits {{{}}}", listing(symbols, total));
    }
    let kind = if statement.initial_keyword().is_some() { "initial state" } else { "state" };
    heading(out, kind, &declaration).text(" of ").name(machine.name()).line();

    if let Some(model) = file.model_with_starts(machine) {
        let class_of = &model.state_classes().class_of;
        let is_bisimilar = |other: StateId| other != state && class_of[other] == class_of[state];
        let others: Vec<Name> = machine
            .states_with_ids()
            .filter(|&(other, _)| is_bisimilar(other))
            .map(|(_, other)| other.name)
            .collect();
        out.text(if others.is_empty() { "Bisimilar to no other state" } else { "Bisimilar to " });
        out.names(others.into_iter(), None).text(".");
        if model.minimum_state_of()[state].is_none() {
            out.text(" Unreachable.");
        }
    } else {
        out.text("Its bisimilar states are unknown until the machine's errors are fixed.");
    }
    documentation(out, machine.module(), token);
}
