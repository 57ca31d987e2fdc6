//! Actions whose edit comes later: from `codeAction/resolve`, or from the command of a code lens.
//!
//! A ticket names the revision that its action was offered for. The title, and the verdict in it,
//! hold for that revision alone, so the ticket is refused for any other.

use lsp_types::request::{ApplyWorkspaceEdit, ShowMessageRequest};
use lsp_types::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use text_size::TextRange;
use tower_lsp::jsonrpc::{Error, Result};

use super::actions::needs_other_files;
use crate::behavior::Budget;
use crate::files;
use crate::ide::action::{Action, actions};
use crate::ide::merge::{MINIMIZE_ARENA, QUOTIENT};
use crate::server::backend::{Backend, failure, outdated};
use crate::server::effort::only_known;
use crate::server::snapshot::Snapshot;
use crate::server::state::Survey;

pub(in crate::server) const APPLY_ACTION: &str = "arena.applyAction";

const CONFIRM: &str = "Merge anyway";

/// Finds an action again. Editors hand it back unread.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Ticket {
    uri: Url,
    /// Revisions start over when the server does, and an editor may keep a ticket that long.
    server: u32,
    revision: Option<u64>,
    range: Range,
    /// `None` for a lens that only informs.
    id: Option<String>,
}

impl Ticket {
    pub(super) fn issue(doc: &Snapshot, range: TextRange, id: Option<&str>) -> Value {
        let (uri, range, id) = (doc.uri.clone(), doc.range(range), id.map(String::from));
        json!(Ticket { uri, server: std::process::id(), revision: doc.revision, range, id })
    }

    fn read(json: Option<&Value>) -> Result<Self> {
        Self::deserialize(json.unwrap_or_default())
            .map_err(|error| Error::invalid_params(error.to_string()))
    }
}

/// A command that applies the action with this `id` at `range`.
pub(super) fn command(
    doc: &Snapshot,
    title: String,
    range: TextRange,
    id: Option<&str>,
) -> Command {
    Command::new(title, APPLY_ACTION.into(), Some(vec![Ticket::issue(doc, range, id)]))
}

struct Redeemed {
    title: String,
    /// `None` if no merge of the arena is proved safe. The title is then that of its quotient.
    edit: Option<WorkspaceEdit>,
}

impl Backend {
    pub(in crate::server) async fn resolve_action(&self, action: CodeAction) -> Result<CodeAction> {
        // Some editors resolve even an action that came with its edit.
        if action.data.is_none() {
            return Ok(action);
        }
        let edit = self.redeem(Ticket::read(action.data.as_ref())?).await?.edit;
        Ok(CodeAction { edit: Some(edit.ok_or_else(outdated)?), ..action })
    }

    pub(in crate::server) async fn apply_action(&self, params: ExecuteCommandParams) -> Result<()> {
        if params.command != APPLY_ACTION {
            return Err(Error::invalid_params(format!("unknown command {:?}", params.command)));
        }
        let ticket = Ticket::read(params.arguments.first())?;
        if ticket.id.is_none() {
            self.client.show(MessageType::INFO, "There is nothing to merge here.");
        } else if !self.editor().apply_edit {
            return Err(failure("This editor does not let a server apply edits.".into()));
        } else {
            match self.redeem(ticket.clone()).await? {
                Redeemed { title, edit: Some(edit) } => self.apply(title, edit),
                Redeemed { title, edit: None } => self.offer_quotient(title, ticket),
            }
        }
        Ok(())
    }

    /// Does not wait for the editor, which may apply the edit only once the command has returned.
    fn apply(&self, title: String, edit: WorkspaceEdit) {
        let params = ApplyWorkspaceEditParams { label: Some(title.clone()), edit };
        let (reply, client) =
            (self.client.request::<ApplyWorkspaceEdit>(&params), self.client.clone());
        tokio::spawn(async move {
            if reply.await.unwrap_or_default().get("applied") != Some(&Value::Bool(true)) {
                client.show(
                    MessageType::WARNING,
                    format_args!("The editor did not apply “{title}”."),
                );
            }
        });
    }

    /// A lens shows no verdict, so a click alone never applies a merge that is not proved safe.
    fn offer_quotient(&self, title: String, ticket: Ticket) {
        let choice =
            |title: &str| MessageActionItem { title: title.into(), properties: Default::default() };
        let reply = self.client.request::<ShowMessageRequest>(&ShowMessageRequestParams {
            typ: MessageType::WARNING,
            message: format!("No merge here is proved to preserve behavior. {title}?"),
            actions: Some(vec![choice(CONFIRM), choice("Cancel")]),
        });
        let backend = self.clone();
        tokio::spawn(async move {
            if reply.await.unwrap_or_default().get("title").is_some_and(|title| title == CONFIRM) {
                match backend.redeem(Ticket { id: Some(QUOTIENT.into()), ..ticket }).await {
                    Ok(Redeemed { title, edit }) => {
                        edit.into_iter().for_each(|edit| backend.apply(title.clone(), edit))
                    }
                    Err(error) => backend.client.show(MessageType::WARNING, error.message),
                }
            }
        });
    }

    /// Fails unless the model is the ticket's, both before and after the edit is computed.
    async fn redeem(&self, ticket: Ticket) -> Result<Redeemed> {
        let (snapshot, survey) =
            self.with(|state| (state.snapshot(&ticket.uri), state.survey().thorough()));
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

fn find(doc: &Snapshot, ticket: &Ticket, survey: Survey, budget: &Budget) -> Result<Redeemed> {
    let range = doc.text_range(Some(ticket.range));
    let others = if needs_other_files(&doc.file, range) { survey.files() } else { Vec::new() };
    let with_id = |id: &str, budget: &Budget| -> Option<Action<'_>> {
        actions(&doc.file, range, &others, budget).into_iter().find(|action| action.id == id)
    };
    let id = ticket.id.as_deref().unwrap_or_default();
    // Trying the known verdicts first keeps a quick fix from waiting for its neighbors'.
    let action = with_id(id, &only_known(doc.max_states)).or_else(|| with_id(id, budget));
    // A quotient that was offered before its verdict, and is proved by now, goes by the other id.
    let proved = || (id == QUOTIENT).then(|| with_id(MINIMIZE_ARENA, budget))?;
    let Some(action) = action.or_else(proved) else {
        let quotient = with_id(QUOTIENT, budget).filter(|_| id == MINIMIZE_ARENA);
        return Ok(Redeemed { title: quotient.ok_or_else(outdated)?.title, edit: None });
    };
    let edits = action.edits(budget).map_err(failure)?;
    if !has_current_imports(doc) {
        return Err(outdated());
    }
    Ok(Redeemed {
        title: action.title,
        edit: Some(doc.view.workspace_edit([(&**doc.file, edits)])),
    })
}

/// A change on disk takes a moment to be noticed, and an edit cannot wait for that.
fn has_current_imports(doc: &Snapshot) -> bool {
    let mut on_disk = doc
        .file
        .imported_modules()
        .filter(|module| doc.view.directory.buffer(module.path()).is_none());
    on_disk.all(|module| files::read(module.path()).is_ok_and(|file| *module.text() == file.text))
}
