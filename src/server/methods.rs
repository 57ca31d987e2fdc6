//! The protocol's methods, each handed to the part of the server that knows it.

use lsp_types::*;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;

use super::backend::{Backend, compute};
use super::effort::Turn;
use super::features::{decorations, help, navigation, outline, rewriting};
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

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let (view, survey) = self.with(|state| (state.view(), state.survey().thorough()));
        self.unless_edited(
            None,
            compute(move || Ok(rewriting::move_files(&view, &params.files, &survey.files()))),
        )
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let (uri, at) = place(&params.text_document_position_params);
        self.read_promptly(&uri, move |doc, budget| Ok(help::hover(doc, at, budget))).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let (uri, _) = place(&params.text_document_position);
        let files = self.with(|state| state.files_at_hand());
        self.read(&uri, move |doc| Ok(Some(help::completion(doc, &params, &files)))).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let (uri, at) = place(&params.text_document_position_params);
        self.read(&uri, move |doc| Ok(help::signature_help(doc, at))).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.definition(&params, self.editor().definition_links).await
    }

    async fn goto_declaration(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.definition(&params, self.editor().declaration_links).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let (uri, at) = place(&params.text_document_position_params);
        self.read(&uri, move |doc| Ok(navigation::type_definition(doc, at))).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (uri, _) = place(&params.text_document_position);
        let survey = self.with(|state| state.survey());
        self.read(&uri, move |doc| Ok(Some(navigation::references(doc, &params, &survey.files()))))
            .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let (uri, at) = place(&params.text_document_position_params);
        self.read(&uri, move |doc| Ok(Some(navigation::highlights(doc, at)))).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.read(&params.text_document.uri, |doc| Ok(Some(navigation::import_links(doc)))).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let (uri, at) = place(&params.text_document_position_params);
        self.read(&uri, move |doc| Ok(navigation::call_item(doc, at))).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.read(&params.item.uri.clone(), move |doc| {
            Ok(navigation::incoming_calls(doc, &params.item))
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.read(&params.item.uri.clone(), move |doc| {
            Ok(navigation::outgoing_calls(doc, &params.item))
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        static TURN: Turn = Turn::const_new(());
        self.read_in_turn(&TURN, &params.text_document.uri, outline::document_symbols)
            .await
            .map(|_| None)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let (view, survey) = self.with(|state| (state.view(), state.survey()));
        compute(move || Ok(Some(outline::workspace_symbols(&view, &survey.files(), &params.query))))
            .await
            .map(|_| None)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        static TURN: Turn = Turn::const_new(());
        self.read_in_turn(&TURN, &params.text_document.uri, outline::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        self.read(&params.text_document.uri, |doc| {
            Ok(Some(positions.map(|at| outline::selection(doc, at)).collect()))
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let (uri, at) = place(&params);
        self.read(&uri, move |doc| rewriting::prepare_rename(doc, at).map(Some)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (uri, _) = place(&params.text_document_position);
        let survey = self.with(|state| state.survey().thorough());
        self.unless_edited(
            None,
            self.read(&uri, move |doc| rewriting::rename(doc, &params, &survey.files()).map(Some)),
        )
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, None).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, Some(params.range)).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        static TURN: Turn = Turn::const_new(());
        self.read_in_turn(&TURN, &params.text_document.uri, |doc| {
            decorations::semantic_tokens(doc, None).into()
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        self.read(&params.text_document.uri, move |doc| {
            Ok(Some(decorations::semantic_tokens(doc, range).into()))
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        static TURN: Turn = Turn::const_new(());
        self.read_in_turn(&TURN, &params.text_document.uri, move |doc| {
            decorations::inlay_hints(doc, params.range)
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        static TURN: Turn = Turn::const_new(());
        self.read_in_turn(&TURN, &params.text_document.uri, decorations::code_lenses).await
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

impl Backend {
    async fn format(&self, uri: &Url, range: Option<Range>) -> Result<Option<Vec<TextEdit>>> {
        self.unless_edited(
            Some(uri),
            self.read(uri, move |doc| Ok(Some(rewriting::format(doc, range)))),
        )
        .await
    }

    async fn definition(
        &self,
        params: &GotoDefinitionParams,
        as_links: bool,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let (uri, at) = place(&params.text_document_position_params);
        let files = self.with(|state| state.files_at_hand());
        self.read(&uri, move |doc| Ok(navigation::definition(doc, at, &files, as_links))).await
    }
}

fn place(params: &TextDocumentPositionParams) -> (Url, Position) {
    (params.text_document.uri.clone(), params.position)
}
