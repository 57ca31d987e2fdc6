//! A division of states, nodes or machines into classes.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Transition;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Partition {
    /// Classes are numbered in order of their first members.
    pub class_of: Vec<u32>,
    pub count: usize,
}

impl Partition {
    /// Puts the elements that have equal keys in one class.
    pub fn by_key<K: Hash + Eq>(keys: impl IntoIterator<Item = K>) -> Partition {
        let mut classes = FxHashMap::default();
        let number = |key| {
            let next = classes.len() as u32;
            *classes.entry(key).or_insert(next)
        };
        let class_of = keys.into_iter().map(number).collect();
        Partition { class_of, count: classes.len() }
    }

    /// The number of members of each class.
    pub fn sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.count];
        for &class in &self.class_of {
            sizes[class as usize] += 1;
        }
        sizes
    }

    /// The first member of each class.
    pub fn first_members(&self) -> Vec<u32> {
        let mut first = Vec::with_capacity(self.count);
        for (element, &class) in (0..).zip(&self.class_of) {
            if class as usize == first.len() {
                first.push(element);
            }
        }
        first
    }

    /// The members of every class, in order.
    pub fn members(&self) -> Vec<Vec<u32>> {
        self.classes_of_at_least(1)
    }

    /// The members of the classes that have two or more, in order.
    pub fn groups(&self) -> Vec<Vec<u32>> {
        self.classes_of_at_least(2)
    }

    fn classes_of_at_least(&self, least: u32) -> Vec<Vec<u32>> {
        let mut classes = Vec::new();
        let mut reserve = |size: u32| {
            classes.push(Vec::with_capacity(size as usize));
            classes.len() - 1
        };
        let places: Vec<Option<usize>> =
            self.sizes().into_iter().map(|size| (size >= least).then(|| reserve(size))).collect();
        for (element, &class) in (0..).zip(&self.class_of) {
            if let Some(place) = places[class as usize] {
                classes[place].push(element);
            }
        }
        classes
    }

    /// The transitions between classes, sorted and without repeats.
    ///
    /// The partition must be a bisimulation, so that a class's first member speaks for all.
    pub fn quotient(&self, mut transitions: Vec<Transition>) -> Vec<Transition> {
        if self.count < self.class_of.len() {
            let first = self.first_members();
            transitions.retain_mut(|t| {
                let class = self.class_of[t.from as usize];
                let speaks = first[class as usize] == t.from;
                if speaks {
                    (t.from, t.to) = (class, self.class_of[t.to as usize]);
                }
                speaks
            });
        }
        if transitions.is_sorted_by_key(|t| t.from) {
            for leaving in transitions.chunk_by_mut(|a, b| a.from == b.from) {
                leaving.sort_unstable_by_key(|t| u64::from(t.label) << 32 | u64::from(t.to));
            }
        } else {
            transitions.sort_unstable();
        }
        transitions.dedup();
        transitions
    }
}
