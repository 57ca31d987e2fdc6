//! What the editor can do, and what the server offers it.

use lsp_types::*;
use serde_json::Value;

use super::positions::Encoding;

/// The editor's capabilities that change what we send.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Editor {
    pub(super) encoding: Encoding,
}

impl Editor {
    pub(super) fn new(capabilities: &Value) -> Self {
        let list = |pointer| capabilities.pointer(pointer).and_then(Value::as_array);
        let lists = |pointer, item: &str| {
            list(pointer).is_some_and(|all| all.iter().any(|one| one == item))
        };
        Self {
            encoding: if lists("/general/positionEncodings", "utf-8") {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
        }
    }

    pub(super) fn offer(&self) -> ServerCapabilities {
        ServerCapabilities { position_encoding: Some(self.encoding.kind()), ..Default::default() }
    }
}
