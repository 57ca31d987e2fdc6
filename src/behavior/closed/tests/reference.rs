//! The definitions of closed arenas, read literally: every label is tried in every state.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::behavior::closed::{Assertion, Operator};
use crate::behavior::verdict::{Formula, Step};
use crate::reduction::{ClosedArena, NodeId, StateId, Symbol, Tuple};

pub(crate) type Set = BTreeSet<Symbol>;
/// A state's place in [`Plain::states`], and the label of the step that led to it.
pub(crate) type Moment = (usize, Set);

/// The reachable expansion.
pub(crate) struct Plain<'a> {
    closed: &'a ClosedArena,
    /// The initial ones come first.
    pub states: Vec<Tuple>,
    pub initial_count: usize,
    pub steps: Vec<BTreeSet<Moment>>,
}

pub(crate) fn subsets(symbols: &[Symbol]) -> Vec<Set> {
    let subset = |bits: usize| {
        (0..symbols.len()).filter(|at| bits >> at & 1 == 1).map(|at| symbols[at]).collect()
    };
    (0..1 << symbols.len()).map(subset).collect()
}

fn tuples(options: Vec<Vec<StateId>>) -> Vec<Tuple> {
    let extend = |tuples: Vec<Tuple>, options: Vec<StateId>| {
        let longer = |tuple: &Tuple| {
            options.iter().map(|&s| tuple.iter().copied().chain([s]).collect()).collect::<Vec<_>>()
        };
        tuples.iter().flat_map(longer).collect()
    };
    options.into_iter().fold(vec![Tuple::new()], extend)
}

