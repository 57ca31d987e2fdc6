//! What a request reads: one document as it was when the request arrived.

use std::collections::HashMap;
use std::sync::Arc;

use lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Position, Range,
    TextDocumentEdit, Url, WorkspaceEdit,
};
use serde::Deserialize;
use text_size::{TextRange, TextSize};

use super::cancellation::WorkCounter;
use super::capabilities::Editor;
use super::positions::Positions;
use super::uri::UriMap;
use crate::analysis::{Effort, File, Module};
use crate::syntax::TextEdit;

pub(super) struct Snapshot {
    pub file: Arc<File>,
    pub uri: Url,
    /// Changes with its text, its imports and the settings. `None` unless the document is open.
    pub revision: Option<u64>,
    pub view: View,
    pub work: Arc<WorkCounter>,
    pub max_states: usize,
}

impl Snapshot {
    pub fn cached(&self) -> Effort<'static> {
        Effort::Cached { max_states: self.max_states }
    }

    pub fn positions(&self) -> Positions<'_> {
        self.view.positions(&self.file)
    }

    pub fn offset(&self, position: Position) -> TextSize {
        self.positions().offset(position)
    }

    /// The whole text for `None`.
    pub fn text_range(&self, range: Option<Range>) -> TextRange {
        let everything = Range::new(Position::default(), Position::new(u32::MAX, 0));
        self.positions().text_range(range.unwrap_or(everything))
    }

    pub fn range(&self, range: TextRange) -> Range {
        self.positions().range(range)
    }
}

/// How the editor saw the workspace when a request arrived.
pub(super) struct View {
    pub editor: Editor,
    pub uris: UriMap,
}

impl View {
    pub fn positions<'a>(&self, module: &'a Module) -> Positions<'a> {
        Positions::new(module.text(), self.editor.encoding)
    }

    pub fn location(&self, module: &Module, range: TextRange) -> Option<Location> {
        Some(Location::new(self.uris.uri(module.path())?, self.positions(module).range(range)))
    }

    pub fn text_edits(&self, module: &Module, edits: Vec<TextEdit>) -> Vec<lsp_types::TextEdit> {
        let positions = self.positions(module);
        edits.into_iter().map(|edit| positions.edit(edit.range, edit.text)).collect()
    }

    /// Carries the version of each open document, so that the editor can refuse it for newer text.
    pub fn workspace_edit<'a>(
        &self,
        changes: impl IntoIterator<Item = (&'a Module, Vec<TextEdit>)>,
    ) -> WorkspaceEdit {
        let changes = changes.into_iter().filter_map(|(module, edits)| {
            let uri = self.uris.uri(module.path())?;
            let version = self.uris.buffer(module.path()).map(|buffer| buffer.version);
            Some((uri, version, self.text_edits(module, edits)))
        });
        if !self.editor.versioned_edits {
            return WorkspaceEdit::new(
                changes.map(|(uri, _, edits)| (uri, edits)).collect::<HashMap<_, _>>(),
            );
        }
        let changes = changes.map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(changes.collect())),
            ..Default::default()
        }
    }
}

/// The parameters of a request about one position.
#[derive(Deserialize)]
pub(crate) struct At {
    pub position: Position,
}

/// The parameters of a request about a range, or without one about the whole text.
#[derive(Deserialize)]
pub(crate) struct Within {
    pub range: Option<Range>,
}
