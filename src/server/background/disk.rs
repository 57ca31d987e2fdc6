//! Notices changes on disk, whether or not the editor reports them.
//!
//! Many editors watch no files, and the others see neither outside their folders nor inside a
//! folder that is moved whole. So the server polls, and an event only makes it look sooner.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::open_documents::publish_changes;
use crate::server::state::{Change, ScanResult, Server, State, imported_paths};
use crate::server::work::workers::{catch_panic, on_worker};

const POLL_INTERVAL: Duration = Duration::from_secs(1);

/// A search of the folders is followed by a pause this many times as long.
const PAUSE_AFTER_SEARCH: u32 = 100;

pub(crate) async fn poll_disk(server: Server) {
    let wakeup = server.with(|state| Arc::clone(&state.disk.wakeup));
    loop {
        let (mut scan, epoch) = server.with(|state| (state.scan(), state.disk.epoch));
        let (searches, start) = (scan.models.is_none(), Instant::now());
        let result = on_worker(move || catch_panic(|| scan.run())).await;
        server.with(|state| {
            let Some(result) = result.filter(|_| state.disk.epoch == epoch) else { return };
            if searches {
                state.disk.next_search = Some(start + start.elapsed() * PAUSE_AFTER_SEARCH);
            }
            apply(state, result);
        });
        publish_changes(&server);
        tokio::time::timeout(POLL_INTERVAL, wakeup.notified()).await.ok();
    }
}

fn apply(state: &mut State, ScanResult { models, checked, changes }: ScanResult) {
    for gone in state.disk.checked.difference(&checked) {
        state.closed.remove(gone, None, &state.client);
    }
    for new in checked.difference(&state.disk.checked) {
        if !state.workspace.is_open(new) {
            state.closed.add(new.clone(), None);
        }
    }
    (state.disk.models, state.disk.checked) = (models, checked);
    for Change { path, stamp, content } in changes {
        // A worker is reading it, perhaps since before this stamp. The next scan compares the two.
        if state.workspace.is_unread(&path) {
            continue;
        }
        if let Some(content) = content {
            state.closed.invalidate(&path);
            state.closed.invalidate_importers_of(&path);
            if state.workspace.insert(content) {
                state.note_change(&path);
            }
        }
        state.disk.stamps.insert(path, stamp);
    }
    forget_unused_files(state);
    // Even without a change, a link on the way to an import may lead elsewhere now.
    state.needs_publishing = true;
}

fn forget_unused_files(state: &mut State) {
    let files = state.analyzed_files();
    let revisions = state.documents.values().flat_map(|document| &document.revision);
    let imported: BTreeSet<_> = (files.iter().flat_map(|file| imported_paths(file)))
        .chain(revisions.flat_map(|revision| revision.awaited()))
        .collect();
    state.disk.stamps.retain(|path, _| {
        let is_used = state.disk.checked.contains(path) || imported.contains(path);
        if !is_used {
            state.workspace.forget(path);
        }
        is_used
    });
}
