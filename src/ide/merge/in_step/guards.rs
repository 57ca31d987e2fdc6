//! Puts the values of some symbols into a guard, by deleting the tokens that then say nothing.

use crate::syntax::ast::{self, GuardTerm};
use crate::syntax::{TextRange, Token};

/// What is left of a condition.
pub(super) enum Folded {
    Constant(bool),
    /// The tokens in these ranges go. They are sorted, and do not overlap.
    Without(Vec<TextRange>),
}

/// How tightly the outermost operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Or,
    And,
    Operand,
}

/// What a subformula comes to.
#[derive(Clone, Copy)]
enum Value {
    Constant(bool),
    Open(Binding),
}

/// A guard that names none of the known symbols stays as it is written.
pub(super) fn fold(guard: ast::Guard<'_>, known: impl Fn(Token) -> Option<bool>) -> Folded {
    if guard.symbols().all(|symbol| known(symbol).is_none()) {
        return Folded::Without(Vec::new());
    }
    let (terms, kinds) = (guard.terms(), guard.boolean_terms().collect::<Vec<_>>());
    let mut values: Vec<Value> = Vec::with_capacity(terms.len());
    for (at, (term, &kind)) in terms.iter().zip(&kinds).enumerate() {
        let infix = |binding, decisive| match (values[term.left.unwrap_or(0)], values[at - 1]) {
            (Value::Constant(value), other) | (other, Value::Constant(value)) => {
                if value == decisive { Value::Constant(value) } else { other }
            }
            _ => Value::Open(binding),
        };
        let open = Value::Open(Binding::Operand);
        values.push(match kind {
            GuardTerm::Constant(value) => Value::Constant(value),
            GuardTerm::Symbol(symbol) => known(symbol).map_or(open, Value::Constant),
            GuardTerm::Not => match values[at - 1] {
                Value::Constant(value) => Value::Constant(!value),
                Value::Open(_) => open,
            },
            GuardTerm::And => infix(Binding::And, false),
            GuardTerm::Or => infix(Binding::Or, true),
        });
    }
    if let Some(&Value::Constant(value)) = values.last() {
        return Folded::Constant(value);
    }

    // Each term that stays, with how tightly it must bind, and whether it takes its parent's place.
    let mut pending = vec![(terms.len() - 1, Binding::Or, false)];
    let mut deleted = Vec::new();
    while let Some((at, mut needed, moves_up)) = pending.pop() {
        let (term, Value::Open(binding)) = (terms[at], values[at]) else { continue };
        let is_constant =
            |[operand, _]: &[usize; 2]| matches!(values[*operand], Value::Constant(_));
        let neutral =
            term.left.and_then(|it| [[it, at - 1], [at - 1, it]].into_iter().find(is_constant));
        if term.is_bracketed() {
            if binding >= needed && (moves_up || neutral.is_some()) {
                deleted.push(TextRange::new(term.outer_range.start(), term.range.start()));
                deleted.push(TextRange::new(term.range.end(), term.outer_range.end()));
            } else {
                needed = Binding::Or;
            }
        }
        match (neutral, term.left, kinds[at]) {
            (Some([constant, other]), ..) => {
                deleted.extend([term.token.range, terms[constant].outer_range]);
                pending.push((other, needed, true));
            }
            (None, Some(left), _) => pending.extend([left, at - 1].map(|it| (it, binding, false))),
            (None, None, GuardTerm::Not) => pending.push((at - 1, Binding::Operand, false)),
            (None, None, _) => {}
        }
    }
    deleted.sort_unstable_by_key(|range| range.start());
    Folded::Without(deleted)
}
