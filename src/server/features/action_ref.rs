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
#[serde(rename_all = "camelCase")]
pub(crate) struct ActionRef {
    pub uri: Url,
    /// Revisions start over when the server does, and an editor may keep an action that long.
    server: u32,
    revision: Option<u64>,
    pub range: Range,
    /// `None` for a lens that only informs.
    pub id: Option<String>,
    /// For a lens, the name of its declaration.
    pub lens_of: Option<String>,
}

impl ActionRef {
    pub fn new(doc: &Snapshot, range: TextRange, id: Option<&str>) -> Self {
        let (uri, range, id) = (doc.uri.clone(), doc.range(range), id.map(String::from));
        Self { uri, server: std::process::id(), revision: doc.revision, range, id, lens_of: None }
    }

    pub fn is_for(&self, doc: &Snapshot) -> bool {
        (self.server, self.revision) == (std::process::id(), doc.revision)
    }

    pub fn command(&self, title: String) -> Command {
        Command::new(title, APPLY_ACTION.into(), Some(vec![json!(self)]))
    }

    pub fn from_json(json: Option<&Value>) -> Result<Self> {
        Self::deserialize(json.unwrap_or_default())
            .map_err(|error| Error::invalid_params(error.to_string()))
    }
}
