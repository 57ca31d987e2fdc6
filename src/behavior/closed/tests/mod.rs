//! Each engine by itself, and all together, against a literal reading of the definitions.

mod assertions;
mod families;
mod premises;
pub(crate) mod random;
pub(crate) mod reference;
mod relations;
mod scale;
mod states;

use std::collections::BTreeMap;

use super::space::Engines;
use crate::behavior::Budget;

const NO_ENGINE: Engines = Engines { explicit: false, bdd: false, sat: false };
const ENGINES: [(&str, Engines); 4] = [
    ("explicit", Engines { explicit: true, ..NO_ENGINE }),
    ("bdd", Engines { bdd: true, ..NO_ENGINE }),
    ("sat", Engines { sat: true, ..NO_ENGINE }),
    ("all", Engines::ALL),
];

/// SAT alone cannot decide everything, and would spend a large budget on trying.
fn budget(engines: Engines) -> Budget {
    Budget::new(if engines.explicit || engines.bdd { 1_000_000 } else { 6_000 })
}

/// Counts the cases that a property test has reached.
#[derive(Debug, Default)]
struct Tally(BTreeMap<String, usize>);

impl Tally {
    fn count(&mut self, case: impl Into<String>, is_reached: bool) {
        *self.0.entry(case.into()).or_default() += usize::from(is_reached);
    }

    fn assert_each_at_least(&self, least: usize) {
        assert!(self.0.values().all(|&count| count >= least), "{self:#?}");
    }
}
