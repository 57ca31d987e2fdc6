//! Following a run, in the machines' declared states.

use rustc_hash::FxHashMap;

use crate::behavior::abstraction::{Observers, Region, parts};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::explore::{Paths, Product, Replay, Signals};
use crate::behavior::prepare::{Declared, View, prepare};
use crate::behavior::unroll::any_answer;
use crate::behavior::verdict::{Run, Step};
use crate::behavior::weights;
use crate::reduction::{Arena, Tuple};

/// The state of each node at the start and after each step, for as much of `run` as the arena has.
pub(crate) fn follow(arena: &Arena, run: &Run, budget: &Budget) -> Result<Vec<Tuple>, Stop> {
    let meter = &mut Meter::new(budget);
    let (nodes, live_links) = prepare(arena);
    let view = View::new(&nodes, &live_links);
    meter.spend(weights::NODE_MOVES.of(arena.nodes.len()).saturating_mul(run.steps.len()))?;
    let steps: Vec<Step> = run.moments().collect();
    // Listing steps suits long runs of few nodes, and the solver suits many nodes with choices.
    let paths = match meter.share(2, |meter| replay(&view, &steps, meter))? {
        Some(paths) => paths,
        None => any_answer(&view, &steps, meter)?,
    };
    let mut moments = vec![Tuple::new(); paths.length()];
    if moments.is_empty() {
        return Ok(moments);
    }
    let mut declared = FxHashMap::default();
    for (node, machine) in arena.nodes.iter_enumerated() {
        let declared = (declared.entry(machine))
            .or_insert_with(|| Declared::new(arena.machine_of(node), view.nodes.kind(node)));
        let path = declared.path(paths.of(node, view.nodes));
        moments.iter_mut().zip(path).for_each(|(states, state)| states.raw.push(state));
    }
    Ok(moments)
}

fn replay(view: &View, moments: &[Step], meter: &mut Meter) -> Result<Paths, Stop> {
    let mut signals = Signals::default();
    let region = Region::whole(view.nodes.count(), meter)?;
    let parts = parts(view, &region, &Observers::default(), &mut signals, meter)?;
    let rows = signals.encode(moments, meter)?;
    Replay::new(Product::new(&parts, signals.words(), meter)?, &rows, meter)?.into_paths(meter)
}
