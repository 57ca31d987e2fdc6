//! The machines that an arena's nodes run, with their arguments filled in.

use std::sync::{Arc, Mutex, OnceLock};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{MachineModel, TemplateSymbol, are_same};
use crate::analysis::work::Work;
use crate::reduction::{Machine, MachineId, Partition, StateId, machine_classes};
use crate::text::{Name, NameKey};

/// A machine with arguments, which any number of nodes may run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Instance {
    /// An index into the arena's machine names.
    pub machine: u32,
    pub arguments: SmallVec<[Name; 4]>,
    /// The state after `starts`.
    pub start: Option<Name>,
}

type Minima = IndexVec<MachineId, Arc<Machine<TemplateSymbol>>>;

/// Outlives edits to links, and to nodes that bring no new machine or arguments.
#[derive(Debug)]
pub(super) struct Instances {
    list: Arc<IndexVec<MachineId, Instance>>,
    /// What each [`Instance::start`] names, up to the last that there is.
    start_of: IndexVec<MachineId, Option<StateId>>,
    /// What [`Instance::machine`] counts.
    templates: Arc<[Arc<MachineModel>]>,
    /// Of the copies that arguments and `starts` take.
    pub size: usize,
    minima: OnceLock<Minima>,
    classes: OnceLock<Partition<MachineId>>,
    /// The latest earlier list that has minima, until this one has taken what it can from them.
    ancestor: Mutex<Option<Arc<Instances>>>,
}

impl Instances {
    pub fn new(
        list: &Arc<IndexVec<MachineId, Instance>>,
        start_of: &IndexVec<MachineId, Option<StateId>>,
        templates: &Arc<[Arc<MachineModel>]>,
        previous: Option<&Arc<Instances>>,
    ) -> Arc<Instances> {
        let is_same = |old: &&Arc<Instances>| {
            Arc::ptr_eq(&old.list, list)
                && old.start_of == *start_of
                && are_same(&old.templates, templates)
        };
        if let Some(old) = previous.filter(is_same) {
            return Arc::clone(old);
        }
        let copies = list.iter().filter(|it| !it.arguments.is_empty() || it.start.is_some());
        let size = copies.map(|instance| templates[instance.machine as usize].size).sum();
        let ancestor = previous.and_then(|old| match old.minima.get() {
            Some(_) => Some(Arc::clone(old)),
            None => old.ancestor.lock().ok()?.clone(),
        });
        Arc::new(Instances {
            size,
            list: Arc::clone(list),
            start_of: start_of.clone(),
            templates: Arc::clone(templates),
            minima: OnceLock::new(),
            classes: OnceLock::new(),
            ancestor: Mutex::new(ancestor),
        })
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// As declared, but for `starts`.
    pub fn machines(&self) -> impl Iterator<Item = Machine<NameKey>> {
        self.iter().map(|(model, arguments, start)| {
            let mut machine = model.template().map_symbols(|s| s.name(arguments).key());
            if let Some(state) = start {
                machine.initial = vec![state];
            }
            machine
        })
    }

    /// The instance's machine, and its arguments.
    pub fn template(&self, instance: MachineId) -> (&Machine<TemplateSymbol>, &[Name]) {
        let Instance { machine, arguments, .. } = &self.list[instance];
        (self.templates[*machine as usize].template(), arguments)
    }

    pub fn minima(&self) -> &Minima {
        let minima = self.minima.get_or_init(|| {
            let ancestor = self.ancestor.lock().ok().and_then(|ancestor| ancestor.clone());
            let known: FxHashMap<_, _> = (ancestor.iter())
                .flat_map(|old| old.iter().zip(old.minima()))
                .filter(|((_, arguments, start), _)| !arguments.is_empty() || start.is_some())
                .map(|((model, arguments, start), minimum)| {
                    ((Arc::as_ptr(model), arguments, start), minimum)
                })
                .collect();
            // The minimum from a start state serves all arguments.
            let mut started = FxHashMap::default();
            self.iter()
                .map(|(model, arguments, start)| {
                    if let Some(minimum) = known.get(&(Arc::as_ptr(model), arguments, start)) {
                        return Arc::clone(minimum);
                    }
                    let Some(state) = start else { return model.minimum_with(arguments) };
                    let entry = started.entry((Arc::as_ptr(model), state));
                    entry.or_insert_with(|| model.starting_in([&state])).minimum_with(arguments)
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

    fn iter(&self) -> impl Iterator<Item = (&Arc<MachineModel>, &[Name], Option<StateId>)> {
        self.list.iter_enumerated().map(|(id, instance)| {
            let start = self.start_of.get(id).copied().flatten();
            (&self.templates[instance.machine as usize], &instance.arguments[..], start)
        })
    }
}
