//! Splits blocks of nodes until each block that is in one state moves to one state.
//!
//! This is van Eijk's register correspondence. Random simulation does most of the splitting, and
//! only a circuit ever decides that two nodes stay together. A node is looked at again only if it or
//! a source has changed blocks, and the largest part of a block never does, as in Hopcroft's
//! algorithm.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

use super::network::{Group, Network};
use super::next_state::{Hypothesis, NextStates, Tables};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::closed::system::GuardQuestions;
use crate::behavior::weights;
use crate::reduction::{
    Bitwise, Circuit, ClassId, ListIndex, Logic, NodeId, Partition, scramble, sorted,
};

/// Make a word of three random ones. Long conjunctions and disjunctions are constant on even odds.
const ODDS: [fn([u64; 3]) -> u64; 3] = [|[a, ..]| a, |[a, b, c]| a & b & c, |[a, b, c]| a | b | c];

type Parts = Vec<Vec<NodeId>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Simulation,
    Proof,
}

impl Network {
    /// The groups of nodes that are in step, in order. `None` if the budget ran out.
    pub fn groups(&self, budget: &Budget) -> Result<Option<Vec<Group>>, Cancelled> {
        Meter::new(budget).share(1, |meter| {
            let mut blocks = Blocks::new(self, meter)?;
            blocks.stabilize(Method::Simulation, meter)?;
            blocks.stabilize(Method::Proof, meter)?;
            Ok(Partition::by_key(blocks.block_of).groups())
        })
    }
}

struct Blocks<'a> {
    network: &'a Network,
    tables: Tables,
    block_of: IndexVec<NodeId, ClassId>,
    members: IndexVec<ClassId, BTreeSet<NodeId>>,
}

impl<'a> Blocks<'a> {
    /// Nodes begin together if they have the same states, start in the same one, and always have
    /// exactly one to go to.
    fn new(network: &'a Network, meter: &mut Meter) -> Result<Self, Stop> {
        let (arena, tables) = (
            &network.closed.arena,
            GuardQuestions::on(meter, |questions, meter| Tables::new(network, questions, meter))?,
        );
        meter.spend(weights::COMPILED.of(arena.nodes.len()))?;
        let start = |node| (network.state_names(node), &arena.machine_of(node).initial);
        let alike: Partition<NodeId> = Partition::by_key(arena.nodes.indices().map(start));
        let (sizes, mut keys) = (alike.sizes(), Vec::new());
        for (node, class) in alike.iter() {
            let table = tables.get(arena.nodes[node]);
            if sizes[class] > 1 && !table.is_settled {
                return Err(Stop::Exhausted);
            }
            let may_join = sizes[class] > 1 && table.is_deterministic() && !table.can_block();
            keys.push(may_join.then_some(class).ok_or(node));
        }
        let first: Partition<NodeId> = Partition::by_key(keys);
        let mut members = index_vec![BTreeSet::new(); first.count];
        first.iter().for_each(|(node, block)| _ = members[block].insert(node));
        Ok(Blocks { network, tables, block_of: first.class_of, members })
    }

    /// The members of a block that are not stale always have the same next state, as far as
    /// `method` can tell. So one of them stands for all.
    fn stabilize(&mut self, method: Method, meter: &mut Meter) -> Result<(), Stop> {
        let mut stale: Vec<NodeId> = self.block_of.indices().collect();
        let mut draws = 0;
        while !stale.is_empty() {
            meter.spend(weights::GROUP.of(stale.len()))?;
            let placed = stale.drain(..).map(|node| (self.block_of[node], node));
            let placed = sorted(placed.filter(|&(block, _)| self.members[block].len() > 1));
            let mut leaving = Parts::new();
            for run in placed.chunk_by(|a, b| a.0 == b.0) {
                let nodes: Vec<NodeId> = run.iter().map(|&(_, node)| node).collect();
                leaving.extend(self.examine(run[0].0, &nodes, method, &mut draws, meter)?);
            }
            for part in leaving {
                for &node in &part {
                    self.members[self.block_of[node]].remove(&node);
                    self.block_of[node] = self.members.next_idx();
                    stale.push(node);
                    stale.extend(self.network.listeners.get(node));
                }
                self.members.push(part.into_iter().collect());
            }
        }
        Ok(())
    }

