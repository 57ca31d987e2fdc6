//! Guards and formulas. Operands and operators alternate and brackets are counted, which is all
//! that it takes to tell a valid one: `ast::Formula` works out the structure.

use super::Parser;
use super::formula_errors::Sign;
use super::recovery::Parsed;
use crate::syntax::chunk::Context;
use crate::syntax::lexer::Kind;
use crate::syntax::operator::TermKind;
use crate::syntax::{Role, TextRange};
use crate::text::Name;

const PREFIX_SIGNS: [(&str, Name); 3] = [("!", Name::NOT), ("~", Name::NOT), ("¬", Name::NOT)];
const INFIX_SIGNS: [(&str, Name); 6] = [
    ("&&", Name::AND),
    ("&", Name::AND),
    ("∧", Name::AND),
    ("||", Name::OR),
    ("|", Name::OR),
    ("∨", Name::OR),
];

impl Parser<'_> {
    /// From `when` in a machine, or from `assert` in an arena.
    pub(super) fn keyword_and_formula(&mut self) -> Parsed {
        self.bump(Role::Keyword);
        let (mut depth, mut signs) = (0, Vec::new());
        let parsed = self.terms(&mut depth, &mut signs);
        self.report_signs(&signs);
        parsed.map_err(|expected| {
            let failed = match expected {
                Expected::Operand => self.missing_operand(),
                Expected::Operator => self.missing_operator(depth),
            };
            self.skip_rest_of_formula(depth);
            failed
        })
    }

    /// Reads on over `signs` such as `&&`, so that one fix can mend them all.
    fn terms(&mut self, depth: &mut usize, signs: &mut Vec<Sign>) -> Result<(), Expected> {
        loop {
            if self.eat(Kind::OpenParen) {
                *depth += 1;
                continue;
            } else if let Some(sign) = self.eat_sign(&PREFIX_SIGNS) {
                signs.push(sign);
                continue;
            }
            match self.current_term().ok_or(Expected::Operand)? {
                TermKind::Infix(_) => return Err(Expected::Operand),
                TermKind::Prefix(_) => {
                    self.bump(Role::Keyword);
                    continue;
                }
                TermKind::Constant(_) | TermKind::Stuck => self.bump(Role::Keyword),
                TermKind::Symbol => self.bump(self.symbol_role()),
            }
            while *depth > 0 && self.eat(Kind::CloseParen) {
                *depth -= 1;
            }
            if self.is_infix(0) {
                self.bump(Role::Keyword);
            } else if let Some(sign) = self.eat_infix_sign() {
                signs.push(sign);
            } else if *depth == 0 && self.at_end_of_statement() {
                return Ok(());
            } else {
                return Err(Expected::Operator);
            }
        }
    }

    /// What the current word is, unless it is none or is better left to the next statement.
    fn current_term(&mut self) -> Option<TermKind> {
        let is_taken = self.current.is_name()
            && !(self.current.starts_line && self.belongs_to_next_line(self.symbol_role()));
        is_taken.then(|| self.term_kind(0))
    }

    fn symbol_role(&self) -> Role {
        if self.context == Context::Machine { Role::GuardSymbol } else { Role::AssertedSymbol }
    }

    fn eat_infix_sign(&mut self) -> Option<Sign> {
        let word = match self.current.kind {
            Kind::Comma if !self.current.starts_line => Name::AND,
            Kind::Arrow if !self.current.starts_line && self.context == Context::Arena => {
                Name::IMPLIES
            }
            _ => return self.eat_sign(&INFIX_SIGNS),
        };
        let range = self.current.range;
        self.advance(Role::Unknown);
        Some(Sign { range, word })
    }

    /// The lexer gives each character of a sign as a token of its own.
    fn eat_sign(&mut self, signs: &[(&str, Name)]) -> Option<Sign> {
        if !self.at(Kind::Unknown) {
            return None;
        }
        let (first, second) = (self.current.range, self.nth(1).range);
        let find = |range: TextRange| {
            let &(_, word) = signs.iter().find(|(sign, _)| *sign == &self.text[range])?;
            Some(Sign { range, word })
        };
        let sign = find(first.cover(second)).or_else(|| find(first))?;
        while self.current.range.start() < sign.range.end() {
            self.advance(Role::Unknown);
        }
        Some(sign)
    }
}

enum Expected {
    Operand,
    Operator,
}
