//! `arena classes`

use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;

use crate::analysis::{
    ArenaDecl, ArenaModel, FAILED_REPLAY, InStep, Listed, Pending, SKIPPED_LABEL, verdict_label,
};
use crate::behavior::{Budget, Verdict};
use crate::cli::arguments::{Classes, ReportFormat};
use crate::cli::exit::{Outcome, Status};
use crate::cli::model::Model;
use crate::cli::terminal::{output, progress};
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
    #[serde(skip_serializing_if = "Option::is_none")]
    verdicts: Option<Vec<VerdictReport>>,
}

#[derive(Serialize)]
struct VerdictReport {
    class: Vec<&'static str>,
    verdict: &'static str,
}

/// The classes whose merge would remove a node, in order.
type Verdicts<'a> = Vec<(&'a Vec<NodeId>, Listed)>;

struct Found<'a> {
    arena: ArenaDecl<'a>,
    classes: Vec<Vec<NodeId>>,
    in_step: Arc<InStep>,
    verdicts: Option<Verdicts<'a>>,
}

pub(crate) fn run(arguments: &Classes) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let mut arenas = Vec::new();
    let selected = model.arenas(arguments.selection.arena.as_deref())?;
    model.warn_about(selected.iter().map(|it| it.0));
    for (arena, arena_model) in selected {
        progress::set(format!("Finding the classes of {}", arena.name().display()));
        let classes = arena_model.classes().members();
        let in_step = arena.in_step(&Budget::new(arguments.budget.max_states)).unwrap_or_default();
        if in_step.is_exhausted() {
            let name = arena.name().display();
            output::note(&format!("warning: the budget ran out on the nodes in step of {name}"));
        }
        let verdicts = arguments.verdicts.then(|| {
            let activity = format!("Checking the merges of {}", arena.name().display());
            verdicts(arena_model, &arguments.budget.for_activity(activity))
        });
        let verdicts = verdicts.transpose().map_err(|Pending| arguments.budget.exhausted())?;
        let unverified = verdicts
            .iter()
            .flatten()
            .filter(|it| matches!(it.1, Listed::Skipped | Listed::Verdict(Verdict::NotVerified)))
            .count();
        if unverified > 0 {
            let (count, name) = (plural(unverified, "class"), arena.name().display());
            let advice = arguments.budget.advice();
            output::note(&format!("warning: the budget ran out on {count} of {name}. {advice}"));
        }
        arenas.push(Found { arena, classes, in_step, verdicts });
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
    let mut verdicts = arenas.iter().flat_map(|found| &found.verdicts).flatten();
    if verdicts.any(|it| it.1 == Listed::Verdict(Verdict::FailedReplay)) {
        return Err(Status::Bug.because(FAILED_REPLAY));
    }
    Ok(Status::Success)
}

fn verdicts<'a>(model: &'a ArenaModel, budget: &Budget) -> Result<Verdicts<'a>, Pending> {
    let listed = model.listed_verdicts(budget);
    listed.map(|(class, verdict)| Ok((class, verdict?))).collect()
}

fn json_name(listed: &Listed) -> &'static str {
    match listed {
        Listed::Verdict(Verdict::Preserved(_)) => "preserved",
        Listed::Verdict(Verdict::Changed(_)) => "changed",
        Listed::Verdict(Verdict::NotVerified | Verdict::FailedReplay) | Listed::Skipped => {
            "unverified"
        }
    }
}

fn with_names(Found { arena, classes, in_step, verdicts }: &Found) -> ArenaReport {
    let names = |nodes: &Vec<NodeId>| nodes.iter().map(|&n| arena.node(n).name.as_str()).collect();
    let entry = |(class, verdict): &(&Vec<NodeId>, Listed)| VerdictReport {
        class: names(class),
        verdict: json_name(verdict),
    };
    ArenaReport {
        name: arena.name().as_str(),
        classes: classes.iter().map(names).collect(),
        in_step: arena.is_closed().then(|| {
            (!in_step.is_exhausted()).then(|| in_step.groups().iter().map(names).collect())
        }),
        verdicts: verdicts.as_ref().map(|verdicts| verdicts.iter().map(entry).collect()),
    }
}

fn write_text(out: &mut dyn Write, found: &Found) -> io::Result<()> {
    let Found { arena, classes, in_step, verdicts } = found;
    let (nodes, count) = (plural(arena.nodes().len(), "node"), plural(classes.len(), "class"));
    writeln!(out, "arena {}: {nodes}, {count}", arena.name().display())?;
    let names = |nodes: &[NodeId]| {
        nodes.iter().map(|&n| arena.node(n).name.display()).collect::<Vec<_>>().join(", ")
    };
    let mut verdicts = verdicts.iter().flatten().peekable();
    for class in classes {
        match verdicts.next_if(|(judged, _)| judged[0] == class[0]) {
            Some((_, Listed::Verdict(verdict))) => {
                writeln!(out, "  {} ({})", names(class), verdict_label(verdict))?
            }
            Some((_, Listed::Skipped)) => writeln!(out, "  {} ({SKIPPED_LABEL})", names(class))?,
            None => writeln!(out, "  {}", names(class))?,
        }
    }
    in_step.groups().iter().try_for_each(|group| writeln!(out, "  in step: {}", names(group)))
}