    /// The parts that must leave the block: all but the largest. `stale` is sorted.
    fn examine(
        &self,
        block: ClassId,
        stale: &[NodeId],
        method: Method,
        draws: &mut u64,
        meter: &mut Meter,
    ) -> Result<Parts, Stop> {
        let members = &self.members[block];
        let mut others = members.iter().copied().filter(|node| stale.binary_search(node).is_err());
        let delegate = others.next();
        let hypothesis =
            Hypothesis { network: self.network, tables: &self.tables, block_of: &self.block_of };
        // The delegate stays the first node of the first part.
        let mut parts = vec![delegate.iter().chain(stale).copied().collect()];
        for odds in ODDS {
            let mut random = |_: &mut Bitwise| {
                *draws += 3;
                odds([0, 1, 2].map(|at| scramble(scramble(*draws + at))))
            };
            parts = split(parts, |nodes| {
                let mut next = NextStates::new(hypothesis, Bitwise, &mut random, weights::SETTLED);
                nodes.iter().map(|&node| next.of(node, meter)).collect()
            })?;
        }
        if method == Method::Proof {
            parts = split(parts, |nodes| functions(hypothesis, nodes, meter))?;
        }
        let unlisted = (members.len() - stale.len()).saturating_sub(1);
        let size = |&at: &usize| parts[at].len() + if at == 0 { unlisted } else { 0 };
        let largest = (0..parts.len()).max_by_key(size).unwrap_or(0);
        if largest != 0 {
            parts[0].extend(others);
        }
        parts.swap_remove(largest);
        Ok(parts)
    }
}

/// Divides each part by the numbers that its nodes are given, and keeps their order.
fn split(
    parts: Parts,
    mut numbers: impl FnMut(&[NodeId]) -> Result<Vec<usize>, Stop>,
) -> Result<Parts, Stop> {
    let mut finer = Parts::new();
    for part in parts {
        if part.len() == 1 {
            finer.push(part);
            continue;
        }
        let nodes = |places: Vec<ListIndex>| places.iter().map(|at| part[at.index()]).collect();
        finer.extend(Partition::by_key(numbers(&part)?).members().into_iter().map(nodes));
    }
    Ok(finer)
}

/// Equal for two nodes exactly when they always have the same next state. Structural hashing gives
/// most of those the same wires, and SAT compares the rest.
fn functions(
    hypothesis: Hypothesis,
    nodes: &[NodeId],
    meter: &mut Meter,
) -> Result<Vec<usize>, Stop> {
    let mut next =
        NextStates::new(hypothesis, Circuit::default(), Circuit::variable, weights::UNROLLED_STEP);
    let wired: Vec<usize> = nodes.iter().map(|&it| next.of(it, meter)).collect::<Result<_, _>>()?;
    let (mut distinct, mut first_equal) = (Vec::<usize>::new(), Vec::new());
    'results: for (at, result) in next.results.iter().enumerate() {
        for &earlier in &distinct {
            meter.spend(weights::UNROLLED_STEP.of(result.len()))?;
            let differ = next.logic.differ(&result.raw, &next.results[earlier].raw);
            let pay = |work| meter.spend(weights::SAT_ASSIGNMENTS.of(work));
            if !next.logic.solve(&[differ], pay)? {
                first_equal.push(earlier);
                continue 'results;
            }
        }
        distinct.push(at);
        first_equal.push(at);
    }
    Ok(wired.into_iter().map(|result| first_equal[result]).collect())
}
