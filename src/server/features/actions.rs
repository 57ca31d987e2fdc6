//! Code actions, and the command that applies one.
//!
//! An action whose edit comes later names the revision that it was offered for. Its title, and
//! the verdict in it, hold for that revision alone, so it is refused for any other.

use std::sync::{Arc, LazyLock};

use lsp_types::request::ApplyWorkspaceEdit;
use lsp_types::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use text_size::TextRange;
use tower_lsp::jsonrpc::{Error, Result};

use crate::analysis::{Code, File, Stage};
use crate::files;
use crate::ide::action::{Action, ActionKind, actions};
use crate::reduction::behavior::Budget;
use crate::server::backend::{Backend, failure, outdated};
use crate::server::diagnostics;
use crate::server::effort::only_known;
use crate::server::snapshot::Snapshot;
use crate::server::state::Survey;

pub(in crate::server) const APPLY_ACTION: &str = "arena.applyAction";

/// Finds an action again. Editors hand it back unread.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Url,
    /// Revisions start over when the server does, and an editor may keep a ticket that long.
    server: u32,
    revision: Option<u64>,
    range: Range,
    id: String,
}

impl Ticket {
    fn issue(doc: &Snapshot, range: TextRange, id: &str) -> Value {
        let (uri, range) = (doc.uri.clone(), doc.range(range));
        json!(Ticket {
            uri,
            server: std::process::id(),
            revision: doc.revision,
            range,
            id: id.into()
        })
    }
}

/// A command that applies the action with this `id` at `range`.
pub(super) fn command(doc: &Snapshot, title: String, range: TextRange, id: &str) -> Command {
    Command::new(title, APPLY_ACTION.into(), Some(vec![Ticket::issue(doc, range, id)]))
}

impl Backend {
    pub(in crate::server) async fn offer_actions(
        &self,
        params: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        let survey = self.with(|state| state.survey());
        let workspace = LazyLock::new(|| survey.files());
        self.read_briefly(&text_document.uri, move |doc, budget| {
            let range = doc.positions().text_range(range);
            let others = if may_import(&doc.file, range) { workspace.as_slice() } else { &[] };
            let offered = actions(&doc.file, range, others, budget);
            let wanted = offered.iter().filter(|action| is_wanted(action, context.only.as_deref()));
            Ok(Some(wanted.filter_map(|action| offer(doc, range, action, budget)).collect()))
        })
        .await
    }

    pub(in crate::server) async fn resolve_action(&self, action: CodeAction) -> Result<CodeAction> {
        // Some editors resolve even an action that came with its edit.
        let Some(ticket) = action.data.clone() else { return Ok(action) };
        Ok(CodeAction { edit: Some(self.redeem(ticket).await?.1), ..action })
    }

    pub(in crate::server) async fn apply_action(&self, params: ExecuteCommandParams) -> Result<()> {
        if params.command != APPLY_ACTION {
            return Err(Error::invalid_params(format!("unknown command {:?}", params.command)));
        }
        if !self.editor().apply_edit {
            return Err(failure("This editor does not let a server apply edits.".into()));
        }
        let (title, edit) =
            self.redeem(params.arguments.into_iter().next().unwrap_or_default()).await?;
        // Not awaited: some editors apply it only after the command has returned.
        let label = Some(title.clone());
        let reply =
            self.client.request::<ApplyWorkspaceEdit>(&ApplyWorkspaceEditParams { label, edit });
        let client = self.client.clone();
        tokio::spawn(async move {
            if reply.await.unwrap_or_default().get("applied") != Some(&Value::Bool(true)) {
                client.show(
                    MessageType::WARNING,
                    format_args!("The editor did not apply “{title}”."),
                );
            }
        });
        Ok(())
    }

    /// The action's title and edit, if its model is still the same, also after computing them.
    async fn redeem(&self, ticket: Value) -> Result<(String, WorkspaceEdit)> {
        let ticket = Ticket::deserialize(ticket)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        let (snapshot, survey) = self.with(|state| (state.snapshot(&ticket.uri), state.survey()));
        let revision =
            ticket.revision.filter(|_| ticket.server == std::process::id()).ok_or_else(outdated)?;
        let snapshot =
            snapshot.filter(|doc| doc.revision == Some(revision)).ok_or_else(outdated)?;
        let uri = ticket.uri.clone();
        let found =
            self.patiently(snapshot, move |doc, budget| find(doc, &ticket, survey, budget)).await?;
        if self.with(|state| state.is_current(&uri, revision)) {
            Ok(found)
        } else {
            Err(outdated())
        }
    }
}

fn find(
    doc: &Snapshot,
    ticket: &Ticket,
    survey: Survey,
    budget: &Budget,
) -> Result<(String, WorkspaceEdit)> {
    let range = doc.positions().text_range(ticket.range);
    let others: Vec<Arc<File>> =
        if may_import(&doc.file, range) { survey.files() } else { Vec::new() };
    let under = |budget| {
        actions(&doc.file, range, &others, budget).into_iter().find(|action| action.id == ticket.id)
    };
    // Trying the known verdicts first keeps a quick fix from waiting for its neighbors'.
    let known = only_known(doc.max_states);
    let action = under(&known).or_else(|| under(budget)).ok_or_else(outdated)?;
    let edits = action.edits(budget).map_err(failure)?;
    if !has_current_imports(doc) {
        return Err(outdated());
    }
    Ok((action.title, doc.view.workspace_edit([(&**doc.file, edits)])))
}

/// A change on disk takes a moment to be noticed, and an edit cannot wait for that.
fn has_current_imports(doc: &Snapshot) -> bool {
    let mut on_disk = doc
        .file
        .imported_modules()
        .filter(|module| doc.view.directory.buffer(module.path()).is_none());
    on_disk.all(|module| files::read(module.path()).is_ok_and(|file| *module.text() == file.text))
}

/// Only the fix that adds an import needs the other files, and gathering them takes time.
fn may_import(file: &File, range: TextRange) -> bool {
    let errors = file.diagnostics(Stage::Errors);
    errors.iter().any(|error| {
        error.code == Code::UndeclaredMachine && error.range.intersect(range).is_some()
    })
}

fn kind(action: &Action<'_>) -> CodeActionKind {
    match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

fn is_wanted(action: &Action<'_>, only: Option<&[CodeActionKind]>) -> bool {
    let kind = kind(action);
    let includes = |wanted: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(wanted.as_str());
        wanted.as_str().is_empty()
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    only.is_none_or(|only| only.is_empty() || only.iter().any(includes))
}

fn offer(
    doc: &Snapshot,
    range: TextRange,
    action: &Action<'_>,
    budget: &Budget,
) -> Option<CodeActionOrCommand> {
    let (editor, title) = (doc.view.editor, action.title.clone());
    if editor.apply_edit && !editor.action_literals {
        return Some(command(doc, title, range, &action.id).into());
    }
    let mended = action.diagnostic.as_ref();
    let mut offered = CodeAction {
        title,
        kind: Some(kind(action)),
        diagnostics: mended
            .map(|mended| vec![diagnostics::summary(mended, doc.range(mended.range))]),
        is_preferred: (editor.preferred_actions && action.is_preferred).then_some(true),
        ..Default::default()
    };
    if editor.resolves_edits && doc.revision.is_some() {
        offered.data = Some(Ticket::issue(doc, range, &action.id));
    } else {
        offered.edit = Some(doc.view.workspace_edit([(&**doc.file, action.edits(budget).ok()?)]));
    }
    Some(offered.into())
}
