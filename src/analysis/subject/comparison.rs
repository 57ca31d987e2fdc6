//! Two subjects side by side, and whether they behave alike.

use index_vec::IndexVec;

use super::Subject;
use crate::analysis::{number_closed_symbols, number_symbols};
use crate::behavior::{self, Budget, Cancelled, Evidence, Play, Stop, Verdict, closed};
use crate::reduction::{Arena, ClosedArena, Symbol, arena_classes, sorted};
use crate::text::{Name, NameKey};

/// The answer to a question about two subjects.
pub(crate) struct Comparison<'a> {
    pub subjects: [&'a Subject<'a>; 2],
    pub symbols: IndexVec<Symbol, Name>,
    pub verdict: Verdict,
    /// The moves of both sides along a witness that is a run, if the budget allows.
    pub play: Option<Play>,
    arenas: Pair,
}

/// The two are read in the same way, and number their symbols alike.
pub(super) enum Pair {
    Open([Arena; 2]),
    Closed([ClosedArena; 2]),
}

impl<'a> Comparison<'a> {
    pub(super) fn new(
        subjects: [&'a Subject<'a>; 2],
        budget: &Budget,
        decide: impl FnOnce(&Pair) -> Result<Verdict, Cancelled>,
    ) -> Result<Self, Cancelled> {
        let (arenas, symbols) = match implied_inputs(subjects) {
            Some(inputs) => {
                let (arenas, symbols) =
                    number_closed_symbols(subjects.map(|it| it.closed(&inputs)));
                (Pair::Closed(arenas), symbols)
            }
            None => {
                let (arenas, symbols) = number_symbols(subjects.map(|it| it.arena.clone()));
                (Pair::Open(arenas), symbols)
            }
        };
        let verdict = decide(&arenas)?;
        let play = match &verdict {
            Verdict::Changed(change) if matches!(change.witness.evidence, Evidence::Run(_)) => {
                match &arenas {
                    Pair::Open(arenas) => {
                        behavior::play(arenas.each_ref(), &change.witness, budget)
                    }
                    Pair::Closed(arenas) => {
                        closed::play(arenas.each_ref(), &change.witness, budget)
                    }
                }
            }
            _ => Err(Stop::Exhausted),
        };
        if matches!(play, Err(Stop::Cancelled)) {
            return Err(Cancelled);
        }
        Ok(Comparison { subjects, symbols, verdict, play: play.ok(), arenas })
    }

    /// The inputs of the first side, which a side that declares none shares with the other. `None`
    /// if both are open.
    pub fn inputs(&self) -> Option<&[Symbol]> {
        let Pair::Closed([first, _]) = &self.arenas else { return None };
        Some(&first.inputs)
    }

    /// Whether they are compositionally bisimilar, which says nothing about their behavior.
    pub fn is_compositional(&self) -> bool {
        let arenas = match &self.arenas {
            Pair::Open(arenas) => arenas.each_ref(),
            Pair::Closed(arenas) => arenas.each_ref().map(|closed| &closed.arena),
        };
        arena_classes(arenas.map(Arena::with_minima).into()).count == 1
    }
}

impl Subject<'_> {
    /// Whether the two behave alike.
    pub fn compare<'a>(
        &'a self,
        other: &'a Subject,
        budget: &Budget,
    ) -> Result<Comparison<'a>, Cancelled> {
        Comparison::new([self, other], budget, |arenas| match arenas {
            Pair::Open([first, second]) => behavior::compare(first, second, budget),
            Pair::Closed([first, second]) => closed::compare(first, second, budget),
        })
    }
}

/// What a side that declares no inputs is closed over: those of the other side or else, since guards
/// mean nothing in the open, all that either reads. `None` if both stay open.
fn implied_inputs(subjects: [&Subject; 2]) -> Option<Vec<NameKey>> {
    if let Some(declared) = subjects.iter().find_map(|subject| subject.inputs()) {
        return Some(declared.to_vec());
    }
    let mut declarations = subjects.iter().flat_map(|subject| &subject.machines);
    declarations.any(|machine| machine.has_guards()).then(|| {
        let machines = subjects.iter().flat_map(|subject| &subject.arena.machines);
        sorted(machines.flat_map(|it| it.transitions.iter().flat_map(|t| it.set(t.label))).copied())
    })
}
