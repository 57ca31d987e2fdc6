//! Asks every editor feature, and checks what any answer must satisfy.

use std::hint::black_box;
use std::sync::Arc;

use super::analyse;
use crate::analysis::{Code, File, Stage};
use crate::behavior::Budget;
use crate::ide::markup::Format;
use crate::ide::{code_actions, completion, decorations, diagram, hover, navigation};
use crate::syntax::{TextEdit, TextRange, TextSize, apply_edits};

/// Small, so that the time goes into many inputs and not into one verdict.
const MAX_STATES: usize = 200;

pub(super) fn check(file: &Arc<File>, text: &str, cursor: TextSize) {
    let (files, budget) = (std::slice::from_ref(file), Budget::new(MAX_STATES));
    let diagnostics = file.diagnostics(Stage::Verdicts((&budget).into()));
    for diagnostic in &diagnostics {
        assert!(text.get(std::ops::Range::<usize>::from(diagnostic.range)).is_some(), "{text:?}");
        assert!(!diagnostic.message.contains(char::is_control), "{text:?}");
    }
    black_box((navigation::document_symbols(file), navigation::folds(file)));
    black_box((navigation::import_links(file), navigation::workspace_symbols(files, "a")));
    let whole = TextRange::up_to(TextSize::of(text));
    black_box((decorations::inlay_hints(file, whole), decorations::code_lenses(file, &budget)));
    let tokens = decorations::semantic_tokens(file, whole).map(|token| token.range);
    assert!(tokens.is_sorted_by(|a, b| a.end() <= b.start()), "{text:?}");

    let chosen = diagnostics.get(usize::from(cursor) % diagnostics.len().max(1));
    for offset in [cursor].into_iter().chain(chosen.map(|diagnostic| diagnostic.range.start())) {
        read_at(file, offset, &budget);
        for action in code_actions::actions(file, TextRange::empty(offset), files, &budget) {
            let respells = action.diagnostic.as_ref().is_some_and(|d| d.code == Code::Syntax);
            if let Some(edits) = action.edits().ok().filter(|_| !respells) {
                check_edits(file, text, &edits, &action.title);
            }
        }
        // One name needs quotes everywhere, and the other only in guards and formulas.
        for name in ["new name", "and"] {
            for renamed in navigation::rename(file, offset, name, files).iter().flatten() {
                check_edits(file, text, &renamed.edits, "rename");
            }
        }
    }
}

fn read_at(file: &Arc<File>, offset: TextSize, budget: &Budget) {
    let files = std::slice::from_ref(file);
    black_box(hover::hover(file, offset, Format::Markdown, budget));
    black_box(navigation::definition(file, offset, files));
    black_box(navigation::type_definition(file, offset));
    black_box(navigation::references(file, offset, files, true));
    black_box(navigation::highlights(file, offset));
    black_box(navigation::call_item(file, offset));
    black_box([false, true].map(|quotient| diagram::diagram(file, offset, None, quotient).is_ok()));
    black_box(completion::signature_help(file, offset, Format::Markdown));
    let request =
        completion::Request { snippets: true, format: Format::Markdown, is_triggered: false };
    let replaced = completion::completions(file, offset, files, request).range;
    assert!(replaced.contains_inclusive(offset), "{:?}", file.text());
    let ranges = navigation::selection_ranges(file, offset);
    assert!(ranges.is_sorted_by(|inner, outer| outer.contains_range(*inner)), "{ranges:?}");
}

/// They apply, keep every comment, and bring no error into a file that has none.
fn check_edits(file: &File, text: &str, edits: &[TextEdit], title: &str) {
    let edited = apply_edits(text, edits);
    let after = analyse(&edited);
    let mut kept = after.tree().comments().map(|comment| &edited[comment.range]);
    for comment in file.tree().comments().map(|comment| &text[comment.range]) {
        assert!(kept.any(|new| new == comment), "{title}: {text:?}\n{edited:?}");
    }
    if file.diagnostics(Stage::Errors).is_empty() {
        assert_eq!(after.diagnostics(Stage::Errors), [], "{title}: {text:?}\n{edited:?}");
    }
}
