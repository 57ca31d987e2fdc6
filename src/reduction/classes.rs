//! Classes of machines, of nodes and of arenas, each found in one refinement.

use std::hash::{BuildHasher, Hash};

use index_vec::{Idx, IndexVec};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::arena::{Arena, Link};
use super::guard::{Function, Functions};
use super::ids::{ClassId, SetId, StateId, SymbolKind};
use super::machine::Machine;
use super::partition::Partition;
use super::refine::refine;
use super::sorted::sorted_small;
use super::transition::Transition;

/// The classes of bisimilar machines. Each must come from [`Machine::minimize`].
pub(crate) fn machine_classes<'a, I: Idx, S: SymbolKind + 'a>(
    minima: impl IntoIterator<Item = &'a Machine<S>>,
) -> Partition<I> {
    let minima: Vec<&Machine<S>> = minima.into_iter().collect();
    if !minima.iter().any(|machine| machine.has_guards()) {
        return classes_without_guards(&minima);
    }
    let functions = &mut Functions::default();
    let plain: Vec<_> = minima.iter().map(|machine| without_guards(machine, functions)).collect();
    classes_without_guards(&plain.iter().collect::<Vec<_>>())
}

/// A symbol, or the number of a function that is no conjunction of symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Atom<S> {
    Symbol(S),
    Function(u32),
}

/// The machine in which two labels are equal sets exactly when they were the same function.
fn without_guards<S: SymbolKind>(
    machine: &Machine<S>,
    functions: &mut Functions<S>,
) -> Machine<Atom<S>> {
    let set = |id| match machine.function(id, functions) {
        Function::AllOf(symbols) => symbols.into_iter().map(Atom::Symbol).collect(),
        Function::Other(number) => [Atom::Function(number)].into_iter().collect(),
    };
    let Machine { outputs, initial, transitions, .. } = machine;
    Machine {
        sets: machine.sets.indices().map(set).collect(),
        outputs: outputs.clone(),
        initial: initial.clone(),
        transitions: transitions.clone(),
    }
}

fn classes_without_guards<I: Idx, S: SymbolKind>(minima: &[&Machine<S>]) -> Partition<I> {
    // Bisimilar minima are isomorphic, so one that is alone with its size, or else with its
    // fingerprint, is alone in its class. Only the others need the refinement.
    let mut candidates: Vec<usize> = (0..minima.len()).collect();
    retain_shared(&mut candidates, |i| (minima[i].state_count(), minima[i].transitions.len()));
    retain_shared(&mut candidates, |i| fingerprint(minima[i]));

    let mut sets: FxHashMap<&[S], SetId> = FxHashMap::default();
    let mut set_ids: IndexVec<SetId, SetId> = IndexVec::new();
    let (mut colors, mut transitions) = (Vec::new(), Vec::new());
    for machine in candidates.iter().map(|&i| minima[i]) {
        set_ids.clear();
        for set in &machine.sets {
            let next = SetId::new(sets.len());
            set_ids.push(*sets.entry(set).or_insert(next));
        }
        let base = colors.len();
        colors.extend(machine.outputs.iter().map(|&set| set_ids[set]));
        transitions.extend(machine.transitions.iter().map(|t| Transition {
            from: base + t.from,
            label: set_ids[t.label],
            to: base + t.to,
        }));
    }
    let states = refine(colors, &transitions);

    let mut base = StateId::FIRST;
    let found: Partition = Partition::by_key(candidates.iter().map(|&i| {
        let class_of = &states.class_of[base..];
        base += minima[i].state_count();
        sorted_small(minima[i].initial.iter().map(|&state| class_of[state]))
    }));
    let mut representatives: Vec<usize> = (0..minima.len()).collect();
    let first = found.first_members();
    for (&i, &class) in candidates.iter().zip(&found.class_of) {
        representatives[i] = candidates[first[class].index()];
    }
    Partition::by_key(representatives)
}

/// Keeps the items whose key another item has too.
fn retain_shared<K: Hash + Eq>(items: &mut Vec<usize>, key: impl Fn(usize) -> K) {
    let partition: Partition = Partition::by_key(items.iter().map(|&item| key(item)));
    let sizes = partition.sizes();
    let mut shared = partition.class_of.iter().map(|&class| sizes[class] > 1);
    items.retain(|_| shared.next() == Some(true));
}

