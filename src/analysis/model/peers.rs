//! Which of a file's machines, or of its arenas, are equivalent to each other.

use std::sync::{Arc, OnceLock};

use super::{ArenaModel, MachineModel};
use crate::analysis::work::Work;
use crate::reduction::{Machine, Partition, graph_classes, machine_classes};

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
            let mut groups =
                classify(self.members.iter().map(|(_, model)| &**model).collect()).groups();
            for member in groups.iter_mut().flatten() {
                *member = self.members[*member as usize].0;
            }
            groups
        })
    }
}

impl Peers<MachineModel> {
    /// Machines with different numbers of parameters cannot stand in for each other.
    pub fn groups(&self) -> &[Vec<u32>] {
        self.groups_by(|models| {
            Work::ClassifyMachines.record();
            let classes =
                machine_classes(&models.iter().map(|model| model.minimum()).collect::<Vec<_>>());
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
            let minima: Vec<&Machine> =
                models.iter().flat_map(|model| model.instances.minima()).map(Arc::as_ref).collect();
            let classes = machine_classes(&minima);
            let mut rest = &classes.class_of[..];
            let colors: Vec<Vec<u32>> = (models.iter())
                .map(|model| {
                    let own;
                    (own, rest) = rest.split_at(model.instances.minima().len());
                    model.graph.instance_of.iter().map(|&instance| own[instance as usize]).collect()
                })
                .collect();
            let graphs =
                colors.iter().zip(&models).map(|(colors, model)| (&colors[..], model.links()));
            graph_classes(&graphs.collect::<Vec<_>>())
        })
    }
}
