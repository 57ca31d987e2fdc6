//! The verdicts and the warnings of one file, shown as they come.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::analysis::{ArenaDecl, Code, Diagnostic, Module, Topic};
use crate::behavior::{Budget, closed};
use crate::cli::arguments::{Verify, VerifyFormat};
use crate::cli::exit::Outcome;
use crate::cli::model::excerpt::Entry;
use crate::cli::model::{Model, blame};
use crate::cli::terminal::output;
use crate::report::{AssertionReport, Detail, RunReport};
use crate::text::Name;

/// Two files that import a third share its warnings. Each is known by its file, place and message.
pub(super) type SeenWarnings = FxHashSet<(PathBuf, u32, String)>;

/// A file that has no verdicts at all.
#[derive(Serialize)]
pub(super) struct Refused {
    pub file: String,
    pub message: String,
}

pub(super) struct Checked {
    pub model: Model,
    pub closed_arenas: usize,
    pub warnings: Vec<Entry>,
    /// By the name of the arena.
    outcomes: Vec<(Name, Vec<closed::Outcome>)>,
}

impl Checked {
    pub fn new(
        model: &Model,
        arenas: &[ArenaDecl],
        arguments: &Verify,
        is_single: bool,
        seen: &mut SeenWarnings,
    ) -> Outcome<Checked> {
        let closed_arenas = arenas.iter().filter(|arena| arena.is_closed()).count();
        let (warnings, outcomes) = Default::default();
        let mut checked = Checked { model: model.clone(), closed_arenas, warnings, outcomes };
        let (budget, is_text) = (arguments.budget.get(), arguments.format == VerifyFormat::Text);
        if arguments.arena.is_some() && arenas.is_empty() {
            return Ok(checked);
        }
        let machines = model.file.machines().filter(|_| arguments.arena.is_none()).collect();
        let topic = Topic { arenas: arenas.to_vec(), machines, has_assertions: true };
        let mut warnings = model.file.warnings(&topic, &Budget::new(budget.max_states));
        warnings.retain(|(module, it)| {
            seen.insert((module.path().to_owned(), it.range.start().into(), it.message.clone()))
        });
        checked.warn(&warnings);

        // Each verdict is shown as soon as it is known, since the next may take long.
        let show = |line: String| if is_text { output::print_lines(&[line]) } else { Ok(()) };
        let (mut vacuous, mut bugs) = (Vec::new(), Vec::new());
        for arena in arenas.iter().filter(|arena| arena.assertions().len() > 0) {
            let (name, count) = (arena.name().display(), arena.assertions().len());
            let place = if is_single { String::new() } else { format!(" in {}", model.shown()) };
            show(format!("arena {name}{place}"))?;
            let mut outcomes = Vec::new();
            for (index, assertion) in arena.assertions().enumerate() {
                let work = budget
                    .for_activity(format!("Verifying {name}, assertion {} of {count}", index + 1));
                let outcome = assertion.outcome(&work).ok_or_else(|| blame(arena.file()))?;
                let report = AssertionReport {
                    assertion,
                    outcome: outcome.map_err(|_| budget.exhausted())?,
                };
                show(format!("  {}", report.headline()))?;
                if report.caveat().is_some()
                    && let Some(found) = assertion.diagnostic((&work).into())
                {
                    let list =
                        if found.code == Code::InternalError { &mut bugs } else { &mut vacuous };
                    list.push((&**model.file, found));
                }
                outcomes.push(report.outcome);
            }
            checked.outcomes.push((arena.name(), outcomes));
        }
        if is_text {
            output::print_lines(
                &checked.reports().flat_map(|it| run_lines(model, &it)).collect::<Vec<_>>(),
            )?;
        }
        checked.warn(&vacuous);
        model.show_warnings(&bugs);
        Ok(checked)
    }

    pub fn reports(&self) -> impl Iterator<Item = AssertionReport<'_>> {
        self.outcomes.iter().flat_map(|(name, outcomes)| {
            let assertions =
                self.model.file.arena_named(*name).into_iter().flat_map(ArenaDecl::assertions);
            assertions
                .zip(outcomes.iter().cloned())
                .map(|(assertion, outcome)| AssertionReport { assertion, outcome })
        })
    }

    fn warn(&mut self, warnings: &[(&Module, Diagnostic)]) {
        self.model.show_warnings(warnings);
        self.warnings.extend(warnings.iter().map(|(module, it)| self.model.entry(module, it)));
    }
}

pub(super) fn table_and_conclusion(run: &RunReport) -> impl Iterator<Item = String> + use<> {
    run.table(Detail::Full).lines.into_iter().chain([run.conclusion()])
}

fn run_lines(model: &Model, report: &AssertionReport) -> Vec<String> {
    let Some(run) = report.run() else { return Vec::new() };
    let heading = format!("{}:{}: {}", model.shown(), report.line(), run.title());
    let body = table_and_conclusion(&run).map(|line| format!("  {line}"));
    [String::new(), heading].into_iter().chain(body).collect()
}
