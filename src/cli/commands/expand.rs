//! `arena expand`

use serde::Serialize;

use crate::analysis::Subject;
use crate::behavior::closed::Size;
use crate::behavior::{Budget, Scope};
use crate::cli::arguments::{Expand, ExpandFormat};
use crate::cli::exit::{Failure, Outcome, Status};
use crate::cli::model::{Model, blame};
use crate::cli::terminal::output;
use crate::formats::{Diagram, NamedMachine, aut, aut_machine, machine_text};
use crate::reduction::StateId;
use crate::report::{ExactCount, size_text};
use crate::text::{magnitude, plural};

#[derive(Serialize)]
struct Counts<'a> {
    product: String,
    states: ExactCount<'a>,
    transitions: ExactCount<'a>,
}

pub(crate) fn run(arguments: &Expand) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let (arena, arena_model) = model.arena(arguments.selection.arena.as_deref())?;
    model.warn_about([arena]);
    let subject = &Subject::arena(arena).ok_or_else(|| blame(arena.file()))?;
    let (name, budget) = (arena.name().display(), &arguments.budget);
    let scope = if arguments.all_states { Scope::All } else { Scope::Reachable };
    let can_count = subject.is_closed();
    let with_hints = |mut failure: Failure| {
        output::note(&describe_product(subject));
        if arena_model.can_shrink() {
            failure.message +=
                "\nOr merge equivalent nodes first: arena minimize FILE | arena expand -";
        }
        failure
    };

    let wants_size = matches!(arguments.format, ExpandFormat::Text | ExpandFormat::Json);
    if can_count && wants_size && !arguments.minimize {
        let size =
            subject.count(scope, &budget.for_activity(format!("Counting the states of {name}")));
        let too_hard = format!(
            "counting takes more work than a budget of {} allows.",
            plural(budget.max_states, "state")
        );
        let size = size
            .map_err(|_| Status::OutOfBudget.because(format!("{too_hard}\n{}", budget.advice())));
        return print_size(arguments, subject, &size.map_err(with_hints)?);
    }
    let expand = |budget: &Budget| subject.expand(scope, arguments.minimize, budget);
    let expansion = budget
        .expand(format!("Expanding {name}"), expand)
        .map_err(with_hints)
        .map_err(|mut failure| {
            if can_count {
                failure.message +=
                    "\nWithout --format and --minimize, the states are counted instead of listed.";
            }
            failure
        })?;

    let machine = &expansion.machine;
    match arguments.format {
        ExpandFormat::Text | ExpandFormat::Json => {
            let (states, transitions) =
                (machine.state_count().into(), machine.transitions.len().into());
            return print_size(arguments, subject, &Size { states, transitions });
        }
        ExpandFormat::Aut => {
            let list = |budget: &Budget| subject.list_labels(expansion.machine, budget);
            let machine = budget.expand(format!("Listing the labels of {name}"), list).map_err(|mut failure| {
                failure.message += "\nAn .aut file has a transition for each set of inputs; --format arena has guards.";
                failure
            })?;
            output::print_with(|out| aut::write(&aut_machine::export(&machine), out))
        }
        ExpandFormat::Arena | ExpandFormat::Dot => {
            let names = expansion.state_names();
            let state_name = &|state: StateId| names[state.index()].clone();
            print_named(
                &NamedMachine { name: arena.name().as_str(), machine, state_name },
                arguments,
            )
        }
    }?;
    Ok(Status::Success)
}

fn print_size(arguments: &Expand, subject: &Subject, size: &Size) -> Outcome {
    if matches!(arguments.format, ExpandFormat::Json) {
        let (states, transitions) = (ExactCount(&size.states), ExactCount(&size.transitions));
        output::print_json(&Counts {
            product: subject.product().to_string(),
            states,
            transitions,
        })?;
    } else {
        let scope = if arguments.all_states { "All states" } else { "Reachable" };
        let minimized = if arguments.minimize { ", minimized" } else { "" };
        output::print_lines(&[
            describe_product(subject),
            format!("{scope}{minimized}: {}", size_text(size)),
        ])?;
    }
    Ok(Status::Success)
}

fn print_named(machine: &NamedMachine, arguments: &Expand) -> Outcome<()> {
    if matches!(arguments.format, ExpandFormat::Dot) {
        return output::print_with(|out| Diagram::of_machine(machine, None).write_dot(out));
    }
    let too_large = "the expansion is past the limit on a model's size; try --format aut";
    output::print(&machine_text(machine).ok_or_else(|| Status::Unusable.because(too_large))?)
}

fn describe_product(subject: &Subject) -> String {
    let (name, product) = (subject.name.display(), magnitude(&subject.product(), 40));
    format!("arena {name}: the product of its nodes' state counts is {product}")
}
