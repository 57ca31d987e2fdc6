//! `arena classes`

use std::io::{self, Write};

use serde::Serialize;

use super::arguments::{Classes, ReportFormat};
use super::exit::{Outcome, Status};
use super::model::Model;
use super::{output, progress};
use crate::analysis::ArenaDecl;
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
}

pub(super) fn run(arguments: &Classes) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let mut arenas = Vec::new();
    for (arena, arena_model) in model.arenas(arguments.selection.arena.as_deref())? {
        progress::set(format!("Finding the classes of {}", arena.name().display()));
        arenas.push((arena, arena_model.classes().members()));
    }
    match arguments.report.format {
        ReportFormat::Json => {
            output::print_json(&Report { arenas: arenas.into_iter().map(with_names).collect() })?;
        }
        ReportFormat::Text if arenas.is_empty() => {
            output::note(&format!("{} declares no arena", model.shown()));
        }
        ReportFormat::Text => output::print_with(|out| {
            arenas.iter().try_for_each(|(arena, classes)| write_text(out, *arena, classes))
        })?,
    }
    Ok(Status::Success)
}

fn with_names((arena, classes): (ArenaDecl, Vec<Vec<NodeId>>)) -> ArenaReport {
    let names = |class: Vec<NodeId>| class.iter().map(|&n| arena.node(n).name.as_str()).collect();
    ArenaReport { name: arena.name().as_str(), classes: classes.into_iter().map(names).collect() }
}

fn write_text(out: &mut dyn Write, arena: ArenaDecl, classes: &[Vec<NodeId>]) -> io::Result<()> {
    let (nodes, count) = (plural(arena.nodes().len(), "node"), plural(classes.len(), "class"));
    writeln!(out, "arena {}: {nodes}, {count}", arena.name().display())?;
    for class in classes {
        let names: Vec<String> = class.iter().map(|&n| arena.node(n).name.display()).collect();
        writeln!(out, "  {}", names.join(", "))?;
    }
    Ok(())
}
