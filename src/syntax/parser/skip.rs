//! Skips what is left of a broken statement.

use super::{Parser, role_without_context};
use crate::syntax::Role;
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// Two words at the start of a line, and then a bracket.
    pub(super) fn at_misspelled_header(&mut self) -> bool {
        self.current.starts_line
            && self.at(Kind::Bare)
            && self.nth(1).is_name()
            && !self.nth(1).starts_line
            && matches!(self.nth(2).kind, Kind::OpenBrace | Kind::OpenParen)
    }

    pub(super) fn skip_rest_of_header(&mut self) {
        while !self.eat(Kind::OpenBrace)
            && !self.at_end_of_line()
            && !self.at(Kind::CloseBrace)
            && !self.starts_declaration(0)
        {
            self.skip();
        }
    }

    /// Skips to the end of the line, or of a set that goes on over more lines.
    pub(super) fn skip_rest_of_statement(&mut self) {
        let tokens = self.builder.current_statement();
        let count = |role| tokens.iter().filter(|token| token.role == role).count();
        let mut depth = count(Role::OpenBrace).saturating_sub(count(Role::CloseBrace));
        loop {
            let is_done = if self.at(Kind::End) || self.at(Kind::Semicolon) && depth == 0 {
                true
            } else if self.current.starts_line {
                depth == 0 || self.at_end_of_body() || self.starts_statement(0)
            } else {
                depth == 0 && self.at_end_of_body() || self.starts_declaration(0)
            };
            if is_done {
                return;
            }
            depth = self.depth_after_current(depth);
            self.skip();
        }
    }

    fn depth_after_current(&self, depth: usize) -> usize {
        match self.current.kind {
            Kind::OpenBrace => depth + 1,
            Kind::CloseBrace => depth.saturating_sub(1),
            _ => depth,
        }
    }

    pub(super) fn skip(&mut self) {
        self.advance(role_without_context(self.current.kind));
    }

    /// Skips the lines that go on with a broken formula, which has `depth` open brackets.
    pub(super) fn skip_rest_of_formula(&mut self, mut depth: usize) {
        let mut follows_operator = false;
        while !matches!(self.current.kind, Kind::End | Kind::Semicolon)
            && !matches!(self.current.kind, Kind::OpenBrace | Kind::CloseBrace)
            && !self.starts_declaration(0)
        {
            let goes_on = depth > 0 || follows_operator || self.is_infix(0);
            if self.current.starts_line && (!goes_on || self.starts_statement(0)) {
                return;
            }
            follows_operator = self.is_infix(0);
            depth += usize::from(self.at(Kind::OpenParen));
            depth = depth.saturating_sub(usize::from(self.at(Kind::CloseParen)));
            self.skip();
        }
    }
}
