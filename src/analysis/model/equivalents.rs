//! Which of a file's machines, or of its arenas, are equivalent to each other.

use std::sync::{Arc, OnceLock};

use super::{MachineModel, Structure};
use crate::analysis::work::Work;
use crate::reduction::{Arena, ListIndex, Partition, arena_classes, machine_classes};

#[derive(Debug)]
pub(in crate::analysis) struct Equivalents<T> {
    /// The declarations that have a model, each with its index among them all.
    members: Vec<(u32, Arc<T>)>,
    groups: OnceLock<Vec<Vec<u32>>>,
}

impl<T> Default for Equivalents<T> {
    fn default() -> Self {
        Equivalents { members: Vec::new(), groups: OnceLock::new() }
    }
}

impl<T> Equivalents<T> {
    /// `previous` itself if it has the same models.
    pub fn new<'a>(
        models: impl Iterator<Item = Option<&'a Arc<T>>> + Clone,
        previous: Option<&Arc<Equivalents<T>>>,
    ) -> Arc<Equivalents<T>>
    where
        T: 'a,
    {
        let members = (0..).zip(models).filter_map(|(index, model)| Some((index, model?)));
        let is_same = |old: &&Arc<Equivalents<T>>| {
            let old = old.members.iter().map(|(index, model)| (*index, Arc::as_ptr(model)));
            old.eq(members.clone().map(|(index, model)| (index, Arc::as_ptr(model))))
        };
        previous.filter(is_same).cloned().unwrap_or_else(|| {
            let members = members.map(|(index, model)| (index, Arc::clone(model))).collect();
            Arc::new(Equivalents { members, groups: OnceLock::new() })
        })
    }

    pub fn is_classified(&self) -> bool {
        self.groups.get().is_some()
    }

    fn groups_by(&self, classify: impl FnOnce(Vec<&T>) -> Partition) -> &[Vec<u32>] {
        self.groups.get_or_init(|| {
            let classes = classify(self.members.iter().map(|(_, model)| &**model).collect());
            let index = |member: &ListIndex| self.members[member.index()].0;
            classes.groups().iter().map(|group| group.iter().map(index).collect()).collect()
        })
    }
}

impl Equivalents<MachineModel> {
    /// Machines with different numbers of parameters cannot stand in for each other.
    pub fn groups(&self) -> &[Vec<u32>] {
        self.groups_by(|models| {
            Work::ClassifyMachines.record();
            let classes: Partition = machine_classes(models.iter().map(|model| model.minimum()));
            Partition::by_key(
                classes.class_of.iter().zip(models.iter().map(|model| model.parameter_count)),
            )
        })
    }
}

impl Equivalents<Structure> {
    pub fn groups(&self) -> &[Vec<u32>] {
        if self.members.len() < 2 {
            return &[];
        }
        self.groups_by(|models| {
            Work::ClassifyNodes.record();
            let with_minima = |model: &Structure| Arena {
                machines: model.instances.minima().clone(),
                nodes: model.topology.instance_of.clone(),
                links: model.links().to_vec(),
            };
            arena_classes(models.into_iter().map(with_minima).collect())
        })
    }
}
