//! Notices changes on disk, whether or not the editor reports them.
//!
//! Many editors watch no files, and the others see neither outside their folders nor inside a
//! folder that is moved whole. So the server looks for itself, and a report only hurries it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_types::Url;
use tokio::sync::Notify;

use super::State;
use super::survey::{Findings, News, Stamp, Survey};
use crate::analysis::File;
use crate::server::backend::Backend;
use crate::server::effort::{on_worker, outlive_panic};
use crate::server::uri::{Address, Folder};

const LOOK_INTERVAL: Duration = Duration::from_secs(1);

/// A search of the folders is followed by a rest this many times as long.
const REST_AFTER_SEARCH: u32 = 100;

#[derive(Default)]
pub(super) struct Disk {
    pub(super) folders: Vec<Folder>,
    models: BTreeSet<PathBuf>,
    checked: BTreeSet<PathBuf>,
    /// For each file that the workspace has read.
    stamps: BTreeMap<PathBuf, Stamp>,
    /// `None` if the folders are known to need a search.
    next_search: Option<Instant>,
    /// Counts what makes the findings of a survey that is under way out of date.
    epoch: u64,
    hurry: Arc<Notify>,
}

impl Disk {
    pub(super) fn track(&mut self, path: &Path) {
        if !self.stamps.contains_key(path) {
            self.stamps.insert(path.to_owned(), Stamp::Unknown);
        }
    }

    pub(super) fn track_imports(&mut self, file: &File) {
        imported_paths(file).for_each(|path| self.track(path));
    }

    /// Has the file read again, soon.
    pub(super) fn distrust(&mut self, path: &Path) {
        if let Some(stamp) = self.stamps.get_mut(path) {
            *stamp = Stamp::Unknown;
        }
        self.epoch += 1;
        self.hurry.notify_one();
    }

    pub(super) fn is_checked(&self, path: &Path) -> bool {
        self.checked.contains(path)
    }

    fn search_soon(&mut self) {
        self.next_search = None;
        self.epoch += 1;
        self.hurry.notify_one();
    }
}

pub(super) fn imported_paths(file: &File) -> impl Iterator<Item = &PathBuf> {
    file.imports().iter().flat_map(|import| &import.path)
}

impl State {
    pub(in crate::server) fn change_folders(&mut self, removed: &[Folder], added: Vec<Folder>) {
        self.disk.folders.retain(|folder| !removed.contains(folder));
        self.disk.folders.extend(added);
        self.disk.search_soon();
    }

    /// Takes the editor's word that a file or a folder has changed, come or gone.
    pub(in crate::server) fn note_disk_event(&mut self, uri: &Url) {
        let path = Address::of(uri).path();
        let inside = self.disk.stamps.range(path.clone()..).map(|(known, _)| known);
        let inside: Vec<PathBuf> =
            inside.take_while(|known| known.starts_with(&path)).cloned().collect();
        for path in inside {
            self.workspace.forget(&path);
            self.disk.distrust(&path);
            self.closed.invalidate(&path);
            self.note_change(&path);
        }
        self.disk.search_soon();
    }

    pub(in crate::server) fn survey(&self) -> Survey {
        let is_search_due = self.disk.next_search.is_none_or(|due| due <= Instant::now());
        Survey {
            workspace: self.workspace.clone(),
            folders: self.disk.folders.clone(),
            models: (!is_search_due).then(|| self.disk.models.clone()),
            stamps: self.disk.stamps.clone(),
            open: self.documents.values().map(|document| document.path.clone()).collect(),
        }
    }

    fn take_findings(&mut self, Findings { models, checked, news }: Findings) {
        for gone in self.disk.checked.difference(&checked) {
            self.closed.remove(gone, None, &self.client);
        }
        for new in checked.difference(&self.disk.checked) {
            if !self.workspace.is_open(new) {
                self.closed.add(new.clone(), None);
            }
        }
        (self.disk.models, self.disk.checked) = (models, checked);
        for News { path, stamp, content } in news {
            if let Some(content) = content {
                self.workspace.insert(content);
                self.closed.invalidate(&path);
                self.note_change(&path);
            }
            self.disk.stamps.insert(path, stamp);
        }
        self.forget_unused_files();
        // Even without news, a link on the way to an import may lead elsewhere now.
        self.is_unsettled = true;
    }

    fn forget_unused_files(&mut self) {
        let files = self.files_at_hand();
        let imported: BTreeSet<_> = files.iter().flat_map(|file| imported_paths(file)).collect();
        self.disk.stamps.retain(|path, _| {
            let is_used = self.disk.checked.contains(path) || imported.contains(path);
            if !is_used {
                self.workspace.forget(path);
            }
            is_used
        });
    }
}

pub(super) async fn watch(backend: Backend) {
    let hurry = backend.with(|state| Arc::clone(&state.disk.hurry));
    loop {
        let (mut survey, epoch) = backend.with(|state| (state.survey(), state.disk.epoch));
        let (searches, start) = (survey.models.is_none(), Instant::now());
        let findings = on_worker(move || outlive_panic(|| survey.run())).await;
        backend.with(|state| {
            let Some(findings) = findings.filter(|_| state.disk.epoch == epoch) else { return };
            if searches {
                state.disk.next_search = Some(start + start.elapsed() * REST_AFTER_SEARCH);
            }
            state.take_findings(findings);
            state.settle(&backend);
        });
        tokio::time::timeout(LOOK_INTERVAL, hurry.notified()).await.ok();
    }
}
