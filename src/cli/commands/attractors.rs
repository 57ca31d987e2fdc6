//! `arena attractors`

use crate::cli::arguments::Attractors;
use crate::cli::exit::{Outcome, Status};
use crate::cli::model::Model;
use crate::cli::terminal::output;
use crate::report::{AttractorReport, Detail};

pub(crate) fn run(arguments: &Attractors) -> Outcome {
    let model = Model::load(&arguments.selection.file)?;
    let (arena, closed) = model.closed_arena(arguments.selection.arena.as_deref())?;
    model.warn_about([arena]);
    let (name, budget) = (arena.name().display(), arguments.budget.get());
    let found = closed.attractors(
        arguments.limit,
        &budget.for_activity(format!("Finding the attractors of {name}")),
    );
    let found = found.map_err(|_| budget.exhausted())?;

    let report = AttractorReport::new(arena, &found, budget.max_states);
    arguments.report.print(&report, || {
        let mut lines = vec![format!("arena {name}: {}", report.summary())];
        lines.extend(found.list.first().map(|_| String::new()));
        lines.extend(report.lines(Detail::Full));
        lines
    })?;
    if report.lacks_a_basin() && !found.is_exhausted {
        output::note(&format!("Not every basin was counted. {}", budget.advice()));
    }
    if found.is_complete {
        return Ok(Status::Success);
    }
    output::note(&match found.is_exhausted {
        true => budget.advice(),
        false => format!("The list was cut. Raise --limit (now {}).", arguments.limit),
    });
    Ok(Status::OutOfBudget)
}
