//! The open buffers.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{MessageType, TextDocumentContentChangeEvent, Url};
use text_size::{TextRange, TextSize};
use tokio::task::JoinSet;

use super::stages::Shown;
use super::{State, spawn_if_idle};
use crate::analysis::File;
use crate::files;
use crate::server::diagnostics::{self, Splice};
use crate::server::effort::{Effort, Lease, outlive_panic};
use crate::server::positions::Positions;
use crate::server::snapshot::Snapshot;
use crate::server::uri::Address;

pub(super) struct Document {
    pub(super) uri: Url,
    pub(super) version: i32,
    /// Its path in the workspace.
    pub(super) path: PathBuf,
    /// Set after a change that could not be read. Its text is then empty until it is sent whole.
    is_lost: bool,
    /// Where the count of all changes stood after its latest.
    last_change: u64,
    pub(super) revision: Option<Revision>,
    pub(super) shown: Option<Shown>,
    /// The edits after the text that `shown` is about.
    pub(super) splices: Vec<Splice>,
    pub(super) effort: Arc<Effort>,
    /// The one task that computes its classes.
    pub(super) classifier: JoinSet<()>,
}

/// One state of a document's text, of its imports and of the settings.
pub(super) struct Revision {
    pub(super) id: u64,
    pub(super) file: Arc<File>,
    /// The work that is cancelled when this revision is replaced.
    leases: Vec<Lease>,
    /// The task that awaits the verdicts of its diagnostics.
    pub(super) judge: JoinSet<()>,
    /// At most one computation that goes on for a request that has stopped waiting.
    overtime: JoinSet<()>,
}

impl Revision {
    pub(super) fn hold(&mut self, lease: Lease) {
        self.leases.retain(|lease| !lease.has_ended());
        self.leases.push(lease);
    }
}

impl Document {
    pub(super) fn invalidate(&mut self) {
        self.revision = None;
    }
}

impl State {
    pub(in crate::server) fn open(&mut self, uri: Url, version: i32, text: &str) {
        let address = Address::of(&uri);
        let path = match self.documents.remove(&address) {
            Some(reopened) => reopened.path,
            None => self.vacant_path(address.path()),
        };
        self.workspace.open(&path, text);
        self.closed.remove(&path, Some(&uri), &self.client);
        self.note_change(&path);
        let document = Document {
            uri,
            version,
            path,
            is_lost: false,
            last_change: self.changes,
            revision: None,
            shown: None,
            splices: Vec::new(),
            effort: Arc::default(),
            classifier: JoinSet::new(),
        };
        self.documents.insert(address, document);
    }

    /// A file that is open under two names, one of them a link, has two texts. The second poses
    /// as a sibling, so that its imports resolve and its edits leave the first alone.
    fn vacant_path(&self, mut path: PathBuf) -> PathBuf {
        while self.workspace.is_open(&path) {
            path.add_extension("link");
        }
        path
    }

    pub(in crate::server) fn change(
        &mut self,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(document) = self.documents.get_mut(&Address::of(uri)) else { return };
        self.changes += 1;
        document.last_change = self.changes;
        document.version = version;
        document.invalidate();
        let path = document.path.clone();
        for change in changes {
            document.is_lost &= change.range.is_some();
            if document.is_lost {
                continue;
            }
            let Some(text) = self.workspace.text(&path) else { return };
            let positions = Positions::new(text, self.editor.encoding);
            let (removed, inserted) = match change.range {
                Some(range) => positions.change(range, &change.text),
                None => difference(text, &change.text),
            };
            document.splices.push(Splice { removed, inserted: TextSize::of(&*inserted) });
            if outlive_panic(|| self.workspace.edit(&path, removed, &inserted)).is_none() {
                // The text changes before it is reparsed, so a fresh parse puts all right.
                let text = self.workspace.text(&path).map(String::from).unwrap_or_default();
                self.workspace.open(&path, &text);
            }
        }
        self.note_change(&path);
    }

    pub(in crate::server) fn close(&mut self, uri: &Url) {
        let Some(Document { uri, path, .. }) = self.documents.remove(&Address::of(uri)) else {
            return;
        };
        self.workspace.close(&path);
        self.disk.distrust(&path);
        self.note_change(&path);
        let twin = self.documents.iter().find(|(address, _)| address.path() == path);
        if let Some((address, twin)) = twin {
            let (address, twin_uri, version) = (address.clone(), twin.uri.clone(), twin.version);
            let text = self.workspace.text(&twin.path).map(String::from).unwrap_or_default();
            self.workspace.close(&twin.path);
            self.documents.remove(&address);
            self.open(twin_uri, version, &text);
        } else if self.disk.is_checked(&path) {
            return self.closed.add(path, Some(uri));
        }
        diagnostics::clear(&self.client, uri);
    }

