//! A Boolean formula, kept flat so that no depth overflows a stack.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::reduction::ids::{Symbol, SymbolKind};
use crate::reduction::logic::{Bitwise, Circuit, Logic, Wire};
use crate::reduction::sorted::sorted_small;

/// The solver's assignments after which a question about guards is left open. That takes seconds,
/// and a formula that is built to be hard.
const MOST_ASSIGNMENTS: usize = 20_000_000;

/// An operand, or an operator on the one or two values before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term<S = Symbol> {
    Constant(bool),
    Symbol(S),
    Not,
    And,
    Or,
}

/// A condition on the symbols that are present. Two are equal only if they are written alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guard<S = Symbol> {
    terms: Box<[Term<S>]>,
}

impl<S: SymbolKind> Guard<S> {
    /// The terms must make exactly one formula.
    pub fn from_postfix(terms: Vec<Term<S>>) -> Guard<S> {
        Guard { terms: terms.into() }
    }

    /// Holds if all the symbols are present, as the label `on {…}` does.
    pub fn all_of(symbols: &[S]) -> Guard<S> {
        Guard::all(symbols.iter().map(|&symbol| Guard::literal(symbol, true)))
    }

    /// Holds if the symbol is present, or else if it is absent.
    pub fn literal(symbol: S, is_present: bool) -> Guard<S> {
        let terms = [Term::Symbol(symbol), Term::Not];
        Guard { terms: terms[..if is_present { 1 } else { 2 }].into() }
    }

    /// Holds if all the guards do.
    pub fn all(guards: impl IntoIterator<Item = Guard<S>>) -> Guard<S> {
        Guard::from_postfix(joined(guards, Term::And))
    }

    /// Holds if any of the guards does.
    pub fn any(guards: impl IntoIterator<Item = Guard<S>>) -> Guard<S> {
        Guard::from_postfix(joined(guards, Term::Or))
    }

    /// Holds if none of the guards does.
    pub fn otherwise(guards: impl IntoIterator<Item = Guard<S>>) -> Guard<S> {
        let mut terms = joined(guards, Term::Or);
        terms.push(Term::Not);
        Guard::from_postfix(terms)
    }

    /// In postfix order.
    pub fn terms(&self) -> &[Term<S>] {
        &self.terms
    }

    /// The symbols that it names, sorted.
    pub fn symbols(&self) -> SmallVec<[S; 4]> {
        sorted_small(self.terms.iter().filter_map(|term| match term {
            Term::Symbol(symbol) => Some(*symbol),
            _ => None,
        }))
    }

    /// The guard with each symbol replaced.
    pub fn map<T>(&self, mut replace: impl FnMut(S) -> T) -> Guard<T> {
        let term = |term: &Term<S>| match *term {
            Term::Constant(value) => Term::Constant(value),
            Term::Symbol(symbol) => Term::Symbol(replace(symbol)),
            Term::Not => Term::Not,
            Term::And => Term::And,
            Term::Or => Term::Or,
        };
        Guard { terms: self.terms.iter().map(term).collect() }
    }

    /// Its value in any algebra, given the value of each symbol.
    #[inline]
    pub fn evaluate<L: Logic>(
        &self,
        logic: &mut L,
        mut symbol: impl FnMut(&mut L, S) -> L::Bit,
    ) -> L::Bit {
        let mut values: SmallVec<[L::Bit; 8]> = SmallVec::new();
        for &term in &self.terms {
            let (operands, value) = match (term, &values[..]) {
                (Term::Constant(value), _) => (0, logic.constant(value)),
                (Term::Symbol(name), _) => (0, symbol(logic, name)),
                (Term::Not, [.., operand]) => (1, logic.not(operand)),
                (Term::And, [.., left, right]) => (2, logic.and(left, right)),
                (Term::Or, [.., left, right]) => (2, logic.or(left, right)),
                _ => unreachable!("an operator follows its operands"),
            };
            values.truncate(values.len() - operands);
            values.push(value);
        }
        values.pop().expect("a guard has a term")
    }

