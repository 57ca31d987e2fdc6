//! What a closed arena does, with each answer computed once.
//!
//! It knows no assertion until it is asked about one, so it outlives all edits to them.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::structure::Structure;
use crate::analysis::model::memo::{Effort, Memo, Pending};
use crate::analysis::model::{RankedArena, number_closed_symbols};
use crate::analysis::work::Work;
use crate::behavior::Budget;
use crate::behavior::closed::{Assertion, Attractors, Checker, Coverage, Outcome, Size};
use crate::reduction::{ClosedArena, Symbol, SymbolSet, Tuple};
use crate::text::{Name, NameKey};

/// How many verdicts of assertions that are no longer written may pile up, for the sake of undo.
const SPARE_OUTCOMES: usize = 64;

/// A closed arena's declared symbols.
#[derive(Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Alphabets {
    pub inputs: SymbolSet<NameKey>,
    pub outputs: Option<SymbolSet<NameKey>>,
}

#[derive(Debug)]
pub(crate) struct ClosedModel {
    structure: Arc<Structure>,
    pub(super) alphabets: Alphabets,
    prepared: OnceLock<Prepared>,
    outcomes: Memo<Assertion<NameKey>, Outcome>,
    size: Memo<(), Option<Size>>,
    /// By the limit.
    attractors: Memo<usize, Arc<Attractors<Tuple>>>,
    coverage: Memo<(), Arc<Coverage>>,
}

#[derive(Debug)]
struct Prepared {
    checker: Checker,
    ranked: RankedArena,
    ranks: FxHashMap<Name, Symbol>,
}

impl ClosedModel {
    pub(super) fn new(structure: Arc<Structure>, alphabets: Alphabets) -> ClosedModel {
        let (prepared, outcomes, size, attractors, coverage) = Default::default();
        ClosedModel { structure, alphabets, prepared, outcomes, size, attractors, coverage }
    }

    /// With machines as declared.
    pub fn to_closed(&self) -> ClosedArena<NameKey> {
        let Alphabets { inputs, outputs } = &self.alphabets;
        ClosedArena {
            arena: self.structure.to_arena(),
            inputs: inputs.clone(),
            outputs: outputs.clone(),
        }
    }

    /// The same with its symbols numbered alphabetically.
    pub fn arena(&self) -> &ClosedArena {
        self.checker().arena()
    }

    /// The names of those symbols, the inputs among them.
    pub fn ranked(&self) -> &RankedArena {
        &self.prepared().ranked
    }

    /// None unless it is an input, or a machine emits or reads it.
    pub fn symbol(&self, name: Name) -> Option<Symbol> {
        self.prepared().ranks.get(&name).copied()
    }

    pub fn checker(&self) -> &Checker {
        &self.prepared().checker
    }

    /// A symbol that the arena does not have is false at every moment.
    pub fn verify<'a>(
        &self,
        formula: &Assertion<NameKey>,
        effort: impl Into<Effort<'a>>,
    ) -> Result<Outcome, Pending> {
        self.outcomes.get(formula.clone(), effort.into(), |budget| {
            Work::Verify.record();
            let unused = self.ranked().symbols.next_idx();
            let ranked = formula.map(|key| self.symbol(key.name()).unwrap_or(unused));
            self.checker().verify(&ranked, budget)
        })
    }

    /// None if the budget ran out.
    pub fn size<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Option<Size>, Pending> {
        self.size.get((), effort.into(), |budget| {
            Work::Size.record();
            self.checker().size(budget)
        })
    }

    /// At most `limit` of them.
    pub fn attractors<'a>(
        &self,
        limit: usize,
        effort: impl Into<Effort<'a>>,
    ) -> Result<Arc<Attractors<Tuple>>, Pending> {
        self.attractors.get(limit, effort.into(), |budget| {
            Work::Attractors.record();
            self.checker().attractors(limit, budget).map(Arc::new)
        })
    }

    pub fn coverage<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Arc<Coverage>, Pending> {
        self.coverage.get((), effort.into(), |budget| {
            Work::Coverage.record();
            self.checker().coverage(budget).map(Arc::new)
        })
    }

    /// False if the coverage is sure to show no forced input. That takes no exploration.
    pub fn can_force_inputs(&self, budget: &Budget) -> bool {
        !self.alphabets.inputs.is_empty() && self.checker().can_force_inputs(budget) != Ok(false)
    }

    /// Each keystroke in an assertion leaves a verdict behind, and its run can be large.
    pub(in crate::analysis) fn forget_all_but<'a>(
        &self,
        written: impl ExactSizeIterator<Item = Option<&'a Assertion<NameKey>>>,
    ) {
        if self.outcomes.len() > written.len() + SPARE_OUTCOMES {
            let written: FxHashSet<_> = written.flatten().collect();
            self.outcomes.retain(|formula| written.contains(formula));
        }
    }

    fn prepared(&self) -> &Prepared {
        self.prepared.get_or_init(|| {
            Work::NewChecker.record();
            let ([closed], symbols) = number_closed_symbols([self.to_closed()]);
            let ranks = symbols.iter().copied().zip(symbols.indices()).collect();
            let ranked = RankedArena { arena: closed.arena.clone(), symbols };
            Prepared { checker: Checker::new(closed), ranked, ranks }
        })
    }
}
