//! The cutoff of a machine: past some number of interchangeable copies, more change nothing.

use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::equivalence::{Check, NetworkPair, Outcome};
use crate::behavior::explore::{Part, Signals};
use crate::behavior::prepare::{Cutoff, Kind};

/// Up to this many copies are cheap enough to count as they are.
const FEW_COPIES: u32 = 4;
const LARGEST_CUTOFF: u32 = 8;
/// The budget for finding out whether a machine has a cutoff.
const CUTOFF_STATES: usize = 1_000;

/// How many free copies behave as `copies` do.
///
/// If k copies behave as k + 1 do, then adding a copy to both shows the same of k + 2, and so on.
pub(super) fn copies_after_cutoff(
    kind: &Kind,
    copies: u32,
    meter: &mut Meter,
) -> Result<u32, Stop> {
    if copies <= FEW_COPIES {
        return Ok(copies);
    }
    let cutoff = kind.cutoff.get_or_init(|| cutoff(kind));
    // Paid each time, so that a verdict does not depend on which were asked for before it.
    meter.spend(cutoff.cost)?;
    Ok(cutoff.copies.map_or(copies, |enough| enough.min(copies)))
}

fn cutoff(kind: &Kind) -> Cutoff {
    let budget = Budget::new(CUTOFF_STATES);
    let mut meter = Meter::new(&budget);
    let copies = (1..=LARGEST_CUTOFF).find(|&copies| {
        let mut signals = Signals::default();
        let sides = [copies, copies + 1]
            .map(|copies| vec![Part { copies, ..Part::new(kind, &mut signals) }]);
        let networks = NetworkPair { sides, signals };
        let outcome = Check::new(&networks, &mut meter).and_then(|mut c| c.run(&mut meter));
        matches!(outcome, Ok(Outcome::Same))
    });
    Cutoff { copies, cost: meter.spent() as usize }
}
