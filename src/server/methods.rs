//! The protocol's methods, each handed to the part of the server that knows it.

use lsp_types::*;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;

use super::backend::Backend;
use super::state::State;
use super::uri::Folder;

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has put all the parameters here.
        Ok(self.greet(&params.initialization_options.unwrap_or_default()))
    }

    async fn initialized(&self, _: InitializedParams) {
        self.start();
    }

    async fn shutdown(&self) -> Result<()> {
        self.with(|state| *state = State::default());
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.reconfigure(&params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.with(|state| state.open(uri, version, &text));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.with(|state| state.change(&uri, version, &params.content_changes));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.with(|state| state.close(&params.text_document.uri));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let WorkspaceFoldersChangeEvent { added, removed } = params.event;
        let [added, removed] = [added, removed].map(|folders| {
            folders.iter().filter_map(|folder| Folder::of(&folder.uri)).collect::<Vec<_>>()
        });
        self.with(|state| state.change_folders(&removed, added));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.with(|state| {
            params.changes.iter().for_each(|change| state.note_disk_event(&change.uri))
        });
    }

    async fn did_rename_files(&self, params: RenameFilesParams) {
        let uris = params.files.iter().flat_map(|file| [&file.old_uri, &file.new_uri]);
        self.with(|state| {
            uris.flat_map(|uri| uri.parse()).for_each(|uri| state.note_disk_event(&uri))
        });
    }

    async fn did_delete_files(&self, params: DeleteFilesParams) {
        let uris = params.files.iter().flat_map(|file| file.uri.parse());
        self.with(|state| uris.for_each(|uri| state.note_disk_event(&uri)));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.read_briefly(&text_document.uri, move |doc, budget| {
            let format = super::capabilities::format(doc.view.editor.markdown_hover);
            let hover = crate::ide::hover::hover(&doc.file, doc.offset(position), format, budget);
            Ok(hover.map(|hover| Hover {
                contents: HoverContents::Markup(super::snapshot::markup(format, hover.text)),
                range: Some(doc.range(hover.range)),
            }))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.offer_actions(params).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        self.resolve_action(action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.apply_action(params).await.map(|()| None)
    }
}
