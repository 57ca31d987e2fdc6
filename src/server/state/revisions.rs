//! Keeps each document's revision up to date, and takes snapshots of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Url;

use super::disk::imported_paths;
use super::document::{Document, Revision, Shown, is_small};
use super::store::State;
use crate::analysis::File;
use crate::files;
use crate::server::editor::uri::Address;
use crate::server::snapshot::Snapshot;
use crate::server::work::cancellation::CancelOnDrop;
use crate::server::work::workers::spawn_if_idle;

impl State {
    /// The document, with a revision that is up to date.
    pub fn current(&mut self, address: &Address) -> Option<&mut Document> {
        let file = self.tracked_file(&self.documents.get(address)?.path.clone());
        let document = self.documents.get_mut(address)?;
        match (&mut document.revision, file) {
            (Some(Revision { file: awaited @ Err(_), .. }), file) => *awaited = file,
            (Some(Revision { file: Ok(old), .. }), Ok(new)) if Arc::ptr_eq(old, &new) => {}
            (revision, file) => {
                self.last_revision += 1;
                let (cancels, tasks, unawaited) = Default::default();
                *revision =
                    Some(Revision { id: self.last_revision, file, cancels, tasks, unawaited });
            }
        }
        Some(document)
    }

    fn tracked_file(&mut self, path: &Path) -> Result<Arc<File>, Vec<PathBuf>> {
        let file = self.workspace.file_if_read(path);
        match &file {
            Ok(file) => self.disk.track(imported_paths(file)),
            Err(awaited) => self.disk.track(awaited),
        }
        file
    }

    pub fn revision_mut(&mut self, id: u64) -> Option<&mut Revision> {
        let mut revisions = self.documents.values_mut().flat_map(|document| &mut document.revision);
        revisions.find(|revision| revision.id == id)
    }

    pub fn is_current(&mut self, uri: &Url, revision: u64) -> bool {
        self.current(&Address::of(uri)).is_some() && self.revision_mut(revision).is_some()
    }

    /// Has the work cancelled as soon as the revision is not current.
    pub fn cancel_with(&mut self, revision: u64, cancel: CancelOnDrop) {
        if let Some(revision) = self.revision_mut(revision) {
            revision.hold(cancel);
        }
    }

    /// Runs `work` until the revision is replaced, unless other work for `method` does so already.
    pub fn let_finish(
        &mut self,
        revision: Option<u64>,
        method: &str,
        work: impl Future<Output = ()> + Send + 'static,
    ) {
        if let Some(revision) = revision.and_then(|id| self.revision_mut(id)) {
            spawn_if_idle(revision.unawaited.entry(method.into()).or_default(), work);
        }
    }

    /// Whether the document is large, and its diagnostics are not complete yet.
    pub fn is_catching_up(&mut self, uri: &Url) -> Option<bool> {
        let document = self.current(&Address::of(uri))?;
        let id = document.revision.as_ref()?.id;
        let is_complete = |shown: &Shown| shown.revision == id && shown.report.missing.is_none();
        Some(!is_small(document.file()?) && !document.shown.as_ref().is_some_and(is_complete))
    }

    /// Also of a model that is not open, as call hierarchies ask for. Where that takes reading a
    /// file, it gives the work for a worker in place of the snapshot.
    pub fn snapshot(
        &mut self,
        uri: &Url,
    ) -> Option<Result<Snapshot, impl FnOnce() -> Option<Snapshot> + use<>>> {
        let address = Address::of(uri);
        let (file, path, revision, work) = match self.current(&address) {
            Some(Document { is_out_of_sync: true, .. }) => return None,
            Some(Document { revision: Some(revision), path, work, .. }) => {
                (revision.file.clone(), path.clone(), Some(revision.id), Arc::clone(work))
            }
            _ => {
                let path =
                    Some(address.path()).filter(|it| it.is_absolute() && files::is_model(it))?;
                self.disk.track([&path]);
                (self.tracked_file(&path), path, None, Arc::default())
            }
        };
        let (uri, view, max_states) = (uri.clone(), self.view(), self.settings.max_states);
        let shown = self.documents.get(&address).and_then(|document| document.shown.as_ref());
        let last_statuses =
            shown.map(|shown| Arc::clone(&shown.report.statuses)).unwrap_or_default();
        let snapshot = move |file: Arc<File>| {
            let positions = view.positions(&file);
            Snapshot { file, uri, revision, view, positions, work, max_states, last_statuses }
        };
        Some(match file {
            Ok(file) => Ok(snapshot(file)),
            Err(_) => {
                let mut workspace = self.workspace.clone();
                Err(move || workspace.file(&path).ok().map(snapshot))
            }
        })
    }
}
