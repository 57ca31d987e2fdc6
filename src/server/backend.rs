//! The protocol's methods.

use lsp_types::*;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Request, Result};

use super::capabilities::Editor;
use super::client::Client;

pub(super) struct Backend {
    client: Client,
}

impl Backend {
    pub(super) fn new(client: Client) -> Self {
        Self { client }
    }

    pub(super) fn inspect(&self, _request: &Request) {}

    pub(super) fn settle(&self) {}
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let params = params.initialization_options.unwrap_or_default();
        let editor = Editor::new(params.get("capabilities").unwrap_or_default());
        if let Some(id) = params.get("processId").and_then(|id| id.as_i64()?.try_into().ok()) {
            super::transport::exit_with(id);
        }
        let info =
            ServerInfo { name: "arena".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult { capabilities: editor.offer(), server_info: Some(info) })
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }
}
