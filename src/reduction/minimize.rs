//! A machine's minimum: the quotient of its reachable part.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::arena::Arena;
use super::ids::{SetId, StateId, Symbol, SymbolKind};
use super::machine::Machine;
use super::partition::Partition;
use super::refine::refine;
use super::sorted::sorted;
use super::transition::Transition;

/// A machine's minimum, and how the machine maps onto it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Minimized<S = Symbol> {
    /// States keep the order of their first members. Transitions are sorted, without repeats,
    /// and every set is in use.
    pub machine: Machine<S>,
    /// Where each state of the original went. `None` for an unreachable one.
    pub state_of: IndexVec<StateId, Option<StateId>>,
}

impl<S: SymbolKind> Arena<S> {
    /// The arena in which each node runs the minimum of its machine.
    pub fn with_minima(&self) -> Self {
        let machines = self.machines.iter().map(|m| Arc::new(m.minimize().machine)).collect();
        Arena { machines, nodes: self.nodes.clone(), links: self.links.clone() }
    }
}

impl<S: SymbolKind> Machine<S> {
    /// The classes of bisimilar states, unreachable ones included.
    pub fn state_classes(&self) -> Partition<StateId> {
        let unified = self.with_first_labels();
        refine(self.outputs.iter().copied(), unified.as_ref().unwrap_or(&self.transitions))
    }

    /// The transitions, each with the first label that is the same function as its own. `None` if
    /// that changes nothing.
    fn with_first_labels(&self) -> Option<Vec<Transition>> {
        let classes = self.has_guards().then(|| self.label_classes())?;
        let first = (classes.count < self.sets.len()).then(|| classes.first_members())?;
        let unified = |t: &Transition| Transition { label: first[classes.class_of[t.label]], ..*t };
        Some(self.transitions.iter().map(unified).collect())
    }

    /// Whether a run from an initial state can enter each state.
    pub fn reachable(&self) -> IndexVec<StateId, bool> {
        const END: u32 = u32::MAX;
        // Each state's transitions, as a list threaded through `next`.
        let mut first: IndexVec<StateId, u32> = index_vec![END; self.state_count()];
        let next: Vec<u32> = ((0..).zip(&self.transitions))
            .map(|(index, t)| std::mem::replace(&mut first[t.from], index))
            .collect();
        let mut reached = index_vec![false; self.state_count()];
        let mut pending = self.initial.clone();
        while let Some(state) = pending.pop() {
            reached[state] = true;
            let mut index = std::mem::replace(&mut first[state], END);
            while index != END {
                pending.push(self.transitions[index as usize].to);
                index = next[index as usize];
            }
        }
        reached
    }

    /// Drops the unreachable states, and merges the bisimilar ones.
    pub fn minimize(&self) -> Minimized<S> {
        let mut state_of: IndexVec<StateId, _> = IndexVec::with_capacity(self.state_count());
        let mut outputs = IndexVec::with_capacity(self.state_count());
        for (reached, &output) in self.reachable().into_iter().zip(&self.outputs) {
            state_of.push(reached.then(|| outputs.push(output)));
        }
        let mut transitions = Vec::with_capacity(self.transitions.len());
        transitions.extend(self.transitions.iter().filter_map(|t| {
            Some(Transition { from: state_of[t.from]?, label: t.label, to: state_of[t.to]? })
        }));
        let initial = self.initial.iter().filter_map(|&state| state_of[state]).collect();

        let mut machine = Machine { sets: self.sets.clone(), outputs, initial, transitions };
        let classes = machine.merge_bisimilar_states();
        state_of.iter_mut().flatten().for_each(|state| *state = classes.image(*state));
        machine.transitions.shrink_to_fit();
        machine.drop_unused_sets();
        Minimized { machine, state_of }
    }

    /// Becomes its quotient, unreachable states included. Returns the classes of the old states.
    pub fn merge_bisimilar_states(&mut self) -> Partition<StateId> {
        if let Some(unified) = self.with_first_labels() {
            self.transitions = unified;
        }
        let classes = refine(self.outputs.iter().copied(), &self.transitions);
        if classes.count < self.state_count() {
            self.outputs = classes.first_members().iter().map(|&s| self.outputs[s]).collect();
        }
        self.initial = sorted(self.initial.iter().map(|&state| classes.image(state)));
        self.transitions = classes.quotient(std::mem::take(&mut self.transitions));
        classes
    }

    /// Keeps the order of the other sets, so that sorted transitions stay sorted.
    fn drop_unused_sets(&mut self) {
        let mut used: IndexVec<SetId, bool> = index_vec![false; self.sets.len()];
        for &set in self.outputs.iter().chain(self.transitions.iter().map(|t| &t.label)) {
            used[set] = true;
        }
        if !used.contains(&false) {
            return;
        }
        let mut new_id: IndexVec<SetId, SetId> = IndexVec::with_capacity(used.len());
        for ((set, guard), used) in std::mem::take(&mut self.sets).into_entries().zip(used) {
            new_id.push(if used { self.sets.add(set, guard) } else { SetId::MAX });
        }
        for set in self.outputs.iter_mut().chain(self.transitions.iter_mut().map(|t| &mut t.label))
        {
            *set = new_id[*set];
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::reduction::testing::{for_seeds, naive, random};

    #[test]
    fn state_classes_are_the_largest_bisimulation() {
        for_seeds(1_000, |rng| {
            let machine = random::machine(rng, 7);
            let expected = naive::classes(&naive::bisimulation(&machine, &machine));
            assert_eq!(machine.state_classes(), expected, "{machine:?}");
        });
    }

    #[test]
    fn the_minimum_is_the_quotient_of_the_reachable_part() {
        for_seeds(2_000, |rng| {
            let original = random::machine(rng, 7);
            let super::Minimized { machine, state_of } = original.minimize();
            assert!(naive::bisimilar(&original, &machine));

            let reachable = naive::reachable(&original);
            for (state, related) in naive::bisimulation(&original, &machine).iter().enumerate() {
                assert_eq!(state_of[state].is_some(), reachable.contains(&state.into()));
                if let Some(image) = state_of[state] {
                    let partners = (0..).zip(related).filter_map(|(s, &yes)| yes.then_some(s));
                    assert_eq!(partners.collect::<Vec<usize>>(), [image]);
                }
            }
            let images: BTreeSet<_> = state_of.iter().flatten().collect();
            assert_eq!(images.len(), machine.state_count());

            assert!(machine.transitions.is_sorted_by(|a, b| a < b));
            assert!(machine.initial.is_sorted_by(|a, b| a < b));
            let labels = machine.transitions.iter().map(|t| &t.label);
            let used: BTreeSet<_> = labels.chain(&machine.outputs).collect();
            assert_eq!(used.len(), machine.sets.len());
            assert_eq!(machine.minimize().machine, machine);
        });
    }
}
