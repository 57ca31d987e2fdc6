//! A formula of least depth that tells two states apart.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::lts::{Joint, Lts};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{Edge, ObservationId, TupleId};
use crate::behavior::verdict::{Clause, Side, Step};
use crate::behavior::weights;
use crate::reduction::{ClassId, Partition, sorted};

/// The side on which the formula holds, and its clauses. `step` is called once for each, in order.
/// `None` if none of `depth` or less exists.
pub(crate) fn distinguishing_formula(
    joint: &Joint,
    depth: usize,
    mut step: impl FnMut(ObservationId) -> Step,
    meter: &mut Meter,
) -> Result<Option<(Side, Vec<Clause>)>, Stop> {
    let Some(rounds) = Rounds::until_apart(joint, depth, meter)? else { return Ok(None) };
    let [first, second] = joint.roots;
    let (side, roots) = match rounds.unmatched(first, second, meter)? {
        Some(_) => (Side::First, (first, second)),
        None => (Side::Second, (second, first)),
    };
    // Each pair asks for a clause that holds in its first state and not in its second.
    let mut pairs = vec![roots];
    let mut index_of = FxHashMap::default();
    let mut clauses = Vec::new();
    while let Some(&(holds, fails)) = pairs.get(clauses.len()) {
        let (possible, (edge, answers)) = match rounds.unmatched(holds, fails, meter)? {
            Some(found) => (true, found),
            None => (false, rounds.unmatched(fails, holds, meter)?.expect("the states differ")),
        };
        let clause_against = |answer: TupleId| {
            *index_of.entry((edge.to, answer)).or_insert_with_key(|&pair| {
                pairs.push(pair);
                pairs.len() - 1
            })
        };
        let then = answers.into_iter().map(clause_against).collect();
        let step = step(edge.observation);
        meter.spend(weights::CLAUSE.of(step.size()))?;
        clauses.push(Clause { possible, step, then });
    }
    Ok(Some((side, clauses)))
}

/// For each depth, the classes of states that no formula of that depth tells apart.
struct Rounds<'a> {
    lts: &'a Lts,
    classes: Vec<IndexVec<TupleId, ClassId>>,
}

impl<'a> Rounds<'a> {
    fn until_apart(
        joint: &'a Joint,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let lts = &joint.lts;
        let mut classes = vec![index_vec![ClassId::FIRST; lts.len()]];
        let mut count = 1;
        while classes.len() <= depth {
            meter.spend(
                weights::ROUND_STATES.of(lts.len()) + weights::ROUND_EDGES.of(lts.edge_count()),
            )?;
            let last = &classes[classes.len() - 1];
            let signature =
                |state| sorted(lts.edges(state).iter().map(|e| (e.observation, last[e.to])));
            let next = Partition::by_key(TupleId::range(lts.len()).map(signature));
            let [first, second] = joint.roots.map(|root| next.class_of[root]);
            classes.push(next.class_of);
            if first != second {
                return Ok(Some(Rounds { lts, classes }));
            }
            if std::mem::replace(&mut count, next.count) == next.count {
                break;
            }
        }
        Ok(None)
    }

    /// An edge of `state` that `other` cannot match, with the states that its tries lead to,
    /// one for each class. Of several, the one with the fewest tries.
    fn unmatched(
        &self,
        state: TupleId,
        other: TupleId,
        meter: &mut Meter,
    ) -> Result<Option<(Edge, Vec<TupleId>)>, Stop> {
        let together = self.classes.partition_point(|c| c[state] == c[other]);
        let class = |state: TupleId| self.classes[together - 1][state];
        let (edges, tries) = (self.lts.edges(state), self.lts.edges(other));
        meter.spend(weights::MATCHING.of(edges.len() + tries.len()))?;
        let mut tries = sorted(tries.iter().map(|e| (e.observation, class(e.to), e.to)));
        tries.dedup_by_key(|&mut (observation, class, _)| (observation, class));
        let tries_for = |edge: &Edge| {
            let rest = &tries[tries.partition_point(|t| t.0 < edge.observation)..];
            &rest[..rest.partition_point(|t| t.0 == edge.observation)]
        };
        let best = (edges.iter())
            .filter(|edge| tries_for(edge).binary_search_by_key(&class(edge.to), |t| t.1).is_err())
            .min_by_key(|edge| tries_for(edge).len());
        Ok(best.map(|edge| (*edge, tries_for(edge).iter().map(|t| t.2).collect())))
    }
}
