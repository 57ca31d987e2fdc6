//! Builds guards without constants inside them, and otherwise as they were written.

use crate::reduction::{Guard, Logic, SymbolKind, Term};

#[derive(Clone, Copy)]
enum Value {
    Constant(bool),
    /// The terms from this index on, up to those of the next value.
    Terms(usize),
}

/// Takes the terms of one formula in postfix order.
pub(super) struct Folding<S> {
    terms: Vec<Term<S>>,
    values: Vec<Value>,
}

impl<S> Default for Folding<S> {
    fn default() -> Self {
        Folding { terms: Vec::new(), values: Vec::new() }
    }
}

impl<S: SymbolKind> Folding<S> {
    pub fn push(&mut self, term: Term<S>) {
        let (operands, value) = match (term, &self.values[..]) {
            (Term::Constant(value), _) => (0, Value::Constant(value)),
            (Term::Symbol(_), _) => {
                self.terms.push(term);
                (0, Value::Terms(self.terms.len() - 1))
            }
            (Term::Not, &[.., Value::Constant(value)]) => (1, Value::Constant(!value)),
            (Term::Not, &[.., operand]) => {
                if self.terms.pop_if(|last| *last == Term::Not).is_none() {
                    self.terms.push(term);
                }
                (1, operand)
            }
            (_, &[.., Value::Constant(value), other] | &[.., other, Value::Constant(value)]) => {
                let decides = value == (term == Term::Or);
                if let (true, Value::Terms(start)) = (decides, other) {
                    self.terms.truncate(start);
                }
                (2, if decides { Value::Constant(value) } else { other })
            }
            (_, &[.., left, _]) => {
                self.terms.push(term);
                (2, left)
            }
            _ => unreachable!("an operator follows its operands"),
        };
        self.values.truncate(self.values.len() - operands);
        self.values.push(value);
    }

    pub fn extend(&mut self, terms: impl IntoIterator<Item = Term<S>>) {
        terms.into_iter().for_each(|term| self.push(term));
    }

    pub fn finish(self) -> Guard<S> {
        Guard::from_postfix(match self.values[..] {
            [Value::Constant(value)] => vec![Term::Constant(value)],
            _ => self.terms,
        })
    }
}

/// The guard with a formula in place of each symbol.
pub(super) fn substituted<S: SymbolKind, T: SymbolKind, F: IntoIterator<Item = Term<T>>>(
    guard: &Guard<S>,
    mut formula: impl FnMut(S) -> F,
) -> Guard<T> {
    let mut folding = Folding::default();
    for &term in guard.terms() {
        match term {
            Term::Symbol(symbol) => folding.extend(formula(symbol)),
            Term::Constant(value) => folding.push(Term::Constant(value)),
            Term::Not => folding.push(Term::Not),
            Term::And => folding.push(Term::And),
            Term::Or => folding.push(Term::Or),
        }
    }
    folding.finish()
}

pub(super) fn folded<S: SymbolKind>(guard: &Guard<S>) -> Guard<S> {
    substituted(guard, |symbol| [Term::Symbol(symbol)])
}

/// The value of a guard that is written as a constant.
pub(super) fn constant<S: SymbolKind>(guard: &Guard<S>) -> Option<bool> {
    if let [Term::Constant(value)] = guard.terms() { Some(*value) } else { None }
}

pub(super) fn at_least_two<L: Logic>(logic: &mut L, bits: &[L::Bit]) -> L::Bit {
    let (mut one, mut two) = (logic.constant(false), logic.constant(false));
    for bit in bits {
        let second = logic.and(&one, bit);
        (one, two) = (logic.or(&one, bit), logic.or(&two, &second));
    }
    two
}
