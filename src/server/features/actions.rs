//! Offers code actions in the form that the editor understands.

use lsp_types::*;
use rustc_hash::FxHashSet;
use serde_json::json;
use text_size::TextRange;

use super::action_ref::ActionRef;
use super::assertions::replay_action;
use crate::analysis::{Code, Effort};
use crate::ide::action::{Action, ActionKind};
use crate::ide::code_actions::{actions, needs_other_files};
use crate::server::diagnostics;
use crate::server::snapshot::Snapshot;
use crate::server::state::LazyFiles;

/// How many of the diagnostics that an editor names beside the cursor get their fixes.
const MAX_NAMED_DIAGNOSTICS: usize = 5;

pub(crate) fn code_actions(
    doc: &Snapshot,
    CodeActionParams { range, context, .. }: &CodeActionParams,
    files: &LazyFiles,
    effort: Effort<'_>,
) -> CodeActionResponse {
    let at = |range| {
        let range = doc.text_range(Some(range));
        let others =
            if needs_other_files(&doc.file, range, effort) { files.as_slice() } else { &[] };
        actions(&doc.file, range, others, effort).into_iter().map(move |action| (range, action))
    };
    let is_fix = |(_, action): &(TextRange, Action<'_>)| action.kind == ActionKind::QuickFix;
    let mut found: Vec<_> = at(*range).collect();
    // Neovim names the diagnostics of the cursor's whole line.
    let named = context.diagnostics.iter().take(MAX_NAMED_DIAGNOSTICS).map(|it| it.range);
    if !found.iter().any(is_fix) {
        found.extend(named.clone().flat_map(at).filter(is_fix));
    }
    let mut seen = FxHashSet::default();
    found.retain(|(_, action)| seen.insert(action.id.clone()));
    let only = context.only.as_deref().unwrap_or_default();
    let offers = found.iter().filter_map(|(range, action)| {
        let kind = kinds(action).into_iter().find(|kind| is_wanted(kind, only))?;
        offer(doc, *range, action, kind)
    });
    let ranges = [*range].into_iter().chain(named);
    let replay =
        is_wanted(&CodeActionKind::QUICKFIX, only).then(|| replay_action(doc, ranges, effort));
    offers.chain(replay.flatten()).collect()
}

/// The better first. A reduction that mends a diagnostic still belongs in a menu of refactorings.
fn kinds(action: &Action<'_>) -> Vec<CodeActionKind> {
    let code = action.diagnostic.as_ref().map(|diagnostic| diagnostic.code);
    match (action.kind, code) {
        (ActionKind::Rewrite, _) => vec![CodeActionKind::REFACTOR_REWRITE],
        (ActionKind::QuickFix, Some(Code::Mergeable | Code::RedundantStates)) => {
            vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]
        }
        (ActionKind::QuickFix, _) => vec![CodeActionKind::QUICKFIX],
    }
}

fn is_wanted(kind: &CodeActionKind, only: &[CodeActionKind]) -> bool {
    let includes = |wanted: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(wanted.as_str());
        wanted.as_str().is_empty()
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    only.is_empty() || only.iter().any(includes)
}

fn offer(
    doc: &Snapshot,
    range: TextRange,
    action: &Action<'_>,
    kind: CodeActionKind,
) -> Option<CodeActionOrCommand> {
    let (editor, title) = (doc.view.editor, action.title.clone());
    if editor.apply_edit && !editor.action_literals {
        return Some(ActionRef::new(doc, range, Some(&action.id)).command(title).into());
    }
    let mended = action.diagnostic.as_ref();
    let mut offered = CodeAction {
        title,
        kind: Some(kind),
        diagnostics: mended
            .map(|mended| vec![diagnostics::summary(mended, doc.range(mended.range))]),
        is_preferred: (editor.preferred_actions && action.is_preferred).then_some(true),
        ..Default::default()
    };
    if editor.resolves_edits && doc.revision.is_some() {
        offered.data = Some(json!(ActionRef::new(doc, range, Some(&action.id))));
    } else {
        let edits = action.edits().ok()?;
        offered.edit = Some(doc.view.workspace_edit([(&**doc.file, edits)]).ok()?);
    }
    Some(offered.into())
}
