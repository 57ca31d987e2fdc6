//! `arena export`

use super::import;
use crate::analysis::{ArenaDecl, Topic};
use crate::cli::arguments::{Export, ExportFormat};
use crate::cli::exit::{Outcome, Status};
use crate::cli::model::Model;
use crate::cli::terminal::{output, progress};
use crate::formats::{NamedArena, Notes, bnet_text, smv_text};
use crate::text::Name;

pub(crate) fn run(arguments: &Export) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let (arena, _) = model.arena(arguments.selection.arena.as_deref())?;
    let has_assertions = matches!(arguments.format, ExportFormat::Smv);
    model.warn(&Topic { arenas: vec![arena], has_assertions, ..Topic::default() });
    let name = arena.name().display();
    progress::set(format!("Exporting {name}"));
    let mut notes = Notes::default();
    let text = text(arena, arguments.format, &mut notes);
    output::print(
        &text
            .map_err(|cause| Status::Unusable.because(format!("cannot export {name}: {cause}")))?,
    )?;
    import::report(&arguments.selection.file, &notes);
    Ok(Status::Success)
}

/// The error says why the format cannot hold the arena.
pub(crate) fn text(
    arena: ArenaDecl,
    format: ExportFormat,
    notes: &mut Notes,
) -> Result<String, String> {
    let closed = arena.model().and_then(|model| model.closed());
    let closed =
        closed.ok_or("it is open; declare what comes from outside, if only as `inputs {}`")?;
    let state_name =
        &|node, state| arena.machine_of(node).map_or(Name::EMPTY, |it| it.state(state).name);
    let named = NamedArena {
        name: arena.name(),
        closed: closed.to_closed(),
        node_names: arena.nodes().map(|node| node.name).collect(),
        state_name,
    };
    match format {
        ExportFormat::Smv => smv(arena, &named),
        ExportFormat::Bnet => bnet_text(&named, notes),
    }
}

fn smv(arena: ArenaDecl, named: &NamedArena) -> Result<String, String> {
    let assertions = arena.assertions().map(|it| Some((it.text(), it.formula()?)));
    let assertions: Option<Vec<_>> = assertions.collect();
    smv_text(named, &assertions.ok_or("one of its assertions has an error")?)
}
