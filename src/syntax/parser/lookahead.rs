//! Tells where statements begin, so that recovery can stop there.

use super::Parser;
use crate::syntax::Role;
use crate::syntax::chunk::Context;
use crate::syntax::lexer::Kind;
use crate::text::Name;

impl Parser<'_> {
    pub(super) fn at_end_of_line(&self) -> bool {
        self.current.starts_line || self.at(Kind::End)
    }

    /// Whether the name that starts this line should be left to a statement of its own, because
    /// the text could not go on if the half-typed statement before it took the name as its `role`.
    pub(super) fn belongs_to_next_line(&mut self, role: Role) -> bool {
        if self.context == Context::File {
            // In a header, whose body may follow without its brace.
            let next = self.nth(1);
            next.kind == Kind::Arrow || next.is_name() && !next.starts_line
        } else if self.starts_with_keyword(0) {
            let set_follows = [Name::ON, Name::EMITS].iter().any(|&word| self.nth(1).is_word(word))
                && self.nth(2).kind == Kind::OpenBrace;
            let may_end_statement =
                !matches!(role, Role::Symbol | Role::Argument | Role::SourceNode);
            !(may_end_statement && (set_follows || self.starts_statement(1)))
        } else {
            role != Role::SourceNode && self.leads_to_arrow(0)
        }
    }

    /// True wherever a valid statement starts.
    pub(super) fn starts_statement(&mut self, n: usize) -> bool {
        self.starts_with_keyword(n) || self.leads_to_arrow(n)
    }

    pub(super) fn starts_declaration(&mut self, n: usize) -> bool {
        let word = self.nth(n);
        if word.is_word(Name::MACHINE) || word.is_word(Name::ARENA) {
            self.nth(n + 1).is_name()
                && matches!(self.nth(n + 2).kind, Kind::OpenBrace | Kind::OpenParen)
        } else {
            word.is_word(Name::IMPORT) && self.nth(n + 1).kind == Kind::Quoted
        }
    }

    /// Whether the current token is a brace that no more statements of a body follow.
    pub(super) fn at_end_of_body(&mut self) -> bool {
        self.at(Kind::CloseBrace) && {
            let next = if self.nth(1).kind == Kind::Semicolon { 2 } else { 1 };
            self.nth(next).kind == Kind::End || self.starts_declaration(next)
        }
    }

    fn starts_with_keyword(&mut self, n: usize) -> bool {
        let word = self.nth(n);
        word.kind == Kind::Bare
            && match (self.context, word.name) {
                (Context::Machine, Name::STATE) | (Context::Arena, Name::NODE) => {
                    self.nth(n + 1).is_name()
                }
                (Context::Machine, Name::INITIAL) => self.nth(n + 1).is_word(Name::STATE),
                (Context::Machine, Name::INPUTS | Name::OUTPUTS) => {
                    self.nth(n + 1).kind == Kind::OpenBrace
                }
                _ => self.starts_declaration(n),
            }
    }

    /// Whether a list of names and then an arrow start at the `n`th token.
    fn leads_to_arrow(&mut self, mut n: usize) -> bool {
        let first = self.nth(n);
        if !first.is_name() {
            return false;
        }
        // Each name of a long list may ask, and scanning anew for each would be quadratic.
        if self.scanned_list.0.contains(first.range.start()) {
            return self.scanned_list.1;
        }
        while self.nth(n + 1).kind == Kind::Comma && self.nth(n + 2).is_name() {
            n += 2;
        }
        let has_arrow = self.nth(n + 1).kind == Kind::Arrow;
        self.scanned_list = (first.range.cover(self.nth(n).range), has_arrow);
        has_arrow
    }
}
