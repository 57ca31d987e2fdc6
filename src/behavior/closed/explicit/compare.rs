//! Compares two sides whose states can all be listed. Within the budget it always decides.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::graph::StateGraph;
use super::serial::{DIGITS, Serial};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{Finding, InputId, Observation, Pair, Relation, State};
use crate::behavior::equivalence::{Joint, Lts, distinguishing_formula, quotient};
use crate::behavior::explore::{Edge, ObservationId, TupleId};
use crate::behavior::verdict::{Clause, Evidence, Formula, Side, Step, Witness};
use crate::behavior::weights;
use crate::reduction::{StateId, sorted};

/// What the observations of both serial systems stand for.
struct Alphabet {
    inputs: Vec<InputId>,
    looks: IndexSet<Vec<bool>, FxBuildHasher>,
}

/// It gives up at a state with more than `most_edges`.
pub(crate) fn compare(
    pair: &Pair,
    relation: Relation,
    most_edges: usize,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    let sides = Side::BOTH.map(|side| pair.side(side));
    let mut graphs = Vec::new();
    for (system, _) in &sides {
        graphs.push(StateGraph::explore(system, most_edges, meter)?);
    }
    let inputs = sorted(graphs.iter().flat_map(StateGraph::inputs));
    let mut alphabet = Alphabet { inputs, looks: IndexSet::default() };
    let mut systems: [Lts; 2] = Default::default();
    for ((graph, (system, outputs)), lts) in graphs.into_iter().zip(&sides).zip(&mut systems) {
        let size =
            system.components.len() + outputs.iter().map(|signal| signal.size()).sum::<usize>();
        meter.spend(weights::GRAPH_PASS.of(graph.len().saturating_mul(size)))?;
        let look = |state: State| {
            alphabet.looks.insert_full(outputs.iter().map(|s| s.is_emitted(&state)).collect()).0
        };
        let looks: Vec<usize> =
            graph.vertices().map(|vertex| graph.state(vertex)).map(look).collect();
        let serial = Serial::new(&graph, &alphabet.inputs, &looks, meter)?;
        let mut rest = serial.transitions.into_iter().peekable();
        for state in StateId::range(serial.state_count) {
            let leaving = std::iter::from_fn(|| rest.next_if(|t| t.from == state));
            lts.push(
                leaving.map(|t| Edge { observation: t.label, to: TupleId::from_foreign(t.to) }),
            );
        }
    }
    let Some(joint) = quotient(systems) else { return Ok(Finding::Related) };

    let mut shortest: Option<(Side, Vec<ObservationId>)> = None;
    let mut is_settled = true;
    for &side in relation.challengers() {
        let shares = relation.challengers().len();
        let longest = shortest.as_ref().map_or(usize::MAX, |(_, run)| run.len() - 1);
        match meter.share(shares, |meter| run_of_one_side(&joint, side, longest, meter))? {
            Some(found) => shortest = found.map(|run| (side, run)).or(shortest),
            None => is_settled = false,
        }
    }
    match (shortest, relation) {
        (Some((side, run)), _) => {
            Ok(Finding::Run { side, run: alphabet.decode(&run), is_shortest: is_settled })
        }
        (None, Relation::Refines) => is_settled.then_some(Finding::Related).ok_or(Stop::Exhausted),
        (None, Relation::Bisimilar) => {
            formula(pair, &joint, &alphabet, is_settled, meter).map(Finding::Formula)
        }
    }
}

impl Alphabet {
    fn decode(&self, run: &[ObservationId]) -> Vec<Observation> {
        let observation = |moves: &[ObservationId]| {
            let (digits, look) = moves.split_at(moves.len() - 1);
            let supplied = self.inputs.iter().zip(digits).filter(|(_, digit)| **digit == 1);
            let outputs = self.looks[look[0].index() - DIGITS].clone();
            Observation { label: supplied.map(|(input, _)| *input).collect(), outputs }
        };
        run.split_inclusive(|id| *id >= DIGITS).map(observation).collect()
    }
}

/// A shortest run of at most `longest` moves that only `side` has. The search is over one of its
/// states together with all that the other side can be in after the same run.
fn run_of_one_side(
    joint: &Joint,
    side: Side,
    longest: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<ObservationId>>, Stop> {
    type Visit = (TupleId, Rc<[TupleId]>);
    // For each visit: the one before it, the move from there, and the length of the run.
    let mut visits: IndexMap<Visit, (usize, ObservationId, usize), FxBuildHasher> =
        IndexMap::default();
    let start = (joint.roots[side as usize], [joint.roots[side.other() as usize]].into());
    visits.insert(start, (0, ObservationId::FIRST, 0));
    let mut at = 0;
    while let Some(((own, others), &(.., length))) =
        visits.get_index(at).filter(|(_, it)| it.2 < longest)
    {
        let answers = sorted(others.iter().flat_map(|&other| joint.lts.edges(other)).copied());
        let challenges = joint.lts.edges(*own);
        meter.spend(weights::RUN_SEARCH.of(answers.len() + challenges.len()))?;
        for alike in challenges.chunk_by(|a, b| a.observation == b.observation) {
            let seen = alike[0].observation;
            let rest = &answers[answers.partition_point(|edge| edge.observation < seen)..];
            let reached: Rc<[TupleId]> =
                rest.iter().take_while(|e| e.observation == seen).map(|e| e.to).collect();
            if reached.is_empty() {
                let earlier =
                    std::iter::successors(Some(at), |&at| Some(visits[at].0)).take(length);
                let mut run: Vec<_> =
                    [seen].into_iter().chain(earlier.map(|at| visits[at].1)).collect();
                run.reverse();
                return Ok(Some(run));
            }
            meter.spend(weights::RUN_SEARCH.of(alike.len()) + alike.len() * reached.len())?;
            // Both sides are in one quotient, and a state has all the runs of itself.
            for edge in alike.iter().filter(|edge| reached.binary_search(&edge.to).is_err()) {
                visits.entry((edge.to, Rc::clone(&reached))).or_insert((at, seen, length + 1));
            }
        }
        at += 1;
    }
    Ok(None)
}

/// The formula of the serial systems, with the clauses of each step's inputs folded into its last.
fn formula(
    pair: &Pair,
    joint: &Joint,
    alphabet: &Alphabet,
    runs_agree: bool,
    meter: &mut Meter,
) -> Result<Witness, Stop> {
    let mut moves = Vec::new();
    let record = |id| {
        moves.push(id);
        Step::default()
    };
    let found = distinguishing_formula(joint, usize::MAX, record, meter)?;
    let (side, serial) = found.ok_or(Stop::Exhausted)?;
    let mut firsts: IndexSet<usize, FxBuildHasher> = [0].into_iter().collect();
    let mut clauses = Vec::new();
    while let Some(&first) = firsts.get_index(clauses.len()) {
        let reads_input = |&at: &usize| (moves[at] < DIGITS).then(|| serial[at].then[0]);
        let chain: Vec<usize> = std::iter::successors(Some(first), reads_input).collect();
        let seen = alphabet.decode(&chain.iter().map(|&at| moves[at]).collect::<Vec<_>>());
        let last = &serial[chain[chain.len() - 1]];
        let then = last.then.iter().map(|&inner| firsts.insert_full(inner).0).collect();
        clauses.push(Clause { possible: last.possible, step: pair.step(&seen[0]), then });
    }
    Ok(Witness {
        side,
        evidence: Evidence::Formula(Formula { clauses, runs_agree, watched: None }),
    })
}
