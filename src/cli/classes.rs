//! `arena classes`

use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;

use super::arguments::{Classes, ReportFormat};
use super::exit::{Outcome, Status};
use super::model::Model;
use super::{output, progress};
use crate::analysis::{ArenaDecl, InStep};
use crate::behavior::Budget;
use crate::reduction::NodeId;
use crate::text::plural;

#[derive(Serialize)]
struct Report {
    arenas: Vec<ArenaReport>,
}

#[derive(Serialize)]
struct ArenaReport {
    name: &'static str,
    classes: Vec<Vec<&'static str>>,
    /// Only for a closed arena, and null if the budget ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    in_step: Option<Option<Vec<Vec<&'static str>>>>,
}

struct Found<'a> {
    arena: ArenaDecl<'a>,
    classes: Vec<Vec<NodeId>>,
    in_step: Arc<InStep>,
}

pub(super) fn run(arguments: &Classes) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let mut arenas = Vec::new();
    for (arena, arena_model) in model.arenas(arguments.selection.arena.as_deref())? {
        progress::set(format!("Finding the classes of {}", arena.name().display()));
        let classes = arena_model.classes().members();
        let in_step = arena.in_step(&Budget::default()).unwrap_or_default();
        if in_step.is_exhausted() {
            let name = arena.name().display();
            output::note(&format!("warning: the budget ran out on the nodes in step of {name}"));
        }
        arenas.push(Found { arena, classes, in_step });
    }
    match arguments.report.format {
        ReportFormat::Json => {
            output::print_json(&Report { arenas: arenas.iter().map(with_names).collect() })?;
        }
        ReportFormat::Text if arenas.is_empty() => {
            output::note(&format!("{} declares no arena", model.shown()));
        }
        ReportFormat::Text => {
            output::print_with(|out| arenas.iter().try_for_each(|found| write_text(out, found)))?
        }
    }
    Ok(Status::Success)
}

fn with_names(Found { arena, classes, in_step }: &Found) -> ArenaReport {
    let names = |nodes: &Vec<NodeId>| nodes.iter().map(|&n| arena.node(n).name.as_str()).collect();
    ArenaReport {
        name: arena.name().as_str(),
        classes: classes.iter().map(names).collect(),
        in_step: arena.is_closed().then(|| {
            (!in_step.is_exhausted()).then(|| in_step.groups().iter().map(names).collect())
        }),
    }
}

fn write_text(out: &mut dyn Write, Found { arena, classes, in_step }: &Found) -> io::Result<()> {
    let (nodes, count) = (plural(arena.nodes().len(), "node"), plural(classes.len(), "class"));
    writeln!(out, "arena {}: {nodes}, {count}", arena.name().display())?;
    let names = |nodes: &[NodeId]| {
        nodes.iter().map(|&n| arena.node(n).name.display()).collect::<Vec<_>>().join(", ")
    };
    classes.iter().try_for_each(|class| writeln!(out, "  {}", names(class)))?;
    in_step.groups().iter().try_for_each(|group| writeln!(out, "  in step: {}", names(group)))
}
