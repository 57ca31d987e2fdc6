//! Checks a formula on any representation of sets of moments, and finds the run that refutes it.

use super::assertion::{Assertion, Operator};
use super::system::{InputId, Moment, Signal};
use crate::behavior::budget::Stop;
use crate::reduction::{Logic, Symbol, sorted};

/// The moments of a system. The bits of its algebra are sets of them.
pub(super) trait Kripke: Logic {
    fn initial(&mut self) -> Self::Bit;
    fn stuck(&mut self) -> Self::Bit;
    fn signal(&mut self, signal: &Signal) -> Self::Bit;
    fn is_empty(&mut self, set: &Self::Bit) -> Result<bool, Stop>;
    fn exists_next(&mut self, to: &Self::Bit) -> Self::Bit;
    fn exists_until(&mut self, through: &Self::Bit, to: &Self::Bit) -> Result<Self::Bit, Stop>;
    fn exists_always(&mut self, within: &Self::Bit) -> Result<Self::Bit, Stop>;

    /// A shortest path from an initial moment into `to`.
    fn reach(&mut self, to: &Self::Bit) -> Result<Option<Path<Self::Bit>>, Stop>;
    /// A shortest path, which must exist. All its moments but the last are in `through`.
    fn path(
        &mut self,
        from: &Self::Bit,
        through: &Self::Bit,
        to: &Self::Bit,
    ) -> Result<Path<Self::Bit>, Stop>;
    /// A single step, which must exist.
    fn step(&mut self, from: &Self::Bit, to: &Self::Bit) -> Result<Path<Self::Bit>, Stop>;
    /// A path, and a cycle from its end back to there. `within` is a result of `exists_always`.
    fn lasso(&mut self, from: &Self::Bit, within: &Self::Bit) -> Result<[Vec<Moment>; 2], Stop>;
}

/// The first moment's label is right only in the inputs that the formula names.
pub(super) struct Path<Set> {
    pub moments: Vec<Moment>,
    /// The set of the last moment.
    pub end: Set,
}

/// A run on which a formula fails: the stem, then the cycle again and again.
#[derive(Debug, Default)]
pub(super) struct Refutation {
    /// From an initial moment, whose label is empty.
    pub stem: Vec<Moment>,
    /// Empty if the stem shows the fault. Else it ends in the stem's last state.
    pub cycle: Vec<Moment>,
    /// The place in the stem at which the formula is broken, or from which it waits in vain.
    pub fault: usize,
}

/// A subformula, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Literal {
    pub node: usize,
    pub is_positive: bool,
}

impl std::ops::Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal { is_positive: !self.is_positive, ..self }
    }
}

/// The existential basis of CTL.
#[derive(Clone, Debug)]
pub(super) enum Node {
    True,
    Stuck,
    Signal(Signal),
    And(Literal, Literal),
    Next(Literal),
    Until(Literal, Literal),
    Always(Literal),
}

pub(super) const TRUE: Literal = Literal { node: 0, is_positive: true };

/// The negation of an assertion: what some initial moment must satisfy for it to fail.
#[derive(Debug)]
pub(super) struct Violation {
    /// Each comes after its operands.
    pub nodes: Vec<Node>,
    pub root: Literal,
}

impl Violation {
    pub fn new(assertion: &Assertion, signal: impl Fn(Symbol) -> Signal) -> Violation {
        let mut nodes = vec![Node::True];
        let mut add = |node: Node| {
            nodes.push(node);
            Literal { node: nodes.len() - 1, is_positive: true }
        };
        let mut values: Vec<Literal> = Vec::new();
        for operator in assertion.operators() {
            let operands = values.split_off(values.len() - operator.arity());
            let (p, q) = (*operands.first().unwrap_or(&TRUE), *operands.last().unwrap_or(&TRUE));
            values.push(match *operator {
                Operator::Constant(is_positive) => Literal { is_positive, ..TRUE },
                Operator::Stuck => add(Node::Stuck),
                Operator::Symbol(symbol) => add(Node::Signal(signal(symbol))),
                Operator::Not => !p,
                Operator::And => add(Node::And(p, q)),
                Operator::Or => !add(Node::And(!p, !q)),
                Operator::Implies => !add(Node::And(p, !q)),
                Operator::Always => !add(Node::Until(TRUE, !p)),
                Operator::Never => !add(Node::Until(TRUE, p)),
                Operator::Eventually => !add(Node::Always(!p)),
                Operator::Possibly => add(Node::Until(TRUE, p)),
                Operator::Next => !add(Node::Next(!p)),
                Operator::Until => {
                    let neither = add(Node::And(!p, !q));
                    let (breaks_off, waits) =
                        (add(Node::Until(!q, neither)), add(Node::Always(!q)));
                    add(Node::And(!breaks_off, !waits))
                }
            });
        }
        Violation { root: !*values.last().unwrap_or(&TRUE), nodes }
    }

    /// The inputs that it names, sorted. Moments need to tell no others apart.
    pub fn inputs(&self) -> Vec<InputId> {
        let inputs = |node: &Node| match node {
            Node::Signal(signal) => signal.inputs.clone(),
            _ => Vec::new(),
        };
        sorted(self.nodes.iter().flat_map(inputs))
    }

