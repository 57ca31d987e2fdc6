//! Fixes for syntax errors, and the care that other fixes take near them.

use std::ops::Range;

use ropey::{Rope, RopeSlice};

use crate::analysis::{Diagnostic, File};
use crate::ide::action::Action;
use crate::limits::MAX_DIAGNOSTICS;
use crate::syntax::{
    Item, Respelling, Statement, SyntaxError, TextEdit, TextRange, TextSize, Tree,
};

/// The parser proposes the edit. It is preferred if it leaves fewer errors.
pub(super) fn respell<'a>(
    file: &'a File,
    diagnostic: &Diagnostic,
    error: &SyntaxError,
) -> Option<Action<'a>> {
    let Respelling { title, edit } = error.respelling.clone()?;
    let edits = vec![closing_line(file, &edit).unwrap_or(edit)];
    let errors = |tree: &Tree| tree.items().flat_map(Item::errors).take(MAX_DIAGNOSTICS).count();
    let is_preferred = errors(&edited(file, &edits).1) < errors(file.tree());
    Some(Action::quick_fix(diagnostic, title, move || edits.clone()).preferred(is_preferred))
}

/// The brace that closes a body of several lines gets a line of its own.
fn closing_line(file: &File, edit: &TextEdit) -> Option<TextEdit> {
    let item = file.tree().item_at(edit.range.start());
    let (range, line) = (item.range(), file.line_at(edit.range.start()));
    let closes_item = item.is_unclosed() && edit.range.start() == range.end();
    let is_last_on_line = (file.tree().statements_from(range.end()).nth(1))
        .is_none_or(|next| next.range().start() > line.end());
    let is_sound = !item.last_statement()?.is_broken();
    (closes_item && is_sound && is_last_on_line && range.start() < line.start()).then(|| {
        let (line_break, indent) = (file.line_break_at(line.end()), file.indent_at(range.start()));
        TextEdit::insert(line.end(), format!("{line_break}{indent}}}"))
    })
}

/// Whether the same statements are broken after `edits`. A half-typed statement can swallow a new
/// neighbor, or one that comes next to it when the statement between them goes.
pub(super) fn keeps_syntax_errors(file: &File, edits: &[TextEdit]) -> bool {
    fn broken<'a>(text: &'a Rope, tree: &'a Tree) -> impl Iterator<Item = RopeSlice<'a>> {
        let broken = tree.statements().filter(|statement| statement.is_broken());
        broken.map(Statement::range).map(|range| text.byte_slice(Range::<usize>::from(range)))
    }
    let unclosed = |tree: &Tree| tree.items().filter(|item| item.is_unclosed()).count();
    let (text, tree) = edited(file, edits);
    broken(&text, &tree).eq(broken(file.text(), file.tree()))
        && unclosed(&tree) <= unclosed(file.tree())
}

fn edited(file: &File, edits: &[TextEdit]) -> (Rope, Tree) {
    let mut text = file.text().clone();
    for TextEdit { range, text: inserted } in edits.iter().rev() {
        let [start, end] = [range.start(), range.end()].map(|at| text.byte_to_char(at.into()));
        text.remove(start..end);
        text.insert(start, inserted);
    }
    let replaced = edits.iter().map(|edit| edit.range).reduce(TextRange::cover).unwrap_or_default();
    let inserted = text.len_bytes() + usize::from(replaced.len()) - file.text().len_bytes();
    let tree = file.tree().reparse(&text, replaced, TextSize::new(inserted as u32));
    (text, tree)
}
