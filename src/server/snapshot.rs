//! What a request reads: one document as it was when the request arrived.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Position, Range,
    TextDocumentEdit, Url, WorkspaceEdit,
};
use serde::Deserialize;
use text_size::{TextRange, TextSize};

use super::editor::capabilities::Editor;
use super::editor::uri::UriMap;
use super::positions::{LineEnds, Lines, Positions};
use super::transport::{Result, failure, lock};
use super::work::cancellation::WorkCounter;
use crate::analysis::{Effort, File, Module};
use crate::ide::decorations::Statuses;
use crate::syntax::TextEdit;
use crate::text::printable;

pub(super) struct Snapshot {
    pub file: Arc<File>,
    pub uri: Url,
    /// Changes with its text, its imports and the settings. `None` unless the document is open.
    pub revision: Option<u64>,
    pub view: View,
    pub positions: Positions,
    pub work: Arc<WorkCounter>,
    pub max_states: usize,
    /// What the editor shows for assertions, to stand in for those that are being checked.
    pub last_statuses: Arc<Statuses>,
}

impl Snapshot {
    pub fn cached(&self) -> Effort<'static> {
        Effort::Cached { max_states: self.max_states }
    }

    pub fn offset(&self, position: Position) -> TextSize {
        self.positions.offset(position)
    }

    /// The whole text for `None`.
    pub fn text_range(&self, range: Option<Range>) -> TextRange {
        let everything = Range::new(Position::default(), Position::new(u32::MAX, 0));
        self.positions.text_range(range.unwrap_or(everything))
    }

    pub fn range(&self, range: TextRange) -> Range {
        self.positions.range(range)
    }
}

/// How the editor saw the workspace when a request arrived.
pub(super) struct View {
    pub editor: Editor,
    pub uris: UriMap,
    /// For the closed files that have been pointed into.
    lines: Mutex<HashMap<PathBuf, Lines>>,
}

impl View {
    pub fn new(editor: Editor, uris: UriMap) -> Self {
        Self { editor, uris, lines: Mutex::default() }
    }

    pub fn positions(&self, module: &Module) -> Positions {
        let (Editor { encoding, line_ends, .. }, text) = (self.editor, module.text());
        let with = |lines: &Lines| Positions::new(text, lines, encoding, line_ends);
        if line_ends == LineEnds::Any {
            return with(&Lines::Standard);
        }
        match self.uris.buffer(module.path()) {
            Some(buffer) => with(&buffer.lines),
            None => with(
                lock(&self.lines)
                    .entry(module.path().into())
                    .or_insert_with(|| Lines::of(text, line_ends)),
            ),
        }
    }

    pub fn location(&self, module: &Module, range: TextRange) -> Option<Location> {
        Some(Location::new(self.uris.uri(module.path())?, self.positions(module).range(range)))
    }

    /// Fails if the editor might put them in the wrong place.
    pub fn text_edits(
        &self,
        module: &Module,
        edits: Vec<TextEdit>,
    ) -> Result<Vec<lsp_types::TextEdit>> {
        let positions = self.positions(module);
        if positions.is_uncertain && !edits.is_empty() {
            let name = module.path().file_name().unwrap_or_default().to_string_lossy();
            return Err(failure(format!(
                "{} has CR line ends, which this editor may count differently. Convert them to LF \
                 and reopen it. In Vim that is :e ++ff=mac | set ff=unix | w | e",
                printable(&name)
            )));
        }
        Ok(edits.into_iter().map(|edit| positions.edit(edit.range, edit.text)).collect())
    }

    /// Carries the version of each open document, so that the editor can refuse it for newer text.
    pub fn workspace_edit<'a>(
        &self,
        changes: impl IntoIterator<Item = (&'a Module, Vec<TextEdit>)>,
    ) -> Result<WorkspaceEdit> {
        let changes = changes.into_iter().filter_map(|(module, edits)| {
            let uri = self.uris.uri(module.path())?;
            let version = self.uris.buffer(module.path()).map(|buffer| buffer.version);
            Some(self.text_edits(module, edits).map(|edits| (uri, version, edits)))
        });
        let changes = changes.collect::<Result<Vec<_>>>()?.into_iter();
        if !self.editor.versioned_edits {
            return Ok(WorkspaceEdit::new(changes.map(|(uri, _, edits)| (uri, edits)).collect()));
        }
        let changes = changes.map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        let document_changes = Some(DocumentChanges::Edits(changes.collect()));
        Ok(WorkspaceEdit { document_changes, ..Default::default() })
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
