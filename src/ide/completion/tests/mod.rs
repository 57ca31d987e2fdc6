mod closed;
mod contexts;
mod items;
mod order;
mod typing;

use expect_test::{Expect, expect};

use super::menu::MAX_ITEMS;
use super::*;
use crate::analysis::{MemoryFileSystem, Workspace, fixture};
use crate::ide::navigation::testing::workspace_at;
use crate::ide::testing::assert_no_errors;
use crate::syntax::apply_edits;

const RICH: Request = Request { snippets: true, format: Format::Markdown, is_triggered: false };
const PLAIN: Request = Request { snippets: false, format: Format::PlainText, ..RICH };

fn complete(text: &str, request: Request) -> Completions {
    let (files, offset) = workspace_at(text);
    completions(&files[0], offset, &files, request)
}

/// What each item inserts, then its detail and the documentation that the user wrote.
fn check_with(request: Request, text: &str, expected: Expect) {
    let lines = complete(text, request).items.into_iter().map(|item| {
        let is_built_in = matches!(item.kind, CompletionKind::Keyword | CompletionKind::Snippet);
        let notes = item.detail.into_iter().chain(item.documentation.filter(|_| !is_built_in));
        let notes: String = notes.map(|note| format!(" | {note}")).collect();
        format!("{:?} {}{notes}\n", item.kind, item.text.replace('\n', "⏎").replace('\t', "→"))
    });
    expected.assert_eq(&lines.collect::<String>());
}

fn check(text: &str, expected: Expect) {
    check_with(RICH, text, expected);
}

/// One line for each text: the labels that it is offered.
fn check_labels(request: Request, around: &str, texts: &[&str], expected: Expect) {
    let lines = texts.iter().map(|text| {
        let items = complete(&around.replace('@', text), request).items;
        let labels: Vec<_> = items.into_iter().map(|item| item.label).collect();
        format!("{} => [{}]\n", text.replace('\n', "⏎"), labels.join(", "))
    });
    expected.assert_eq(&lines.collect::<String>());
}

/// The main file after the first item is accepted.
fn accepted(text: &str) -> String {
    let (files, offset) = workspace_at(text);
    accept(&files, offset)
}

fn accept(files: &[Arc<File>], offset: TextSize) -> String {
    let Completions { range, mut items, .. } = completions(&files[0], offset, files, PLAIN);
    let Completion { text, import, .. } = items.remove(0);
    let edits: Vec<_> = import.into_iter().chain([TextEdit::replace(range, text)]).collect();
    apply_edits(&files[0].text().to_string(), &edits)
}
