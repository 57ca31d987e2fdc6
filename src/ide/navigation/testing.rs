//! Shows ranges and edits as lines of source, for snapshots.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{FileEdits, Location};
use crate::analysis::{File, Module, fixture};
use crate::syntax::{TextEdit, TextRange, TextSize, apply_edits};

/// All files of a fixture, and the cursor in the first.
pub(in crate::ide) fn workspace_at(text: &str) -> (Vec<Arc<File>>, TextSize) {
    let (text, offset) = fixture::cursor(text);
    (fixture::files(&text), offset)
}

pub(in crate::ide) fn whole(module: &Module) -> TextRange {
    TextRange::up_to(TextSize::new(module.text().len_bytes() as u32))
}

pub(in crate::ide) fn name_of(module: &Module) -> String {
    module.path().strip_prefix(fixture::path("")).unwrap().display().to_string()
}

/// The lines that have a mark, with each as `«text|label»`.
pub(in crate::ide) fn show_marks(
    module: &Module,
    marks: impl IntoIterator<Item = (TextRange, String)>,
) -> String {
    let mut edits: Vec<_> = (marks.into_iter())
        .map(|(range, label)| {
            let bar = if label.is_empty() || range.is_empty() { "" } else { "|" };
            TextEdit::replace(range, format!("«{}{bar}{label}»", module.slice(range)))
        })
        .collect();
    edits.sort_by_key(|edit| edit.range.start());
    let marked = apply_edits(&module.text().to_string(), &edits);
    marked.lines().filter(|line| line.contains('«')).map(|l| format!("{}\n", l.trim())).collect()
}

pub(super) fn show_locations<'a>(locations: impl IntoIterator<Item = Location<'a>>) -> String {
    let mut by_file = BTreeMap::new();
    for Location { module, range } in locations {
        by_file.entry(name_of(module)).or_insert((module, Vec::new())).1.push(range);
    }
    let mut shown = String::new();
    for (name, (module, ranges)) in by_file {
        let marked = show_marks(module, ranges.into_iter().map(|range| (range, String::new())));
        shown.extend(marked.lines().map(|line| format!("{name}: {line}\n")));
    }
    shown
}

/// The whole new text of each file that changes.
pub(super) fn show_edits(files: &[FileEdits<'_>]) -> String {
    (files.iter())
        .map(|FileEdits { module, edits }| {
            let text = apply_edits(&module.text().to_string(), edits);
            format!("//- {}\n{}\n", name_of(module), text.trim_end().replace('\r', "␍"))
        })
        .collect()
}
