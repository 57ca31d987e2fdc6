//! An expansion with names for its states.

use index_vec::IndexVec;

use super::Subject;
use crate::analysis::{MachineDecl, number_closed_symbols};
use crate::behavior::closed::{self, Checker, Size};
use crate::behavior::{self, Budget, Expansion, Scope, Stop, Tuples};
use crate::formats::UniqueNames;
use crate::reduction::{ClassId, ClosedArena, Machine, StateId};
use crate::text::NameKey;

/// States are named after their tuples if none of those names would be longer.
const LONGEST_TUPLE_NAME: usize = 100;

pub(crate) struct NamedExpansion<'a> {
    pub machine: Machine<NameKey>,
    tuples: Tuples,
    /// After minimizing: the first state of the expansion that each state stands for.
    originals: Option<IndexVec<ClassId, StateId>>,
    machines: Vec<MachineDecl<'a>>,
}

impl<'a> Subject<'a> {
    /// With [`Scope::All`], minimizing keeps the unreachable states too.
    pub fn expand(
        &self,
        scope: Scope,
        minimize: bool,
        budget: &Budget,
    ) -> Result<NamedExpansion<'a>, Stop> {
        if self.is_closed() {
            return self.expand_by(|closed| closed::expand(closed, scope, minimize, budget));
        }
        let mut expansion = self.expand_by(|open| behavior::expand(&open.arena, scope, budget))?;
        if minimize {
            expansion.originals = Some(expansion.machine.merge_bisimilar_states().first_members());
        }
        Ok(expansion)
    }

    /// The reachable part, with as little work as its size allows.
    pub fn expand_briefly(&self, budget: &Budget) -> Result<NamedExpansion<'a>, Stop> {
        self.expand_by(|it| match self.is_closed() {
            true => closed::expand_briefly(it, budget),
            false => behavior::expand_briefly(&it.arena, budget),
        })
    }

    /// The size of a closed arena's expansion, which need not be listed for that.
    pub fn count(&self, scope: Scope, budget: &Budget) -> Result<Size, Stop> {
        let ([closed], _) = number_closed_symbols([self.closed(&[])]);
        let closed = if scope == Scope::All { closed.starting_anywhere() } else { closed };
        Checker::new(closed).size(budget)?.ok_or(Stop::Exhausted)
    }

    /// Its expansion without guards: a closed arena's gets a transition for each label.
    pub fn list_labels(
        &self,
        expansion: Machine<NameKey>,
        budget: &Budget,
    ) -> Result<Machine<NameKey>, Stop> {
        let Some(mut inputs) = self.inputs().map(<[NameKey]>::to_vec) else { return Ok(expansion) };
        inputs.sort_by_cached_key(|input| input.name().as_str());
        closed::list_labels(&expansion, &inputs, budget)
    }

    fn expand_by(
        &self,
        expand: impl FnOnce(&ClosedArena) -> Result<Expansion, Stop>,
    ) -> Result<NamedExpansion<'a>, Stop> {
        let ([ranked], symbols) = number_closed_symbols([self.closed(&[])]);
        let Expansion { machine, tuples } = expand(&ranked)?;
        let machine = machine.rename_symbols(|symbol| symbols[symbol].key());
        Ok(NamedExpansion { machine, tuples, originals: None, machines: self.machines.clone() })
    }
}

impl NamedExpansion<'_> {
    pub fn has_tuple_names(&self) -> bool {
        let longest = |machine: &MachineDecl| {
            machine.states().map(|state| state.name.as_str().len()).max().unwrap_or(0) + 1
        };
        self.machines.len() <= LONGEST_TUPLE_NAME
            && self.machines.iter().map(longest).sum::<usize>() <= LONGEST_TUPLE_NAME
    }

    /// Distinct: `heads_tails`, or else `s0`, `s1` and so on.
    pub fn state_names(&self) -> Vec<String> {
        let states = self.machine.outputs.indices();
        if !self.has_tuple_names() {
            return states.map(|state| format!("s{}", state.index())).collect();
        }
        let mut names = UniqueNames::default();
        let name = |state: StateId| {
            let original = self.originals.as_ref().map_or(state, |first| first[state.index()]);
            let parts: Vec<&str> = (self.machines.iter().zip(self.tuples.get(original)))
                .map(|(machine, state)| machine.state(state).name.as_str())
                .collect();
            names.claim(parts.join("_"))
        };
        states.map(name).collect()
    }
}
