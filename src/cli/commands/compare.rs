//! `arena equiv` and `arena refines`

use crate::analysis::{Comparison, FAILED_REPLAY, Subject, Topic};
use crate::behavior::Verdict;
use crate::cli::arguments::{Budget, Equiv, Refines, Sides};
use crate::cli::exit::{Outcome, Status};
use crate::cli::input;
use crate::cli::model::{Model, blame};
use crate::cli::terminal::output;
use crate::report::{ComparisonReport, RefinementReport};
use crate::text::Name;

pub(crate) fn equiv(arguments: &Equiv) -> Outcome {
    let budget = &arguments.budget;
    with_subjects(&arguments.sides, |first, second| {
        let comparison = first.compare(second, &budget.for_activity("Comparing".to_owned()));
        let comparison = comparison.map_err(|_| budget.exhausted())?;
        let report = ComparisonReport::new(&comparison);
        arguments.report.print(&report, || report.lines())?;
        Ok(status(&comparison, budget))
    })
}

pub(crate) fn refines(arguments: &Refines) -> Outcome {
    let budget = &arguments.budget.get();
    with_subjects(&arguments.sides, |first, second| {
        let comparison = first.refines(second, &budget.for_activity("Comparing runs".to_owned()));
        let comparison = comparison.map_err(|_| budget.exhausted())?;
        let report = RefinementReport::new(&comparison);
        arguments.report.print(&report, || report.lines())?;
        Ok(status(&comparison, budget))
    })
}

fn with_subjects(sides: &Sides, command: impl FnOnce(&Subject, &Subject) -> Outcome) -> Outcome {
    let with = sides.with.as_deref();
    if input::is_standard_input(&sides.file) && with.is_some_and(input::is_standard_input) {
        return Err(Status::Unusable.because("standard input can be read only once"));
    }
    let model = Model::load(&sides.file)?;
    let other_model = with.map(Model::load).transpose()?;
    let (mut topic, mut other_topic) = Default::default();
    let first = subject(&model, &sides.a, &mut topic)?;
    let second = match &other_model {
        Some(other) => subject(other, &sides.b, &mut other_topic)?,
        None => subject(&model, &sides.b, &mut topic)?,
    };
    model.warn(&topic);
    other_model.iter().for_each(|other| other.warn(&other_topic));
    command(&first, &second)
}

fn status(comparison: &Comparison, budget: &Budget) -> Status {
    match comparison.verdict {
        Verdict::Preserved(_) => Status::Success,
        Verdict::Changed(_) => Status::Rejected,
        Verdict::FailedReplay => Status::Bug.because(FAILED_REPLAY).report(),
        Verdict::NotVerified => {
            output::note(&budget.advice());
            Status::OutOfBudget
        }
    }
}

/// Adds it to `topic` too.
fn subject<'a>(model: &'a Model, name: &str, topic: &mut Topic<'a>) -> Outcome<Subject<'a>> {
    if let Some(arena) = model.file.arena_named(Name::new(name)) {
        topic.arenas.extend((!topic.arenas.contains(&arena)).then_some(arena));
        Subject::arena(arena).ok_or_else(|| blame(arena.file()))
    } else if let Some(machine) = model.file.machine_named(Name::new(name)) {
        topic.machines.push(machine);
        Subject::machine(machine).ok_or_else(|| blame(machine.module()))
    } else {
        let known = model.arena_names().chain(model.machine_names());
        Err(model.lacks("arena or machine", name, known))
    }
}
