//! The machines that an arena's nodes run, with their arguments filled in.

use std::sync::{Arc, Mutex, OnceLock};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{MachineModel, TemplateSymbol, are_same};
use crate::analysis::work::Work;
use crate::reduction::{Machine, MachineId, Partition, machine_classes};
use crate::text::{Name, NameKey};

/// A machine with arguments, which any number of nodes may run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Instance {
    /// An index into the arena's machine names.
    pub machine: u32,
    pub arguments: SmallVec<[Name; 4]>,
}

type Minima = IndexVec<MachineId, Arc<Machine<TemplateSymbol>>>;

/// Outlives edits to links, and to nodes that bring no new machine or arguments.
#[derive(Debug)]
pub(super) struct Instances {
    list: Arc<IndexVec<MachineId, Instance>>,
    /// What [`Instance::machine`] counts.
    templates: Arc<[Arc<MachineModel>]>,
    /// Of the copies that filling in arguments takes.
    pub size: usize,
    minima: OnceLock<Minima>,
    classes: OnceLock<Partition<MachineId>>,
    /// The latest earlier list that has minima, until this one has taken what it can from them.
    ancestor: Mutex<Option<Arc<Instances>>>,
}

impl Instances {
    pub fn new(
        list: &Arc<IndexVec<MachineId, Instance>>,
        templates: &Arc<[Arc<MachineModel>]>,
        previous: Option<&Arc<Instances>>,
    ) -> Arc<Instances> {
        let is_same = |old: &&Arc<Instances>| {
            Arc::ptr_eq(&old.list, list) && are_same(&old.templates, templates)
        };
        if let Some(old) = previous.filter(is_same) {
            return Arc::clone(old);
        }
        let with_arguments = list.iter().filter(|instance| !instance.arguments.is_empty());
        let size = with_arguments.map(|instance| templates[instance.machine as usize].size).sum();
        let ancestor = previous.and_then(|old| match old.minima.get() {
            Some(_) => Some(Arc::clone(old)),
            None => old.ancestor.lock().ok()?.clone(),
        });
        Arc::new(Instances {
            size,
            list: Arc::clone(list),
            templates: Arc::clone(templates),
            minima: OnceLock::new(),
            classes: OnceLock::new(),
            ancestor: Mutex::new(ancestor),
        })
    }

    /// As declared.
    pub fn machines(&self) -> impl Iterator<Item = Machine<NameKey>> {
        self.iter()
            .map(|(model, arguments)| model.template().map_symbols(|s| s.name(arguments).key()))
    }

    pub fn state_count(&self, instance: MachineId) -> usize {
        self.templates[self.list[instance].machine as usize].template().state_count()
    }

    pub fn minima(&self) -> &Minima {
        let minima = self.minima.get_or_init(|| {
            let ancestor = self.ancestor.lock().ok().and_then(|ancestor| ancestor.clone());
            let known: FxHashMap<_, _> = (ancestor.iter())
                .flat_map(|old| old.iter().zip(old.minima()))
                .filter(|((_, arguments), _)| !arguments.is_empty())
                .map(|((model, arguments), minimum)| ((Arc::as_ptr(model), arguments), minimum))
                .collect();
            self.iter()
                .map(|(model, arguments)| match known.get(&(Arc::as_ptr(model), arguments)) {
                    Some(minimum) => Arc::clone(minimum),
                    None => model.minimum_with(arguments),
                })
                .collect()
        });
        if let Ok(mut ancestor) = self.ancestor.lock() {
            *ancestor = None;
        }
        minima
    }

    /// The bisimilar instances.
    pub fn classes(&self) -> &Partition<MachineId> {
        self.classes.get_or_init(|| {
            Work::ClassifyMachines.record();
            machine_classes(self.minima().iter().map(Arc::as_ref))
        })
    }

    fn iter(&self) -> impl Iterator<Item = (&Arc<MachineModel>, &[Name])> {
        self.list
            .iter()
            .map(|instance| (&self.templates[instance.machine as usize], &instance.arguments[..]))
    }
}
