//! Turns a witness into moves of the two arenas: alike from outside, until one cannot follow.

use std::sync::atomic::Ordering;

use index_vec::{IndexVec, index_vec};

use super::follow::follow;
use super::step::similar_step;
use crate::behavior::budget::{Budget, Stop};
use crate::behavior::explore::{Expansion, Scope, expand};
use crate::behavior::verdict::{Clause, Evidence, Formula, Run, Side, Step, Witness};
use crate::reduction::{Arena, Machine, StateId, Transition, Tuple};

/// Clauses times transitions, for each state of the budget.
const CHECKS_PER_STATE: usize = 64;

/// How the label of an expansion's transition relates to the inputs of a step.
#[derive(Clone, Copy)]
pub(crate) enum Labels {
    /// It is their set, as in an open arena.
    Sets,
    /// It holds for them, as in a closed one.
    Guards,
}

/// A witness as moves of both sides.
#[derive(Debug)]
pub(crate) struct Play {
    /// The start, which has no inputs, and then each step.
    pub steps: Vec<Step>,
    /// The side that can take the last step.
    pub able: Side,
    /// For each side and each step that it takes, the state of every node afterwards.
    pub states: [Vec<Tuple>; 2],
    /// What the other side does in place of the last step. `None` if that is unknown.
    pub instead: Option<Instead>,
}

#[derive(Debug)]
pub(crate) enum Instead {
    Halts,
    /// A step, or a start, and the state of every node afterwards.
    Takes(Step, Tuple),
}

impl Play {
    /// For a witness that is too costly to play out.
    pub fn empty(able: Side) -> Play {
        Play { steps: Vec::new(), able, states: Default::default(), instead: None }
    }

    /// `find` is given the side that lacks the last step, its states before that, and the step.
    pub(in crate::behavior) fn with_instead(
        mut self,
        find: impl FnOnce(usize, Option<&Tuple>, &Step) -> Option<(Step, Tuple)>,
    ) -> Play {
        let side = self.able.other() as usize;
        if let [wanted] = &self.steps[self.states[side].len()..] {
            let found = find(side, self.states[side].last(), wanted);
            self.instead =
                Some(found.map_or(Instead::Halts, |(step, to)| Instead::Takes(step, to)));
        }
        self
    }
}

/// The witness must be about these two arenas.
pub(crate) fn play(arenas: [&Arena; 2], witness: &Witness, budget: &Budget) -> Result<Play, Stop> {
    let play = match &witness.evidence {
        Evidence::Run(run) => {
            play_run(arenas.map(|arena| follow(arena, run, budget)), run, witness.side)
        }
        // It was only sought because the expansions are too large.
        Evidence::Formula(Formula { watched: Some(_), .. }) => Err(Stop::Exhausted),
        Evidence::Formula(formula) => {
            let [first, second] = arenas.map(|arena| expand(arena, Scope::Reachable, budget));
            play_formula([first?, second?], Labels::Sets, formula, witness.side, budget)
        }
    };
    Ok(play?.with_instead(|side, from, wanted| similar_step(arenas[side], from, wanted)))
}

/// A side gets no states if following the run takes more than the budget.
pub(crate) fn play_run(
    followed: [Result<Vec<Tuple>, Stop>; 2],
    run: &Run,
    able: Side,
) -> Result<Play, Stop> {
    // The two may part before the end of a run that is not a shortest one.
    let shared = match followed[able.other() as usize] {
        Ok(ref states) => states.len(),
        Err(Stop::Exhausted) if run.is_shortest => run.steps.len(),
        Err(stop) => return Err(stop),
    };
    let [first, second] = followed.map(|outcome| match outcome {
        Ok(states) => Ok(states.into_iter().take(shared + 1).collect()),
        Err(Stop::Exhausted) => Ok(Vec::new()),
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
    });
    let steps = run.moments().take(shared + 1).collect();
    Ok(Play { steps, able, states: [first?, second?], instead: None })
}

