//! `arena expand`

use num_bigint::BigUint;
use serde::Serialize;

use super::arguments::{Expand, ExpandFormat};
use super::exit::{Outcome, Status};
use super::model::{Model, blame};
use super::output;
use crate::analysis::Subject;
use crate::behavior::Scope;
use crate::formats::{Diagram, NamedMachine, aut, aut_machine, machine_text};
use crate::reduction::{Machine, StateId};
use crate::text::{NameKey, magnitude, plural};

#[derive(Serialize)]
struct Size {
    product: String,
    states: usize,
    transitions: usize,
}

pub(super) fn run(arguments: &Expand) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let (arena, arena_model) = model.arena(arguments.selection.arena.as_deref())?;
    let subject = Subject::arena(arena).ok_or_else(|| blame(arena.file()))?;
    let shown_name = arena.name().display();
    let scope = if arguments.all_states { Scope::All } else { Scope::Reachable };
    let expand = |budget: &_| subject.expand(scope, arguments.minimize, budget);
    let expansion = arguments.budget.expand(format!("Expanding {shown_name}"), expand).map_err(
        |mut failure| {
            output::note(&format!("arena {shown_name}: {}", describe_product(&subject.product())));
            if arena_model.can_shrink() {
                failure.message +=
                    "\nOr merge equivalent nodes first: arena minimize FILE | arena expand -";
            }
            failure
        },
    )?;

    let machine = &expansion.machine;
    match arguments.format {
        ExpandFormat::Text => output::print(&format!(
            "arena {shown_name}: {}\n{}\n",
            describe_product(&subject.product()),
            describe_size(arguments, machine),
        )),
        ExpandFormat::Json => output::print_json(&Size {
            product: subject.product().to_string(),
            states: machine.state_count(),
            transitions: machine.transitions.len(),
        }),
        ExpandFormat::Aut => {
            output::print_with(|out| aut::write(&aut_machine::export(machine), out))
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

fn print_named(machine: &NamedMachine, arguments: &Expand) -> Outcome<()> {
    if matches!(arguments.format, ExpandFormat::Dot) {
        return output::print_with(|out| Diagram::of_machine(machine, None).write_dot(out));
    }
    let too_large = "the expansion is past the limit on a model's size; try --format aut";
    output::print(&machine_text(machine).ok_or_else(|| Status::Unusable.because(too_large))?)
}

fn describe_product(product: &BigUint) -> String {
    format!("the product of its nodes' state counts is {}", magnitude(product, 40))
}

fn describe_size(arguments: &Expand, machine: &Machine<NameKey>) -> String {
    let scope = if arguments.all_states { "All states" } else { "Reachable" };
    let minimized = if arguments.minimize { ", minimized" } else { "" };
    let states = plural(machine.state_count(), "state");
    format!("{scope}{minimized}: {states}, {}", plural(machine.transitions.len(), "transition"))
}
