//! The handler of each method. Its signature says where it runs:
//!
//! | Takes | Runs |
//! | --- | --- |
//! | `&mut State` | on the loop |
//! | `&Snapshot` or `&View` | on a worker |
//! | `&Server`, and is `async` | on the loop, between the work that it hands to workers |

use lsp_types::*;
use serde::Deserialize;
use serde_json::Value;

use super::requests::{Call, Json, to_json};
use super::{commands, session};
use crate::server::extensions;
use crate::server::features::{actions, decorations, help, navigation, outline, rewriting};
use crate::server::state::{Decoration, Server, State};
use crate::server::transport::{Error, Result};

pub(super) async fn request(server: &Server, method: &str, params: Value) -> Result<Json> {
    let call = Call { server, method, params };
    match method {
        "textDocument/hover" => call.read_unless_verdicts_lag(help::hover).await,
        "textDocument/completion" => call.read_with(State::analyzed_files, help::completion).await,
        "textDocument/signatureHelp" => call.read(help::signature_help).await,

        "textDocument/definition" => {
            call.read_with(State::analyzed_files, navigation::definition).await
        }
        "textDocument/declaration" => {
            call.read_with(State::analyzed_files, navigation::declaration).await
        }
        "textDocument/typeDefinition" => call.read(navigation::type_definition).await,
        "textDocument/references" => call.read_with(State::scan, navigation::references).await,
        "textDocument/documentHighlight" => call.read(navigation::highlights).await,
        "textDocument/documentLink" => call.read(navigation::import_links).await,
        "textDocument/prepareCallHierarchy" => call.read(navigation::call_item).await,
        "callHierarchy/incomingCalls" => call.read(navigation::incoming_calls).await,
        "callHierarchy/outgoingCalls" => call.read(navigation::outgoing_calls).await,

        "textDocument/documentSymbol" => call.read_queued(outline::document_symbols).await,
        "workspace/symbol" => call.read_workspace(State::scan, outline::workspace_symbols).await,
        "textDocument/foldingRange" => call.read_queued(outline::folds).await,
        "textDocument/selectionRange" => call.read(outline::selections).await,

        "textDocument/semanticTokens/full" => call.read_queued(decorations::semantic_tokens).await,
        "textDocument/semanticTokens/range" => call.read(decorations::semantic_tokens).await,
        "textDocument/inlayHint" => {
            call.read_decorations(Decoration::Hints, decorations::inlay_hints).await
        }
        "textDocument/codeLens" => {
            call.read_decorations(Decoration::Lenses, decorations::code_lenses).await
        }

        "textDocument/prepareRename" => call.try_read(rewriting::prepare_rename).await,
        "textDocument/rename" => {
            let scan = server.with(|state| state.full_scan());
            let edit = call.try_read(|doc, params| rewriting::rename(doc, params, scan));
            server.report_outdated(server.unless_edited(None, edit).await)
        }
        "workspace/willRenameFiles" => {
            let edit = call.read_workspace(State::full_scan, rewriting::move_files);
            server.report_outdated(server.unless_edited(None, edit).await)
        }
        "textDocument/formatting" | "textDocument/rangeFormatting" => {
            let edits = call.try_read(rewriting::format);
            server.report_outdated(server.unless_edited(Some(&call.uri()?), edits).await)
        }
        "textDocument/codeAction" => {
            let files = server.with(|state| state.scan().lazy_files());
            let offers = call.read_with_brief_wait(move |doc, params, effort| {
                actions::code_actions(doc, params, &files, effort)
            });
            if server.editor().resolves_edits {
                offers.await
            } else {
                server.unless_edited(Some(&call.uri()?), offers).await
            }
        }
        "codeAction/resolve" => {
            to_json(server.report_outdated(commands::resolve_action(server, call.params()?).await)?)
        }
        "workspace/executeCommand" => {
            to_json(server.report_outdated(commands::execute(server, call.params()?).await)?)
        }

        "arena/assertions" => call.read_with_budget(extensions::assertions).await,
        "arena/attractors" => call.read_with_budget(extensions::attractors).await,
        "arena/classes" => call.read(extensions::classes).await,
        "arena/diagram" => call.read(extensions::diagram).await,
        "arena/run" => call.read_with_budget(extensions::run).await,
        "arena/step" => call.read_with_budget(extensions::step).await,
        "arena/verdict" => call.read_with_budget(extensions::verdict).await,
        "arena/witness" => call.read_with_budget(extensions::witness).await,

        // Lets tests show that the server outlives a panic.
        #[cfg(debug_assertions)]
        "$/panic" => {
            call.read::<Value, ()>(|_, _| panic!("on a worker")).await?;
            server.with(|_| panic!("on the loop"))
        }
        _ => Err(Error { data: Some(method.into()), ..Error::method_not_found() }),
    }
}

/// `None` if the notification is unknown or malformed.
pub(super) fn notification(
    state: &mut State,
    server: &Server,
    method: &str,
    params: &Value,
) -> Option<()> {
    fn parse<'a, P: Deserialize<'a>>(params: &'a Value) -> Option<P> {
        P::deserialize(params).ok()
    }
    match method {
        "initialized" => session::start(state, server),
        "workspace/didChangeConfiguration" => {
            session::reconfigure(state, server, params.get("settings").unwrap_or_default());
        }
        "textDocument/didOpen" => {
            let item: TextDocumentItem = parse(params.get("textDocument")?)?;
            state.open(item.uri, item.version, &item.text);
        }
        "textDocument/didChange" => match DidChangeTextDocumentParams::deserialize(params) {
            Ok(params) => state.change(params),
            Err(error) => state.note_lost_change(&params.to_string(), &error.to_string()),
        },
        "textDocument/didClose" => state.close(&parse(params.pointer("/textDocument/uri")?)?),
        "workspace/didChangeWorkspaceFolders" => {
            let [removed, added] = ["/event/removed", "/event/added"].map(|at| params.pointer(at));
            state.change_folders(removed.unwrap_or_default(), added.unwrap_or_default());
        }
        "workspace/didChangeWatchedFiles"
        | "workspace/didRenameFiles"
        | "workspace/didDeleteFiles" => {
            let files = params.get("changes").or(params.get("files"))?.as_array()?.iter();
            let uris = files.flat_map(|file| ["uri", "oldUri", "newUri"].map(|key| file.get(key)));
            uris.flatten().filter_map(parse).for_each(|uri| state.note_disk_event(&uri));
        }
        _ => return None,
    }
    Some(())
}
