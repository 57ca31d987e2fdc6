//! `arena check`

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::analysis::{Code, Severity, Stage};
use crate::cli::arguments::{Check, ReportFormat};
use crate::cli::exit::{Failure, Outcome, Status};
use crate::cli::input;
use crate::cli::model::Model;
use crate::cli::model::excerpt::Entry;
use crate::cli::terminal::output;
use crate::text::plural;

struct Checker<'a> {
    arguments: &'a Check,
    entries: Vec<Entry>,
    checked: BTreeSet<PathBuf>,
}

pub(crate) fn run(arguments: &Check) -> Outcome {
    let mut checker = Checker { arguments, entries: Vec::new(), checked: BTreeSet::new() };
    let mut broken_imports = BTreeSet::new();
    let mut status = input::for_each_model(&arguments.paths, |path| {
        let model = Model::analyze(path, &input::read_model(path)?.text)?;
        broken_imports.extend(model.broken_imports().map(|module| module.path().to_owned()));
        let budget = arguments.budget.for_activity(format!("Checking {}", model.shown()));
        checker.check(&model, Stage::Verdicts((&budget).into()))
    });
    // A model whose machines are broken elsewhere has no error of its own, yet must not pass.
    for path in &broken_imports - &checker.checked {
        let outcome = Model::imported(&path).and_then(|model| checker.check(&model, Stage::Errors));
        status = status.max(outcome.unwrap_or_else(Failure::report));
    }
    match arguments.report.format {
        ReportFormat::Json => output::print_json(&checker.entries)?,
        ReportFormat::Text if checker.checked.is_empty() => {}
        ReportFormat::Text => output::note(&checker.summary()),
    }
    Ok(status)
}

impl Checker<'_> {
    fn check(&mut self, model: &Model, stage: Stage) -> Outcome {
        self.checked.insert(model.file.path().to_owned());
        let diagnostics = model.file.diagnostics(stage);
        if self.arguments.report.format == ReportFormat::Text {
            output::print_styled(&diagnostics.iter().map(|d| model.render(d)).collect::<String>())?;
        }
        let mut status = Status::Success;
        for diagnostic in diagnostics {
            if diagnostic.code == Code::InternalError {
                status = Status::Bug;
            } else if diagnostic.severity == Severity::Error
                || diagnostic.severity == Severity::Warning && self.arguments.deny_warnings
            {
                status = status.max(Status::Rejected);
            }
            self.entries.push(model.entry(&model.file, &diagnostic));
        }
        Ok(status)
    }

    fn summary(&self) -> String {
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(Severity::as_str).map(|name| {
                plural(self.entries.iter().filter(|entry| entry.severity == name).count(), name)
            });
        format!("Checked {}: {errors}, {warnings}", plural(self.checked.len(), "file"))
    }
}
