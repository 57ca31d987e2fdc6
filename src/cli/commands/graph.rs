//! `arena graph`

use crate::analysis::Topic;
use crate::cli::arguments::{Drawing, GraphFormat};
use crate::cli::exit::{Outcome, Status};
use crate::cli::model::{Model, blame};
use crate::cli::terminal::output;
use crate::formats::{Diagram, NamedMachine};
use crate::syntax::ast;

pub(crate) fn run(arguments: &Drawing) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let diagram = match (&arguments.machine, &arguments.selection.arena) {
        (Some(machine), _) => machine_diagram(&model, machine),
        (None, None) if model.arena_names().next().is_none() => {
            machine_diagram(&model, model.only_machine()?.as_str())
        }
        (None, arena) => arena_diagram(&model, arena.as_deref()),
    }?;
    match arguments.format {
        GraphFormat::Dot => output::print_with(|out| diagram.write_dot(out)),
        GraphFormat::Mermaid => print_mermaid(&diagram),
    }?;
    Ok(Status::Success)
}

fn print_mermaid(diagram: &Diagram) -> Outcome<()> {
    let mut bytes = Vec::new();
    diagram.write_mermaid(&mut bytes).map_err(|error| Status::Unusable.because(error))?;
    let text = String::from_utf8_lossy(&bytes);
    output::print(&text)?;
    if let Some(refusal) = diagram.mermaid_refusal(&text) {
        output::note(&format!("warning: {refusal}; `--format dot` has no such limit"));
    }
    Ok(())
}

fn arena_diagram(model: &Model, name: Option<&str>) -> Outcome<Diagram> {
    let (arena, arena_model) = model.arena(name)?;
    model.warn_about([arena]);
    let nodes = arena.nodes().map(|node| node.name.as_str().to_owned()).collect();
    Ok(Diagram::of_arena(arena.name().as_str(), nodes, arena_model.links(), arena_model.classes()))
}

fn machine_diagram(model: &Model, name: &str) -> Outcome<Diagram> {
    let declaration = model.machine(name)?;
    let machine = &declaration.machine().ok_or_else(|| blame(declaration.module()))?;
    model.warn(&Topic { machines: vec![declaration], ..Topic::default() });
    let state_name = &|state| declaration.state(state).name.as_str().to_owned();
    let classes = machine.state_classes();
    let written = declaration.item().all::<ast::Transition>().zip(&machine.transitions);
    let otherwise =
        written.filter(|(it, _)| matches!(it.condition(), ast::Condition::Otherwise(_)));
    let diagram = Diagram::of_machine(&NamedMachine { name, machine, state_name }, Some(&classes));
    Ok(diagram.with_otherwise(otherwise.map(|(_, &transition)| transition)))
}
