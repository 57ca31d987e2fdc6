//! What must hold of formatting any text, for tests and fuzzing.

use super::{edits, formatted};
use crate::syntax::{Item, TextEdit, Tree, apply_edits};
use crate::text::is_space;

/// Returns the formatted text.
///
/// # Panics
/// If the formatter breaks one of its promises on `text`.
pub(crate) fn check(text: &str) -> String {
    let edits = edits(text, &Tree::parse(text));
    for TextEdit { range, text: inserted } in &edits {
        assert!(text[*range].chars().chain(inserted.chars()).all(is_space), "{text:?}");
        assert_ne!(&text[*range], inserted, "{text:?}");
        for at in [range.start(), range.end()] {
            let (before, after) = text.split_at(at.into());
            assert!(!(before.ends_with('\r') && after.starts_with('\n')), "{text:?}");
        }
    }
    let (result, meaning) = (apply_edits(text, &edits), content(text));
    assert_eq!(content(&result), meaning, "{text:?}");
    assert_eq!(formatted(&result), result, "not idempotent on {text:?}");

    // Formatting a range applies only some of the edits.
    for first in 0..2 {
        let some: Vec<TextEdit> = edits.iter().skip(first).step_by(2).cloned().collect();
        assert_eq!(content(&apply_edits(text, &some)), meaning, "{text:?}");
    }

    let before = line_breaks(text);
    let is_old = |line_break| before.contains(line_break) || before.is_empty();
    assert!(line_breaks(&result).iter().all(is_old), "a new kind of line end in {text:?}");
    result
}

/// The tree without its positions, and with the whole text of broken statements.
fn content(text: &str) -> Vec<String> {
    let tree = Tree::parse(text);
    let statements = tree.statements().map(|statement| {
        let tokens: Vec<_> = statement.tokens().map(|t| (t.role, &text[t.range])).collect();
        let broken = statement.is_broken().then(|| &text[statement.range()]);
        let comments = statement.leading_comments().count();
        format!("{comments} {:?} {tokens:?} {broken:?}", statement.kind())
    });
    let comments = tree.comments().map(|comment| {
        let before = text[..comment.range.start().into()].rsplit(['\n', '\r']).next();
        let has_own_line = before.is_some_and(|before| before.chars().all(is_space));
        format!("{has_own_line} {}", text[comment.range].trim_end_matches(is_space))
    });
    let items = tree.items().map(|item| format!("{:?} {}", item.kind(), item.statements().count()));
    let errors = tree.items().flat_map(Item::errors).map(|error| error.message);
    statements.chain(comments).chain(items).chain(errors).collect()
}

fn line_breaks(text: &str) -> Vec<&'static str> {
    let without_pairs = text.replace("\r\n", "");
    let is_used = |end: &&str| if *end == "\r\n" { text } else { &without_pairs }.contains(end);
    ["\r\n", "\n", "\r"].into_iter().filter(is_used).collect()
}
