//! A formula about the runs of a closed arena, kept flat so that no depth overflows a stack.

use std::ops::Range;

use crate::reduction::{Symbol, SymbolKind, sorted};

/// An operand, or an operator on the one or two values before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator<S = Symbol> {
    Constant(bool),
    Stuck,
    Symbol(S),
    Not,
    And,
    Or,
    Implies,
    Always,
    Never,
    Eventually,
    Possibly,
    Next,
    Until,
}

/// A formula of CTL in the language's own operators.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Assertion<S = Symbol> {
    operators: Box<[Operator<S>]>,
}

impl<S> Operator<S> {
    /// How many values it takes.
    pub fn arity(&self) -> usize {
        use Operator::*;
        match self {
            Constant(_) | Stuck | Symbol(_) => 0,
            Not | Always | Never | Eventually | Possibly | Next => 1,
            And | Or | Implies | Until => 2,
        }
    }
}

impl<S: SymbolKind> Assertion<S> {
    /// The operators must make exactly one formula.
    pub fn from_postfix(operators: Vec<Operator<S>>) -> Assertion<S> {
        Assertion { operators: operators.into() }
    }

    /// In postfix order.
    pub fn operators(&self) -> &[Operator<S>] {
        &self.operators
    }

    /// The symbols that it names, sorted.
    pub fn symbols(&self) -> Vec<S> {
        sorted(self.operators.iter().filter_map(|operator| match operator {
            Operator::Symbol(symbol) => Some(*symbol),
            _ => None,
        }))
    }

    /// The assertion with each symbol replaced.
    pub fn map<T>(&self, mut replace: impl FnMut(S) -> T) -> Assertion<T> {
        use Operator::*;
        let operator = |operator: &Operator<S>| match *operator {
            Symbol(symbol) => Symbol(replace(symbol)),
            Constant(value) => Constant(value),
            Stuck => Stuck,
            Not => Not,
            And => And,
            Or => Or,
            Implies => Implies,
            Always => Always,
            Never => Never,
            Eventually => Eventually,
            Possibly => Possibly,
            Next => Next,
            Until => Until,
        };
        Assertion { operators: self.operators.iter().map(operator).collect() }
    }
}

/// The shape of an assertion. A subformula goes by the index of its last operator.
pub(crate) struct Subformulas<'a> {
    pub operators: &'a [Operator],
    pub is_temporal: Vec<bool>,
    starts: Vec<usize>,
}

impl<'a> Subformulas<'a> {
    pub fn new(operators: &'a [Operator]) -> Self {
        use Operator::*;
        let mut all = Subformulas { operators, is_temporal: Vec::new(), starts: Vec::new() };
        for (index, operator) in operators.iter().enumerate() {
            let first = all.first_operand(index);
            let has_temporal =
                first < index && (all.is_temporal[first] || all.is_temporal[index - 1]);
            let is_temporal =
                matches!(operator, Always | Never | Eventually | Possibly | Next | Until);
            all.is_temporal.push(is_temporal || has_temporal);
            all.starts.push(all.starts.get(first).copied().unwrap_or(index));
        }
        all
    }

    /// The subformula itself if it has none. The last operand is just before its operator.
    pub fn first_operand(&self, index: usize) -> usize {
        match self.operators[index].arity() {
            2 => self.starts[index - 1] - 1,
            arity => index - arity,
        }
    }

    /// The places of its operators.
    pub fn range(&self, index: usize) -> Range<usize> {
        self.starts[index]..index + 1
    }
}
