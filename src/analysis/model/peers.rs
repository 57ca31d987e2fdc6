//! Which of a file's machines, or of its arenas, are equivalent to each other.

use std::sync::{Arc, OnceLock};

use super::{ArenaModel, MachineModel};
use crate::analysis::work::Work;
use crate::reduction::{Arena, ListIndex, Partition, arena_classes, machine_classes};

#[derive(Debug)]
pub(in crate::analysis) struct Peers<T> {
    /// The declarations that have a model, each with its place among them all.
    members: Vec<(u32, Arc<T>)>,
    groups: OnceLock<Vec<Vec<u32>>>,
}

impl<T> Default for Peers<T> {
    fn default() -> Self {
        Peers { members: Vec::new(), groups: OnceLock::new() }
    }
}

impl<T> Peers<T> {
    /// `previous` itself if it has the same models.
    pub fn new<'a>(
        models: impl Iterator<Item = Option<&'a Arc<T>>> + Clone,
        previous: Option<&Arc<Peers<T>>>,
    ) -> Arc<Peers<T>>
    where
        T: 'a,
    {
        let members = (0..).zip(models).filter_map(|(place, model)| Some((place, model?)));
        let is_same = |old: &&Arc<Peers<T>>| {
            let old = old.members.iter().map(|(place, model)| (*place, Arc::as_ptr(model)));
            old.eq(members.clone().map(|(place, model)| (place, Arc::as_ptr(model))))
        };
        previous.filter(is_same).cloned().unwrap_or_else(|| {
            let members = members.map(|(place, model)| (place, Arc::clone(model))).collect();
            Arc::new(Peers { members, groups: OnceLock::new() })
        })
    }

    pub fn is_classified(&self) -> bool {
        self.groups.get().is_some()
    }

    fn groups_by(&self, classify: impl FnOnce(Vec<&T>) -> Partition) -> &[Vec<u32>] {
        self.groups.get_or_init(|| {
            let classes = classify(self.members.iter().map(|(_, model)| &**model).collect());
            let place = |member: &ListIndex| self.members[member.index()].0;
            classes.groups().iter().map(|group| group.iter().map(place).collect()).collect()
        })
    }
}

impl Peers<MachineModel> {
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

impl Peers<ArenaModel> {
    pub fn groups(&self) -> &[Vec<u32>] {
        if self.members.len() < 2 {
            return &[];
        }
        self.groups_by(|models| {
            Work::ClassifyNodes.record();
            let with_minima = |model: &ArenaModel| Arena {
                machines: model.instances.minima().clone(),
                nodes: model.graph.instance_of.clone(),
                links: model.links().to_vec(),
            };
            arena_classes(models.into_iter().map(with_minima).collect())
        })
    }
}