/// The bisimulation game. The attacker takes a step that makes a clause true, and the defender
/// matches it as it can. Then some inner clause tells their new states apart, until there is a
/// step that has no match.
pub(crate) fn play_formula(
    expansions: [Expansion; 2],
    labels: Labels,
    formula: &Formula,
    mut holder: Side,
    budget: &Budget,
) -> Result<Play, Stop> {
    let [first, second] =
        [0, 1].map(|side| Satisfaction::new(&expansions[side].machine, labels, formula, budget));
    let satisfactions = [first?, second?];

    let mut play = Play::empty(holder);
    let mut now = satisfactions.each_ref().map(|satisfaction| satisfaction.root);
    let mut next_clause = formula.clauses.first();
    while let Some(clause) = next_clause {
        play.able = if clause.possible { holder } else { holder.other() };
        let (attacker, defender) = (play.able as usize, play.able.other() as usize);
        let mut attacked = satisfactions[attacker].after(now[attacker], &clause.step);
        let Some(attacked) =
            attacked.find(|&state| satisfactions[attacker].fails(clause, state).is_none())
        else {
            break;
        };
        play.steps.push(clause.step.clone());
        play.states[attacker].push(expansions[attacker].tuples.get(attacked).collect());

        let Some(defended) = satisfactions[defender].after(now[defender], &clause.step).next()
        else {
            return Ok(play);
        };
        play.states[defender].push(expansions[defender].tuples.get(defended).collect());
        (now[attacker], now[defender], holder) = (attacked, defended, play.able);
        next_clause =
            satisfactions[defender].fails(clause, defended).map(|inner| &formula.clauses[inner]);
    }
    unreachable!("the formula of a witness holds on its side alone")
}

/// Where each clause of a formula holds in a machine.
struct Satisfaction<'a> {
    machine: &'a Machine,
    labels: Labels,
    /// An extra state, from which the start is a step without inputs.
    root: StateId,
    /// For each clause and state. Empty for a clause that is not yet evaluated.
    holds: Vec<IndexVec<StateId, bool>>,
}

impl<'a> Satisfaction<'a> {
    fn new(
        machine: &'a Machine,
        labels: Labels,
        formula: &Formula,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let size = machine.state_count() + machine.transitions.len();
        if formula.clauses.len().saturating_mul(size)
            > budget.max_states.saturating_mul(CHECKS_PER_STATE)
        {
            return Err(Stop::Exhausted);
        }
        let holds = vec![IndexVec::new(); formula.clauses.len()];
        let mut satisfaction =
            Satisfaction { machine, labels, root: machine.outputs.next_idx(), holds };
        let mut pending = vec![0];
        while let Some(&index) = pending.last() {
            if budget.cancel.load(Ordering::Relaxed) {
                return Err(Stop::Cancelled);
            }
            let clause = &formula.clauses[index];
            if let Some(&inner) =
                clause.then.iter().find(|&&inner| satisfaction.holds[inner].is_empty())
            {
                pending.push(inner);
            } else {
                satisfaction.holds[index] = satisfaction.evaluate(clause);
                pending.pop();
            }
        }
        Ok(satisfaction)
    }

    fn evaluate(&self, clause: &Clause) -> IndexVec<StateId, bool> {
        let mut holds = index_vec![!clause.possible; self.machine.state_count()];
        for transition in &self.machine.transitions {
            if self.is_step(transition, &clause.step) && self.fails(clause, transition.to).is_none()
            {
                holds[transition.from] = clause.possible;
            }
        }
        holds
    }

    fn is_step(&self, transition: &Transition, step: &Step) -> bool {
        let is_supplied = |symbol| step.inputs.binary_search(&symbol).is_ok();
        let has_label = match self.labels {
            Labels::Sets => self.machine.set(transition.label) == &step.inputs[..],
            Labels::Guards => self.machine.is_enabled(transition.label, is_supplied),
        };
        has_label && self.machine.output(transition.to) == &step.outputs[..]
    }

    /// The first inner clause that is false in `state`.
    fn fails(&self, clause: &Clause, state: StateId) -> Option<usize> {
        clause.then.iter().copied().find(|&inner| !self.holds[inner][state])
    }

    fn after(&self, state: StateId, step: &Step) -> impl Iterator<Item = StateId> {
        let starts = (self.machine.initial.iter().copied()).filter(move |&start| {
            state == self.root && self.machine.output(start) == &step.outputs[..]
        });
        let moves = self
            .machine
            .transitions
            .iter()
            .filter(move |t| t.from == state && self.is_step(t, step));
        starts.chain(moves.map(|transition| transition.to))
    }
}
