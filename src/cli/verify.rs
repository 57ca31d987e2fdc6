//! `arena verify`

use serde::Serialize;

use super::arguments::{ReportFormat, Verify};
use super::exit::{Outcome, Status};
use super::model::{Model, blame};
use super::output;
use crate::analysis::ArenaDecl;
use crate::behavior::closed;
use crate::report::{AssertionReport, Detail};
use crate::text::{plural, thousands};

#[derive(Serialize)]
struct Report<'a> {
    assertions: &'a [AssertionReport<'a>],
}

pub(super) fn run(arguments: &Verify) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let (budget, is_text) = (arguments.budget.get(), arguments.report.format == ReportFormat::Text);
    // Each verdict is shown as soon as it is known, since the next may take long.
    let show = |line: String| if is_text { output::print_lines(&[line]) } else { Ok(()) };
    let mut reports = Vec::new();
    for arena in arenas_with_assertions(&model, arguments.selection.arena.as_deref())? {
        let (name, count) = (arena.name().display(), arena.assertions().len());
        show(format!("arena {name}"))?;
        for (index, assertion) in arena.assertions().enumerate() {
            let activity = format!("Verifying {name}, assertion {} of {count}", index + 1);
            let outcome = assertion
                .outcome(&budget.for_activity(activity))
                .ok_or_else(|| blame(arena.file()))?;
            let report =
                AssertionReport { assertion, outcome: outcome.map_err(|_| budget.exhausted())? };
            show(format!("  {}", report.headline()))?;
            reports.push(report);
        }
    }
    let runs = || reports.iter().flat_map(|report| run_lines(&model, report)).collect();
    arguments.report.print(&Report { assertions: &reports }, runs)?;

    let count =
        |outcome: closed::Outcome| reports.iter().filter(|it| it.outcome == outcome).count();
    let (held, unverified) = (count(closed::Outcome::Holds), count(closed::Outcome::Unverified));
    let failed = reports.len() - held - unverified;
    if is_text {
        output::note(&format!(
            "Checked {}: {} proved, {} refuted{}",
            plural(reports.len(), "assertion"),
            thousands(held),
            thousands(failed),
            if unverified > 0 {
                format!(", {} unverified", thousands(unverified))
            } else {
                String::new()
            },
        ));
    }
    if unverified > 0 {
        output::note(&budget.advice());
    }
    Ok(match (failed, unverified) {
        (0, 0) => Status::Success,
        (0, _) => Status::OutOfBudget,
        _ => Status::Rejected,
    })
}

/// Says so if there are none, so that the success never passes for a proof.
fn arenas_with_assertions<'a>(model: &'a Model, name: Option<&str>) -> Outcome<Vec<ArenaDecl<'a>>> {
    let mut arenas: Vec<ArenaDecl> =
        model.arenas(name)?.into_iter().map(|(arena, _)| arena).collect();
    if !arenas.iter().any(|arena| arena.is_closed()) {
        model.closed_arena(name)?;
    }
    let owner = name.map_or(model.shown(), |_| format!("arena {}", arenas[0].name().display()));
    arenas.retain(|arena| arena.assertions().len() > 0);
    if arenas.is_empty() {
        let message = format!("{owner} has no assertions. Add one, such as `assert never stuck`");
        output::note(&message);
    }
    Ok(arenas)
}

fn run_lines(model: &Model, report: &AssertionReport) -> Vec<String> {
    let Some(run) = report.run() else { return Vec::new() };
    let heading = format!("{}:{}: {}", model.shown(), report.line(), run.title());
    let body = run.table(Detail::Full).lines.into_iter().chain([run.conclusion()]);
    [String::new(), heading].into_iter().chain(body.map(|line| format!("  {line}"))).collect()
}
