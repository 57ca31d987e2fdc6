//! An and-inverter graph with structural hashing, in front of a SAT solver.
//!
//! A gate becomes clauses only once a question depends on it, and a question that folds to a
//! constant never reaches the solver.

use std::ops::Not;

use rustc_hash::FxHashMap;

use super::algebra::Logic;
use super::solver::{Decision, Literal, Solver};

/// The output of a gate or a variable, perhaps inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wire(u32);

impl Wire {
    pub const FALSE: Wire = Wire(0);
    pub const TRUE: Wire = Wire(1);

    fn gate(self) -> usize {
        self.0 as usize / 2
    }

    fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Default)]
struct Gate {
    /// `None` for a variable, and for the constant.
    inputs: Option<[Wire; 2]>,
    literal: Option<Literal>,
}

/// Gates, and the facts that are required of them.
pub(crate) struct Circuit {
    gates: Vec<Gate>,
    by_inputs: FxHashMap<[Wire; 2], Wire>,
    solver: Option<Solver>,
    is_contradictory: bool,
    /// Work since the last payment.
    unpaid: usize,
    prefers_false: bool,
}

/// The work of making a gate, and of turning it into clauses, beside one assignment of the solver.
const GATE: usize = 2;
const CLAUSES: usize = 12;

impl Default for Circuit {
    fn default() -> Circuit {
        let (gates, by_inputs) = (vec![Gate::default()], FxHashMap::default());
        Circuit {
            gates,
            by_inputs,
            solver: None,
            is_contradictory: false,
            unpaid: 0,
            prefers_false: false,
        }
    }
}

impl Logic for Circuit {
    type Bit = Wire;

    fn constant(&mut self, value: bool) -> Wire {
        Wire(value.into())
    }

    fn not(&mut self, wire: &Wire) -> Wire {
        !*wire
    }

    fn and(&mut self, &left: &Wire, &right: &Wire) -> Wire {
        let inputs = [left.min(right), left.max(right)];
        match inputs {
            [Wire::TRUE, other] => other,
            [low, high] if low == Wire::FALSE || low == !high => Wire::FALSE,
            [low, high] if low == high => low,
            _ if let Some(shared) = self.resolvent(inputs) => shared,
            _ => *self.by_inputs.entry(inputs).or_insert_with(|| {
                self.unpaid += GATE;
                self.gates.push(Gate { inputs: Some(inputs), literal: None });
                Wire(2 * (self.gates.len() as u32 - 1))
            }),
        }
    }
}

impl Circuit {
    /// The solver decides only variables, always as false. No solution then has a subset of the true
    /// variables of the one that it finds.
    pub fn preferring_false() -> Circuit {
        Circuit { prefers_false: true, ..Circuit::default() }
    }

    /// A wire whose value the solver may choose. It tries false first.
    pub fn variable(&mut self) -> Wire {
        self.unpaid += 1;
        self.gates.push(Gate::default());
        Wire(2 * (self.gates.len() as u32 - 1))
    }

    /// From now on, at least one of the wires is true.
    pub fn require_any(&mut self, wires: &[Wire]) {
        if wires.contains(&Wire::TRUE) {
            return;
        }
        self.unpaid += wires.len();
        let open = wires.iter().filter(|&&wire| wire != Wire::FALSE);
        let clause: Vec<Literal> = open.map(|&wire| self.encode(wire)).collect();
        self.is_contradictory |= clause.is_empty() || !self.solver().add_clause(&clause);
    }

    /// From now on, the wire is true.
    pub fn require(&mut self, wire: Wire) {
        self.require_any(&[wire]);
    }

