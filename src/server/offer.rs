//! What the server offers the editor.

use lsp_types::*;
use serde_json::json;

use super::capabilities::Editor;
use super::features::action_ref::APPLY_ACTION;
use super::features::decorations;
use crate::ide::completion::TRIGGERS;

const MODELS: &str = "**/*.arena";

pub(super) fn capabilities(editor: &Editor) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]),
        resolve_provider: Some(true),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let tokens = SemanticTokensOptions {
        legend: decorations::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(editor.encoding.kind()),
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
        rename_provider: Some(if editor.prepares_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(tokens.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        code_action_provider: Some(if editor.action_literals {
            actions.into()
        } else {
            true.into()
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![APPLY_ACTION.into()],
            ..Default::default()
        }),
        ..Default::default()
    }
}

/// The notifications that editors send only when they are asked for.
pub(super) fn registrations(editor: &Editor) -> Vec<Registration> {
    let watchers = json!({ "watchers": [{ "globPattern": MODELS }] });
    [
        (editor.registers_watchers, "workspace/didChangeWatchedFiles", watchers),
        (editor.registers_configuration, "workspace/didChangeConfiguration", json!({})),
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
