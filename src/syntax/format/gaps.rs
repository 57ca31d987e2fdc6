//! Walks over the gaps between tokens, places the comments in them, and notes what must change.

use std::iter::{Peekable, repeat_n};

use super::INDENT;
use crate::syntax::{Comment, TextEdit, TextRange, TextSize};
use crate::text::{first_line_break, is_line_break, is_space, trailing_line_break};

/// What should stand before a token. After a comment, the token starts a line in any case.
#[derive(Clone, Copy)]
pub(super) enum Gap {
    Nothing,
    Space,
    Line(Line),
}

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub indent: usize,
    pub kind: LineKind,
}

/// What a line starts with, which decides the blank lines and the comments above it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineKind {
    Declaration,
    FirstInBody,
    Sibling,
    EndOfBody,
    EndOfEmptyBody,
    Continuation,
    EndOfList,
    EndOfFile,
}

impl Line {
    fn comment_indent(self) -> usize {
        let closes = [LineKind::EndOfBody, LineKind::EndOfEmptyBody, LineKind::EndOfList];
        self.indent + if closes.contains(&self.kind) { INDENT } else { 0 }
    }

    /// Whether a blank line stands above the line or one of its comments. Those between the
    /// comments and a declaration never change, because they decide what documents it.
    fn has_blank_above(self, had_blank: bool, is_topmost: bool, is_comment: bool) -> bool {
        match self.kind {
            LineKind::Declaration => had_blank || is_topmost,
            LineKind::Sibling => had_blank,
            LineKind::FirstInBody => had_blank && !is_topmost,
            LineKind::EndOfBody | LineKind::EndOfFile => had_blank && is_comment,
            LineKind::EndOfEmptyBody => had_blank && is_comment && !is_topmost,
            LineKind::Continuation | LineKind::EndOfList => false,
        }
    }
}

pub(super) struct Gaps<'a, C: Iterator<Item = Comment>> {
    text: &'a str,
    comments: Peekable<C>,
    /// The end of the last token or comment.
    position: usize,
    /// Where the text starts, behind a byte order mark.
    start: usize,
    follows_broken: bool,
    /// The end of the last line that was asked for its line break, and that line break.
    line_end: Option<(usize, &'static str)>,
    wanted: String,
    edits: Vec<TextEdit>,
}

impl<'a, C: Iterator<Item = Comment>> Gaps<'a, C> {
    pub fn new(text: &'a str, comments: C) -> Self {
        let start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        Gaps {
            text,
            comments: comments.peekable(),
            position: start,
            start,
            follows_broken: false,
            line_end: None,
            wanted: String::new(),
            edits: Vec::new(),
        }
    }

    pub fn has_comment_before(&mut self, offset: TextSize) -> bool {
        self.comments.peek().is_some_and(|comment| comment.range.start() < offset)
    }

    pub fn set_before(&mut self, token: TextRange, gap: Gap) {
        let end = token.start().into();
        match gap {
            Gap::Nothing => self.set(end, ""),
            Gap::Space => self.set(end, " "),
            Gap::Line(line) => {
                let is_empty_body = line.kind == LineKind::EndOfEmptyBody
                    && !self.follows_broken
                    && !self.has_comment_before(token.start());
                let is_topmost = self.place_comments(token.start(), line);
                if is_empty_body {
                    self.set(end, "");
                } else {
                    let blank = |had_blank| line.has_blank_above(had_blank, is_topmost, false);
                    self.start_line(end, line.indent, blank);
                }
            }
        }
        self.advance(token.end().into());
    }

    /// Leaves a statement as it is, with its indentation and the rest of its last line.
    pub fn skip_broken(&mut self, statement: TextRange, line: Line) {
        self.place_comments(statement.start(), line);
        while self.comments.next_if(|comment| comment.range.start() < statement.end()).is_some() {}
        self.position = statement.end().into();
        self.follows_broken = true;
    }

