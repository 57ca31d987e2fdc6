//! Line breaks: LF, CRLF and CR, and nothing else.

use super::is_space;

/// The longest first, so that the first that matches is whole.
const LINE_BREAKS: [&str; 3] = ["\r\n", "\n", "\r"];

pub(crate) fn is_line_break(char: char) -> bool {
    char == '\n' || char == '\r'
}

/// White space within a line.
pub(crate) fn is_blank(char: char) -> bool {
    is_space(char) && !is_line_break(char)
}

pub(crate) fn leading_line_break(text: &str) -> Option<&'static str> {
    LINE_BREAKS.into_iter().find(|line_break| text.starts_with(line_break))
}

pub(crate) fn trailing_line_break(text: &str) -> Option<&'static str> {
    LINE_BREAKS.into_iter().find(|line_break| text.ends_with(line_break))
}

/// With its offset.
pub(crate) fn first_line_break(text: &str) -> Option<(usize, &'static str)> {
    let at = text.bytes().position(|byte| is_line_break(byte.into()))?;
    Some((at, leading_line_break(&text[at..])?))
}

/// The line, counted from 1, on which `before` ends.
pub(crate) fn line_after(before: &[u8]) -> usize {
    let ends_line = |&at: &usize| before[at] == b'\n' || before.get(at + 1) != Some(&b'\n');
    1 + memchr::memchr2_iter(b'\n', b'\r', before).filter(ends_line).count()
}
