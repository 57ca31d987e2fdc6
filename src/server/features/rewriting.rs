//! Renaming names and files, and formatting.

use std::path::PathBuf;

use lsp_types::*;

use crate::files::{RealFileSystem, canonical_path};
use crate::ide::navigation::{self, FileEdits};
use crate::limits::MAX_FILE_BYTES;
use crate::server::editor::uri::file_path;
use crate::server::snapshot::{At, Snapshot, View, Within};
use crate::server::state::Scan;
use crate::server::transport::{Result, failure};
use crate::syntax::format;

pub(crate) fn prepare_rename(doc: &Snapshot, At { position }: At) -> Result<PrepareRenameResponse> {
    let name = navigation::prepare_rename(&doc.file, doc.offset(position)).map_err(failure)?;
    Ok(PrepareRenameResponse::RangeWithPlaceholder {
        range: doc.range(name.range),
        placeholder: name.placeholder,
    })
}

pub(crate) fn rename(doc: &Snapshot, params: RenameParams, scan: Scan) -> Result<WorkspaceEdit> {
    let offset = doc.offset(params.text_document_position.position);
    let files = scan.files();
    // The same text, but with its imports as they are on disk at this moment.
    let file = files.iter().find(|file| file.path() == doc.file.path()).unwrap_or(&doc.file);
    let edits = navigation::rename(file, offset, &params.new_name, &files).map_err(failure)?;
    workspace_edit(&doc.view, edits)
}

/// The edits that keep imports right when files or folders move.
pub(crate) fn move_files(
    view: &View,
    params: RenameFilesParams,
    mut scan: Scan,
) -> Result<Option<WorkspaceEdit>> {
    let path = |uri: &str| file_path(&uri.parse().ok()?);
    let moves: Vec<(PathBuf, PathBuf)> = params
        .files
        .iter()
        .filter_map(|rename| path(&rename.old_uri).zip(path(&rename.new_uri)))
        .collect();
    scan.in_use.extend(moves.iter().map(|(from, _)| canonical_path(from)));
    let files = scan.files();
    let edits = navigation::move_edits(&RealFileSystem, &files, &moves);
    (!edits.is_empty()).then(|| workspace_edit(view, edits)).transpose()
}

pub(crate) fn format(doc: &Snapshot, Within { range }: Within) -> Result<Vec<TextEdit>> {
    // Such a text was not parsed, so its tree says nothing about it.
    if doc.file.text().len_bytes() > MAX_FILE_BYTES {
        return Ok(Vec::new());
    }
    let (text, tree) = (doc.file.flat_text(), doc.file.tree());
    let edits = match range {
        Some(_) => format::edits_in(text, tree, doc.text_range(range)),
        None => format::edits(text, tree),
    };
    doc.view.text_edits(&doc.file, edits)
}

fn workspace_edit(view: &View, edits: Vec<FileEdits<'_>>) -> Result<WorkspaceEdit> {
    view.workspace_edit(edits.into_iter().map(|file| (file.module, file.edits)))
}