impl<'a> Plain<'a> {
    pub fn new(closed: &'a ClosedArena) -> Plain<'a> {
        Plain::offered(closed, &closed.inputs)
    }

    /// With labels over `inputs`, of which the arena gets those that it declares.
    pub fn offered(closed: &'a ClosedArena, inputs: &[Symbol]) -> Plain<'a> {
        let arena = &closed.arena;
        let states = tuples(
            arena.nodes.indices().map(|node| arena.machine_of(node).initial.clone()).collect(),
        );
        let mut plain = Plain { closed, initial_count: states.len(), states, steps: Vec::new() };
        while let Some(state) = plain.states.get(plain.steps.len()).cloned() {
            let mut steps = BTreeSet::new();
            for label in subsets(inputs) {
                let targets = |node| {
                    let enabled = plain.enabled(&state, &label, node).into_iter();
                    enabled.map(|at| arena.machine_of(node).transitions[at].to).collect()
                };
                for next in tuples(arena.nodes.indices().map(targets).collect()) {
                    if !plain.states.contains(&next) {
                        plain.states.push(next.clone());
                    }
                    steps.insert((plain.number(&next), label.clone()));
                }
            }
            plain.steps.push(steps);
        }
        plain
    }

    pub fn number(&self, state: &Tuple) -> usize {
        self.states.iter().position(|other| other == state).expect("the state is reachable")
    }

    /// The places in its machine of the transitions that a node can take.
    pub fn enabled(&self, state: &Tuple, label: &Set, node: NodeId) -> Vec<usize> {
        let arena = &self.closed.arena;
        let is_present = |symbol| {
            let emits = |from: NodeId| arena.machine_of(from).output(state[from]).contains(&symbol);
            label.contains(&symbol) && self.closed.inputs.contains(&symbol)
                || arena.links.iter().any(|link| link.to == node && emits(link.from))
        };
        let machine = arena.machine_of(node);
        let can_take = |&at: &usize| {
            let transition = machine.transitions[at];
            transition.from == state[node] && machine.condition(transition.label).holds(is_present)
        };
        (0..machine.transitions.len()).filter(can_take).collect()
    }

    pub fn emitted(&self, state: usize) -> Set {
        let output = |(node, &own)| self.closed.arena.machine_of(node).output(own);
        self.states[state].iter_enumerated().flat_map(output).copied().collect()
    }

    pub fn shown(&self, state: usize) -> Set {
        let is_listed =
            |symbol: &Symbol| self.closed.outputs.as_ref().is_none_or(|it| it.contains(symbol));
        self.emitted(state).into_iter().filter(is_listed).collect()
    }

    pub fn successors(&self, state: usize) -> BTreeSet<usize> {
        self.steps[state].iter().map(|(to, _)| *to).collect()
    }

    pub fn pair_count(&self) -> usize {
        (0..self.states.len()).map(|state| self.successors(state).len()).sum()
    }

    /// A stuck state repeats with the empty label.
    pub fn next(&self, state: usize) -> BTreeSet<Moment> {
        if self.steps[state].is_empty() {
            [(state, Set::new())].into()
        } else {
            self.steps[state].clone()
        }
    }

    /// Each moment, with the length of a shortest run to it.
    pub fn moments(&self) -> BTreeMap<Moment, usize> {
        let mut queue: VecDeque<_> =
            (0..self.initial_count).map(|state| ((state, Set::new()), 0)).collect();
        let mut depths = BTreeMap::new();
        while let Some((moment, depth)) = queue.pop_front() {
            depths.entry(moment).or_insert_with_key(|moment: &Moment| {
                queue.extend(self.next(moment.0).into_iter().map(|next| (next, depth + 1)));
                depth
            });
        }
        depths
    }

    /// The moments at which a formula holds.
    pub fn satisfying(&self, operators: &[Operator]) -> BTreeSet<Moment> {
        let all: BTreeSet<Moment> = self.moments().into_keys().collect();
        let next: Vec<_> = (0..self.states.len()).map(|state| self.next(state)).collect();
        let select = |holds: &dyn Fn(&Moment) -> bool| -> BTreeSet<Moment> {
            all.iter().filter(|m| holds(m)).cloned().collect()
        };
        let every = |moment: &Moment, set: &BTreeSet<Moment>| next[moment.0].is_subset(set);
        let fixed_point =
            |mut set: BTreeSet<Moment>, holds: &dyn Fn(&Moment, &BTreeSet<Moment>) -> bool| loop {
                let new = select(&|moment| holds(moment, &set));
                if new == set {
                    return set;
                }
                set = new;
            };
        let none = BTreeSet::new;
        let mut values: Vec<BTreeSet<Moment>> = Vec::new();
        for operator in operators {
            let operands = values.split_off(values.len() - operator.arity());
            let (p, q) =
                (|m: &Moment| operands[0].contains(m), |m: &Moment| operands[1].contains(m));
            values.push(match *operator {
                Operator::Constant(value) => select(&|_| value),
                Operator::Stuck => select(&|m| self.steps[m.0].is_empty()),
                Operator::Symbol(s) => {
                    select(&|m| m.1.contains(&s) || self.emitted(m.0).contains(&s))
                }
                Operator::Not => select(&|m| !p(m)),
                Operator::And => select(&|m| p(m) && q(m)),
                Operator::Or => select(&|m| p(m) || q(m)),
                Operator::Implies => select(&|m| !p(m) || q(m)),
                Operator::Next => select(&|m| every(m, &operands[0])),
                Operator::Always => fixed_point(all.clone(), &|m, set| p(m) && every(m, set)),
                Operator::Never => fixed_point(all.clone(), &|m, set| !p(m) && every(m, set)),
                Operator::Eventually => fixed_point(none(), &|m, set| p(m) || every(m, set)),
                Operator::Possibly => {
                    fixed_point(none(), &|m, set| p(m) || !next[m.0].is_disjoint(set))
                }
                Operator::Until => fixed_point(none(), &|m, set| q(m) || p(m) && every(m, set)),
            });
        }
        values.remove(0)
    }

    pub fn holds(&self, assertion: &Assertion) -> bool {
        let satisfying = self.satisfying(assertion.operators());
        (0..self.initial_count).all(|state| satisfying.contains(&(state, Set::new())))
    }

    /// Each attractor with its basin.
    pub fn attractors(&self) -> BTreeMap<BTreeSet<usize>, usize> {
        let closure = |start: usize| {
            let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
            while let Some(state) = pending.pop() {
                pending.extend(
                    self.successors(state).into_iter().filter(|_| !reached.contains(&state)),
                );
                reached.insert(state);
            }
            reached
        };
        let closures: Vec<BTreeSet<usize>> = (0..self.states.len()).map(closure).collect();
        let basin = |members| {
            closures[..self.initial_count].iter().filter(|it| it.is_superset(members)).count()
        };
        let is_attractor =
            |members: &&BTreeSet<usize>| members.iter().all(|&state| closures[state] == **members);
        closures
            .iter()
            .filter(is_attractor)
            .map(|members| (members.clone(), basin(members)))
            .collect()
    }

    /// The label, the outputs and the target of each step. From `None`, the starts.
    fn observed(&self, from: Option<usize>) -> Vec<((Set, Set), usize)> {
        let starts = || (0..self.initial_count).map(|state| (state, Set::new())).collect();
        let steps = from.map_or_else(starts, |state| self.steps[state].clone());
        steps.into_iter().map(|(to, label)| ((label, self.shown(to)), to)).collect()
    }

    fn after(&self, from: &BTreeSet<Option<usize>>, seen: &(Set, Set)) -> BTreeSet<Option<usize>> {
        let steps = from.iter().flat_map(|&state| self.observed(state));
        steps.filter(|(own, _)| own == seen).map(|(_, to)| Some(to)).collect()
    }

    /// How many of a run's moments it can follow.
    pub fn followed(&self, run: impl Iterator<Item = Step>) -> usize {
        let mut states = BTreeSet::from([None]);
        let follows = |step: &Step| {
            states = self.after(&states, &as_sets(step));
            !states.is_empty()
        };
        run.take_while(follows).count()
    }

    /// The number of moments of a shortest run that `other` lacks.
    pub fn shortest_unmatched(&self, other: &Plain) -> Option<usize> {
        let mut queue = VecDeque::from([(None, BTreeSet::from([None]), 1)]);
        let mut seen = BTreeSet::new();
        while let Some((own, theirs, length)) = queue.pop_front() {
            for (observation, to) in self.observed(own) {
                let answers = other.after(&theirs, &observation);
                if answers.is_empty() {
                    return Some(length);
                } else if seen.insert((to, answers.clone())) {
                    queue.push_back((Some(to), answers, length + 1));
                }
            }
        }
        None
    }

    /// The number of classes of bisimilar states.
    pub fn class_count(&self) -> usize {
        let classes = bisimulation_classes(&[self]);
        (0..self.states.len())
            .map(|state| (classes[&(0, Some(state))], self.shown(state)))
            .collect::<BTreeSet<_>>()
            .len()
    }

    pub fn is_bisimilar(&self, other: &Plain) -> bool {
        let classes = bisimulation_classes(&[self, other]);
        classes[&(0, None)] == classes[&(1, None)]
    }

    /// Whether a clause of a witness's formula holds in a state, or with `None` before the start.
    pub fn satisfies(&self, formula: &Formula, clause: usize, state: Option<usize>) -> bool {
        let clause = &formula.clauses[clause];
        let after = self.after(&[state].into(), &as_sets(&clause.step));
        after.iter().any(|&to| clause.then.iter().all(|&inner| self.satisfies(formula, inner, to)))
            == clause.possible
    }
}

fn as_sets(step: &Step) -> (Set, Set) {
    (step.inputs.iter().copied().collect(), step.outputs.iter().copied().collect())
}

/// Splits all states by what their steps show and lead to, until that changes nothing.
fn bisimulation_classes(sides: &[&Plain]) -> BTreeMap<(usize, Option<usize>), usize> {
    let states = |side: usize| {
        (0..sides[side].states.len()).map(Some).chain([None]).map(move |it| (side, it))
    };
    let mut classes: BTreeMap<_, _> =
        (0..sides.len()).flat_map(states).map(|state| (state, 0)).collect();
    loop {
        let mut signatures: Vec<BTreeSet<_>> = Vec::new();
        let mut class = |(side, state): (usize, Option<usize>)| {
            let steps = sides[side].observed(state).into_iter();
            let signature = steps.map(|(seen, to)| (seen, classes[&(side, Some(to))])).collect();
            signatures.iter().position(|other| *other == signature).unwrap_or_else(|| {
                signatures.push(signature);
                signatures.len() - 1
            })
        };
        let new: BTreeMap<_, _> = classes.keys().map(|&state| (state, class(state))).collect();
        if new == classes {
            return classes;
        }
        classes = new;
    }
}
