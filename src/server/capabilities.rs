//! What the editor can do, and what the server offers it.

use lsp_types::*;
use serde_json::{Value, json};

use super::features;
use super::positions::Encoding;
use crate::ide::completion::TRIGGERS;

const MODELS: &str = "**/*.arena";

/// The editor's capabilities that change what we send.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Editor {
    pub(super) encoding: Encoding,
    pub(super) progress: bool,
    pub(super) configuration: bool,
    registers_configuration: bool,
    registers_watchers: bool,
    pub(super) apply_edit: bool,
    pub(super) versioned_edits: bool,
    pub(super) code_lens_refresh: bool,
    pub(super) inlay_hint_refresh: bool,
    pub(super) semantic_tokens_refresh: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) markdown_hover: bool,
    pub(super) markdown_completion: bool,
    pub(super) markdown_signature: bool,
    pub(super) snippets: bool,
    pub(super) label_details: bool,
    pub(super) parameter_offsets: bool,
    pub(super) action_literals: bool,
    pub(super) preferred_actions: bool,
    pub(super) resolves_edits: bool,
    pub(super) nested_symbols: bool,
    pub(super) definition_links: bool,
    pub(super) declaration_links: bool,
    pub(super) type_definition_links: bool,
    pub(super) max_folds: Option<usize>,
    prepares_rename: bool,
}

impl Editor {
    pub(super) fn new(capabilities: &Value) -> Self {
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
        }
    }

    pub(super) fn offer(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
            ]),
            resolve_provider: Some(true),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = SemanticTokensOptions {
            legend: features::decorations::legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(self.encoding.kind()),
            text_document_sync: Some(sync.into()),
            workspace: Some(workspace_offer()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(TRIGGERS.map(String::from).into()),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(vec!["(".into(), ",".into()]),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            declaration_provider: Some(DeclarationCapability::Simple(true)),
            type_definition_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            call_hierarchy_provider: Some(true.into()),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(tokens.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            code_action_provider: Some(if self.action_literals {
                actions.into()
            } else {
                true.into()
            }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: vec![features::APPLY_ACTION.into()],
                ..Default::default()
            }),
            ..Default::default()
        }
    }

    /// The notifications that editors send only when they are asked for.
    pub(super) fn registrations(&self) -> Vec<Registration> {
        let watchers = json!({ "watchers": [{ "globPattern": MODELS }] });
        [
            (self.registers_watchers, "workspace/didChangeWatchedFiles", watchers),
            (self.registers_configuration, "workspace/didChangeConfiguration", json!({})),
        ]
        .into_iter()
        .filter(|(is_supported, ..)| *is_supported)
        .map(|(_, method, options)| Registration {
            id: method.into(),
            method: method.into(),
            register_options: Some(options),
        })
        .collect()
    }
}

fn workspace_offer() -> WorkspaceServerCapabilities {
    let filter = |glob: &str, kind| FileOperationFilter {
        scheme: Some("file".into()),
        pattern: FileOperationPattern { glob: glob.into(), matches: Some(kind), options: None },
    };
    let filters = vec![
        filter(MODELS, FileOperationPatternKind::File),
        filter("**", FileOperationPatternKind::Folder),
    ];
    let models_and_folders = Some(FileOperationRegistrationOptions { filters });
    WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: Some(WorkspaceFileOperationsServerCapabilities {
            will_rename: models_and_folders.clone(),
            did_rename: models_and_folders.clone(),
            did_delete: models_and_folders,
            ..Default::default()
        }),
    }
}
