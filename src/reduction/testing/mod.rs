//! What property tests share: slow readings of the definitions, and random models.

pub(crate) mod naive;
pub(crate) mod random;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;
use index_vec::Idx;

/// The ids with these numbers.
pub(crate) fn ids<I: Idx, C: FromIterator<I>>(numbers: impl IntoIterator<Item = u32>) -> C {
    numbers.into_iter().map(|number| I::from_usize(number as usize)).collect()
}

/// Runs `check` with each seed below `count`, and names the seed that fails.
pub(crate) fn for_seeds(count: u64, mut check: impl FnMut(&mut Rng)) {
    for seed in 0..count {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| check(&mut Rng::with_seed(seed)))) {
            eprintln!("failed with seed {seed}");
            resume_unwind(panic);
        }
    }
}
