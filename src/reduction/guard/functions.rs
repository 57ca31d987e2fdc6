//! Numbers guards by the Boolean function that they stand for.
//!
//! Random simulation tells most guards apart. Only SAT ever decides that two are the same.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::formula::Guard;
use crate::reduction::ids::SymbolKind;
use crate::reduction::logic::{Bitwise, scramble};

/// A guard's values under 256 assignments that depend on the symbols alone.
type Signature = [u64; 4];

/// Equal for two guards of one [`Functions`] exactly when they hold for the same present symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function<S> {
    /// It needs just these symbols, as a label without a guard does.
    AllOf(SmallVec<[S; 4]>),
    Other(u32),
}

/// The functions that have been seen.
pub(crate) struct Functions<S> {
    by_signature: FxHashMap<Signature, Vec<(Guard<S>, u32)>>,
    count: u32,
}

impl<S> Default for Functions<S> {
    fn default() -> Self {
        Functions { by_signature: FxHashMap::default(), count: 0 }
    }
}

impl<S: SymbolKind> Functions<S> {
    /// The function of `guard`.
    pub fn intern(&mut self, guard: &Guard<S>) -> Function<S> {
        let own = signature(guard);
        let alike = self.by_signature.entry(own).or_default();
        if let Some(&(_, number)) = alike.iter().find(|(other, _)| other.is_equivalent(guard)) {
            return Function::Other(number);
        }
        let needed = needed_symbols(guard);
        let conjunction = Guard::all_of(&needed);
        if signature(&conjunction) == own && conjunction.is_equivalent(guard) {
            return Function::AllOf(needed);
        }
        alike.push((guard.clone(), self.count));
        self.count += 1;
        Function::Other(self.count - 1)
    }
}

/// Long conjunctions and disjunctions are constant on even odds, so two words are biased.
fn signature<S: SymbolKind>(guard: &Guard<S>) -> Signature {
    std::array::from_fn(|word| {
        guard.evaluate(&mut Bitwise, |_, symbol| {
            let draw = |round: usize| scramble(FxBuildHasher.hash_one((symbol, word, round)));
            match word {
                0 => draw(0) & draw(1) & draw(2),
                1 => draw(0) | draw(1) | draw(2),
                _ => draw(0),
            }
        })
    })
}

/// The symbols without which the guard fails although all others are present.
fn needed_symbols<S: SymbolKind>(guard: &Guard<S>) -> SmallVec<[S; 4]> {
    let symbols = guard.symbols();
    let needed = symbols.chunks(64).flat_map(|chunk| {
        let absent_in = |symbol| chunk.binary_search(&symbol).map_or(0, |bit| 1_u64 << bit);
        let values = guard.evaluate(&mut Bitwise, |_, symbol| !absent_in(symbol));
        chunk.iter().enumerate().filter(move |(bit, _)| values >> bit & 1 == 0)
    });
    needed.map(|(_, &symbol)| symbol).collect()
}
