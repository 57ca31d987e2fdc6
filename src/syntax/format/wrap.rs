//! Spaces and line breaks inside one statement, up to any guard, formula or `starts`.
//!
//! A line that is too long breaks after a comma, or before the arrow of a link. A list in brackets
//! that does not fit moves to lines of its own, and one that ends with a comma gets a line for
//! each member.

use super::gaps::{Gap, Gaps, Line, LineKind};
use super::words::{Breaks, Words};
use super::{INDENT, MAX_WIDTH};
use crate::syntax::{Comment, Role};

/// Sets the gaps behind the first of `words`, which have no error. Returns the column of their end.
pub(super) fn lay_out(
    gaps: &mut Gaps<'_, impl Iterator<Item = Comment>>,
    words: &Words<'_>,
    indent: usize,
) -> usize {
    let Words { tokens, breaks, .. } = *words;
    let brackets = words.brackets();
    let (mut column, mut line_indent) = (indent + words.width(0), indent);
    let mut block = None;
    for (index, token) in tokens.iter().enumerate().skip(1) {
        let is_first_member = brackets.is_some_and(|(open, _)| index == open + 1);
        if let Some((open, close)) = brackets.filter(|_| is_first_member) {
            block = words.block(open, close, column, line_indent);
        }
        let follows_comma = tokens[index - 1].role == Role::Comma;
        let overflows = |end| column + words.span(index, end) > MAX_WIDTH;
        let continuation = Line { indent: indent + INDENT, kind: LineKind::Continuation };
        let (line, is_wanted) = match (brackets, &block) {
            (Some((_, close)), Some(block)) if index == close => {
                (Line { indent: block.indent, kind: LineKind::EndOfList }, true)
            }
            (Some((_, close)), Some(block)) if index < close => (
                Line { indent: block.indent + INDENT, ..continuation },
                is_first_member
                    || follows_comma
                        && (block.has_line_for_each || overflows(words.next_break(index, close))),
            ),
            (Some((open, _)), _) if index > open => (continuation, false),
            _ => {
                let end = || words.next_break(index, brackets.map_or(tokens.len(), |(at, _)| at));
                let overflows = || match end() {
                    end if brackets.is_some_and(|(open, _)| end == open) => overflows(tokens.len()),
                    end => overflows(end),
                };
                let is_link_arrow = words.is_link_arrow(index);
                let has_wrapped_sources = is_link_arrow && line_indent > indent;
                (
                    continuation,
                    has_wrapped_sources || (follows_comma || is_link_arrow) && overflows(),
                )
            }
        };
        let gap = if words.keeps_break_before(index) || is_wanted && breaks != Breaks::Frozen {
            (column, line_indent) = (line.indent, line.indent);
            Gap::Line(line)
        } else if words.has_space_before(index) {
            column += 1;
            Gap::Space
        } else {
            Gap::Nothing
        };
        column += words.width(index);
        gaps.set_before(token.range, gap);
    }
    column
}

/// A list in brackets whose members are on lines of their own.
struct Block {
    /// Of the lines that hold the brackets.
    indent: usize,
    has_line_for_each: bool,
}

impl Words<'_> {
    /// The indices of a statement's one pair of brackets. A header's brace has no partner.
    fn brackets(&self) -> Option<(usize, usize)> {
        let find = |roles: [Role; 2]| self.tokens.iter().position(|t| roles.contains(&t.role));
        find([Role::OpenParen, Role::OpenBrace]).zip(find([Role::CloseParen, Role::CloseBrace]))
    }

    /// None if the list stays on its line, whose opening bracket ends at `column`.
    fn block(&self, open: usize, close: usize, column: usize, indent: usize) -> Option<Block> {
        let has_line_for_each = self.tokens[close - 1].role == Role::Comma;
        let is_block = has_line_for_each
            || (open + 1..=close).any(|index| self.keeps_break_before(index))
            || open + 1 < close && column + self.span(open + 1, self.tokens.len()) > MAX_WIDTH;
        is_block.then_some(Block { indent, has_line_for_each })
    }

    /// The next place after `index` where a line may break, or else `limit`.
    fn next_break(&self, index: usize, limit: usize) -> usize {
        (index + 1..limit)
            .find(|&next| self.tokens[next - 1].role == Role::Comma || self.is_link_arrow(next))
            .unwrap_or(limit)
    }

    fn is_link_arrow(&self, index: usize) -> bool {
        self.tokens[index].role == Role::Arrow && self.tokens[0].role == Role::SourceNode
    }

    fn has_space_before(&self, index: usize) -> bool {
        use Role::{CloseBrace, CloseParen, Colon, Comma, OpenBrace, OpenParen, Semicolon};
        !matches!(self.tokens[index - 1].role, OpenParen | OpenBrace)
            && !matches!(
                self.tokens[index].role,
                Comma | Colon | Semicolon | OpenParen | CloseParen | CloseBrace
            )
    }

    /// The columns that the tokens from `start` to `end` add to a line.
    fn span(&self, start: usize, end: usize) -> usize {
        (start..end)
            .map(|index| usize::from(self.has_space_before(index)) + self.width(index))
            .sum()
    }
}