    /// Whether all `assumptions` can be true beside what is required.
    ///
    /// `pay` is told of the work in the solver's assignments, and ends the search with an error.
    pub fn solve<E>(
        &mut self,
        assumptions: &[Wire],
        mut pay: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        if self.is_contradictory || assumptions.contains(&Wire::FALSE) {
            return pay(std::mem::take(&mut self.unpaid)).map(|()| false);
        }
        let open = assumptions.iter().filter(|&&wire| wire != Wire::TRUE);
        let assumptions: Vec<Literal> = open.map(|&wire| self.encode(wire)).collect();
        pay(std::mem::take(&mut self.unpaid))?;
        self.solver.as_mut().map_or(Ok(true), |solver| solver.solve(&assumptions, pay))
    }

    /// The wire's value in the solution that was just found.
    pub fn value(&self, wire: Wire) -> bool {
        self.values(&[wire])[0]
    }

    /// Variables that the solver has not seen are false, and the gates behind them are computed.
    pub fn values(&self, wires: &[Wire]) -> Vec<bool> {
        let mut computed: FxHashMap<usize, bool> = FxHashMap::default();
        let known = |wire: Wire, computed: &FxHashMap<usize, bool>| {
            let value = match (self.gates[wire.gate()], &self.solver) {
                (Gate { literal: Some(literal), .. }, Some(solver)) => solver.value(literal),
                (Gate { inputs: None, .. }, _) => false,
                _ => *computed.get(&wire.gate())?,
            };
            Some(value != wire.is_inverted())
        };
        let mut pending = wires.to_vec();
        while let Some(&wire) = pending.last() {
            let inputs = self.gates[wire.gate()].inputs;
            let Some(inputs) = inputs.filter(|_| known(wire, &computed).is_none()) else {
                pending.pop();
                continue;
            };
            match inputs.map(|input| known(input, &computed)) {
                [Some(left), Some(right)] => drop(computed.insert(wire.gate(), left && right)),
                _ => pending.extend(inputs),
            }
        }
        wires.iter().map(|&wire| known(wire, &computed) == Some(true)).collect()
    }

    /// `not (a and g) and not (not a and g)` is `not g`. A gene whose two states have one rule gives
    /// that, and the solver would have to guess the gene's state to get past it.
    fn resolvent(&self, inputs: [Wire; 2]) -> Option<Wire> {
        let below = |wire: Wire| self.gates[wire.gate()].inputs.filter(|_| wire.is_inverted());
        let ([a, b], [c, d]) = (below(inputs[0])?, below(inputs[1])?);
        let mut pairings = [[a, b, c, d], [a, b, d, c], [b, a, c, d], [b, a, d, c]].into_iter();
        pairings.find(|&[a, b, c, d]| a == c && b == !d).map(|[shared, ..]| !shared)
    }

    fn solver(&mut self) -> &mut Solver {
        self.solver.get_or_insert_with(Solver::default)
    }

    /// The Tseitin encoding of all that a wire other than a constant depends on.
    fn encode(&mut self, wire: Wire) -> Literal {
        let mut pending = vec![wire];
        loop {
            if let Some(literal) = self.literal(wire) {
                return literal;
            }
            let Some(next) = pending.pop().filter(|&next| self.literal(next).is_none()) else {
                continue;
            };
            let inputs = self.gates[next.gate()].inputs;
            let literals = inputs.map(|inputs| inputs.map(|input| self.literal(input)));
            if literals.is_some_and(|literals| literals.contains(&None)) {
                pending.push(next);
                pending.extend(inputs.into_iter().flatten());
                continue;
            }
            self.unpaid += CLAUSES;
            let decision = match inputs {
                _ if !self.prefers_false => Decision::Any,
                None => Decision::False,
                Some(_) => Decision::Never,
            };
            let solver = self.solver();
            let output = solver.variable(decision);
            if let Some([Some(left), Some(right)]) = literals {
                solver.add_clause(&[!output, left]);
                solver.add_clause(&[!output, right]);
                solver.add_clause(&[output, !left, !right]);
            }
            self.gates[next.gate()].literal = Some(output);
        }
    }

    fn literal(&self, wire: Wire) -> Option<Literal> {
        self.gates[wire.gate()]
            .literal
            .map(|literal| if wire.is_inverted() { !literal } else { literal })
    }
}
