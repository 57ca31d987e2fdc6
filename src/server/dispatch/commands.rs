//! Computes the edit of an action that was offered earlier, and has the editor apply it.

use std::sync::Arc;

use lsp_types::request::{ApplyWorkspaceEdit, ShowMessageRequest};
use lsp_types::*;
use serde_json::Value;

use crate::analysis::Effort;
use crate::behavior::Budget;
use crate::files;
use crate::ide::code_actions::{actions, needs_other_files};
use crate::ide::merge::{MINIMIZE_ARENA, QUOTIENT};
use crate::server::features::action_ref::{APPLY_ACTION, ActionRef};
use crate::server::features::decorations::lens_action;
use crate::server::snapshot::Snapshot;
use crate::server::state::{Execution, Scan, Server};
use crate::server::transport::{Error, Result, failure, outdated};
use crate::server::work::workers::on_worker;

const CONFIRM: &str = "Merge anyway";

struct Resolved {
    title: String,
    /// `None` if no merge of the arena is proved safe. The title is then that of its quotient.
    edit: Option<WorkspaceEdit>,
}

pub(super) async fn resolve_action(server: &Server, action: CodeAction) -> Result<CodeAction> {
    // Some editors resolve even an action that came with its edit.
    if action.data.is_none() {
        return Ok(action);
    }
    let edit = resolve(server, ActionRef::from_json(action.data.as_ref())?).await?.edit;
    Ok(CodeAction { edit: Some(edit.ok_or_else(outdated)?), ..action })
}

pub(super) async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<()> {
    if params.command != APPLY_ACTION {
        return Err(Error::invalid_params(format!("unknown command {:?}", params.command)));
    }
    let (mut action, scan) =
        (ActionRef::from_json(params.arguments.first())?, server.with(|state| state.full_scan()));
    let mut doc = server.snapshot(&action.uri).await.ok_or_else(outdated)?;
    let begun = server.with(|state| state.last_command.begin(params.arguments, doc.file.text()));
    let Some(execution) = begun else { return Ok(()) };
    // A lens is about its declaration, whatever has been typed since it was drawn.
    if let Some(name) = action.lens_of.clone().filter(|_| !action.is_for(&doc)) {
        let find = move |doc: Snapshot| Some((lens_action(&doc, &name)?, doc));
        (action, doc) = on_worker(move || find(doc)).await.ok_or_else(outdated)?;
    }
    if action.id.is_none() {
        server.client.show(MessageType::INFO, "There is nothing to merge here.");
    } else if !server.editor().apply_edit {
        return Err(failure("This editor does not let a server apply edits.".into()));
    } else {
        match resolve_in(server, doc, action.clone(), scan).await? {
            Resolved { title, edit: Some(edit) } => apply(server, title, edit, Some(execution)),
            Resolved { title, edit: None } => offer_quotient(server.clone(), title, action),
        }
    }
    Ok(())
}

/// Does not wait for the editor, which may apply the edit only once the command has returned.
fn apply(server: &Server, title: String, edit: WorkspaceEdit, execution: Option<Arc<Execution>>) {
    let params = ApplyWorkspaceEditParams { label: Some(title.clone()), edit };
    let client = server.client.clone();
    let reply = client.request::<ApplyWorkspaceEdit>(&params);
    tokio::spawn(async move {
        if reply.await.unwrap_or_default().get("applied") == Some(&Value::Bool(true)) {
            execution.inspect(|execution| execution.note_applied());
        } else {
            client.show(MessageType::WARNING, format_args!("The editor did not apply “{title}”."));
        }
    });
}

/// A click alone never applies a merge that is not proved safe.
fn offer_quotient(server: Server, title: String, mut action: ActionRef) {
    action.id = Some(QUOTIENT.into());
    let choice =
        |title: &str| MessageActionItem { title: title.into(), properties: Default::default() };
    let reply = server.client.request::<ShowMessageRequest>(&ShowMessageRequestParams {
        typ: MessageType::WARNING,
        message: format!("No merge here is proved to preserve behavior. {title}?"),
        actions: Some(vec![choice("Cancel"), choice(CONFIRM)]),
    });
    tokio::spawn(async move {
        if reply.await.unwrap_or_default().get("title").is_some_and(|title| title == CONFIRM) {
            match resolve(&server, action).await {
                Ok(Resolved { title, edit: Some(edit) }) => apply(&server, title, edit, None),
                Ok(_) => {}
                Err(error) => server.client.show(MessageType::WARNING, error.message),
            }
        }
    });
}

async fn resolve(server: &Server, action: ActionRef) -> Result<Resolved> {
    let scan = server.with(|state| state.full_scan());
    let doc = server.snapshot(&action.uri).await.ok_or_else(outdated)?;
    resolve_in(server, doc, action, scan).await
}

/// Fails unless the revision is the action's, both before and after the edit is computed.
async fn resolve_in(
    server: &Server,
    doc: Snapshot,
    action: ActionRef,
    scan: Scan,
) -> Result<Resolved> {
    let revision = doc.revision.filter(|_| action.is_for(&doc)).ok_or_else(outdated)?;
    let uri = action.uri.clone();
    let found =
        server.with_budget(doc, move |doc, budget| find(doc, &action, scan, budget)).await?;
    if server.with(|state| state.is_current(&uri, revision)) { Ok(found) } else { Err(outdated()) }
}

fn find(doc: &Snapshot, wanted: &ActionRef, scan: Scan, budget: &Budget) -> Result<Resolved> {
    let range = doc.text_range(Some(wanted.range));
    let others =
        if needs_other_files(&doc.file, range, doc.cached()) { scan.files() } else { Vec::new() };
    let with_id = |id: &str, effort: Effort<'_>| {
        actions(&doc.file, range, &others, effort).into_iter().find(|action| action.id == id)
    };
    let (id, compute) = (wanted.id.as_deref().unwrap_or_default(), Effort::Compute(budget));
    // Trying the cached verdicts first keeps a quick fix from waiting for its neighbors'.
    let action = with_id(id, doc.cached()).or_else(|| with_id(id, compute));
    // A quotient that was offered before its verdict, and is proved by now, goes by the other id.
    let proved = || (id == QUOTIENT).then(|| with_id(MINIMIZE_ARENA, compute))?;
    let Some(action) = action.or_else(proved) else {
        let quotient = with_id(QUOTIENT, compute).filter(|_| id == MINIMIZE_ARENA);
        return Ok(Resolved { title: quotient.ok_or_else(outdated)?.title, edit: None });
    };
    let edits = action.edits().map_err(failure)?;
    if !has_current_imports(doc) {
        return Err(outdated());
    }
    let edit = doc.view.workspace_edit([(&**doc.file, edits)])?;
    Ok(Resolved { title: action.title, edit: Some(edit) })
}

/// A change on disk takes a moment to be noticed, and an edit cannot wait for that.
fn has_current_imports(doc: &Snapshot) -> bool {
    let mut on_disk =
        doc.file.imported_modules().filter(|module| doc.view.uris.buffer(module.path()).is_none());
    on_disk.all(|module| files::read(module.path()).is_ok_and(|file| *module.text() == file.text))
}
