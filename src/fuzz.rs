//! What the targets in `fuzz/` check. Each function takes any bytes, and panics on a fault.

mod features;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use clap::ValueEnum;
use ropey::Rope;

use crate::analysis::{File, Stage, Workspace};
use crate::formats::{self, FileFormat, ImportOptions, Imported, Kind, UniqueNames};
use crate::syntax::{TextEdit, TextRange, TextSize, Tree, apply_edits, format};

/// Parts a text from the changes to it. No UTF-8 holds this byte.
const SEPARATOR: u8 = 0xff;

/// More would slow each run, and reach nothing new.
const MAX_CHANGES: usize = 4;

/// A buffer without a folder, so that no import reaches the disk.
const BUFFER: &str = "fuzzed.arena";

/// A text and changes to it: reparsing after each gives the tree of a fresh parse.
pub fn reparse(data: &[u8]) {
    let (mut text, changes) = text_and_changes(data);
    let mut tree = Tree::parse(&text);
    for change in changes {
        let edit = decode_change(change, &text);
        text = apply_edits(&text, std::slice::from_ref(&edit));
        tree = tree.reparse(&Rope::from_str(&text), edit.range, TextSize::of(&edit.text));
        assert_eq!(tree.describe(&text), Tree::parse(&text).describe(&text), "{text:?}");
    }
}

/// A text: formatting keeps its promises, and changes no diagnostic and no documentation.
pub fn format(data: &[u8]) {
    let meaning = |text: &str| {
        let file = analyse(text);
        let statements = file.tree().statements().filter(|s| !s.is_close());
        let documentation: Vec<_> =
            statements.map(|statement| file.documentation(statement.range().start())).collect();
        let diagnostics = file.diagnostics(Stage::Checks).into_iter();
        (documentation, diagnostics.map(|diagnostic| diagnostic.message).collect::<Vec<_>>())
    };
    let text = String::from_utf8_lossy(data);
    assert_eq!(meaning(&format::laws::check(&text)), meaning(&text), "{text:?}");
}

/// A text and changes to it: the analysis that follows them equals a fresh one, and every editor
/// feature gives a sound answer where the last one was made.
pub fn model(data: &[u8]) {
    let (mut text, changes) = text_and_changes(data);
    let (mut workspace, path) = (Workspace::default(), Path::new(BUFFER));
    workspace.open(path, &text);
    let mut cursor = TextSize::new(text.floor_char_boundary(text.len() / 2) as u32);
    for change in changes {
        // Fills the caches that the change must not leave stale.
        workspace.file(path).expect("the buffer is open").diagnostics(Stage::Classes);
        let edit = decode_change(change, &text);
        workspace.edit(path, edit.range, &edit.text);
        cursor = edit.range.start();
        text = apply_edits(&text, &[edit]);
    }
    let file = workspace.file(path).expect("the buffer is open");
    let fresh = analyse(&text).diagnostics(Stage::Classes);
    assert_eq!(file.diagnostics(Stage::Classes), fresh, "{text:?}");
    features::check(&file, &text, cursor);
}

/// An Aldebaran file: it is refused, or it survives writing, reducing and importing.
pub fn aut(data: &[u8]) {
    /// A header can claim many states, and an import writes a line for each.
    const MAX_IMPORTED_STATES: usize = 1_000;
    let text = String::from_utf8_lossy(data);
    let streamed = formats::aut::read_stream(text.as_bytes(), text.len());
    let read = formats::aut::read(&text).ok();
    assert!(streamed.is_none() || streamed == read, "{text:?}");
    let Some(lts) = read else { return };
    let mut written = Vec::new();
    formats::aut::write(&lts, &mut written).expect("memory takes any bytes");
    let reread = formats::aut::read(&String::from_utf8_lossy(&written)).ok();
    assert_eq!(reread.as_ref(), Some(&lts), "{text:?}");

    if lts.state_count <= MAX_IMPORTED_STATES {
        check_import(&text, FileFormat::Aut, &ImportOptions::default());
    }
    let minimum = lts.minimize();
    assert_eq!(minimum.clone().minimize().state_count, minimum.state_count, "{text:?}");
}

/// A DOT file: it is refused, or it gives a model without errors, with and without flags.
pub fn dot(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    check_import(&text, FileFormat::Dot, &ImportOptions::default());
    let kinds = Kind::value_variants();
    let kind = Some(kinds[data.len() % kinds.len()]);
    check_import(
        &text,
        FileFormat::Dot,
        &ImportOptions { kind, split_labels: true, ..Default::default() },
    );
}

/// A Boolean network: it is refused, or it gives a model without errors.
pub fn bnet(data: &[u8]) {
    check_network(data, FileFormat::Bnet);
}

/// Likewise for BooleanNet's rules.
pub fn booleannet(data: &[u8]) {
    check_network(data, FileFormat::BooleanNet);
}

/// Likewise for AEON's.
pub fn aeon(data: &[u8]) {
    check_network(data, FileFormat::Aeon);
}

/// Likewise for SBML.
pub fn sbml(data: &[u8]) {
    check_network(data, FileFormat::Sbml);
}

/// Likewise for a table of regulation, as CSV and as SIF.
pub fn table(data: &[u8]) {
    check_network(data, FileFormat::Table);
    check_network(data, FileFormat::Sif);
}

fn check_network(data: &[u8], source_format: FileFormat) {
    let text = String::from_utf8_lossy(data);
    std::hint::black_box(FileFormat::of("", &text, &ImportOptions::default()));
    check_import(&text, source_format, &ImportOptions::default());
}

fn check_import(source: &str, source_format: FileFormat, options: &ImportOptions) {
    let lines = 1..=Rope::from_str(source).len_lines();
    let check_line = |line: Option<usize>| {
        assert!(line.is_none_or(|line| lines.contains(&line)), "{source:?}");
    };
    match source_format.import(source, "M", &mut UniqueNames::default(), options) {
        Ok(Imported { declarations: model, notes }) => {
            assert_eq!(analyse(&model).diagnostics(Stage::Errors), [], "{source:?}\n{model}");
            assert_eq!(format::formatted(&model), model, "{source:?}");
            notes.iter().for_each(|note| check_line(note.line));
        }
        Err(error) => check_line(error.line),
    }
}

fn analyse(text: &str) -> Arc<File> {
    let mut workspace = Workspace::default();
    workspace.open(Path::new(BUFFER), text);
    workspace.file(Path::new(BUFFER)).expect("the buffer is open")
}

fn text_and_changes(data: &[u8]) -> (String, impl Iterator<Item = &[u8]>) {
    let mut parts = data.split(|&byte| byte == SEPARATOR);
    (
        String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned(),
        parts.take(MAX_CHANGES),
    )
}

/// Two bytes say where, one says how much to remove, and the rest are inserted.
fn decode_change(change: &[u8], text: &str) -> TextEdit {
    let byte = |index: usize| usize::from(change.get(index).copied().unwrap_or_default());
    let start = text.floor_char_boundary((byte(0) + byte(1) * 255) % (text.len() + 1));
    let end = text.floor_char_boundary(start + byte(2) % 32);
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    TextEdit::replace(range, String::from_utf8_lossy(change.get(3..).unwrap_or_default()))
}
