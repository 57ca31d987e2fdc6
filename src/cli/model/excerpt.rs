//! A diagnostic with the source around it, short whatever the length of the line.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde::Serialize;

use crate::analysis::{Diagnostic, File, Module, Severity};
use crate::cli::input;
use crate::syntax::{TextRange, TextSize};
use crate::text::{visible, visible_line};

// The most characters that an excerpt takes from a line.
const BEFORE: usize = 200;
const MARKED: usize = 80;
const AFTER: usize = 80;

/// A diagnostic for programs.
#[derive(Serialize)]
pub(crate) struct Entry {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub severity: &'static str,
    pub code: &'static str,
    pub message: String,
}

impl Entry {
    pub fn new(module: &Module, file: String, diagnostic: &Diagnostic) -> Entry {
        let (line, column) = position(module, diagnostic.range.start());
        let (severity, code) = (diagnostic.severity.as_str(), diagnostic.code.as_str());
        Entry { file, line, column, severity, code, message: diagnostic.message.clone() }
    }
}

/// With colors. The diagnostic lies in `home`, which is `file` or one that it imports, and which
/// the user knows as `name`.
pub(crate) fn render(file: &File, home: &Module, name: &str, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(&diagnostic.message).id(diagnostic.code.as_str());
    let mut groups = vec![located(Group::with_title(title), home, name, diagnostic.range)];
    if let Some(related) = &diagnostic.related {
        let note = Group::with_title(Level::NOTE.secondary_title(related.message));
        let is_meant = |module: &&Module| Some(module.path()) == related.path.as_deref();
        groups.push(match file.imported_modules().find(is_meant) {
            Some(module) => located(note, module, &relative_name(module.path()), related.range),
            None => located(note, file, name, related.range),
        });
    }
    Renderer::styled().render(&groups) + "\n\n"
}

/// The line and the column, in characters, both counted from 1.
fn position(module: &Module, offset: TextSize) -> (usize, usize) {
    let text = module.text();
    let line = text.byte_to_line(offset.into());
    (line + 1, text.byte_to_char(offset.into()) - text.line_to_char(line) + 1)
}

/// The name of an imported file, which the user never typed.
pub(crate) fn relative_name(path: &Path) -> String {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    input::name(path.strip_prefix(here).unwrap_or(path))
}

fn located<'a>(group: Group<'a>, module: &Module, name: &str, range: TextRange) -> Group<'a> {
    let (line, column) = position(module, range.start());
    let (source, mark) = first_line(module, range);
    let name = visible(name).into_owned();
    let keeps_column = source[..mark.start].chars().count() + 1 == column;
    let snippet =
        Snippet::source(source).line_start(line).annotation(AnnotationKind::Primary.span(mark));
    // The renderer counts the column in what it is shown, which may be cut or escaped.
    if keeps_column {
        group.element(snippet.path(name))
    } else {
        group.element(Origin::path(name).line(line).char_column(column)).element(snippet)
    }
}

/// The line on which `range` starts, cut and made harmless, and where the range is in it.
fn first_line(module: &Module, range: TextRange) -> (String, Range<usize>) {
    let text = module.text();
    let line = module.line_at(range.start());
    let [line_start, line_end] = [line.start(), line.end()].map(|at| text.byte_to_char(at.into()));
    let start = text.byte_to_char(range.start().into()).min(line_end);
    let whole_end = text.byte_to_char(range.end().into()).clamp(start, line_end);
    let end = whole_end.min(start + MARKED);
    let shown_start = start.saturating_sub(BEFORE).max(line_start);
    let shown_end = if end < whole_end { end } else { line_end.min(end + AFTER) };

    let part = |from, to| visible_line(&Cow::from(text.slice(from..to)));
    let mut source = if shown_start > line_start { "…".to_owned() } else { String::new() };
    source += &part(shown_start, start);
    let mark_start = source.len();
    source += &part(start, end);
    let mark = mark_start..source.len();
    source += &part(end, shown_end);
    if shown_end < line_end {
        source.push('…');
    }
    (source, mark)
}
