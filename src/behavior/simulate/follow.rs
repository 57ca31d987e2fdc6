//! Following a run, in the machines' declared states.

use rustc_hash::FxHashMap;

use crate::behavior::abstraction::{Observers, Region, parts};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::explore::{Product, Replay, Signals};
use crate::behavior::prepare::{Declared, View, prepare};
use crate::behavior::verdict::Run;
use crate::behavior::weights;
use crate::reduction::{Arena, Tuple};

/// The state of each node at the start and after each step, for as much of `run` as the arena has.
pub(crate) fn follow(arena: &Arena, run: &Run, budget: &Budget) -> Result<Vec<Tuple>, Stop> {
    let meter = &mut Meter::new(budget);
    let (nodes, live_links) = prepare(arena);
    let view = View::new(&nodes, &live_links);
    let mut signals = Signals::default();
    let region = Region::whole(arena.nodes.len(), meter)?;
    let parts = parts(&view, &region, &Observers::default(), &mut signals, meter)?;

    meter.spend(weights::NODE_MOVES.of(arena.nodes.len()).saturating_mul(run.steps.len()))?;
    let rows = signals.encode(&run.moments().collect::<Vec<_>>(), meter)?;
    let replay = Replay::new(Product::new(&parts, signals.words(), meter)?, &rows, meter)?;
    let mut moments = vec![Tuple::new(); replay.length()];
    let paths = replay.into_paths(meter)?;

    let mut declared = FxHashMap::default();
    for (node, machine) in arena.nodes.iter_enumerated() {
        let declared = (declared.entry(machine))
            .or_insert_with(|| Declared::new(arena.machine_of(node), view.nodes.kind(node)));
        let path = declared.path(paths.of(node, view.nodes));
        moments.iter_mut().zip(path).for_each(|(states, state)| states.raw.push(state));
    }
    Ok(moments)
}
