//! Publishes an open document's diagnostics: what is known at once, then classes, then
//! assertions, then the verdicts of merges.

use std::convert::Infallible;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use futures::FutureExt;
use serde_json::json;
use tokio::sync::Notify;
use tokio::time::sleep;

use super::verdicts::check_classes;
use crate::analysis::File;
use crate::behavior::Budget;
use crate::server::diagnostics::{Missing, Report};
use crate::server::editor::capabilities::MODEL_CHANGED;
use crate::server::editor::uri::Address;
use crate::server::state::{Decoration, Document, Server, Shown, State, is_small};
use crate::server::work::cancellation::WorkCounter;
use crate::server::work::workers::{catch_panic, on_verdict_thread, on_worker, spawn_if_idle};
use crate::text::printable;

/// The longest that a small file's first publication waits for its checks. Most arrive far
/// sooner, and then their text does not flicker.
const VERDICT_GRACE: Duration = Duration::from_millis(5);

/// The least time between two publications of verdicts, while there are more to come.
const VERDICT_INTERVAL: Duration = Duration::from_millis(100);
/// A large file's are further apart, so that its verdicts get this many times as long as they take.
const WORK_PER_PUBLICATION: u32 = 10;

/// Publishes for every document that a change has affected, the edited ones first.
pub(crate) fn publish_changes(server: &Server) {
    server.with(|state| {
        if !std::mem::take(&mut state.needs_publishing) {
            return;
        }
        let mut documents: Vec<_> = (state.documents.iter())
            .map(|(address, document)| (document.splices.is_empty(), address.clone()))
            .collect();
        documents.sort();
        let mut needs_refresh = false;
        for (_, address) in documents {
            needs_refresh |=
                catch_panic(|| publish_first(state, server, &address)) == Some(Some(true));
        }
        if needs_refresh {
            state.refresh(&[Decoration::Lenses, Decoration::Hints, Decoration::Tokens]);
        }
        state.closed.wake();
    });
}

/// If there was anything to publish, says whether its cause lay outside the document's own text.
fn publish_first(state: &mut State, server: &Server, address: &Address) -> Option<bool> {
    let max_states = state.settings.max_states;
    let document = state.current(address)?;
    let revision = document.revision.as_ref()?.id;
    if document.shown.as_ref().is_some_and(|shown| shown.revision == revision) {
        return None;
    }
    let is_same_text = document.shown.as_ref().is_some_and(|old| old.version == document.version)
        && document.splices.is_empty();
    let Some(report) = first_report(document, max_states) else {
        read_imports(state, server.clone(), address);
        return None;
    };
    let changed = json!({ "textDocument": { "uri": document.uri } });
    show(state, server, address, revision, report);
    if is_same_text && state.editor.follows_models {
        state.client.notify_with(MODEL_CHANGED, changed);
    }
    Some(is_same_text)
}

/// The last publication stays meanwhile, so that no import is ever shown as missing before it is.
fn read_imports(state: &mut State, server: Server, address: &Address) -> Option<()> {
    let document = state.documents.get_mut(address)?;
    let (mut workspace, path) = (state.workspace.clone(), document.path.clone());
    let address = address.clone();
    spawn_if_idle(&mut document.revision.as_mut()?.tasks, async move {
        let Ok(file) = on_worker(move || workspace.file(&path)).await else { return };
        server.with(|state| {
            // A second analysis of the same texts would count as a new revision.
            if state.documents.get(&address).is_some_and(|document| document.file().is_none()) {
                state.workspace.remember(file);
            }
            state.needs_publishing = true;
        });
        publish_changes(&server);
    });
    Some(())
}

/// `None` until the imports are read.
fn first_report(document: &Document, max_states: usize) -> Option<Report> {
    let file = Arc::clone(document.file()?);
    let is_small = is_small(&file);
    if !is_small && !file.has_classes() {
        return Some(Report::without_classes(file, max_states));
    }
    let mut report = Report::with_classes(Arc::clone(&file), max_states);
    let Some(first) = report.missing.filter(|_| is_small) else { return Some(report) };
    // On a worker, because a check may have to wait for another thread that computes the same.
    let (budget, _cancel) = document.work.budget(max_states);
    let (sender, receiver) = mpsc::channel();
    tokio::task::spawn_blocking(move || {
        let mut missing = Some(first);
        while let Some(stage) = missing {
            let report = Report::with(stage, Arc::clone(&file), &budget);
            missing = report.missing.filter(|&next| next > stage);
            sender.send(report).ok();
        }
    });
    let deadline = Instant::now() + VERDICT_GRACE;
    while let Ok(later) = receiver.recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        report = later;
    }
    Some(report)
}