    pub fn finish(mut self) -> Vec<TextEdit> {
        let end = TextRange::empty(TextSize::of(self.text));
        self.set_before(end, Gap::Line(Line { indent: 0, kind: LineKind::EndOfFile }));
        self.edits
    }

    /// A comment stays on its own line, or at the end of one. Returns whether none has its own.
    fn place_comments(&mut self, end: TextSize, line: Line) -> bool {
        let mut is_topmost = true;
        while let Some(Comment { range, .. }) = self.comments.next_if(|c| c.range.start() < end) {
            let start = range.start().into();
            if self.position == self.start
                || self.text[self.position..start].contains(is_line_break)
            {
                let blank = |had_blank| line.has_blank_above(had_blank, is_topmost, true);
                self.start_line(start, line.comment_indent(), blank);
                is_topmost = false;
            } else if !self.follows_broken {
                self.set(start, " ");
            }
            self.advance(start + self.text[range].trim_end_matches(is_space).len());
        }
        is_topmost
    }

    fn advance(&mut self, position: usize) {
        (self.position, self.follows_broken) = (position, false);
    }

    /// Makes a line start at `end`. `blank` says whether to have a blank line, given the old text.
    fn start_line(&mut self, end: usize, indent: usize, blank: impl Fn(bool) -> bool) {
        if self.position == self.start {
            return self.set(end, "");
        }
        let old = &self.text[self.position..end];
        let first = first_line_break(old);
        let second = first.and_then(|(at, first)| first_line_break(&old[at + first.len()..]));
        if self.follows_broken {
            let Some((at, _)) = first else { return };
            self.position += at;
        }
        let first = first.map_or_else(|| self.line_break_of_this_line(), |(_, first)| first);
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.clear();
        wanted += first;
        if blank(second.is_some()) {
            // Side by side, CR and LF would be one line break.
            let second = second.filter(|&(_, second)| (first, second) != ("\r", "\n"));
            wanted += second.map_or(first, |(_, second)| second);
        }
        wanted.extend(repeat_n(' ', indent));
        self.set(end, &wanted);
        self.wanted = wanted;
    }

    /// The last line, which has none, takes that of the line before.
    fn line_break_of_this_line(&mut self) -> &'static str {
        if let Some((_, line_break)) = self.line_end.filter(|&(end, _)| self.position <= end) {
            return line_break;
        }
        let (before, after) = self.text.split_at(self.position);
        let (length, line_break) = first_line_break(after).unwrap_or_else(|| {
            let lines = before.trim_end_matches(|char| !is_line_break(char));
            (after.len(), trailing_line_break(lines).unwrap_or("\n"))
        });
        self.line_end = Some((self.position + length, line_break));
        line_break
    }

    /// Replaces the white space up to `end`, but not what it starts or ends with already.
    fn set(&mut self, end: usize, wanted: &str) {
        let old = &self.text[self.position..end];
        if old == wanted {
            return;
        }
        let splits_line_break = |text: &str, at: usize| {
            text.as_bytes()[..at].ends_with(b"\r") && text.as_bytes()[at..].starts_with(b"\n")
        };
        let mut prefix = old.bytes().zip(wanted.bytes()).take_while(|(a, b)| a == b).count();
        prefix -= usize::from(splits_line_break(old, prefix) || splits_line_break(wanted, prefix));
        let (old, wanted) = (&old[prefix..], &wanted[prefix..]);
        let ends = old.bytes().rev().zip(wanted.bytes().rev());
        let mut suffix = ends.take_while(|(a, b)| a == b).count();
        suffix -= usize::from([old, wanted].iter().any(|t| splits_line_break(t, t.len() - suffix)));
        let [start, end] = [self.position + prefix, end - suffix].map(|at| (at as u32).into());
        let text = &wanted[..wanted.len() - suffix];
        self.edits.push(TextEdit::replace(TextRange::new(start, end), text));
    }
}
