//! The formatter. It changes nothing but the white space between tokens and comments, one gap at a
//! time, and each of its edits is safe without the others.
//!
//! Line breaks steer error recovery, so around a broken statement none is added or removed.

mod formula;
mod gaps;
#[cfg(any(test, fuzzing))]
pub(crate) mod laws;
#[cfg(test)]
mod tests;
mod words;
mod wrap;

use super::{Statement, StatementKind, TextEdit, TextRange, Token, Tree, apply_edits};
use crate::limits::MAX_FILE_BYTES;
use crate::text::Name;
use gaps::{Gap, Gaps, Line, LineKind};
use words::{Breaks, Words};

const INDENT: usize = 2;
const MAX_WIDTH: usize = 100;

/// The edits that format `text`, whose tree is `tree`. There are none if it is formatted.
pub(crate) fn edits(text: &str, tree: &Tree) -> Vec<TextEdit> {
    // Such a text has an empty tree, and would pass for white space.
    if text.len() > MAX_FILE_BYTES {
        return Vec::new();
    }
    let mut gaps = Gaps::new(text, tree.comments());
    let mut statements = (tree.items())
        .flat_map(|item| item.statements().enumerate().map(|(index, s)| (s, index > 0)))
        .peekable();
    let mut previous = None;
    let mut tokens = Vec::new();
    while let Some((statement, is_in_body)) = statements.next() {
        let line = line_of(statement, previous, is_in_body);
        previous = Some(statement.kind());
        if statement.is_broken() {
            gaps.skip_broken(statement.range(), line);
            continue;
        }
        tokens.clear();
        tokens.extend(statement.tokens());
        gaps.set_before(tokens[0].range, Gap::Line(line));
        let breaks = if statements.peek().is_some_and(|(next, _)| next.is_broken()) {
            Breaks::Frozen
        } else if gaps.has_comment_before(statement.range().end()) {
            Breaks::Kept
        } else {
            Breaks::Free
        };
        let (words, tail) = (Words { text, tokens: &tokens, breaks }, tail_start(&tokens));
        let column =
            wrap::lay_out(&mut gaps, &Words { tokens: &tokens[..tail], ..words }, line.indent);
        if tail < tokens.len() {
            formula::lay_out(&mut gaps, &words, tail, line.indent, column);
        }
    }
    gaps.finish()
}

/// Those of the [`edits`] that lie in `range` or in a statement that it cuts.
pub(crate) fn edits_in(text: &str, tree: &Tree, range: TextRange) -> Vec<TextEdit> {
    let whole = (tree.statements_from(range.start()).map(Statement::range))
        .take_while(|statement| statement.start() < range.end())
        .fold(range, TextRange::cover);
    let mut edits = edits(text, tree);
    // A selection of whole lines ends where the next line's indentation starts.
    let ends_text = usize::from(whole.end()) >= text.len();
    edits.retain(|TextEdit { range, .. }| {
        whole.start() <= range.end() && (range.start() < whole.end() || ends_text)
    });
    edits
}

pub(crate) fn formatted(text: &str) -> String {
    apply_edits(text, &edits(text, &Tree::parse(text)))
}

/// The index of `when` or `starts`, or of the formula after `assert`, or else the end.
fn tail_start(tokens: &[Token]) -> usize {
    let starts_tail = |token: &Token| {
        token.is_keyword() && matches!(token.name, Name::WHEN | Name::STARTS | Name::ASSERT)
    };
    tokens.iter().position(starts_tail).map_or(tokens.len(), |keyword| keyword.max(1))
}

fn line_of(statement: Statement<'_>, previous: Option<StatementKind>, is_in_body: bool) -> Line {
    use StatementKind::{ArenaHeader, Close, Import, MachineHeader};
    let follows_header = matches!(previous, Some(MachineHeader | ArenaHeader));
    let (indent, kind) = match statement.kind() {
        Close if follows_header => (0, LineKind::EndOfEmptyBody),
        Close => (0, LineKind::EndOfBody),
        _ if is_in_body && follows_header => (INDENT, LineKind::FirstInBody),
        _ if is_in_body => (INDENT, LineKind::Sibling),
        Import if previous == Some(Import) => (0, LineKind::Sibling),
        _ => (0, LineKind::Declaration),
    };
    Line { indent, kind }
}
