//! Whether two closed arenas behave alike, or one refines the other.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::space::Engines;
use super::system::{Finding, Observation, Pair, Relation, Wiring};
use super::{explicit, sat, symbolic};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::verdict::{Change, Evidence, Proof, Run, Side, Verdict, Witness};
use crate::reduction::{ClosedArena, NodeId};

#[derive(Clone, Copy)]
enum Engine {
    Explicit,
    Sat,
    Bdd,
}

/// Each engine's turns, as parts of the work that remains. Some is always left for the replay.
const TURNS: [(Engine, usize); 9] = [
    (Engine::Explicit, 256),
    (Engine::Sat, 256),
    (Engine::Bdd, 256),
    (Engine::Explicit, 32),
    (Engine::Sat, 32),
    (Engine::Bdd, 16),
    (Engine::Explicit, 2),
    (Engine::Bdd, 2),
    (Engine::Sat, 2),
];

/// Both are offered the union of their inputs, and each gets the part that it declares. They must
/// number their symbols alike.
pub(crate) fn compare(
    first: &ClosedArena,
    second: &ClosedArena,
    budget: &Budget,
) -> Result<Verdict, Cancelled> {
    verdict([first, second], Relation::Bisimilar, budget)
}

/// "Preserved" if every run of the first is a run of the second, and else the witness is a run.
/// Inputs and symbols are as for [`compare`].
pub(crate) fn refines(
    first: &ClosedArena,
    second: &ClosedArena,
    budget: &Budget,
) -> Result<Verdict, Cancelled> {
    Ok(match verdict([first, second], Relation::Refines, budget)? {
        Verdict::Changed(change) if matches!(change.witness.evidence, Evidence::Formula(_)) => {
            Verdict::NotVerified
        }
        verdict => verdict,
    })
}

fn verdict(
    arenas: [&ClosedArena; 2],
    relation: Relation,
    budget: &Budget,
) -> Result<Verdict, Cancelled> {
    let meter = &mut Meter::new(budget);
    let verdict = relate(arenas, relation, Engines::ALL, meter)?.map(|witness| match witness {
        None => Verdict::Preserved(Proof::Whole),
        Some(witness) => Verdict::Changed(Arc::new(Change { witness, cause: None })),
    });
    Ok(Verdict::of(verdict, meter))
}

/// `None` if the budget ran out, and else a witness if they are not related.
pub(super) fn relate(
    arenas: [&ClosedArena; 2],
    relation: Relation,
    engines: Engines,
    meter: &mut Meter,
) -> Result<Option<Option<Witness>>, Cancelled> {
    let nodes = arenas.map(|closed| closed.arena.nodes.indices().collect::<Vec<NodeId>>());
    let sides = [0, 1].map(|at| Wiring {
        closed: arenas[at],
        nodes: &nodes[at],
        links: &arenas[at].arena.links,
    });
    // Nodes with equal machines are paired in order of declaration, and the others by their places.
    let mut unpaired: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for &node in nodes[1].iter().rev() {
        unpaired.entry(arenas[1].arena.machine_of(node)).or_default().push(node.index());
    }
    let counterpart = |&node: &NodeId| {
        let equal = unpaired.get_mut(arenas[0].arena.machine_of(node)).and_then(Vec::pop);
        Some([node.index(), equal.or((nodes[0].len() == nodes[1].len()).then_some(node.index()))?])
    };
    let counterparts = nodes[0].iter().filter_map(counterpart);
    meter.share(1, |meter| {
        witness(&Pair::new(sides, counterparts, meter)?, relation, engines, meter)
    })
}

/// `None` if the sides are related. A run is replayed on both before it is returned.
pub(super) fn witness(
    pair: &Pair,
    relation: Relation,
    engines: Engines,
    meter: &mut Meter,
) -> Result<Option<Witness>, Stop> {
    let (side, mut run, is_shortest) = match decide(pair, relation, engines, meter)? {
        Finding::Related => return Ok(None),
        Finding::Formula(witness) => return Ok(Some(witness)),
        Finding::Run { side, run, is_shortest } => (side, run, is_shortest),
    };
    let [own, other] = [side, side.other()].map(|side| followed_length(pair, side, &run, meter));
    let (own, other) = (own?, other?);
    meter.confirm_replay(own == run.len() && other < own)?;
    run.truncate(other + 1);
    let evidence =
        Evidence::Run(Run::from_moments(run.iter().map(|seen| pair.step(seen)), is_shortest));
    Ok(Some(Witness { side, evidence }))
}

/// A witness that may not be the best is kept only if no later turn finds a better one.
pub(super) fn decide(
    pair: &Pair,
    relation: Relation,
    engines: Engines,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    if pair.is_identical() {
        return Ok(Finding::Related);
    }
    let is_unmatched = |side: Side, run: &[Observation], meter: &mut Meter| {
        Ok(followed_length(pair, side.other(), run, meter)? < run.len())
    };
    let mut provisional = None;
    for (engine, shares) in TURNS {
        let found = meter.share(shares, |meter| match engine {
            Engine::Explicit if engines.explicit => {
                explicit::compare(pair, relation, engines.most_listed_steps(), meter)
            }
            Engine::Sat if engines.sat => sat::compare(pair, relation, is_unmatched, meter),
            Engine::Bdd if engines.bdd => symbolic::compare(pair, relation, is_unmatched, meter),
            _ => Err(Stop::Exhausted),
        })?;
        match found {
            Some(finding) if finding.is_best() => return Ok(finding),
            found => provisional = provisional.or(found),
        }
    }
    provisional.ok_or(Stop::Exhausted)
}

/// How many of the run's moments a side can follow.
fn followed_length(
    pair: &Pair,
    side: Side,
    run: &[Observation],
    meter: &mut Meter,
) -> Result<usize, Stop> {
    let (system, outputs) = pair.side(side);
    Ok(sat::follow(&system, &outputs, run, meter)?.moments.len())
}
