//! Where new statements and declarations go, with the indentation and line ends around them.

use crate::analysis::Module;
use crate::syntax::{Item, Statement, TextEdit, TextRange, TextSize};
use crate::text::{is_blank, is_line_break};

/// Adds a statement: on a line of its own if `anchor` ends its line, else right behind it.
/// After a header, it becomes the first of the body.
pub(in crate::ide) fn after_statement(
    module: &Module,
    anchor: Statement<'_>,
    statement: &str,
) -> TextEdit {
    let end = anchor.range().end();
    if !ends_line(module, end) {
        return TextEdit::insert(end, format!("  {statement}"));
    }
    let indent = if anchor.is_header() {
        body_indent(module, anchor)
    } else {
        module.indent_at(anchor.range().start())
    };
    line_after(module, end, indent + statement)
}

/// Adds `lines` and a blank one above `item` and the comments that touch it.
pub(in crate::ide) fn above_item(
    module: &Module,
    item: Item<'_>,
    lines: impl IntoIterator<Item = String>,
) -> TextEdit {
    let line_of = |offset: TextSize| module.text().byte_to_line(offset.into());
    let mut start = item.range().start();
    for comment in item.header().into_iter().flat_map(Statement::leading_comments).rev() {
        let at = comment.range.start();
        if line_of(at) + 1 < line_of(start) || line_start_before(module, at).is_none() {
            break;
        }
        start = at;
    }
    let line_break = module.line_break_at(start);
    let text = lines.into_iter().map(|line| line + line_break).collect::<String>() + line_break;
    match line_start_before(module, start) {
        Some(line_start) => TextEdit::insert(line_start, text),
        None => {
            let spaces = TextRange::new(spaces_before(module, start).0, start);
            TextEdit::replace(spaces, format!("{line_break}{line_break}{text}"))
        }
    }
}

/// Adds `line` below the one that holds `offset`.
pub(super) fn line_after(module: &Module, offset: TextSize, line: String) -> TextEdit {
    let (line_end, line_break) = (module.line_at(offset).end(), module.line_break_at(offset));
    if usize::from(line_end) == module.text().len_bytes() {
        TextEdit::insert(line_end, format!("{line_break}{line}"))
    } else {
        TextEdit::insert(line_end + TextSize::of(line_break), line + line_break)
    }
}

/// That of the first statement after `header`, or else two spaces more than its own.
pub(super) fn body_indent(module: &Module, header: Statement<'_>) -> String {
    let first = module.tree().item_at(header.range().end()).body().next();
    match first.map(|first| first.range().start()) {
        Some(start) if line_start_before(module, start).is_some() => module.indent_at(start),
        _ => module.indent_at(header.range().start()) + "  ",
    }
}

/// Whether at most a comment follows on the line.
pub(super) fn ends_line(module: &Module, offset: TextSize) -> bool {
    let text = module.text();
    let mut rest = text.chars_at(text.byte_to_char(offset.into())).skip_while(|&c| is_blank(c));
    match rest.next() {
        Some('/') => rest.next() == Some('/'),
        next => next.is_none_or(|char| is_line_break(char) || char == '#'),
    }
}

/// Where the line starts, if only its indentation stands before `offset`.
pub(super) fn line_start_before(module: &Module, offset: TextSize) -> Option<TextSize> {
    let (start, previous) = spaces_before(module, offset);
    previous.is_none_or(is_line_break).then_some(start)
}

/// Where they start, and the character before them. A byte order mark counts as neither.
fn spaces_before(module: &Module, offset: TextSize) -> (TextSize, Option<char>) {
    let text = module.text();
    let mut start = offset;
    for char in text.chars_at(text.byte_to_char(offset.into())).reversed() {
        if !is_blank(char) {
            return (start, Some(char));
        } else if char != '\u{feff}' || start > TextSize::of(char) {
            start -= TextSize::of(char);
        }
    }
    (start, None)
}
