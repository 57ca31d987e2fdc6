//! Checks the models of the workspace folders that are not open, one at a time on a worker.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::server::diagnostics::{self, Report};
use crate::server::state::{ClosedFile, RunningCheck, Server, State, imported_paths};
use crate::server::work::cancellation::WorkCounter;
use crate::server::work::workers::{catch_panic, on_worker};

/// The report, or why the file cannot be read.
type Outcome = Result<Report, Arc<str>>;

pub(crate) async fn check_closed_files(server: Server) {
    let wakeup = server.with(|state| Arc::clone(&state.closed.wakeup));
    loop {
        wakeup.notified().await;
        let work = async {
            while let Some(check) = server.with(next_check) {
                if let Some(outcome) = on_worker(|| catch_panic(check)).await {
                    server.with(|state| show(state, outcome));
                }
            }
        };
        let percent = || server.with(|state| state.closed.percent_done());
        server.with_progress("Checking the workspace".into(), percent, work).await;
    }
}

fn next_check(state: &mut State) -> Option<impl FnOnce() -> Outcome + use<>> {
    let (closed, max_states) = (&mut state.closed, state.settings.max_states);
    let (missing, path) = std::iter::from_fn(|| closed.queue.pop_first())
        .find(|(_, path)| closed.files.contains_key(path))?;
    let (budget, _cancel) = Arc::<WorkCounter>::default().budget(max_states);
    closed.running = Some(RunningCheck { path: path.clone(), changed: BTreeSet::new(), _cancel });
    let mut workspace = state.workspace.clone();
    Some(move || Ok(Report::with(missing, workspace.file(&path)?, &budget)))
}

fn show(state: &mut State, mut outcome: Outcome) -> Option<()> {
    let RunningCheck { path, changed, .. } = state.closed.running.take()?;
    if let Ok(report) = &outcome {
        if imported_paths(&report.file).any(|import| changed.contains(import)) {
            state.closed.invalidate(&path);
            return None;
        }
        state.disk.track(imported_paths(&report.file));
        state.workspace.remember(Arc::clone(&report.file));
        state.closed.queue.extend(report.missing.map(|missing| (missing, path.clone())));
    }
    let publisher = state.publisher();
    let closed = state.closed.files.get(&path)?;
    if let (Ok(report), Some(previous)) = (&mut outcome, &closed.report) {
        let is_same_text = report.file.text() == previous.file.text();
        report.carry_over(previous, is_same_text.then_some(&[]));
    }
    let uri = publisher.view.uris.uri(&path)?;
    let is_shown = match &outcome {
        Ok(report) => !report.diagnostics.is_empty(),
        Err(_) => path.exists(),
    };
    if let Some(old) = closed.shown_at.as_ref().filter(|old| !is_shown || **old != uri) {
        diagnostics::clear(&state.client, old.clone());
    }
    match &outcome {
        _ if !is_shown => {}
        Ok(report) if closed.report.as_ref().is_some_and(|old| old.reads_as(report)) => {}
        Ok(report) => publisher.publish(&uri, None, report),
        Err(reason) => publisher.publish_unreadable(&uri, reason),
    }
    let closed = ClosedFile { report: outcome.ok(), shown_at: is_shown.then_some(uri) };
    state.closed.files.insert(path, closed);
    Some(())
}
