//! Short codes for the sets of machines that run alone.
//!
//! A step costs one bit for each symbol of the arena, and a learned or generated automaton may have
//! as many symbols as steps. A lone node's sets are never joined or cut, only compared, so the
//! binary digits of a set's number can stand in for its symbols.

use std::sync::Arc;

use super::rows::ones;
use super::verdict::{Evidence, Step};
use crate::reduction::{Arena, Machine, SetTable, Symbol, SymbolSet};

pub(super) struct Codes {
    sets: Vec<SymbolSet>,
}

impl Codes {
    /// The arenas in code. `None` unless each has just one node.
    pub fn encode<const N: usize>(arenas: [&Arena; N]) -> Option<(Codes, [Arena; N])> {
        if arenas.iter().any(|arena| arena.nodes.len() != 1) {
            return None;
        }
        let mut table = SetTable::default();
        // The start reads nothing, which must also be nothing in code.
        table.intern([]);
        let mut code = |set: &SymbolSet| -> SymbolSet {
            let number = table.intern(set.iter().copied());
            ones(&[number.into()]).map(|digit| digit as Symbol).collect()
        };
        let encoded = arenas.map(|arena| {
            let machine = arena.machine_of(0);
            let sets = machine.sets.iter().map(&mut code).collect();
            let machines = vec![Arc::new(Machine { sets, ..machine.clone() })];
            Arena { machines, nodes: vec![0], links: Vec::new() }
        });
        Some((Codes { sets: table.into_sets() }, encoded))
    }

    pub fn decode(&self, code: &mut SymbolSet) {
        let number: usize = code.iter().map(|digit| 1 << digit).sum();
        code.clone_from(&self.sets[number]);
    }

    pub fn decode_evidence(&self, evidence: &mut Evidence) {
        let decode_step = |step: &mut Step| {
            self.decode(&mut step.inputs);
            self.decode(&mut step.outputs);
        };
        match evidence {
            Evidence::Run(run) => {
                self.decode(&mut run.start);
                run.steps.iter_mut().for_each(decode_step);
            }
            Evidence::Formula(formula) => {
                formula.clauses.iter_mut().for_each(|clause| decode_step(&mut clause.step));
            }
        }
    }
}
