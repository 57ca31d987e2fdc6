//! Gives each set and guard of a machine its id, with parameters by position.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{LoweredMachine, MachineLowering};
use crate::analysis::lower::names::Names;
use crate::analysis::model::{ParameterId, TemplateSymbol};
use crate::reduction::{Buckets, Guard, SetId, SetTable, StateId, SymbolKind, Term, sorted_small};
use crate::syntax::ast::{self, Condition, GuardTerm};
use crate::text::Name;

/// The label of an `otherwise` until all transitions are known.
pub(super) const OTHERWISE: SetId = SetId::MAX;

/// Numbered by first use, which does not depend on where chunks begin.
#[derive(Default)]
pub(super) struct Labels {
    pub parameters: Names<ParameterId>,
    pub table: SetTable<TemplateSymbol>,
    old_parameters: Vec<Name>,
    /// What the previous lowering's sets are called in this one.
    new_ids: IndexVec<SetId, Option<SetId>>,
}

impl Labels {
    pub fn prepare_replay(&mut self, old: &LoweredMachine) {
        self.old_parameters = old.parameters.names();
        self.new_ids.resize(old.machine.sets.len(), None);
    }

    pub fn set(&mut self, set: ast::List<'_>) -> SetId {
        self.table.intern(set.names().map(|name| symbol(&self.parameters, name)))
    }

    pub fn condition(&mut self, condition: Condition<'_>) -> SetId {
        match condition {
            Condition::Always => self.table.intern([]),
            Condition::On(set) => self.set(set),
            Condition::When(guard) => {
                self.table.intern_guard(lower_guard(guard, |name| symbol(&self.parameters, name)))
            }
            Condition::Otherwise(_) => OTHERWISE,
        }
    }

    #[inline]
    pub fn replay(&mut self, old: &LoweredMachine, set: SetId) -> SetId {
        *self.new_ids[set].get_or_insert_with(|| {
            let renamed =
                |it: TemplateSymbol| symbol(&self.parameters, it.name(&self.old_parameters));
            self.table.intern_mapped(&old.machine.sets, set, renamed)
        })
    }
}

/// What a guard without a syntax error means.
pub(crate) fn lower_guard<S: SymbolKind>(
    guard: ast::Guard<'_>,
    symbol: impl Fn(Name) -> S,
) -> Guard<S> {
    let term = |term| match term {
        GuardTerm::Constant(value) => Term::Constant(value),
        GuardTerm::Symbol(token) => Term::Symbol(symbol(token.name)),
        GuardTerm::Not => Term::Not,
        GuardTerm::And => Term::And,
        GuardTerm::Or => Term::Or,
    };
    Guard::from_postfix(guard.boolean_terms().map(term).collect())
}

fn symbol(parameters: &Names<ParameterId>, name: Name) -> TemplateSymbol {
    parameters.id(name).map_or(TemplateSymbol::of_name(name), TemplateSymbol::of_parameter)
}

impl MachineLowering {
    /// Gives each `otherwise` the guard that no other transition from its state is possible.
    pub(super) fn resolve_otherwise(&mut self, outgoing: &Buckets<StateId>) {
        if self.otherwise.is_empty() {
            return;
        }
        let (machine, mut table) = (&mut self.machine, SetTable::default());
        for set in machine.sets.indices() {
            table.intern_mapped(&machine.sets, set, |symbol| symbol);
        }
        let mut known: FxHashMap<SmallVec<[SetId; 4]>, SetId> = FxHashMap::default();
        for &index in &self.otherwise {
            let transition = machine.transitions[index];
            if transition.label != OTHERWISE {
                continue;
            }
            let siblings = outgoing.get(transition.from).iter().map(|&index| index as usize);
            let labels = siblings.clone().map(|index| machine.transitions[index].label);
            let others = sorted_small(labels.filter(|&label| label != OTHERWISE));
            let guard = *known.entry(others).or_insert_with_key(|others| {
                let guards = others.iter().map(|&label| machine.condition(label).into_owned());
                table.intern_guard(Guard::otherwise(guards))
            });
            for index in siblings {
                let label = &mut machine.transitions[index].label;
                if *label == OTHERWISE {
                    *label = guard;
                }
            }
        }
        machine.sets = table.into_sets();
    }
}
