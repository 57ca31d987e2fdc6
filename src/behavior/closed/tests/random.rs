//! Small closed arenas with choices, stuck states, several starts and hidden outputs.

use std::sync::Arc;

use fastrand::Rng;
use index_vec::IndexVec;

use crate::behavior::closed::{Assertion, Operator};
use crate::reduction::testing::random::{guarded_machine, id, links, respelled};
use crate::reduction::{Arena, ClosedArena, Symbol};

/// Any of them may be an input, emitted, or both.
pub(crate) const SYMBOLS: usize = 4;

pub(crate) fn closed_arena(rng: &mut Rng, max_nodes: usize) -> ClosedArena {
    let mut machines: IndexVec<_, _> =
        (0..rng.usize(1..=3)).map(|_| Arc::new(guarded_machine(rng, SYMBOLS, 3))).collect();
    if rng.u8(..3) == 0 {
        machines.push(Arc::new(respelled(rng, &machines[0])));
    }
    let nodes: IndexVec<_, _> =
        (0..rng.usize(1..=max_nodes)).map(|_| id(rng, machines.len())).collect();
    let arena = Arena { links: links(rng, nodes.len()), machines, nodes };
    let inputs = Symbol::range(SYMBOLS).filter(|_| rng.u8(..3) == 0).collect();
    let outputs =
        (rng.u8(..3) == 0).then(|| Symbol::range(SYMBOLS).filter(|_| rng.bool()).collect());
    ClosedArena { arena, inputs, outputs }
}

/// Half are of the shapes that users write most.
pub(crate) fn assertion(rng: &mut Rng) -> Assertion {
    use Operator::*;
    let [p, q] = [(); 2].map(|()| formula(rng, 2, &[Not], &[And, Or, Implies]));
    Assertion::from_postfix(match rng.u8(..10) {
        0 => [p, vec![Always]].concat(),
        1 => [p, vec![Never]].concat(),
        2 => [p, vec![Eventually]].concat(),
        3 => [p, q, vec![Eventually, Implies, Always]].concat(),
        4 => [p, vec![Eventually, Always]].concat(),
        _ => formula(
            rng,
            4,
            &[Not, Always, Never, Eventually, Possibly, Next],
            &[And, Or, Implies, Until],
        ),
    })
}

fn formula(
    rng: &mut Rng,
    most_operands: usize,
    prefixes: &[Operator],
    infixes: &[Operator],
) -> Vec<Operator> {
    let (mut operators, mut operands, mut open) = (Vec::new(), rng.usize(1..=most_operands), 0);
    while operands > 0 || open > 1 {
        if open > 1 && (operands == 0 || rng.bool()) {
            operators.push(infixes[rng.usize(..infixes.len())]);
            open -= 1;
        } else {
            operators.push(match rng.u8(..16) {
                0 => Operator::Constant(rng.bool()),
                1 => Operator::Stuck,
                _ => Operator::Symbol(id(rng, SYMBOLS)),
            });
            (operands, open) = (operands - 1, open + 1);
        }
        while rng.u8(..5) < 2 {
            operators.push(prefixes[rng.usize(..prefixes.len())]);
        }
    }
    operators
}
