//! What the editor can do.

use lsp_types::DiagnosticTag;
use serde_json::{Value, json};

use crate::server::positions::{Encoding, LineEnds};

/// The command by which a client shows the run of a failing assertion.
pub(crate) const SHOW_RUN: &str = "arena.showRun";
/// Tells a client that a document's imports or the settings have changed, though its text has not.
pub(crate) const MODEL_CHANGED: &str = "arena/modelChanged";

/// The editor's capabilities that change what we send.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Editor {
    pub encoding: Encoding,
    pub line_ends: LineEnds,
    pub progress: bool,
    pub configuration: bool,
    pub registers_configuration: bool,
    pub registers_watchers: bool,
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub code_lens_refresh: bool,
    pub inlay_hint_refresh: bool,
    pub semantic_tokens_refresh: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub markdown_hover: bool,
    pub markdown_completion: bool,
    pub markdown_signature: bool,
    pub snippets: bool,
    pub label_details: bool,
    pub parameter_offsets: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub resolves_edits: bool,
    pub nested_symbols: bool,
    pub definition_links: bool,
    pub declaration_links: bool,
    pub type_definition_links: bool,
    pub max_folds: Option<usize>,
    pub prepares_rename: bool,
    pub shows_runs: bool,
    pub follows_models: bool,
}

impl Editor {
    pub fn new(name: &str, capabilities: &Value) -> Self {
        let at = |path: &str| path.split('.').try_fold(capabilities, |value, key| value.get(key));
        let has = |path| at(path).is_some_and(|value| value == true || value.is_object());
        let list = |path| at(path).and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        let lists = |path, item: Value| list(path).contains(&item);
        // Formats come in order of preference.
        let markdown = |path| {
            list(path).iter().find(|&format| format == "markdown" || format == "plaintext")
                == Some(&json!("markdown"))
        };
        let has_utf8 = lists("general.positionEncodings", json!("utf-8"));
        Self {
            encoding: if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            line_ends: LineEnds::of_editor(name),
            progress: has("window.workDoneProgress"),
            configuration: has("workspace.configuration"),
            registers_configuration: has("workspace.didChangeConfiguration.dynamicRegistration"),
            registers_watchers: has("workspace.didChangeWatchedFiles.dynamicRegistration"),
            apply_edit: has("workspace.applyEdit"),
            // Resource operations exist only among `documentChanges`, and Neovim names only them.
            versioned_edits: has("workspace.workspaceEdit.documentChanges")
                || (at("workspace.workspaceEdit.documentChanges").is_none()
                    && !list("workspace.workspaceEdit.resourceOperations").is_empty()),
            code_lens_refresh: has("workspace.codeLens.refreshSupport"),
            inlay_hint_refresh: has("workspace.inlayHint.refreshSupport"),
            semantic_tokens_refresh: has("workspace.semanticTokens.refreshSupport"),
            related_information: has("textDocument.publishDiagnostics.relatedInformation"),
            diagnostic_tags: lists(
                "textDocument.publishDiagnostics.tagSupport.valueSet",
                json!(DiagnosticTag::UNNECESSARY),
            ),
            markdown_hover: markdown("textDocument.hover.contentFormat"),
            markdown_completion: markdown(
                "textDocument.completion.completionItem.documentationFormat",
            ),
            markdown_signature: markdown(
                "textDocument.signatureHelp.signatureInformation.documentationFormat",
            ),
            snippets: has("textDocument.completion.completionItem.snippetSupport"),
            label_details: has("textDocument.completion.completionItem.labelDetailsSupport"),
            parameter_offsets: has(
                "textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport",
            ),
            action_literals: has("textDocument.codeAction.codeActionLiteralSupport"),
            preferred_actions: has("textDocument.codeAction.isPreferredSupport"),
            resolves_edits: has("textDocument.codeAction.dataSupport")
                && lists("textDocument.codeAction.resolveSupport.properties", json!("edit")),
            nested_symbols: has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
            definition_links: has("textDocument.definition.linkSupport"),
            declaration_links: has("textDocument.declaration.linkSupport"),
            type_definition_links: has("textDocument.typeDefinition.linkSupport"),
            max_folds: at("textDocument.foldingRange.rangeLimit")
                .and_then(|limit| limit.as_u64()?.try_into().ok()),
            prepares_rename: has("textDocument.rename.prepareSupport"),
            shows_runs: lists("experimental.arenaCommands", json!(SHOW_RUN)),
            follows_models: lists("experimental.arenaNotifications", json!(MODEL_CHANGED)),
        }
    }
}
