//! Guards and the formulas of assertions.
//!
//! The tree holds only their tokens. Their structure is worked out on demand, by the shunting-yard
//! algorithm, as a flat list: so no depth of brackets costs any stack.

use smallvec::SmallVec;

use crate::syntax::operator::{Infix, Prefix, TermKind};
use crate::syntax::{Role, Statement, TextRange, Token};
use crate::text::Name;

/// What follows `assert` or `when`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formula<'a> {
    pub(super) statement: Statement<'a>,
    /// The index of the token after the keyword.
    pub(super) start: usize,
}

/// An operand or an operator, and the subformula that it heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub token: Token,
    /// Of the subformula, without the brackets around it.
    pub range: TextRange,
    /// With all those brackets.
    pub outer_range: TextRange,
    /// The index of an infix term's left operand. The only or right operand of an operator is the
    /// term just before it.
    pub left: Option<usize>,
}

impl Term {
    pub fn is_bracketed(self) -> bool {
        self.range != self.outer_range
    }
}

pub(crate) type Terms = SmallVec<[Term; 8]>;

impl<'a> Formula<'a> {
    /// Those that it names, in order and with repeats, also if it is broken.
    pub fn symbols(self) -> impl DoubleEndedIterator<Item = Token> + Clone + use<'a> {
        self.tokens().filter(|token| token.is_symbol())
    }

    /// None if nothing of it is written yet.
    pub fn range(self) -> Option<TextRange> {
        Some(self.tokens().next()?.range.cover(self.tokens().next_back()?.range))
    }

    /// On one line, without comments and needless quotes. For a statement that is not broken.
    pub fn spelling(self) -> String {
        self.spelling_with(|symbol| symbol)
    }

    /// The same with each symbol replaced.
    pub fn spelling_with(self, replace: impl Fn(Name) -> Name) -> String {
        Self::spell(self.tokens(), replace)
    }

    /// The spelling of the subformula with this range.
    pub fn spelling_of(self, range: TextRange) -> String {
        Self::spell(self.tokens().filter(|token| range.contains_range(token.range)), |symbol| {
            symbol
        })
    }

    fn spell(tokens: impl Iterator<Item = Token>, replace: impl Fn(Name) -> Name) -> String {
        let (mut text, mut wants_space) = (String::new(), false);
        for token in tokens {
            if wants_space && token.role != Role::CloseParen {
                text.push(' ');
            }
            match token.role {
                Role::OpenParen => text.push('('),
                Role::CloseParen => text.push(')'),
                Role::Keyword => text += token.name.as_str(),
                _ => text += &replace(token.name).spelling_in_formula(),
            }
            wants_space = token.role != Role::OpenParen;
        }
        text
    }

    /// In postfix order, so the last heads the whole. There are none if the statement is broken.
    pub fn terms(self) -> Terms {
        let mut builder = TermBuilder::default();
        if !self.statement.is_broken() {
            self.tokens().for_each(|token| builder.read(token));
            builder.apply_while(|_| true);
        }
        builder.terms
    }

    fn tokens(self) -> impl DoubleEndedIterator<Item = Token> + Clone + use<'a> {
        self.statement.tokens().skip(self.start).filter(|token| token.role != Role::Semicolon)
    }
}

/// A formula about one step, after `when`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guard<'a>(pub(super) Formula<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GuardTerm {
    Constant(bool),
    Symbol(Token),
    Not,
    And,
    Or,
}

impl Guard<'_> {
    /// As [`Formula::terms`], in the few kinds that the parser admits to a guard.
    pub fn boolean_terms(self) -> impl Iterator<Item = GuardTerm> {
        self.terms().into_iter().filter_map(|term| match term.kind {
            TermKind::Symbol => Some(GuardTerm::Symbol(term.token)),
            TermKind::Constant(value) => Some(GuardTerm::Constant(value)),
            TermKind::Prefix(Prefix::Not) => Some(GuardTerm::Not),
            TermKind::Infix(Infix::And) => Some(GuardTerm::And),
            TermKind::Infix(Infix::Or) => Some(GuardTerm::Or),
            TermKind::Stuck | TermKind::Prefix(_) | TermKind::Infix(_) => None,
        })
    }
}

impl<'a> std::ops::Deref for Guard<'a> {
    type Target = Formula<'a>;

    fn deref(&self) -> &Formula<'a> {
        &self.0
    }
}

/// Reads the tokens of a formula that the parser accepted.
#[derive(Default)]
struct TermBuilder {
    terms: Terms,
    /// The operators whose last operand is still being read, and the open brackets among them.
    waiting: SmallVec<[Waiting; 8]>,
}

#[derive(Clone, Copy)]
enum Waiting {
    Bracket(Token),
    Prefix(Prefix, Token),
    /// With the index of its left operand.
    Infix(Infix, Token, usize),
}

impl TermBuilder {
    fn read(&mut self, token: Token) {
        match (token.role, token.term_kind()) {
            (Role::OpenParen, _) => self.waiting.push(Waiting::Bracket(token)),
            (_, None) => {
                self.apply_while(|_| true);
                if let (Some(Waiting::Bracket(open)), Some(inner)) =
                    (self.waiting.pop(), self.terms.last_mut())
                {
                    inner.outer_range = open.range.cover(token.range);
                }
            }
            (_, Some(TermKind::Prefix(prefix))) => {
                self.waiting.push(Waiting::Prefix(prefix, token))
            }
            (_, Some(TermKind::Infix(infix))) => {
                self.apply_while(|earlier| earlier.binds_before(infix));
                self.waiting.push(Waiting::Infix(infix, token, self.terms.len() - 1));
            }
            (_, Some(operand)) => self.push(operand, token, token.range, None),
        }
    }

    /// Gives operators the last term as their operand, up to a bracket or one that does not `bind`.
    fn apply_while(&mut self, binds: impl Fn(Infix) -> bool) {
        while let (Some(&waiting), Some(last)) = (self.waiting.last(), self.terms.last()) {
            let (kind, token, start, left) = match waiting {
                Waiting::Prefix(prefix, token) => {
                    (TermKind::Prefix(prefix), token, token.range, None)
                }
                Waiting::Infix(infix, token, left) if binds(infix) => {
                    (TermKind::Infix(infix), token, self.terms[left].outer_range, Some(left))
                }
                Waiting::Infix(..) | Waiting::Bracket(_) => return,
            };
            self.push(kind, token, start.cover(last.outer_range), left);
            self.waiting.pop();
        }
    }

    fn push(&mut self, kind: TermKind, token: Token, range: TextRange, left: Option<usize>) {
        self.terms.push(Term { kind, token, range, outer_range: range, left });
    }
}
