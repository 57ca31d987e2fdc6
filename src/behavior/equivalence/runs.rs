//! The search for a shortest run that only one side has.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::lts::Lts;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{ObservationId, TupleId};
use crate::behavior::verdict::Side;
use crate::behavior::weights;

/// All the states that one run can lead to, sorted: the side, then the state.
type Reached = Rc<[(u8, TupleId)]>;

struct Visit {
    reached: Reached,
    length: usize,
    /// The visit whose run this one extends, and by which observation.
    extends: Option<(usize, ObservationId)>,
}

/// Breadth first over runs. It can stop at any point and go on later.
pub(super) struct RunSearch {
    visits: Vec<Visit>,
    seen: FxHashSet<Reached>,
    next: usize,
    /// Both sides number their states alike, so equal sets of states cannot differ.
    shared_states: bool,
}

impl RunSearch {
    /// At the run of no observations.
    pub fn new(roots: [TupleId; 2], shared_states: bool) -> RunSearch {
        let start =
            Visit { reached: Rc::new([(0, roots[0]), (1, roots[1])]), length: 0, extends: None };
        RunSearch { visits: vec![start], seen: FxHashSet::default(), next: 0, shared_states }
    }

    /// Looks at runs of up to `longest` observations, for which `sides` must have all edges.
    pub fn advance(
        &mut self,
        sides: [&Lts; 2],
        longest: usize,
        meter: &mut Meter,
    ) -> Result<Option<(Side, Vec<ObservationId>)>, Stop> {
        let mut steps: Vec<(ObservationId, u8, TupleId)> = Vec::new();
        while let Some(visit) = self.visits.get(self.next).filter(|visit| visit.length < longest) {
            let edges = |&(side, state): &(u8, TupleId)| sides[side as usize].edges(state);
            meter.spend(
                visit.reached.iter().map(|state| weights::RUN_SEARCH.of(edges(state).len())).sum(),
            )?;
            steps.clear();
            for state in visit.reached.iter() {
                steps.extend(edges(state).iter().map(|edge| (edge.observation, state.0, edge.to)));
            }
            steps.sort_unstable();
            steps.dedup();

            let length = visit.length + 1;
            for alike in steps.chunk_by(|a, b| a.0 == b.0) {
                let (observation, side, _) = alike[0];
                let (first, second) = alike.split_at(alike.partition_point(|step| step.1 == 0));
                if first.is_empty() || second.is_empty() {
                    return Ok(Some((Side::BOTH[side as usize], self.run_ending_in(observation))));
                }
                if self.shared_states && first.iter().map(|s| s.2).eq(second.iter().map(|s| s.2)) {
                    continue;
                }
                let reached: Reached = alike.iter().map(|&(_, side, to)| (side, to)).collect();
                if self.seen.insert(Rc::clone(&reached)) {
                    let extends = Some((self.next, observation));
                    self.visits.push(Visit { reached, length, extends });
                }
            }
            self.next += 1;
        }
        Ok(None)
    }

    fn run_ending_in(&self, last: ObservationId) -> Vec<ObservationId> {
        let steps = std::iter::successors(Some((self.next, last)), |&(visit, _)| {
            self.visits[visit].extends
        });
        let mut run: Vec<ObservationId> = steps.map(|(_, observation)| observation).collect();
        run.reverse();
        run
    }
}
