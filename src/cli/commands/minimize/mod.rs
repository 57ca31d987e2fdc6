//! `arena minimize`

mod aut;
mod nearby;

use std::sync::Arc;

use crate::analysis::{FAILED_REPLAY, File, Topic};
use crate::behavior::Budget;
use crate::cli::arguments::Minimize;
use crate::cli::exit::{Outcome, Status};
use crate::cli::input;
use crate::cli::model::Model;
use crate::cli::terminal::output;
use crate::ide::minimize::{Host, Minimized, Refusal, Request, minimize};
use crate::text::Name;

pub(crate) fn run(arguments: &Minimize) -> Outcome {
    let &Minimize { ref selection, all, states, write, ref budget } = arguments;
    let (path, arena) = (&selection.file, selection.arena.as_deref());
    if write && input::is_standard_input(path) {
        return Err(Status::Unusable.because("--write needs a file, not standard input"));
    }
    if let Some(lts) = aut::stream(arguments) {
        return aut::reduce(arguments, lts, None);
    }
    let original = input::read(path)?;
    if input::is_aut(path, &original.text) {
        return aut::run(arguments, original);
    }
    input::require_model(path, &original.text)?;
    let model = Model::analyze(path, &original.text)?;
    model.require_no_errors()?;
    let arenas = model.arenas(arena)?.into_iter().map(|it| it.0).collect();
    let machines = model.file.machines().filter(|_| states && arena.is_none()).collect();
    model.warn(&Topic { arenas, machines, ..Topic::default() });

    let request = Request { arena: arena.map(Name::new), all, states, replaces: write };
    let result = minimize(model.file, &original.text, request, arguments);
    let Minimized { text, report, is_unfinished } = result.map_err(|refusal| match refusal {
        Refusal::Damage(reason) => Status::Rejected.because(reason),
        Refusal::FailedReplay => {
            Status::Bug.because(format!("nothing was written: {FAILED_REPLAY}"))
        }
        Refusal::Cancelled => budget.exhausted(),
    })?;
    if !write {
        output::print(&text)?;
    } else if text != original.text {
        input::replace(path, &original, &text)?;
    }
    output::note(&report.join("\n"));
    Ok(if is_unfinished { Status::OutOfBudget } else { Status::Success })
}

impl Host for Minimize {
    fn analyze(&self, text: &str) -> Option<Arc<File>> {
        let model = Model::analyze(&self.selection.file, text).ok()?;
        model.require_no_errors().ok().map(|()| model.file)
    }

    fn other_files(&self) -> Vec<Arc<File>> {
        nearby::models(&self.selection.file)
    }

    fn begin(&self, activity: String) -> Budget {
        self.budget.for_activity(activity)
    }

    fn advice(&self) -> String {
        self.budget.advice()
    }
}
