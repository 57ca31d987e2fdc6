//! The verdict of a merge: by lockstep, by a cutoff, on a region, or on the whole arena.

use std::sync::Arc;

use super::cause::cause;
use crate::behavior::budget::{Cancelled, Meter, Stop};
use crate::behavior::closed::compare::{decide, witness};
use crate::behavior::closed::space::Engines;
use crate::behavior::closed::system::{Compilations, Compiled, Finding, Pair, Relation, Wiring};
use crate::behavior::merge::{Aim, MergeChecker, Prover};
use crate::behavior::prepare::{View, distinct_minima, prepare_minimal};
use crate::behavior::verdict::{Change, Proof, Verdict};
use crate::reduction::{Arena, ClosedArena, NodeId, Partition, difference, sorted};

/// Where the whole arena is to follow, each region gets this part of what remains.
const REGION_SHARES: usize = 8;

#[derive(Debug)]
struct ClosedProver {
    /// Nodes with bisimilar machines run one and the same minimum.
    minimal: ClosedArena,
    declared: Arena,
    engines: Engines,
    compiled: Compilations,
}

impl MergeChecker {
    /// The arena's `outputs` must include the symbols that its assertions name.
    pub fn of_closed(closed: &ClosedArena) -> MergeChecker {
        MergeChecker::with_engines(closed, Engines::ALL)
    }

    pub(in crate::behavior::closed) fn with_engines(
        closed: &ClosedArena,
        engines: Engines,
    ) -> MergeChecker {
        let declared = closed.arena.clone();
        let (machines, minimum_of) = distinct_minima(&declared.machines);
        let nodes = declared.nodes.iter().map(|&machine| minimum_of[machine]).collect();
        let arena = Arena { machines, nodes, links: declared.links.clone() };
        let prepared = prepare_minimal(&arena);
        let minimal =
            ClosedArena { arena, inputs: closed.inputs.clone(), outputs: closed.outputs.clone() };
        MergeChecker::new(
            prepared,
            ClosedProver { minimal, declared, engines, compiled: Compilations::default() },
        )
    }
}

impl Prover for ClosedProver {
    /// Another merge may change what the members hear, so this knows only the arena as declared.
    fn in_lockstep(
        &self,
        view: View,
        members: &[NodeId],
        meter: &Meter,
    ) -> Result<bool, Cancelled> {
        let component = &self.compiled(meter)?.components[0];
        let is_first = |member: &NodeId| component[member.index()] == component[members[0].index()];
        Ok(view.settled.is_empty() && members.iter().all(is_first))
    }

    fn lockstep_parts(
        &self,
        class: &[NodeId],
        meter: &Meter,
    ) -> Result<Vec<Vec<NodeId>>, Cancelled> {
        let component = &self.compiled(meter)?.components[0];
        Ok(Partition::groups_of(class, class.iter().map(|member| component[member.index()])))
    }

    fn verdict(
        &self,
        after: View,
        core: &[NodeId],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let (views, tried) = ([after.before(), after], after.tried.list());
        let shares = if aim == Aim::NearbyProof { 2 } else { REGION_SHARES };
        if let [group] = tried[..] {
            for sides in self.regions(views, &group.members, core, meter)? {
                let found = meter.share(shares, |meter| {
                    decide(
                        &self.pair(views, &sides, meter)?,
                        Relation::Bisimilar,
                        self.engines,
                        meter,
                    )
                })?;
                if let Some(Finding::Related) = found {
                    return Ok(Verdict::Preserved(Proof::Local));
                }
            }
        }
        if aim == Aim::NearbyProof {
            return Err(Stop::Exhausted);
        }
        let pair = self.pair(views, &views.map(|view| view.all().collect()), meter)?;
        let Some(witness) = witness(&pair, Relation::Bisimilar, self.engines, meter)? else {
            return Ok(Verdict::Preserved(Proof::Whole));
        };
        let cause = match tried[..] {
            [group] => {
                cause(&self.declared, &*self.compiled(meter)?, &group.members, meter.budget())
            }
            _ => None,
        };
        // A cause that is missing for want of time must not be cached.
        meter.budget().check()?;
        Ok(Verdict::Changed(Arc::new(Change { witness, cause })))
    }
}

impl ClosedProver {
    /// Parts of the arena before and after the merge. If the two behave alike, so do the arenas.
    ///
    /// The first is the group alone, and the last has its predecessors too, which constrain what it
    /// hears. Of interchangeable nodes it takes just one more than are to remain: if those behave
    /// as one fewer do, then so does any larger number, by dropping one after the other.
    fn regions(
        &self,
        views: [View; 2],
        members: &[NodeId],
        core: &[NodeId],
        meter: &mut Meter,
    ) -> Result<Vec<[Vec<NodeId>; 2]>, Stop> {
        let within = |region: &[NodeId]| views.map(|view| view.among(region));
        let [twins, remaining] = within(core);
        let mut regions = Vec::new();
        // A group that comes to link to itself brings back a member that was merged away.
        let is_part = difference(&remaining, &twins).next().is_none();
        if is_part && views[0].are_interchangeable(&twins, meter)? {
            let spare = difference(&twins, &remaining).take(1);
            regions.push([sorted(spare.chain(remaining.iter().copied())), remaining]);
        } else {
            regions.push(within(members));
        }
        let mut surroundings = members.to_vec();
        for member in views[0].among(members) {
            surroundings.extend(views[0].predecessors(member, meter)?);
        }
        let surroundings = sorted(surroundings);
        regions.extend((surroundings.len() > members.len()).then(|| within(&surroundings)));
        let count = self.minimal.arena.nodes.len();
        regions.retain(|[before, _]| before.len() < count);
        Ok(regions)
    }

    /// Each side has its own sorted nodes, and of the links only those that touch them.
    fn pair(
        &self,
        views: [View; 2],
        nodes: &[Vec<NodeId>; 2],
        meter: &mut Meter,
    ) -> Result<Pair, Stop> {
        let links = [views[0].links_of(&nodes[0], meter)?, views[1].links_of(&nodes[1], meter)?];
        let counterparts = (nodes[0].iter().enumerate())
            .filter_map(|(at, node)| Some([at, nodes[1].binary_search(node).ok()?]));
        let wirings =
            [0, 1].map(|at| Wiring { closed: &self.minimal, nodes: &nodes[at], links: &links[at] });
        Pair::new(wirings, counterparts, meter)
    }

    fn compiled(&self, meter: &Meter) -> Result<Arc<Compiled>, Cancelled> {
        self.compiled.get(&self.minimal, meter.budget())
    }
}
