//! Tells where statements begin, so that recovery can stop there.

use super::Parser;
use crate::syntax::Role;
use crate::syntax::chunk::Context;
use crate::syntax::lexer::Kind;
use crate::syntax::operator::TermKind;
use crate::text::Name;

impl Parser<'_> {
    pub(super) fn at_end_of_line(&self) -> bool {
        self.current.starts_line || self.at(Kind::End)
    }

    pub(super) fn at_end_of_statement(&mut self) -> bool {
        self.at_end_of_line()
            || matches!(self.current.kind, Kind::Semicolon | Kind::CloseBrace)
            || self.starts_statement(0)
    }

    /// Whether the current word is `keyword`, and goes on with the statement before it.
    #[inline]
    pub(super) fn at_clause(&mut self, keyword: Name) -> bool {
        self.current.is_word(keyword) && !self.is_before_arrow_or_comma(0)
    }

    /// What the `n`th token, a name, is in a machine's guard or an arena's formula.
    pub(super) fn term_kind(&mut self, n: usize) -> TermKind {
        let word = self.nth(n);
        let kind = TermKind::of_word(word.name);
        let is_keyword =
            word.kind == Kind::Bare && (self.context == Context::Arena || kind.is_in_guards());
        if is_keyword { kind } else { TermKind::Symbol }
    }

    /// Whether the `n`th token goes on with a guard or a formula that could end before it.
    pub(super) fn is_infix(&mut self, n: usize) -> bool {
        matches!(self.term_kind(n), TermKind::Infix(_)) && !self.is_before_arrow_or_comma(n)
    }

    /// Any word that is starts a transition or a link.
    fn is_before_arrow_or_comma(&mut self, n: usize) -> bool {
        matches!(self.nth(n + 1).kind, Kind::Arrow | Kind::Comma)
    }

    /// Whether the name that starts this line should be left to a statement of its own, because
    /// the text could not go on if the half-typed statement before it took the name as its `role`.
    pub(super) fn belongs_to_next_line(&mut self, role: Role) -> bool {
        if self.context == Context::File {
            // In a header, whose body may follow without its brace.
            let next = self.nth(1);
            next.kind == Kind::Arrow || next.is_name() && !next.starts_line
        } else if self.starts_with_keyword(0) {
            let may_end_statement = !matches!(
                role,
                Role::Symbol | Role::ArenaSymbol | Role::Argument | Role::SourceNode
            );
            !(may_end_statement && (self.next_goes_on_after(role) || self.starts_statement(1)))
        } else {
            role != Role::SourceNode && self.leads_to_arrow(0)
        }
    }

    /// Whether the next token can go on with a statement that takes the current one as its `role`.
    fn next_goes_on_after(&mut self, role: Role) -> bool {
        let next = self.nth(1);
        match role {
            Role::StateName => next.is_word(Name::EMITS) && self.nth(2).kind == Kind::OpenBrace,
            Role::TargetState => {
                next.is_word(Name::ON) && self.nth(2).kind == Kind::OpenBrace
                    || next.is_word(Name::WHEN)
                    || next.is_word(Name::OTHERWISE)
            }
            // The arguments of a machine that is called `assert`.
            Role::NodeMachine if next.kind == Kind::OpenParen => {
                matches!(self.nth(3).kind, Kind::Comma | Kind::CloseParen)
            }
            Role::NodeName | Role::NodeMachine => next.is_word(Name::STARTS),
            Role::GuardSymbol | Role::AssertedSymbol => self.is_infix(1),
            _ => false,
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
                (Context::Arena, Name::ASSERT) => {
                    let next = self.nth(n + 1);
                    next.is_name() || matches!(next.kind, Kind::OpenParen | Kind::Unknown)
                }
                (Context::Machine | Context::Arena, Name::INPUTS | Name::OUTPUTS) => {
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
