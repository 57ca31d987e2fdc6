//! What the server offers the editor.

use lsp_types::{Registration, TextDocumentSyncKind};
use serde_json::{Value, json};

use crate::ide::completion::TRIGGERS;
use crate::ide::decorations::{TOKEN_KINDS, TOKEN_MODIFIERS};
use crate::server::editor::capabilities::Editor;
use crate::server::features::action_ref::APPLY_ACTION;

const MODELS: &str = "**/*.arena";

pub(super) fn capabilities(editor: &Editor) -> Value {
    let actions =
        json!({ "codeActionKinds": ["quickfix", "refactor.rewrite"], "resolveProvider": true });
    let rename = json!({ "prepareProvider": true });
    let files = json!({ "filters": [
        { "scheme": "file", "pattern": { "glob": MODELS, "matches": "file" } },
        { "scheme": "file", "pattern": { "glob": "**", "matches": "folder" } },
    ]});
    json!({
        "positionEncoding": editor.encoding.kind(),
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::INCREMENTAL },
        "workspace": {
            "workspaceFolders": { "supported": true, "changeNotifications": true },
            "fileOperations": { "willRename": files, "didRename": files, "didDelete": files },
        },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": TRIGGERS },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "definitionProvider": true,
        "declarationProvider": true,
        "typeDefinitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentLinkProvider": {},
        "callHierarchyProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "renameProvider": if editor.prepares_rename { rename } else { json!(true) },
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": TOKEN_KINDS, "tokenModifiers": TOKEN_MODIFIERS },
            "range": true,
            "full": true,
        },
        "inlayHintProvider": true,
        "codeLensProvider": {},
        "codeActionProvider": if editor.action_literals { actions } else { json!(true) },
        "executeCommandProvider": { "commands": [APPLY_ACTION] },
    })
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
