//! The definitions, read literally. They share no code with what they check.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::behavior::{Evidence, Formula, Run, Side, Verdict, Witness};
use crate::reduction::{Arena, NodeId, Symbol, Tuple};

pub(crate) type Set = BTreeSet<Symbol>;

/// The reachable expansion.
#[derive(Debug)]
pub(crate) struct Plain {
    pub tuples: Vec<Tuple>,
    pub initial: Vec<usize>,
    pub outputs: Vec<Set>,
    pub steps: Vec<BTreeSet<(Set, usize)>>,
}

/// Every way to pick one item of each list.
pub(crate) fn combinations<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |all, list| {
        let extend = |front: &Vec<T>, item: &T| [front.clone(), vec![item.clone()]].concat();
        all.iter().flat_map(|front| list.iter().map(move |item| extend(front, item))).collect()
    })
}

fn nodes(arena: &Arena) -> impl Iterator<Item = NodeId> {
    arena.nodes.indices()
}

pub(crate) fn output(arena: &Arena, tuple: &Tuple) -> Set {
    nodes(arena).flat_map(|n| arena.machine_of(n).output(tuple[n])).copied().collect()
}

pub(crate) fn steps(arena: &Arena, tuple: &Tuple) -> BTreeSet<(Set, Tuple)> {
    let moves = |node: NodeId| {
        let predecessors = arena.links.iter().filter(|link| link.to == node).map(|link| link.from);
        let heard: Set =
            predecessors.flat_map(|p| arena.machine_of(p).output(tuple[p])).copied().collect();
        let machine = arena.machine_of(node);
        (machine.transitions.iter().filter(|t| t.from == tuple[node]))
            .map(|t| (&set(machine.set(t.label)) - &heard, t.to))
            .collect::<BTreeSet<_>>()
    };
    nodes(arena).fold(BTreeSet::from([(Set::new(), Tuple::new())]), |all, node| {
        let moves = moves(node);
        let pairs = all.iter().flat_map(|front| moves.iter().map(move |last| (front, last)));
        pairs
            .map(|((a, front), (b, to))| (a | b, front.iter().chain([to]).copied().collect()))
            .collect()
    })
}

pub(crate) fn set(symbols: &[Symbol]) -> Set {
    symbols.iter().copied().collect()
}

pub(crate) fn initial(arena: &Arena) -> Vec<Tuple> {
    let initial = nodes(arena).map(|node| arena.machine_of(node).initial.clone());
    combinations(initial).into_iter().map(Tuple::from).collect()
}

impl Plain {
    pub fn of(arena: &Arena) -> Plain {
        let mut tuples = initial(arena);
        let initial = (0..tuples.len()).collect();
        let mut ids: BTreeMap<Tuple, usize> = tuples.iter().cloned().zip(0..).collect();
        let mut all_steps = Vec::new();
        while all_steps.len() < tuples.len() {
            let mut leaving = BTreeSet::new();
            for (label, to) in steps(arena, &tuples[all_steps.len()]) {
                let id = ids.entry(to).or_insert_with_key(|to| {
                    tuples.push(to.clone());
                    tuples.len() - 1
                });
                leaving.insert((label, *id));
            }
            all_steps.push(leaving);
        }
        let outputs = tuples.iter().map(|tuple| output(arena, tuple)).collect();
        Plain { tuples, initial, outputs, steps: all_steps }
    }

    /// From a state, or from before the start: the inputs, the outputs after them, and the target.
    fn moves(&self, from: Option<usize>) -> Vec<((Set, Set), usize)> {
        let steps: Vec<(Set, usize)> = match from {
            Some(state) => self.steps[state].iter().cloned().collect(),
            None => self.initial.iter().map(|&state| (Set::new(), state)).collect(),
        };
        steps.into_iter().map(|(label, to)| ((label, self.outputs[to].clone()), to)).collect()
    }

    fn after(
        &self,
        from: &BTreeSet<Option<usize>>,
    ) -> BTreeMap<(Set, Set), BTreeSet<Option<usize>>> {
        let mut targets: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (step, to) in from.iter().flat_map(|&state| self.moves(state)) {
            targets.entry(step).or_default().insert(Some(to));
        }
        targets
    }

