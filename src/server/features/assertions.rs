//! The way from a failing assertion to its run, for clients that can show one.

use lsp_types::*;
use serde_json::json;
use text_size::TextRange;

use crate::analysis::Effort;
use crate::ide::decorations::{Check, MarkedAssertion, marked_assertions};
use crate::server::editor::capabilities::SHOW_RUN;
use crate::server::snapshot::Snapshot;

const TITLE: &str = "Replay the run";

pub(super) fn marked<'a>(
    doc: &'a Snapshot,
    range: TextRange,
    effort: Effort<'_>,
) -> Vec<MarkedAssertion<'a>> {
    marked_assertions(&doc.file, range, &doc.last_statuses, effort)
}

/// The client's own command, which goes on to ask `arena/run`.
pub(super) fn replay(doc: &Snapshot, assertion: &MarkedAssertion<'_>) -> Option<Command> {
    (doc.view.editor.shows_runs && assertion.fails()).then(|| {
        let position = doc.positions.position(assertion.decl.range().start());
        let at = json!({ "textDocument": { "uri": doc.uri }, "position": position });
        Command::new(TITLE.into(), SHOW_RUN.into(), Some(vec![at]))
    })
}

/// For the first failing assertion that one of the `ranges` touches.
pub(super) fn replay_action(
    doc: &Snapshot,
    ranges: impl Iterator<Item = Range>,
    effort: Effort<'_>,
) -> Option<CodeActionOrCommand> {
    let ranges = ranges.filter(|_| doc.view.editor.shows_runs);
    let touched = ranges.flat_map(|range| marked(doc, doc.text_range(Some(range)), effort));
    let mut checkable = touched.filter(|assertion| assertion.check != Check::Impossible);
    let command = checkable.find_map(|assertion| replay(doc, &assertion))?;
    if !doc.view.editor.action_literals {
        return Some(command.into());
    }
    let (kind, command) = (Some(CodeActionKind::QUICKFIX), Some(command));
    Some(CodeAction { title: TITLE.into(), kind, command, ..Default::default() }.into())
}