/// Publishes a report if its revision is current and it says anything new.
fn publish(state: &mut State, address: &Address, id: u64, mut report: Report) -> Option<()> {
    state.revision_mut(id)?;
    let document = state.documents.get(address)?;
    let version = document.version;
    if let Some(shown) = &document.shown {
        report.carry_over(&shown.report, Some(&document.splices));
        if shown.revision == id && shown.report.statuses != report.statuses {
            state.refresh(&[Decoration::Lenses, Decoration::Hints]);
        }
    }
    let is_shown = |shown: &Shown| shown.version == version && shown.report.reads_as(&report);
    if !document.shown.as_ref().is_some_and(is_shown) {
        state.publisher().publish(&document.uri, Some(version), &report);
    }
    let document = state.documents.get_mut(address)?;
    document.splices.clear();
    document.shown = Some(Shown { revision: id, version, report });
    Some(())
}

/// Publishes a report, and starts what it lacks.
fn show(
    state: &mut State,
    server: &Server,
    address: &Address,
    id: u64,
    report: Report,
) -> Option<()> {
    let (missing, file) = (report.missing, Arc::clone(&report.file));
    publish(state, address, id, report)?;
    let document = state.documents.get_mut(address)?;
    let revision = document.revision.as_mut()?;
    let (server, address) = (server.clone(), address.clone());
    match missing? {
        Missing::Classes => {
            spawn_if_idle(&mut document.class_task, publish_classes(server, address))
        }
        missing => {
            let counter = Arc::clone(&document.work);
            let (budget, cancel) = counter.budget(state.settings.max_states);
            revision.hold(cancel);
            revision.tasks.spawn(async move {
                let (found, max_states) = (Arc::new(Notify::new()), budget.max_states);
                let on_the_way =
                    publish_on_the_way(&server, &address, id, &file, max_states, &found);
                let (title, work) = check(
                    missing,
                    Arc::clone(&file),
                    budget,
                    Arc::clone(&counter),
                    Arc::clone(&found),
                );
                let report = tokio::select! {
                    biased;
                    report = server.with_progress(title, move || counter.percent(), work) => report,
                    never = on_the_way => match never {},
                };
                if let Some(report) = report {
                    server.with(|state| show(state, &server, &address, id, report));
                }
            });
        }
    }
    Some(())
}

/// Publishes the verdicts that there are, now and then after one is `found`.
async fn publish_on_the_way(
    server: &Server,
    address: &Address,
    id: u64,
    file: &Arc<File>,
    max_states: usize,
    found: &Notify,
) -> Infallible {
    let mut pause = VERDICT_INTERVAL;
    loop {
        sleep(pause).await;
        found.notified().await;
        let (start, file) = (Instant::now(), Arc::clone(file));
        let report = on_worker(move || Report::with_classes(file, max_states)).await;
        server.with(|state| publish(state, address, id, report));
        pause = VERDICT_INTERVAL.max(start.elapsed() * WORK_PER_PUBLICATION);
    }
}

/// The title of the work, and the work.
fn check(
    missing: Missing,
    file: Arc<File>,
    budget: Budget,
    counter: Arc<WorkCounter>,
    found: Arc<Notify>,
) -> (String, impl Future<Output = Option<Report>>) {
    let [of_assertions, of_verdicts] =
        ["Checking the assertions of", "Checking the behavior of"].map(|it| title(it, &file));
    // Users wait for assertions, so they do not queue behind the merges of other files.
    if missing == Missing::Assertions {
        let work = move || Report::with(missing, file, &budget);
        (of_assertions, on_worker(|| catch_panic(work)).left_future())
    } else {
        let work = move || {
            check_classes(&file, &budget, &counter, || found.notify_one()).ok();
            Report::with(missing, file, &budget)
        };
        (of_verdicts, on_verdict_thread(work).right_future())
    }
}

/// Classes cannot be cancelled, so only those of the latest revision are begun: typing piles up no work.
async fn publish_classes(server: Server, address: Address) {
    let unclassified = |state: &mut State| {
        let document = state.documents.get(&address)?;
        let Shown { revision, report, .. } = document.shown.as_ref()?;
        (report.missing == Some(Missing::Classes) && document.revision.as_ref()?.id == *revision)
            .then(|| (*revision, Arc::clone(&report.file), state.settings.max_states))
    };
    while let Some((revision, file, max_states)) = server.with(unclassified) {
        let title = title("Finding the classes of", &file);
        let work = on_worker(move || Report::with_classes(file, max_states));
        let report = server.with_progress(title, || 0, work).await;
        server.with(|state| show(state, &server, &address, revision, report));
    }
}

fn title(activity: &str, file: &File) -> String {
    let name = file.path().file_name().unwrap_or_default().to_string_lossy();
    format!("{activity} {}", printable(&name))
}