    pub fn has(&self, run: &Run) -> bool {
        let steps = run.steps.iter().map(|step| (set(&step.inputs), set(&step.outputs)));
        let mut moments = [(Set::new(), set(&run.start))].into_iter().chain(steps);
        moments.try_fold(BTreeSet::from([None]), |at, step| self.after(&at).remove(&step)).is_some()
    }

    pub fn satisfies(&self, formula: &Formula) -> bool {
        self.holds(formula, 0, None)
    }

    fn holds(&self, formula: &Formula, clause: usize, state: Option<usize>) -> bool {
        let clause = &formula.clauses[clause];
        let wanted = (set(&clause.step.inputs), set(&clause.step.outputs));
        let watched = |(inputs, outputs): (Set, Set)| match &formula.watched {
            Some(only) => (&inputs & &set(&only.inputs), &outputs & &set(&only.outputs)),
            None => (inputs, outputs),
        };
        let fits = |(step, to): ((Set, Set), usize)| {
            watched(step) == wanted
                && clause.then.iter().all(|&next| self.holds(formula, next, Some(to)))
        };
        self.moves(state).into_iter().any(fits) == clause.possible
    }

    /// Splits classes by what their states can do, until none splits.
    pub fn is_bisimilar_to(&self, other: &Plain) -> bool {
        let sides = [self, other];
        let mut classes = sides.map(|side| vec![0; side.tuples.len()]);
        let mut count = 1;
        loop {
            let mut ids = BTreeMap::new();
            classes = [0, 1].map(|side| {
                let class = |(output, steps): (_, &BTreeSet<(Set, usize)>)| {
                    let steps: BTreeSet<_> = steps
                        .iter()
                        .map(|(label, to)| (label.clone(), classes[side][*to]))
                        .collect();
                    let next = ids.len();
                    *ids.entry((output, steps)).or_insert(next)
                };
                sides[side].outputs.iter().zip(&sides[side].steps).map(class).collect()
            });
            if std::mem::replace(&mut count, ids.len()) == ids.len() {
                let initial = |side: usize| -> BTreeSet<usize> {
                    sides[side].initial.iter().map(|&state| classes[side][state]).collect()
                };
                return initial(0) == initial(1);
            }
        }
    }

    /// The number of steps of a shortest run that only one has.
    pub fn shortest_difference(&self, other: &Plain) -> Option<usize> {
        let start = BTreeSet::from([None]);
        let mut queue = VecDeque::from([((start.clone(), start), 0)]);
        let mut seen = BTreeSet::new();
        while let Some(((mine, theirs), length)) = queue.pop_front() {
            let (mine, theirs) = (self.after(&mine), other.after(&theirs));
            if !mine.keys().eq(theirs.keys()) {
                return Some(length);
            }
            let pairs = mine.into_values().zip(theirs.into_values());
            queue.extend(pairs.filter(|pair| seen.insert(pair.clone())).map(|p| (p, length + 1)));
        }
        None
    }
}

/// Asserts that the witness holds on its own side only, and that it is as short as it says.
pub(crate) fn assert_witness(witness: &Witness, first: &Plain, second: &Plain) {
    let (has, lacks) = if witness.side == Side::First { (first, second) } else { (second, first) };
    match &witness.evidence {
        Evidence::Run(run) => {
            assert!(has.has(run) && !lacks.has(run), "{witness:?}");
            let shortest = has.shortest_difference(lacks);
            assert!(!run.is_shortest || shortest == Some(run.steps.len()), "{witness:?}");
        }
        Evidence::Formula(formula) => {
            assert!(has.satisfies(formula) && !lacks.satisfies(formula), "{witness:?}");
            assert!(formula.clauses[0].possible);
            assert!(!formula.runs_agree || has.shortest_difference(lacks).is_none());
        }
    }
}

/// Asserts that the verdict claims nothing false.
pub(crate) fn assert_sound(verdict: &Verdict, first: &Plain, second: &Plain) {
    match verdict {
        Verdict::Preserved(proof) => assert!(first.is_bisimilar_to(second), "by {proof:?}"),
        Verdict::Changed(change) => assert_witness(&change.witness, first, second),
        Verdict::NotVerified => {}
        Verdict::FailedReplay => panic!("a run failed its replay"),
    }
}
