//! Says without a quantifier that some choice of variables satisfies a number of guards.
//!
//! Variables are eliminated one at a time, each from just the guards that name it, and equal
//! subformulas are shared. So the result stays small where each guard has few of them.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::reduction::{Guard, Logic, SymbolKind, Term};

/// Past this much work the formula would be of no use to anyone.
const MOST_STEPS: usize = 5_000_000;

/// A symbol of the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Part<S> {
    Symbol(S),
    /// An earlier formula of the result, by its index.
    Shared(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gate<S> {
    Constant(bool),
    Symbol(S),
    Not(usize),
    And(usize, usize),
    Or(usize, usize),
}

impl<S> Gate<S> {
    fn operands(&self) -> impl DoubleEndedIterator<Item = usize> + use<S> {
        let both = match *self {
            Gate::Constant(_) | Gate::Symbol(_) => [None, None],
            Gate::Not(operand) => [Some(operand), None],
            Gate::And(left, right) | Gate::Or(left, right) => [Some(left), Some(right)],
        };
        both.into_iter().flatten()
    }
}

struct Gates<'a, S> {
    /// Each with the first variable that it depends on. Operands come first.
    all: Vec<(Gate<S>, Option<usize>)>,
    ids: FxHashMap<Gate<S>, usize>,
    rank: &'a dyn Fn(S) -> Option<usize>,
}

/// `rank` numbers the variables in the order of elimination, and is `None` for other symbols.
/// The last formula of the result is the answer. `None` if that is too large.
pub(super) fn exists<S: SymbolKind>(
    guards: &[Guard<S>],
    rank: &dyn Fn(S) -> Option<usize>,
) -> Option<Vec<Guard<Part<S>>>> {
    let mut gates = Gates { all: Vec::new(), ids: FxHashMap::default(), rank };
    let mut answer = gates.constant(true);
    // The conjunction of what depends on each variable, and on none before it.
    let mut waiting: BTreeMap<usize, usize> = BTreeMap::new();
    let (mut guards, mut steps) = (guards.iter(), 0);
    loop {
        let factor = if let Some(guard) = guards.next() {
            guard.evaluate(&mut gates, |gates, symbol| gates.add(Gate::Symbol(symbol)))
        } else if let Some((variable, root)) = waiting.pop_first() {
            let cone = gates.cone(root, |gate| gates.all[gate].1 == Some(variable));
            steps += cone.len();
            if steps > MOST_STEPS {
                return None;
            }
            let [absent, present] = [false, true].map(|value| gates.with_value(&cone, value));
            gates.or(&absent, &present)
        } else {
            return Some(gates.formulas(answer));
        };
        let joined = match gates.all[factor].1 {
            Some(variable) => waiting.entry(variable).or_insert(factor),
            None => &mut answer,
        };
        *joined = gates.and(joined, &factor);
    }
}

impl<S: SymbolKind> Gates<'_, S> {
    fn add(&mut self, gate: Gate<S>) -> usize {
        *self.ids.entry(gate).or_insert_with(|| {
            let first = match gate {
                Gate::Symbol(symbol) => (self.rank)(symbol),
                _ => gate.operands().filter_map(|operand| self.all[operand].1).min(),
            };
            self.all.push((gate, first));
            self.all.len() - 1
        })
    }

    /// `deciding` is the value of one operand that makes the other not matter.
    fn join(&mut self, left: usize, right: usize, deciding: bool) -> usize {
        match (self.all[left].0, self.all[right].0) {
            (Gate::Constant(value), _) => [right, left][usize::from(value == deciding)],
            (_, Gate::Constant(value)) => [left, right][usize::from(value == deciding)],
            _ if left == right => left,
            _ => self.add(if deciding { Gate::Or(left, right) } else { Gate::And(left, right) }),
        }
    }

    /// `root` and the gates below it, as far as they are `wanted`, with operands first.
    fn cone(&self, root: usize, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut seen = FxHashSet::from_iter([root]);
        let mut cone = vec![root];
        let mut next = 0;
        while let Some(&gate) = cone.get(next) {
            cone.extend(self.all[gate].0.operands().filter(|&it| wanted(it) && seen.insert(it)));
            next += 1;
        }
        cone.sort_unstable();
        cone
    }

    /// The last gate of the cone, with a value for the one symbol in the cone.
    fn with_value(&mut self, cone: &[usize], value: bool) -> usize {
        let mut results: Vec<usize> = Vec::with_capacity(cone.len());
        for &gate in cone {
            let new = |old: usize| cone.binary_search(&old).map_or(old, |at| results[at]);
            let result = match self.all[gate].0 {
                Gate::Constant(_) | Gate::Symbol(_) => self.constant(value),
                Gate::Not(operand) => self.not(&new(operand)),
                Gate::And(left, right) => self.and(&new(left), &new(right)),
                Gate::Or(left, right) => self.or(&new(left), &new(right)),
            };
            results.push(result);
        }
        results[cone.len() - 1]
    }

    /// One for each gate with two operands that is used twice, and one for `root`.
    fn formulas(&self, root: usize) -> Vec<Guard<Part<S>>> {
        let cone = self.cone(root, |_| true);
        let mut uses = vec![0_usize; self.all.len()];
        for &gate in cone.iter().rev() {
            let times =
                if matches!(self.all[gate].0, Gate::Not(_)) { uses[gate].max(1) } else { 1 };
            self.all[gate].0.operands().for_each(|operand| uses[operand] += times);
        }
        let is_shared = |gate: usize| uses[gate] > 1 && self.all[gate].0.operands().count() == 2;
        let roots: Vec<usize> =
            cone.into_iter().filter(|&it| it == root || is_shared(it)).collect();
        let formula = |&top: &usize| {
            let (mut reversed, mut pending) = (Vec::new(), vec![top]);
            while let Some(gate) = pending.pop() {
                if gate != top
                    && let Ok(index) = roots.binary_search(&gate)
                {
                    reversed.push(Term::Symbol(Part::Shared(index)));
                    continue;
                }
                pending.extend(self.all[gate].0.operands());
                reversed.push(match self.all[gate].0 {
                    Gate::Constant(value) => Term::Constant(value),
                    Gate::Symbol(symbol) => Term::Symbol(Part::Symbol(symbol)),
                    Gate::Not(_) => Term::Not,
                    Gate::And(..) => Term::And,
                    Gate::Or(..) => Term::Or,
                });
            }
            Guard::from_postfix(reversed.into_iter().rev().collect())
        };
        roots.iter().map(formula).collect()
    }
}

impl<S: SymbolKind> Logic for Gates<'_, S> {
    type Bit = usize;

    fn constant(&mut self, value: bool) -> usize {
        self.add(Gate::Constant(value))
    }

    fn not(&mut self, &operand: &usize) -> usize {
        match self.all[operand].0 {
            Gate::Constant(value) => self.constant(!value),
            Gate::Not(inner) => inner,
            _ => self.add(Gate::Not(operand)),
        }
    }

    fn and(&mut self, &left: &usize, &right: &usize) -> usize {
        self.join(left, right, false)
    }

    fn or(&mut self, &left: &usize, &right: &usize) -> usize {
        self.join(left, right, true)
    }
}
