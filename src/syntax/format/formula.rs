//! Spaces and line breaks in a guard or a formula, and in the `starts` of a node.
//!
//! A line breaks before an operator if what the operator joins on does not fit, so the loosest
//! operators break first. Each open bracket indents one step more. Only where that is not enough
//! does a line break before some other token.

use super::gaps::{Gap, Gaps, Line, LineKind};
use super::words::{Breaks, Words};
use super::{INDENT, MAX_WIDTH};
use crate::syntax::operator::TermKind;
use crate::syntax::{Comment, Role};

/// Deeper brackets indent no further, so that the text stays linear in size.
const MAX_DEPTH: usize = 8;

/// How tightly an operator binds: its depth in brackets, and then its precedence.
type Binding = (usize, u8);

/// Sets the gaps before the tokens from `start` on. The token before them ends at `column`.
pub(super) fn lay_out(
    gaps: &mut Gaps<'_, impl Iterator<Item = Comment>>,
    words: &Words<'_>,
    start: usize,
    indent: usize,
    mut column: usize,
) {
    let layout = measure(words, start);
    let (mut depth, mut last_break): (usize, Option<Binding>) = (0, None);
    for (index, &Measure { binding, needed }) in (start..).zip(&layout) {
        let token = words.tokens[index];
        depth -= usize::from(token.role == Role::CloseParen);
        // After an operand that took several lines, the operator would hide in the last of them.
        let follows_wrapped = binding.zip(last_break).is_some_and(|(own, inner)| own < inner);
        let is_wanted =
            token.role != Role::Semicolon && column + needed > MAX_WIDTH || follows_wrapped;
        let gap = if words.keeps_break_before(index) || is_wanted && words.breaks != Breaks::Frozen
        {
            column = indent + INDENT * (1 + depth.min(MAX_DEPTH));
            last_break = binding.or(last_break);
            Gap::Line(Line { indent: column, kind: LineKind::Continuation })
        } else if has_space_before(words, index) {
            column += 1;
            Gap::Space
        } else {
            Gap::Nothing
        };
        column += words.width(index);
        depth += usize::from(token.role == Role::OpenParen);
        gaps.set_before(token.range, gap);
    }
}

#[derive(Clone, Copy)]
struct Measure {
    /// For an infix operator.
    binding: Option<Binding>,
    /// The columns that must be left on the line for the token to stay on it.
    needed: usize,
}

/// Goes from the back, with a stack of the operators that can end an operand.
fn measure(words: &Words<'_>, start: usize) -> Vec<Measure> {
    let mut measures = Vec::with_capacity(words.tokens.len() - start);
    // Widths count from the end of the statement.
    let (mut depth, mut width, mut semicolon) = (0_usize, 0, 0);
    let mut later: Vec<(Binding, usize)> = Vec::new();
    for index in (start..words.tokens.len()).rev() {
        let token = words.tokens[index];
        let own = usize::from(has_space_before(words, index)) + words.width(index);
        width += own;
        depth += usize::from(token.role == Role::CloseParen);
        depth -= usize::from(token.role == Role::OpenParen);
        let binding = match token.term_kind() {
            Some(TermKind::Infix(infix)) => Some((depth, infix.precedence())),
            _ => None,
        };
        while later.pop_if(|&mut (next, _)| binding.is_some_and(|own| next > own)).is_some() {}
        let is_clause = index == start && start > 1;
        let needed = match binding.is_some() || is_clause {
            true => width - later.last().map_or(0, |&(_, rest)| rest),
            false => own + semicolon,
        };
        later.extend(binding.map(|binding| (binding, width)));
        semicolon = usize::from(token.role == Role::Semicolon);
        measures.push(Measure { binding, needed });
    }
    measures.reverse();
    measures
}

fn has_space_before(words: &Words<'_>, index: usize) -> bool {
    words.tokens[index - 1].role != Role::OpenParen
        && !matches!(words.tokens[index].role, Role::CloseParen | Role::Semicolon)
}
