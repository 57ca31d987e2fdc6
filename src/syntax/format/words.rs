//! The tokens of one statement, as the formatter measures them.

use unicode_width::UnicodeWidthStr;

use crate::syntax::{TextRange, Token};
use crate::text::is_line_break;

/// What becomes of the line breaks that the statement has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breaks {
    Free,
    /// More may come. Its comments then stay with the names that they are about.
    Kept,
    /// None comes or goes, since the parser would read the error after it differently.
    Frozen,
}

#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub breaks: Breaks,
}

impl Words<'_> {
    pub fn keeps_break_before(&self, index: usize) -> bool {
        let gap =
            TextRange::new(self.tokens[index - 1].range.end(), self.tokens[index].range.start());
        self.breaks != Breaks::Free && self.text[gap].contains(is_line_break)
    }

    pub fn width(&self, index: usize) -> usize {
        let word = &self.text[self.tokens[index].range];
        if word.is_ascii() { word.len() } else { word.width() }
    }
}