/// A hash that does not depend on how states and sets are numbered.
fn fingerprint<S: SymbolKind>(machine: &Machine<S>) -> u64 {
    let sets: SmallVec<[u64; 16]> =
        machine.sets.iter().map(|s| FxBuildHasher.hash_one(s)).collect();
    let output = |state: StateId| sets[machine.outputs[state].index()];
    let steps = (machine.transitions.iter())
        .map(|t| FxBuildHasher.hash_one((output(t.from), sets[t.label.index()], output(t.to))));
    steps.chain(machine.initial.iter().map(|&state| output(state))).fold(0, u64::wrapping_add)
}

/// The classes of compositionally bisimilar arenas. Their machines must be minima.
pub(crate) fn arena_classes<S: SymbolKind>(arenas: Vec<Arena<S>>) -> Partition {
    let machines: Partition =
        machine_classes(arenas.iter().flat_map(|arena| &arena.machines).map(|m| &**m));
    let mut later_machines = machines.class_of.as_raw_slice();
    let (mut colors, mut links, mut ranges) = (Vec::<ClassId>::new(), Vec::new(), Vec::new());
    for arena in arenas {
        let (class_of, rest) = later_machines.split_at(arena.machines.len());
        later_machines = rest;
        let base = colors.len();
        colors.extend(arena.nodes.iter().map(|machine| class_of[machine.index()]));
        links.extend(arena.links.iter().map(|l| Link { from: base + l.from, to: base + l.to }));
        ranges.push(base..colors.len());
    }
    let class_of = refine(colors, &links).class_of.raw;
    Partition::by_key(ranges.into_iter().map(|nodes| sorted_small(&class_of[nodes])))
}

#[cfg(test)]
impl<S: SymbolKind> Arena<S> {
    /// The classes of the largest compositional bisimulation.
    pub fn classes(&self) -> Partition<super::NodeId> {
        let machines: Partition<super::MachineId> =
            machine_classes(self.with_minima().machines.iter().map(|machine| &**machine));
        refine(self.nodes.iter().map(|&machine| machines.class_of[machine]), &self.links)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduction::testing::{for_seeds, naive, random};

    fn relation<T>(items: &[T], related: impl Fn(&T, &T) -> bool) -> naive::Relation {
        items.iter().map(|a| items.iter().map(|b| related(a, b)).collect()).collect()
    }

    #[test]
    fn machine_classes_agree_with_comparing_each_pair() {
        for_seeds(400, |rng| {
            let mut machines: Vec<_> =
                (0..rng.usize(..6)).map(|_| random::machine(rng, 4)).collect();
            for index in 0..machines.len() {
                let mut twin = random::bisimilar_machine(rng, &machines[index]);
                if rng.bool() {
                    twin.initial = vec![random::id(rng, twin.state_count())];
                }
                machines.push(twin);
            }
            rng.shuffle(&mut machines);
            let minima: Vec<_> = machines.iter().map(|m| m.minimize().machine).collect();
            let found: Partition = machine_classes(&minima);
            assert_eq!(found, naive::classes(&relation(&machines, naive::bisimilar)));
        });
    }

    #[test]
    fn classes_are_the_largest_compositional_bisimulation() {
        for_seeds(1_000, |rng| {
            let arena = random::arena(rng, 7, 3);
            let expected = naive::classes(&naive::compositional_bisimulation(&arena, &arena));
            assert_eq!(arena.classes(), expected, "{arena:?}");
        });
    }

    #[test]
    fn arena_classes_agree_with_comparing_each_pair() {
        for_seeds(300, |rng| {
            let first = random::arena(rng, 4, 2);
            let mut arenas = vec![first.clone(), first.quotient(), random::arena(rng, 4, 2)];
            for _ in 0..rng.usize(..3) {
                let links = random::links(rng, first.nodes.len());
                arenas.push(Arena { links, ..first.clone() });
            }
            let expected = naive::classes(&relation(&arenas, naive::compositionally_bisimilar));
            assert_eq!(arena_classes(arenas.iter().map(Arena::with_minima).collect()), expected);
        });
    }
}
