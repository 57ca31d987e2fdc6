//! The lines of a module's text.

use super::Module;
use crate::syntax::{CommentKind, TextRange, TextSize};
use crate::text::is_space;

impl Module {
    /// The line that holds `offset`, without its line break.
    pub fn line_at(&self, offset: TextSize) -> TextRange {
        let text = self.text();
        let index = text.byte_to_line(offset.into());
        let (start, line) = (text.line_to_byte(index), text.line(index));
        let backwards = line.bytes_at(line.len_bytes()).reversed();
        let length =
            line.len_bytes() - backwards.take_while(|b| matches!(b, b'\r' | b'\n')).count();
        TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32))
    }

    /// The white space that the line of `offset` starts with.
    pub fn indent_at(&self, offset: TextSize) -> String {
        let line = self.text().line(self.text().byte_to_line(offset.into()));
        line.chars().take_while(|char| matches!(char, ' ' | '\t' | '\u{a0}')).collect()
    }

    /// The line break for new text near `offset`: that of its line, or else of the line before.
    pub fn line_break_at(&self, offset: TextSize) -> &'static str {
        let text = self.text();
        let lines_before_last = text.len_lines() - 1;
        if lines_before_last == 0 {
            return "\n";
        }
        let index = text.byte_to_line(offset.into()).min(lines_before_last - 1);
        let end = text.line_to_byte(index + 1);
        match (end.checked_sub(2).map(|at| text.byte(at)), text.byte(end - 1)) {
            (_, b'\r') => "\r",
            (Some(b'\r'), _) => "\r\n",
            _ => "\n",
        }
    }

    /// The `///` lines above the statement that holds `offset`, without their markers. A blank
    /// line ends them, which lets an edit remove a declaration and keep its comments.
    pub fn documentation(&self, offset: TextSize) -> Option<String> {
        let (statement, _) = self.tree().token_at(offset)?;
        let line_of = |offset: TextSize| self.text().byte_to_line(offset.into());
        let lines_above = (0..line_of(statement.range().start())).rev();
        let mut lines: Vec<String> = (statement.leading_comments().rev().zip(lines_above))
            .take_while(|(comment, line)| {
                let start = comment.range.start();
                let before = TextRange::new(self.line_at(start).start(), start);
                line_of(start) == *line && self.slice(before).chars().all(is_space)
            })
            .filter(|(comment, _)| comment.kind == CommentKind::Doc)
            .map(|(comment, _)| {
                self.slice(comment.range)["///".len()..].trim_matches(is_space).to_owned()
            })
            .collect();
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}
