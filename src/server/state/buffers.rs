//! Keeps the open buffers in step with the editor's.

use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{DidChangeTextDocumentParams, MessageType, Url, VersionedTextDocumentIdentifier};
use text_size::{TextRange, TextSize};
use tokio::task::JoinSet;

use super::document::Document;
use super::store::State;
use crate::server::diagnostics::{self, Splice};
use crate::server::editor::capabilities::Editor;
use crate::server::editor::uri::Address;
use crate::server::positions::{Lines, Positions};
use crate::server::work::workers::catch_panic;

impl State {
    pub fn open(&mut self, uri: Url, version: i32, text: &str) {
        let address = Address::of(&uri);
        let path = match self.documents.remove(&address) {
            Some(reopened) => reopened.path,
            None => self.unused_path(address.path()),
        };
        self.workspace.open(&path, text);
        self.closed.remove(&path, Some(&uri), &self.client);
        self.note_change(&path);
        let lines = self.workspace.text(&path).map(|text| Lines::of(text, self.editor.line_ends));
        let document = Document {
            uri,
            version,
            path,
            lines: lines.unwrap_or_default(),
            is_out_of_sync: false,
            last_change: self.changes,
            revision: None,
            shown: None,
            splices: Vec::new(),
            work: Arc::default(),
            class_task: JoinSet::new(),
        };
        self.documents.insert(address, document);
    }

    /// A file that is open under two names, one of them a link, has two texts. The second poses
    /// as a sibling, so that its imports resolve and its edits leave the first alone.
    fn unused_path(&self, mut path: PathBuf) -> PathBuf {
        while self.workspace.is_open(&path) {
            path.add_extension("link");
        }
        path
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let Some(document) = self.documents.get_mut(&Address::of(&uri)) else { return };
        self.changes += 1;
        document.last_change = self.changes;
        document.version = version;
        document.revision = None;
        let path = document.path.clone();
        for change in &params.content_changes {
            document.is_out_of_sync &= change.range.is_some();
            if document.is_out_of_sync {
                continue;
            }
            let Some(text) = self.workspace.text(&path) else { return };
            let Editor { encoding, line_ends, .. } = self.editor;
            let (removed, inserted) = match change.range {
                Some(range) => Positions::new(text, &document.lines, encoding, line_ends)
                    .change(range, &change.text),
                None => difference(text, &change.text),
            };
            document.splices.push(Splice { removed, inserted: TextSize::of(&*inserted) });
            if catch_panic(|| self.workspace.edit(&path, removed, &inserted)).is_none() {
                // The text changes before it is reparsed, so a fresh parse puts all right.
                let text = self.workspace.text(&path).map(String::from).unwrap_or_default();
                self.workspace.open(&path, &text);
            }
            let (Some(text), start) = (self.workspace.text(&path), usize::from(removed.start()))
            else {
                return;
            };
            document.lines = match change.range {
                Some(_) => {
                    document.lines.after_edit(text, start..start + inserted.len(), line_ends)
                }
                None => Lines::of(text, line_ends),
            };
        }
        self.note_change(&path);
    }

    pub fn close(&mut self, uri: &Url) {
        let Some(Document { uri, path, .. }) = self.documents.remove(&Address::of(uri)) else {
            return;
        };
        self.workspace.close(&path);
        self.disk.read_again_soon(&path);
        self.note_change(&path);
        let twin = self.documents.iter().find(|(address, _)| address.path() == path);
        if let Some((address, twin)) = twin {
            let (address, twin_uri, version) = (address.clone(), twin.uri.clone(), twin.version);
            let text = self.workspace.text(&twin.path).map(String::from).unwrap_or_default();
            self.workspace.close(&twin.path);
            self.documents.remove(&address);
            self.open(twin_uri, version, &text);
        } else if self.disk.checked.contains(&path) {
            return self.closed.add(path, Some(uri));
        }
        diagnostics::clear(&self.client, uri);
    }

    /// Gives up on the buffer whose change could not be read, or on all if `message` names none: an
    /// edit computed from our text would damage it.
    pub fn note_lost_change(&mut self, message: &str, cause: &str) {
        let quoted = message.split('"').skip_while(|part| *part != "uri").nth(2);
        let named = quoted.and_then(|uri| Some(Address::of(&uri.parse().ok()?)));
        let is_known = named.as_ref().is_some_and(|named| self.documents.contains_key(named));
        let lost: Vec<_> = (self.documents.iter())
            .filter(|(address, it)| {
                !it.is_out_of_sync && (!is_known || named.as_ref() == Some(address))
            })
            .map(|(address, document)| (address.clone(), document.uri.clone(), document.version))
            .collect();
        for (address, uri, version) in lost {
            let message =
                format!("Arena could not follow a change ({cause}). Close and reopen {uri}.");
            self.client.show(MessageType::ERROR, message);
            self.open(uri, version, "");
            self.documents.entry(address).and_modify(|document| document.is_out_of_sync = true);
        }
    }

    /// Grows with each change to this document, or for `None` to any.
    pub fn last_change(&self, uri: Option<&Url>) -> Option<u64> {
        match uri {
            Some(uri) => Some(self.documents.get(&Address::of(uri))?.last_change),
            None => Some(self.changes),
        }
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