    /// For `always` and `never`: what must not be reached.
    pub fn forbidden(&self) -> Option<Literal> {
        match self.nodes[self.root.node] {
            Node::Until(TRUE, to) if self.root.is_positive => Some(to),
            _ => None,
        }
    }

    /// `None` if the assertion holds.
    pub fn find<K: Kripke>(&self, kripke: &mut K) -> Result<Option<Refutation>, Stop> {
        // A forward search decides an invariant without its backward fixed point.
        let goal = self.forbidden().unwrap_or(self.root);
        let sets = self.evaluate(kripke, goal.node)?;
        let wanted = kripke.is(&sets[goal.node], goal.is_positive);
        let start = if self.forbidden().is_some() {
            kripke.reach(&wanted)?
        } else {
            let initial = kripke.initial();
            let end = kripke.and(&initial, &wanted);
            (!kripke.is_empty(&end)?).then_some(Path { moments: Vec::new(), end })
        };
        start.map(|start| self.show(kripke, &sets, goal, start)).transpose()
    }

    /// The moments at which each node up to `last` holds.
    fn evaluate<K: Kripke>(&self, kripke: &mut K, last: usize) -> Result<Vec<K::Bit>, Stop> {
        let mut sets: Vec<K::Bit> = Vec::new();
        for node in &self.nodes[..=last] {
            let [p, q] = match *node {
                Node::And(p, q) | Node::Until(p, q) => [Some(p), Some(q)],
                Node::Next(p) | Node::Always(p) => [Some(p), None],
                Node::True | Node::Stuck | Node::Signal(_) => [None, None],
            }
            .map(|operand| operand.map(|it| kripke.is(&sets[it.node], it.is_positive)));
            sets.push(match (node, p, q) {
                (Node::Stuck, ..) => kripke.stuck(),
                (Node::Signal(signal), ..) => kripke.signal(signal),
                (Node::And(..), Some(p), Some(q)) => kripke.and(&p, &q),
                (Node::Until(..), Some(p), Some(q)) => kripke.exists_until(&p, &q)?,
                (Node::Next(_), Some(p), _) => kripke.exists_next(&p),
                (Node::Always(_), Some(p), _) => kripke.exists_always(&p)?,
                _ => kripke.constant(true),
            });
        }
        Ok(sets)
    }

    /// For each node's negation, and then for itself: whether a run can say more about it than a
    /// single moment does.
    fn needs_steps(&self) -> Vec<[bool; 2]> {
        let mut needs: Vec<[bool; 2]> = Vec::new();
        for node in &self.nodes {
            let of = |literal: Literal| needs[literal.node][usize::from(literal.is_positive)];
            needs.push(match *node {
                Node::True | Node::Stuck | Node::Signal(_) => [false; 2],
                Node::And(p, q) => [of(!p) || of(!q), of(p) || of(q)],
                Node::Next(_) | Node::Until(..) | Node::Always(_) => [false, true],
            });
        }
        needs
    }

    /// Extends `run`, at whose end `goal` holds, as far as one run can show why it does.
    fn show<K: Kripke>(
        &self,
        kripke: &mut K,
        sets: &[K::Bit],
        mut goal: Literal,
        run: Path<K::Bit>,
    ) -> Result<Refutation, Stop> {
        let Path { moments: mut stem, end: mut here } = run;
        let needs = self.needs_steps();
        let needs_steps = |literal: Literal| needs[literal.node][usize::from(literal.is_positive)];
        let set = |kripke: &mut K, it: Literal| kripke.is(&sets[it.node], it.is_positive);
        let extend = |stem: &mut Vec<Moment>, more: Vec<Moment>| {
            stem.extend(more.into_iter().skip(usize::from(!stem.is_empty())));
        };
        while needs_steps(goal) {
            let path;
            (path, goal) = match self.nodes[goal.node] {
                Node::And(p, q) if goal.is_positive => (None, if needs_steps(q) { q } else { p }),
                Node::And(p, q) => {
                    let [first, second] =
                        if needs_steps(!p) && !needs_steps(!q) { [!q, !p] } else { [!p, !q] };
                    let narrowed = set(kripke, first);
                    let narrowed = kripke.and(&here, &narrowed);
                    if kripke.is_empty(&narrowed)? {
                        (None, second)
                    } else {
                        here = narrowed;
                        (None, first)
                    }
                }
                Node::Next(p) => {
                    let to = set(kripke, p);
                    (Some(kripke.step(&here, &to)?), p)
                }
                Node::Until(p, q) => {
                    let (through, to) = (set(kripke, p), set(kripke, q));
                    (Some(kripke.path(&here, &through, &to)?), q)
                }
                _ => {
                    let fault = stem.len().saturating_sub(1);
                    let [rest, cycle] = kripke.lasso(&here, &sets[goal.node])?;
                    extend(&mut stem, rest);
                    return Ok(Refutation { stem, cycle, fault });
                }
            };
            if let Some(path) = path {
                extend(&mut stem, path.moments);
                here = path.end;
            }
        }
        if stem.is_empty() {
            stem = kripke.path(&here, &here, &here)?.moments;
        }
        Ok(Refutation { fault: stem.len() - 1, stem, cycle: Vec::new() })
    }
}