    /// Gives up on a buffer that missed a change: an edit computed from our text would damage it.
    pub(in crate::server) fn lose_track_of(&mut self, uri: &Url, cause: &str) {
        let Some(document) = self.documents.get(&Address::of(uri)) else { return };
        self.open(document.uri.clone(), document.version, "");
        self.documents.entry(Address::of(uri)).and_modify(|document| document.is_lost = true);
        let message = format!("Arena could not follow a change ({cause}). Close and reopen {uri}.");
        self.client.show(MessageType::ERROR, message);
    }

    /// Grows with each change to this document, or for `None` to any.
    pub(in crate::server) fn last_change(&self, uri: Option<&Url>) -> Option<u64> {
        match uri {
            Some(uri) => Some(self.documents.get(&Address::of(uri))?.last_change),
            None => Some(self.changes),
        }
    }

    /// The files that are analysed already, for features that must not wait for the others.
    pub(in crate::server) fn files_at_hand(&self) -> Vec<Arc<File>> {
        let open = self.documents.values().filter_map(|document| {
            let shown = document.shown.as_ref().map(|shown| &shown.report.file);
            document.revision.as_ref().map(|revision| &revision.file).or(shown)
        });
        open.chain(self.closed.analysed()).cloned().collect()
    }

    pub(super) fn note_change(&mut self, path: &Path) {
        self.is_unsettled = true;
        self.closed.invalidate_importers_of(path);
    }

    /// The document, with a revision that is up to date.
    pub(super) fn current(&mut self, address: &Address) -> Option<&mut Document> {
        let document = self.documents.get_mut(address)?;
        let file = self.workspace.file(&document.path).ok()?;
        if !document.revision.as_ref().is_some_and(|old| Arc::ptr_eq(&old.file, &file)) {
            self.last_revision += 1;
            self.disk.track_imports(&file);
            let (leases, judge, overtime) = Default::default();
            document.revision =
                Some(Revision { id: self.last_revision, file, leases, judge, overtime });
        }
        Some(document)
    }

    pub(super) fn revision_mut(&mut self, id: u64) -> Option<&mut Revision> {
        let mut revisions = self.documents.values_mut().flat_map(|document| &mut document.revision);
        revisions.find(|revision| revision.id == id)
    }

    pub(in crate::server) fn is_current(&mut self, uri: &Url, revision: u64) -> bool {
        let current =
            self.current(&Address::of(uri)).and_then(|document| document.revision.as_ref());
        current.is_some_and(|current| current.id == revision)
    }

    /// Has the work cancelled when the revision is replaced.
    pub(in crate::server) fn tie_to(&mut self, revision: Option<u64>, lease: &Lease) {
        if let Some(revision) = revision.and_then(|id| self.revision_mut(id)) {
            revision.hold(lease.clone());
        }
    }

    /// Runs `work` until the revision is replaced, unless other work does so already.
    pub(in crate::server) fn let_finish(
        &mut self,
        revision: Option<u64>,
        work: impl Future<Output = ()> + Send + 'static,
    ) {
        if let Some(revision) = revision.and_then(|id| self.revision_mut(id)) {
            spawn_if_idle(&mut revision.overtime, work);
        }
    }

    /// Also of a model that is not open, as call hierarchies ask for.
    pub(in crate::server) fn snapshot(&mut self, uri: &Url) -> Option<Snapshot> {
        let address = Address::of(uri);
        let (file, revision, effort) = match self.current(&address) {
            Some(Document { is_lost: true, .. }) => return None,
            Some(Document { revision: Some(revision), effort, .. }) => {
                (Arc::clone(&revision.file), Some(revision.id), Arc::clone(effort))
            }
            _ => (self.file_on_disk(&address)?, None, Arc::default()),
        };
        let view = self.view();
        let max_states = self.settings.max_states;
        Some(Snapshot { file, uri: uri.clone(), revision, view, effort, max_states })
    }

    fn file_on_disk(&mut self, address: &Address) -> Option<Arc<File>> {
        let path =
            Some(address.path()).filter(|path| path.is_absolute() && files::is_model(path))?;
        self.disk.track(&path);
        let file = self.workspace.file(&path).ok()?;
        self.disk.track_imports(&file);
        Some(file)
    }
}

/// The part of `old` that a whole new text changes, and its replacement. What the two share at
/// either end is then not parsed again.
fn difference<'a>(old: &ropey::Rope, new: &'a str) -> (TextRange, std::borrow::Cow<'a, str>) {
    let old = String::from(old);
    let same = |(a, b): &(u8, u8)| a == b;
    let start = new.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(same).count());
    let (old_rest, new_rest) = (old.split_at(start).1, new.split_at(start).1);
    let shared = old_rest.bytes().rev().zip(new_rest.bytes().rev()).take_while(same).count();
    let (inserted, tail) = new_rest.split_at(new_rest.ceil_char_boundary(new_rest.len() - shared));
    let end = TextSize::of(&old) - TextSize::of(tail);
    (TextRange::new(TextSize::of(new.split_at(start).0), end), inserted.into())
}
