//! A division of states, nodes or machines into classes.

use std::hash::Hash;

use index_vec::{Idx, IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::ids::{ClassId, ListIndex, StateId};
use super::transition::Transition;

/// The classes of elements whose ids have the type `I`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Partition<I: Idx = ListIndex> {
    /// Classes are numbered in order of their first members.
    pub class_of: IndexVec<I, ClassId>,
    pub count: usize,
}

impl<I: Idx> Partition<I> {
    /// Puts the elements that have equal keys in one class.
    pub fn by_key<K: Hash + Eq>(keys: impl IntoIterator<Item = K>) -> Self {
        let mut classes = FxHashMap::default();
        let number = |key| {
            let next = ClassId::new(classes.len());
            *classes.entry(key).or_insert(next)
        };
        let class_of = keys.into_iter().map(number).collect();
        Partition { class_of, count: classes.len() }
    }

    /// Each element with its class.
    pub fn iter(&self) -> impl Iterator<Item = (I, ClassId)> + Clone {
        self.class_of.iter().enumerate().map(|(element, &class)| (I::from_usize(element), class))
    }

    /// The number of members of each class.
    pub fn sizes(&self) -> IndexVec<ClassId, u32> {
        let mut sizes = index_vec![0; self.count];
        for &class in &self.class_of {
            sizes[class] += 1;
        }
        sizes
    }

    /// The first member of each class.
    pub fn first_members(&self) -> IndexVec<ClassId, I> {
        let mut first = IndexVec::with_capacity(self.count);
        for (element, class) in self.iter() {
            if class == first.len() {
                first.push(element);
            }
        }
        first
    }

    /// The members of every class, in order.
    pub fn members(&self) -> Vec<Vec<I>> {
        self.classes_of_at_least(1)
    }

    /// The members of the classes that have two or more, in order.
    pub fn groups(&self) -> Vec<Vec<I>> {
        self.classes_of_at_least(2)
    }

    fn classes_of_at_least(&self, least: u32) -> Vec<Vec<I>> {
        let mut classes = Vec::new();
        let mut reserve = |size: u32| {
            classes.push(Vec::with_capacity(size as usize));
            classes.len() - 1
        };
        let positions: IndexVec<ClassId, Option<usize>> =
            self.sizes().into_iter().map(|size| (size >= least).then(|| reserve(size))).collect();
        for (element, class) in self.iter() {
            if let Some(position) = positions[class] {
                classes[position].push(element);
            }
        }
        classes
    }
}

impl Partition {
    /// The items that share their key with another, in groups and in order.
    pub fn groups_of<T: Copy, K: Hash + Eq>(
        items: &[T],
        keys: impl IntoIterator<Item = K>,
    ) -> Vec<Vec<T>> {
        let groups = <Partition>::by_key(keys).groups().into_iter();
        groups.map(|group| group.iter().map(|at| items[at.index()]).collect()).collect()
    }
}

impl Partition<StateId> {
    /// The state of the quotient that `state` becomes, which has the number of its class.
    #[inline]
    pub fn image(&self, state: StateId) -> StateId {
        StateId::from_foreign(self.class_of[state])
    }

    /// The transitions between classes, sorted and without repeats.
    ///
    /// The partition must be a bisimulation, so that a class's first member represents it.
    pub fn quotient<L: Idx>(&self, mut transitions: Vec<Transition<L>>) -> Vec<Transition<L>> {
        if self.count < self.class_of.len() {
            let first = self.first_members();
            transitions.retain_mut(|t| {
                let is_representative = first[self.class_of[t.from]] == t.from;
                if is_representative {
                    (t.from, t.to) = (self.image(t.from), self.image(t.to));
                }
                is_representative
            });
        }
        if transitions.is_sorted_by_key(|t| t.from) {
            for leaving in transitions.chunk_by_mut(|a, b| a.from == b.from) {
                leaving
                    .sort_unstable_by_key(|t| (t.label.index() as u64) << 32 | t.to.raw() as u64);
            }
        } else {
            transitions.sort_unstable();
        }
        transitions.dedup();
        transitions
    }
}
