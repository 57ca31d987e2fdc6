//! `arena export`

use super::arguments::{Export, ExportFormat};
use super::exit::{Outcome, Status};
use super::model::Model;
use super::{output, progress};
use crate::analysis::ArenaDecl;
use crate::formats::{NamedArena, smv_text};
use crate::text::Name;

pub(super) fn run(arguments: &Export) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let (arena, arena_model) = model.arena(arguments.selection.arena.as_deref())?;
    let name = arena.name().display();
    let refusal = |cause: &str| Status::Unusable.because(format!("cannot export {name}: {cause}"));
    let closed = arena_model.closed().ok_or_else(|| {
        refusal("it is open; declare what comes from outside, if only as `inputs {}`")
    })?;
    progress::set(format!("Exporting {name}"));
    let state_name =
        &|node, state| arena.machine_of(node).map_or(Name::EMPTY, |it| it.state(state).name);
    let named = NamedArena {
        name: arena.name(),
        closed: closed.to_closed(),
        node_names: arena.nodes().map(|node| node.name).collect(),
        state_name,
    };
    let text = match arguments.format {
        ExportFormat::Smv => smv(arena, &named),
    };
    output::print(&text.map_err(|cause| refusal(&cause))?)?;
    Ok(Status::Success)
}

fn smv(arena: ArenaDecl, named: &NamedArena) -> Result<String, String> {
    let assertions = arena.assertions().map(|it| Some((it.text(), it.formula()?)));
    let assertions: Option<Vec<_>> = assertions.collect();
    smv_text(named, &assertions.ok_or("one of its assertions has an error")?)
}
