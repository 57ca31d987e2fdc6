//! Names an action whose edit comes later: from `codeAction/resolve`, or from a command.

use lsp_types::{Command, Range, Url};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use text_size::TextRange;

use crate::server::snapshot::Snapshot;
use crate::server::transport::{Error, Result};

pub(crate) const APPLY_ACTION: &str = "arena.applyAction";

/// Editors hand it back unread. The action's title, and the verdict in it, hold for one revision
/// alone.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ActionRef {
    pub uri: Url,
    /// Revisions start over when the server does, and an editor may keep an action that long.
    pub server: u32,
    pub revision: Option<u64>,
    pub range: Range,
    /// `None` for a lens that only informs.
    pub id: Option<String>,
}

impl ActionRef {
    pub fn to_json(doc: &Snapshot, range: TextRange, id: Option<&str>) -> Value {
        let (uri, range, id) = (doc.uri.clone(), doc.range(range), id.map(String::from));
        json!(ActionRef { uri, server: std::process::id(), revision: doc.revision, range, id })
    }

    pub fn from_json(json: Option<&Value>) -> Result<Self> {
        Self::deserialize(json.unwrap_or_default())
            .map_err(|error| Error::invalid_params(error.to_string()))
    }
}

/// A command that applies the action with this `id` at `range`.
pub(super) fn command(
    doc: &Snapshot,
    title: String,
    range: TextRange,
    id: Option<&str>,
) -> Command {
    Command::new(title, APPLY_ACTION.into(), Some(vec![ActionRef::to_json(doc, range, id)]))
}
