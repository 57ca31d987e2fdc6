//! The words of guards and formulas, and how tightly they bind.

use super::{Role, Token};
use crate::text::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermKind {
    Symbol,
    Constant(bool),
    Stuck,
    Prefix(Prefix),
    Infix(Infix),
}

/// These bind tighter than any [`Infix`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Not,
    Always,
    Never,
    Eventually,
    Possibly,
    Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Until,
    And,
    Or,
    Implies,
}

impl TermKind {
    /// What a word without quotes is in the formula of an assertion.
    pub fn of_word(word: Name) -> TermKind {
        match word {
            Name::TRUE => TermKind::Constant(true),
            Name::FALSE => TermKind::Constant(false),
            Name::STUCK => TermKind::Stuck,
            Name::NOT => TermKind::Prefix(Prefix::Not),
            Name::ALWAYS => TermKind::Prefix(Prefix::Always),
            Name::NEVER => TermKind::Prefix(Prefix::Never),
            Name::EVENTUALLY => TermKind::Prefix(Prefix::Eventually),
            Name::POSSIBLY => TermKind::Prefix(Prefix::Possibly),
            Name::NEXT => TermKind::Prefix(Prefix::Next),
            Name::UNTIL => TermKind::Infix(Infix::Until),
            Name::AND => TermKind::Infix(Infix::And),
            Name::OR => TermKind::Infix(Infix::Or),
            Name::IMPLIES => TermKind::Infix(Infix::Implies),
            _ => TermKind::Symbol,
        }
    }

    /// Whether guards have it too. In a guard, the other words name symbols.
    pub fn is_in_guards(self) -> bool {
        use TermKind::{Constant, Symbol};
        matches!(
            self,
            Symbol
                | Constant(_)
                | TermKind::Prefix(Prefix::Not)
                | TermKind::Infix(Infix::And | Infix::Or)
        )
    }
}

impl Infix {
    /// The higher, the tighter it binds.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Infix::Implies => 0,
            Infix::Or => 1,
            Infix::And => 2,
            Infix::Until => 3,
        }
    }

    /// Whether `a self b later c` is `(a self b) later c`.
    pub(super) fn binds_before(self, later: Infix) -> bool {
        self.precedence() > later.precedence()
            || self == later && matches!(self, Infix::And | Infix::Or)
    }
}

impl Token {
    /// None unless it is an operand or an operator of a guard or a formula.
    pub fn term_kind(self) -> Option<TermKind> {
        match self.role {
            Role::GuardSymbol | Role::AssertedSymbol => Some(TermKind::Symbol),
            Role::Keyword => Some(TermKind::of_word(self.name)).filter(|&k| k != TermKind::Symbol),
            _ => None,
        }
    }
}

impl TermKind {
    /// Whether it speaks of other moments.
    pub fn is_temporal(self) -> bool {
        match self {
            TermKind::Prefix(prefix) => prefix != Prefix::Not,
            kind => kind == TermKind::Infix(Infix::Until),
        }
    }
}
