//! The search for a run of a given length that the other side cannot follow.
//!
//! That asks whether some paths of one side differ from all paths of the other. One solver proposes
//! a run, a second looks for an answer to it, and the next proposal must escape all answers so far.

use rustc_hash::FxHashMap;

use super::answer::{Answer, answer};
use super::unrolling::{Overrides, Unrolling, events};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{Assignment, Event, Paths, Timelines};
use crate::behavior::prepare::View;
use crate::behavior::verdict::Step;
use crate::behavior::weights;
use crate::reduction::{Logic, NodeId, Symbol, Wire, difference, sorted};

/// How a [`WitnessSearch`] ended.
pub(crate) enum Searched {
    /// The moments of a run that only the leader has, and the moves along it.
    Found(Vec<Step>, Paths),
    /// The follower has each run. To follow them, it had to move these nodes its own way.
    Followed(Vec<NodeId>),
    /// This node halts before the run would end.
    Halts(NodeId),
}

/// Looks for a run of the `leader` that the `follower` does not have.
pub(crate) struct WitnessSearch<'a, 'b> {
    pub leader: &'b View<'a>,
    pub follower: &'b View<'a>,
    /// All nodes that are on one side only, or hear other nodes there.
    pub core: &'b [NodeId],
    pub timelines: Timelines<'a>,
}

impl WitnessSearch<'_, '_> {
    /// Among the runs in which some nodes take the `given` paths.
    pub fn run(&self, given: &Assignment, meter: &mut Meter) -> Result<Searched, Stop> {
        for &node in self.core.iter().filter(|&&node| self.leader.has(node)) {
            if self.timelines.of(self.leader.nodes.kind_id(node), meter)?.is_empty() {
                return Ok(Searched::Halts(node));
            }
        }
        let is_free = |node| !given.contains_key(&node);
        let mut proposals = Unrolling::new(self.timelines.clone(), given, &is_free);
        let mut moved = Vec::new();
        while proposals.solve(meter)? {
            meter.spend(
                weights::PROPOSAL.of(self.timelines.length * (given.len() + self.core.len())),
            )?;
            let mut paths = given.clone();
            paths.extend(proposals.deviations(meter)?);
            match answer([self.leader, self.follower], self.core, &paths, &self.timelines, meter)? {
                Answer::Refuted(facts) => return self.replay(paths, &facts, meter),
                Answer::Follows { deviations, symbols } => {
                    let overrides = self.generalize(&paths, &deviations, &mut proposals, meter)?;
                    self.escape(&overrides, &symbols, &mut proposals, meter)?;
                    moved.extend(deviations.into_keys());
                }
            }
        }
        Ok(Searched::Followed(sorted(moved)))
    }

    /// An answer that fits many runs: a node that moved as one of the leader's core did always
    /// copies that one. Nodes that did not deviate copy themselves.
    fn generalize(
        &self,
        paths: &Assignment,
        deviations: &Assignment,
        proposals: &mut Unrolling,
        meter: &mut Meter,
    ) -> Result<Overrides, Stop> {
        let nodes = self.leader.nodes;
        let path = |node: NodeId, paths: &Assignment, meter: &mut Meter| match paths.get(&node) {
            Some(path) => Ok(path.clone()),
            None => Ok::<_, Stop>(self.timelines.of(nodes.kind_id(node), meter)?.quiet_path()),
        };
        let mut models = FxHashMap::default();
        for &node in self.core.iter().filter(|&&node| self.leader.has(node)) {
            models.entry((nodes.kind_id(node), path(node, paths, meter)?)).or_insert(node);
        }
        let added = self.core.iter().filter(|&&n| self.follower.has(n) && !self.leader.has(n));
        let mut overrides = Overrides::default();
        for node in sorted(deviations.keys().chain(added).copied()) {
            let key = (nodes.kind_id(node), path(node, deviations, meter)?);
            let taken = match models.get(&key) {
                Some(&model) => proposals.taken(model, meter)?,
                None => proposals.fixed(node, &key.1, meter)?,
            };
            overrides.insert(node, taken);
        }
        Ok(overrides)
    }

    /// Requires of further proposals that this answer shows some event differently.
    fn escape(
        &self,
        overrides: &Overrides,
        symbols: &[Symbol],
        proposals: &mut Unrolling,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut differences = Vec::new();
        for event in events(symbols, self.timelines.length) {
            let led = proposals.causes(self.leader, event, &Overrides::default(), meter)?;
            let followed = proposals.causes(self.follower, event, overrides, meter)?;
            if led == followed {
                continue;
            }
            let circuit = &mut proposals.circuit;
            let only_led: Vec<Wire> = difference(&led, &followed).collect();
            let on_both = circuit.any(difference(&led, &only_led).collect());
            let only_followed = circuit.any(difference(&followed, &led).collect());
            let only_led = circuit.any(only_led);
            let differs = circuit.xor(&only_led, &only_followed);
            differences.push(circuit.and_not(&differs, &on_both));
        }
        proposals.circuit.require_any(&differences);
        Ok(())
    }

    /// Steps the whole arena through the paths. The run must have the `facts` that refute it.
    fn replay(
        &self,
        paths: Assignment,
        facts: &[(Event, bool)],
        meter: &mut Meter,
    ) -> Result<Searched, Stop> {
        let mut paths = Paths::new(paths, &self.timelines);
        if let Err(node) = paths.complete(self.leader, meter)? {
            return Ok(Searched::Halts(node));
        }
        let moments = paths.observe(self.leader, |node| node, meter)?;
        let agrees = facts.iter().all(|(event, is_shown)| event.is_shown_in(&moments) == *is_shown);
        meter.confirm_replay(agrees).map(|()| Searched::Found(moments, paths))
    }
}
