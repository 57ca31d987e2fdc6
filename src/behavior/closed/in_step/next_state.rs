//! A node's next state, as a function of the inputs and of one state for each block of nodes.

use std::hash::Hash;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::network::Network;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{GuardQuestions, Table};
use crate::behavior::weights::{self, Cost};
use crate::reduction::{ClassId, Logic, MachineId, NodeId, StateId, Symbol, sorted};

/// The tables of an arena's machines. Those that differ only in their symbols share one.
#[derive(Default)]
pub(super) struct Tables {
    distinct: IndexSet<Table, FxBuildHasher>,
    /// The place of each machine's table, and the symbols in its slots.
    of_machine: IndexVec<MachineId, (usize, IndexSet<Symbol, FxBuildHasher>)>,
}

impl Tables {
    pub fn new(
        network: &Network,
        questions: &mut GuardQuestions,
        meter: &mut Meter,
    ) -> Result<Tables, Stop> {
        let mut tables = Tables::default();
        for machine in &network.closed.arena.machines {
            let (table, slots) = Table::new(machine);
            meter.spend(weights::COMPILED.of(table.size))?;
            let place = match tables.distinct.get_index_of(&table) {
                Some(known) => known,
                None => tables.distinct.insert_full(table.examined(questions)?).0,
            };
            tables.of_machine.push((place, slots.into_iter().collect()));
        }
        Ok(tables)
    }

    pub fn get(&self, machine: MachineId) -> &Table {
        &self.distinct[self.of_machine[machine].0]
    }
}

/// The induction hypothesis: the nodes of each block are in one state.
#[derive(Clone, Copy)]
pub(super) struct Hypothesis<'a> {
    pub network: &'a Network,
    pub tables: &'a Tables,
    pub block_of: &'a IndexVec<NodeId, ClassId>,
}

/// For each state, whether it is the one. Exactly one is.
pub(super) type OneHot<B> = IndexVec<StateId, B>;

/// Evaluates nodes in one algebra, where `fresh` gives a value that depends on no other.
pub(super) struct NextStates<'a, L: Logic, F> {
    hypothesis: Hypothesis<'a>,
    pub logic: L,
    fresh: F,
    cost: Cost,
    states: FxHashMap<ClassId, OneHot<L::Bit>>,
    inputs: FxHashMap<Symbol, L::Bit>,
    /// By a table and the values of its slots.
    known: FxHashMap<(usize, Vec<L::Bit>), usize>,
    pub results: IndexSet<OneHot<L::Bit>, FxBuildHasher>,
}

impl<'a, L, F> NextStates<'a, L, F>
where
    L: Logic<Bit: Copy + Ord + Hash>,
    F: FnMut(&mut L) -> L::Bit,
{
    /// `cost` is that of the algebra's operations.
    pub fn new(hypothesis: Hypothesis<'a>, logic: L, fresh: F, cost: Cost) -> Self {
        let (states, inputs, known, results) = Default::default();
        NextStates { hypothesis, logic, fresh, cost, states, inputs, known, results }
    }

    /// The place of the node's next state in `results`. All nodes must be of one block.
    pub fn of(&mut self, node: NodeId, meter: &mut Meter) -> Result<usize, Stop> {
        let Hypothesis { network, tables, .. } = self.hypothesis;
        let (place, slots) = &tables.of_machine[network.closed.arena.nodes[node]];
        let key = (*place, self.presence(node, slots, meter)?);
        if let Some(&result) = self.known.get(&key) {
            return Ok(result);
        }
        let (table, block) = (&tables.distinct[*place], self.declare_state(node, meter)?);
        meter.spend(self.cost.of(table.size))?;
        let logic = &mut self.logic;
        let guards: Vec<L::Bit> = (table.guards.iter())
            .map(|guard| guard.evaluate(logic, |_, slot| key.1[slot.index()]))
            .collect();
        let mut arrivals: IndexVec<StateId, Vec<L::Bit>> =
            index_vec![Vec::new(); table.state_count];
        for (from, is_there) in self.states[&block].iter_enumerated() {
            for step in table.moves(from) {
                arrivals[step.to].push(logic.and(is_there, &guards[step.guard.index()]));
            }
        }
        let next = arrivals.into_iter().map(|ways| logic.any(sorted(ways))).collect();
        let result = self.results.insert_full(next).0;
        self.known.insert(key, result);
        Ok(result)
    }

    /// Whether each symbol is present for the node. Its causes are sorted, so that a circuit has
    /// the same gates for the same causes.
    fn presence(
        &mut self,
        node: NodeId,
        symbols: &IndexSet<Symbol, FxBuildHasher>,
        meter: &mut Meter,
    ) -> Result<Vec<L::Bit>, Stop> {
        let network = self.hypothesis.network;
        meter.spend(weights::NEIGHBORS.of(symbols.len()))?;
        let mut causes: Vec<Vec<L::Bit>> = vec![Vec::new(); symbols.len()];
        for (causes, &symbol) in causes.iter_mut().zip(symbols) {
            if network.is_input(symbol) {
                let input = self.inputs.entry(symbol);
                causes.push(*input.or_insert_with(|| (self.fresh)(&mut self.logic)));
            }
        }
        for &source in network.sources.get(node) {
            let emissions = network.emissions(source);
            meter.spend(weights::NEIGHBORS.of(emissions.len().min(symbols.len())))?;
            for (symbol, states) in network.read_of(node, emissions) {
                meter.spend(self.cost.of(states.len()))?;
                let block = self.declare_state(source, meter)?;
                let slot = symbols.get_index_of(&symbol).expect("each symbol read has a slot");
                causes[slot].extend(states.iter().map(|&state| self.states[&block][state]));
            }
        }
        Ok(causes.into_iter().map(|causes| self.logic.any(sorted(causes))).collect())
    }

    /// Makes sure that the node's block has a state, which may be any. Each fresh value doubles the
    /// states that are told apart, so all are about as likely.
    fn declare_state(&mut self, node: NodeId, meter: &mut Meter) -> Result<ClassId, Stop> {
        let block = self.hypothesis.block_of[node];
        if self.states.contains_key(&block) {
            return Ok(block);
        }
        let count = self.hypothesis.network.closed.arena.machine_of(node).state_count();
        meter.spend(self.cost.of(2 * count))?;
        let mut is_in: OneHot<L::Bit> = index_vec![self.logic.constant(true)];
        while is_in.len() < count {
            let digit = (self.fresh)(&mut self.logic);
            for state in StateId::range(is_in.len().min(count - is_in.len())) {
                is_in.push(self.logic.and(&is_in[state], &digit));
                is_in[state] = self.logic.and_not(&is_in[state], &digit);
            }
        }
        self.states.insert(block, is_in);
        Ok(block)
    }
}
