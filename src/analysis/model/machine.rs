//! A machine and its minimum.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use index_vec::IndexVec;

use super::TemplateSymbol;
use crate::analysis::work::Work;
use crate::reduction::{Machine, Minimized, Partition, StateId, sorted};
use crate::text::Name;

/// States and transitions are numbered as written. What holds of the model holds whatever the arguments.
#[derive(Debug)]
pub(crate) struct MachineModel {
    template: Arc<Machine<TemplateSymbol>>,
    pub(super) parameter_count: usize,
    /// Its states, transitions and the members of its sets.
    pub(super) size: usize,
    minimum: OnceLock<Minimum>,
    state_classes: OnceLock<Partition<StateId>>,
    /// The last answer of [`MachineModel::with_starts`].
    with_starts: Mutex<Option<Arc<MachineModel>>>,
}

#[derive(Debug)]
struct Minimum {
    machine: Arc<Machine<TemplateSymbol>>,
    state_of: IndexVec<StateId, Option<StateId>>,
}

impl MachineModel {
    /// `previous` itself if nothing changed.
    pub(in crate::analysis) fn new(
        template: &Arc<Machine<TemplateSymbol>>,
        parameter_count: usize,
        previous: Option<&Arc<MachineModel>>,
    ) -> Arc<MachineModel> {
        let is_same = |old: &&Arc<MachineModel>| {
            Arc::ptr_eq(&old.template, template) && old.parameter_count == parameter_count
        };
        previous.filter(is_same).cloned().unwrap_or_else(|| {
            let symbols: usize = template.sets.iter().map(|set| set.len()).sum();
            Arc::new(MachineModel {
                size: template.state_count() + template.transitions.len() + symbols,
                template: Arc::clone(template),
                parameter_count,
                minimum: OnceLock::new(),
                state_classes: OnceLock::new(),
                with_starts: Mutex::default(),
            })
        })
    }

    /// As declared, without arguments.
    pub fn template(&self) -> &Machine<TemplateSymbol> {
        &self.template
    }

    /// Of the template.
    pub fn minimum(&self) -> &Machine<TemplateSymbol> {
        &self.minimized().machine
    }

    /// Whether it has bisimilar or unreachable states.
    pub fn is_reducible(&self) -> bool {
        self.minimum().state_count() < self.template.state_count()
    }

    /// For each state, the state of the minimum that it becomes. None if it is unreachable.
    pub fn minimum_state_of(&self) -> &IndexVec<StateId, Option<StateId>> {
        &self.minimized().state_of
    }

    /// The bisimilar states, unreachable ones included.
    pub fn state_classes(&self) -> &Partition<StateId> {
        self.state_classes.get_or_init(|| self.template.state_classes())
    }

    /// The model in which `starts` are initial too. It is this one if they are all reachable.
    pub(in crate::analysis) fn with_starts(self: &Arc<Self>, starts: &[StateId]) -> Arc<Self> {
        let unreached = starts.iter().filter(|&&state| self.minimum_state_of()[state].is_none());
        let initial = sorted(self.template.initial.iter().chain(unreached).copied());
        if initial.len() == self.template.initial.len() {
            return Arc::clone(self);
        }
        let mut last = self.with_starts.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|last| last.template.initial != initial);
        Arc::clone(last.get_or_insert_with(|| self.starting_in(&initial)))
    }

    /// The model with just these initial states.
    pub(super) fn starting_in<'a>(
        &self,
        initial: impl IntoIterator<Item = &'a StateId>,
    ) -> Arc<Self> {
        MachineModel::new(
            &Arc::new(with_initial(&self.template, initial)),
            self.parameter_count,
            None,
        )
    }

    /// Equal arguments can make more states bisimilar, so each list has a minimum of its own.
    pub(super) fn minimum_with(&self, arguments: &[Name]) -> Arc<Machine<TemplateSymbol>> {
        let minimum = &self.minimized().machine;
        if arguments.is_empty() {
            return Arc::clone(minimum);
        }
        let filled = minimum.map_symbols(|symbol| symbol.filled(arguments));
        // Guards that are still written differently become one function only if two symbols do.
        let symbol_count = |machine: &Machine<_>| sorted(machine.sets.iter().flatten()).len();
        let is_renamed = match minimum.has_guards() {
            true => symbol_count(&filled) == symbol_count(minimum),
            false => filled.sets.len() == minimum.sets.len(),
        };
        if is_renamed {
            return Arc::new(filled);
        }
        Work::Minimize.record();
        Arc::new(filled.minimize().machine)
    }

    fn minimized(&self) -> &Minimum {
        self.minimum.get_or_init(|| {
            Work::Minimize.record();
            let Minimized { machine, state_of } = self.template.minimize();
            Minimum { machine: Arc::new(machine), state_of }
        })
    }
}

/// A copy with other initial states.
pub(in crate::analysis) fn with_initial<'a>(
    machine: &Machine<TemplateSymbol>,
    initial: impl IntoIterator<Item = &'a StateId>,
) -> Machine<TemplateSymbol> {
    Machine { initial: sorted(initial.into_iter().copied()), ..machine.clone() }
}