    /// The same for an algebra in which a value grows with its operands, as a BDD does. A chain of
    /// `and` or of `or` is joined in halves, since one by one it would take quadratic time.
    pub fn evaluate_balanced<L: Logic>(
        &self,
        logic: &mut L,
        mut symbol: impl FnMut(&mut L, S) -> L::Bit,
    ) -> L::Bit {
        let joined = |logic: &mut L, (operator, operands)| match operator {
            Term::Or => logic.any(operands),
            _ => logic.all(operands),
        };
        // Each value, as an operator with the operands that it has yet to join.
        let mut chains: Vec<(Term<S>, Vec<L::Bit>)> = Vec::new();
        for &term in &self.terms {
            let mut operand = || chains.pop().expect("an operator follows its operands");
            let operands = match term {
                Term::Constant(value) => vec![logic.constant(value)],
                Term::Symbol(name) => vec![symbol(logic, name)],
                Term::Not => {
                    let value = joined(logic, operand());
                    vec![logic.not(&value)]
                }
                Term::And | Term::Or => {
                    let [right, left] = [operand(), operand()].map(|chain| {
                        if chain.0 == term { chain.1 } else { vec![joined(logic, chain)] }
                    });
                    let (mut long, short) =
                        if left.len() < right.len() { (right, left) } else { (left, right) };
                    long.extend(short);
                    long
                }
            };
            chains.push((term, operands));
        }
        joined(logic, chains.pop().expect("a guard has a term"))
    }

    /// Whether it holds when just these symbols are present.
    pub fn holds(&self, is_present: impl Fn(S) -> bool) -> bool {
        self.evaluate(&mut Bitwise, |bits, symbol| bits.constant(is_present(symbol))) != 0
    }

    /// Some of its `counted` symbols, with repeats, that are enough to give it the value that it has
    /// when just these symbols are present. The others are taken as they are.
    pub fn reasons(
        &self,
        is_present: impl Fn(S) -> bool,
        is_counted: impl Fn(S) -> bool,
    ) -> Vec<S> {
        let mut values: Vec<(bool, Vec<S>)> = Vec::new();
        for &term in &self.terms {
            let mut operand = || values.pop().expect("an operator follows its operands");
            let value = match term {
                Term::Constant(value) => (value, Vec::new()),
                Term::Symbol(it) => (is_present(it), Vec::from_iter(is_counted(it).then_some(it))),
                Term::Not => {
                    let (value, reasons) = operand();
                    (!value, reasons)
                }
                Term::And | Term::Or => {
                    let (right, left) = (operand(), operand());
                    let (few, mut many) =
                        if left.1.len() <= right.1.len() { (left, right) } else { (right, left) };
                    let decisive = term == Term::Or;
                    if few.0 == decisive {
                        few
                    } else {
                        many.1.extend(few.1.into_iter().filter(|_| many.0 != decisive));
                        many
                    }
                }
            };
            values.push(value);
        }
        values.pop().expect("a guard has a term").1
    }

    /// Whether it is proved that no set of present symbols makes `claim` true. `claim` is given the
    /// value of each guard.
    pub fn rule_out(
        guards: &[&Guard<S>],
        claim: impl FnOnce(&mut Circuit, Vec<Wire>) -> Wire,
    ) -> bool {
        let mut left = MOST_ASSIGNMENTS;
        let pay = |work| left.checked_sub(work).map(|rest| left = rest).ok_or(());
        Guard::can_meet(guards, claim, pay) == Ok(false)
    }

    /// Whether some set of present symbols makes `claim` true. `pay` is as for [`Circuit::solve`].
    pub fn can_meet<E>(
        guards: &[&Guard<S>],
        claim: impl FnOnce(&mut Circuit, Vec<Wire>) -> Wire,
        pay: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        let mut circuit = Circuit::default();
        let mut variables = FxHashMap::default();
        let mut variable = |circuit: &mut Circuit, symbol| {
            *variables.entry(symbol).or_insert_with(|| circuit.variable())
        };
        let values =
            guards.iter().map(|guard| guard.evaluate(&mut circuit, &mut variable)).collect();
        let claim = claim(&mut circuit, values);
        circuit.solve(&[claim], pay)
    }

    /// Whether it is proved that both hold for the same sets of present symbols.
    pub fn is_equivalent(&self, other: &Guard<S>) -> bool {
        self == other
            || Guard::rule_out(&[self, other], |circuit, both| circuit.xor(&both[0], &both[1]))
    }
}

fn joined<S: SymbolKind>(
    guards: impl IntoIterator<Item = Guard<S>>,
    operator: Term<S>,
) -> Vec<Term<S>> {
    let mut terms = Vec::new();
    for (index, guard) in guards.into_iter().enumerate() {
        terms.extend_from_slice(&guard.terms);
        terms.extend((index > 0).then_some(operator));
    }
    if terms.is_empty() {
        terms.push(Term::Constant(operator == Term::And));
    }
    terms
}
