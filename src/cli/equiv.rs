//! `arena equiv`

use super::arguments::{Equiv, ReportFormat};
use super::exit::{Outcome, Status};
use super::model::{Model, blame};
use super::{input, output};
use crate::analysis::Subject;
use crate::behavior::Verdict;
use crate::report::ComparisonReport;
use crate::text::Name;

pub(super) fn run(arguments: &Equiv) -> Outcome {
    let with = arguments.with.as_deref();
    if input::is_standard_input(&arguments.file) && with.is_some_and(input::is_standard_input) {
        return Err(Status::Unusable.because("standard input can be read only once"));
    }
    let model = Model::load(&arguments.file)?;
    let other_model = with.map(Model::load).transpose()?;
    let first = subject(&model, &arguments.a)?;
    let second = subject(other_model.as_ref().unwrap_or(&model), &arguments.b)?;

    let budget = arguments.budget.for_activity("Comparing".to_owned());
    let comparison = first.compare(&second, &budget).map_err(|_| arguments.budget.exhausted())?;
    let report = ComparisonReport::new(&comparison);
    match arguments.report.format {
        ReportFormat::Json => output::print_json(&report)?,
        ReportFormat::Text => output::print(&(report.lines().join("\n") + "\n"))?,
    }
    Ok(match comparison.verdict {
        Verdict::Preserved(_) => Status::Success,
        Verdict::Changed(_) => Status::Rejected,
        Verdict::NotVerified => {
            output::note(&arguments.budget.advice());
            Status::OutOfBudget
        }
    })
}

fn subject<'a>(model: &'a Model, name: &str) -> Outcome<Subject<'a>> {
    if let Some(arena) = model.file.arena_named(Name::new(name)) {
        Subject::arena(arena).ok_or_else(|| blame(arena.file()))
    } else if let Some(machine) = model.file.machine_named(Name::new(name)) {
        Subject::machine(machine).ok_or_else(|| blame(machine.module()))
    } else {
        let known = model.arena_names().chain(model.machine_names());
        Err(model.lacks("arena or machine", name, known))
    }
}
