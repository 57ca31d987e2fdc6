//! A machine's minimum: the quotient of its reachable part.

use super::{Machine, Partition, SetId, StateId, Transition, refine};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Minimized {
    /// States keep the order of their first members. Transitions are sorted, without repeats,
    /// and every set is in use.
    pub machine: Machine,
    /// Where each state of the original went. `None` for an unreachable one.
    pub state_of: Vec<Option<StateId>>,
}

impl Machine {
    /// The classes of bisimilar states, unreachable ones included.
    pub fn state_classes(&self) -> Partition {
        refine(&self.outputs, &self.transitions)
    }

    /// Whether a run from an initial state can enter each state.
    pub fn reachable(&self) -> Vec<bool> {
        const END: u32 = u32::MAX;
        // Each state's transitions, as a list threaded through `next`.
        let mut first = vec![END; self.state_count()];
        let next: Vec<u32> = ((0..).zip(&self.transitions))
            .map(|(index, t)| std::mem::replace(&mut first[t.from as usize], index))
            .collect();
        let mut reached = vec![false; self.state_count()];
        let mut pending = self.initial.clone();
        while let Some(state) = pending.pop() {
            reached[state as usize] = true;
            let mut index = std::mem::replace(&mut first[state as usize], END);
            while index != END {
                pending.push(self.transitions[index as usize].to);
                index = next[index as usize];
            }
        }
        reached
    }

    pub fn minimize(&self) -> Minimized {
        let mut state_of = Vec::with_capacity(self.state_count());
        let mut outputs = Vec::with_capacity(self.state_count());
        for (reached, &output) in self.reachable().into_iter().zip(&self.outputs) {
            state_of.push(reached.then_some(outputs.len() as StateId));
            outputs.extend(reached.then_some(output));
        }
        let mut transitions = Vec::with_capacity(self.transitions.len());
        transitions.extend(self.transitions.iter().filter_map(|t| {
            let (from, to) = (state_of[t.from as usize]?, state_of[t.to as usize]?);
            Some(Transition { from, label: t.label, to })
        }));

        let classes = refine(&outputs, &transitions);
        for state in state_of.iter_mut().flatten() {
            *state = classes.class_of[*state as usize];
        }
        let mut initial: Vec<StateId> =
            self.initial.iter().filter_map(|&state| state_of[state as usize]).collect();
        initial.sort_unstable();
        initial.dedup();
        if classes.count < outputs.len() {
            outputs = classes.first_members().iter().map(|&s| outputs[s as usize]).collect();
        }
        let mut transitions = classes.quotient(transitions);
        transitions.shrink_to_fit();

        let mut machine = Machine { sets: self.sets.clone(), outputs, initial, transitions };
        machine.drop_unused_sets();
        Minimized { machine, state_of }
    }

    /// Keeps the order of the other sets, so that sorted transitions stay sorted.
    fn drop_unused_sets(&mut self) {
        let mut used = vec![false; self.sets.len()];
        for &set in self.outputs.iter().chain(self.transitions.iter().map(|t| &t.label)) {
            used[set as usize] = true;
        }
        if !used.contains(&false) {
            return;
        }
        let mut new_id = Vec::with_capacity(used.len());
        for (set, used) in std::mem::take(&mut self.sets).into_iter().zip(used) {
            new_id.push(self.sets.len() as SetId);
            self.sets.extend(used.then_some(set));
        }
        for set in self.outputs.iter_mut().chain(self.transitions.iter_mut().map(|t| &mut t.label))
        {
            *set = new_id[*set as usize];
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
                assert_eq!(state_of[state].is_some(), reachable.contains(&(state as u32)));
                if let Some(image) = state_of[state] {
                    let partners = (0..).zip(related).filter_map(|(s, &yes)| yes.then_some(s));
                    assert_eq!(partners.collect::<Vec<u32>>(), [image]);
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
