//! The step relation, partitioned into clusters, with each variable quantified as early as can be.

use super::variables::{Variable, Variables};
use crate::behavior::bdd::{Bdd, Diagrams};
use crate::behavior::budget::Stop;
use crate::behavior::closed::system::{ComponentId, System};
use crate::reduction::Logic;

/// Two clusters are joined if the result is this small, or else not much larger than both.
const SMALL_CLUSTER: usize = 4_000;
const MOST_GROWTH: usize = 4;
const LARGEST_CLUSTER: usize = 300_000;
/// The work that trying may take, for each node that the result may have.
const WORK_PER_NODE: u64 = 64;

/// A conjunction over the state before a step, the label, and the state after it.
#[derive(Debug)]
pub(super) struct StepRelation {
    clusters: Vec<Bdd>,
    /// For each variable, the last cluster that depends on it, or else the first.
    last_use: Vec<usize>,
    /// Whether it has lost the steps from unreachable states.
    pub is_confined: bool,
}

impl StepRelation {
    /// The joint steps of the components to `keep`.
    pub fn new(
        bdds: &mut Diagrams,
        variables: &Variables,
        system: &System,
        keep: impl Fn(ComponentId) -> bool,
    ) -> Result<StepRelation, Stop> {
        let [now, next] = [0, 1].map(|offset| variables.frame(bdds, offset));
        // Each cluster, and whether it may still be joined with the one after it.
        let mut clusters: Vec<(Bdd, bool)> = Vec::new();
        for &id in variables.order.iter().filter(|&&id| keep(id)) {
            let moves = now.moves(bdds, id, &system.components[id]);
            clusters.push((next.is_entered(bdds, id, &moves), true));
            bdds.check()?;
        }
        while clusters.iter().rev().skip(1).any(|(_, is_open)| *is_open) {
            let mut rest = std::mem::take(&mut clusters).into_iter().peekable();
            while let Some((left, is_open)) = rest.next() {
                let right = rest.peek().filter(|_| is_open);
                let joined =
                    right.map(|(right, _)| join(bdds, variables, &left, right)).transpose()?;
                clusters.push(match joined.flatten() {
                    Some(joined) => (joined, rest.next().is_some_and(|(_, is_open)| is_open)),
                    None => (left, false),
                });
            }
        }
        let mut clusters: Vec<Bdd> = clusters.into_iter().map(|(cluster, _)| cluster).collect();
        if clusters.is_empty() {
            clusters.push(bdds.constant(true));
        }
        let mut last_use = vec![0; variables.list.len()];
        for (at, cluster) in clusters.iter().enumerate() {
            cluster.support().for_each(|variable| last_use[variable] = at);
        }
        bdds.check().map(|()| StepRelation { clusters, last_use, is_confined: false })
    }

    /// Keeps only the steps from `reachable` states, if that leaves one cluster that is hardly larger.
    /// Backward searches then never build sets of states that cannot occur.
    pub fn confine(
        &mut self,
        bdds: &mut Diagrams,
        variables: &Variables,
        reachable: &Bdd,
    ) -> Result<(), Stop> {
        bdds.check()?;
        if let [only] = &mut self.clusters[..]
            && let Some(confined) = join(bdds, variables, only, reachable)?
            && confined.size() <= 2 * only.size()
        {
            (*only, self.is_confined) = (confined, true);
        }
        Ok(())
    }

    /// The conjunction with `set`, without the variables that are `quantified`.
    pub fn product(
        &self,
        bdds: &mut Diagrams,
        variables: &Variables,
        set: &Bdd,
        quantified: impl Fn(Variable) -> bool,
    ) -> Bdd {
        let mut result: Option<Bdd> = None;
        for (at, cluster) in self.clusters.iter().enumerate() {
            let is_done = |v: usize| self.last_use[v] == at && quantified(variables.list[v]);
            result = Some(bdds.and_exists(result.as_ref().unwrap_or(set), cluster, &is_done));
        }
        result.expect("a relation has a cluster")
    }

    /// The states that a step leads to from `states`.
    pub fn image(&self, bdds: &mut Diagrams, variables: &Variables, states: &Bdd) -> Bdd {
        let next = self.product(bdds, variables, states, |v| !matches!(v, Variable::Next(_)));
        variables.to_now(bdds, next)
    }

    /// The states with a step into `moments`, whose inputs are those of that step.
    pub fn preimage(&self, bdds: &mut Diagrams, variables: &Variables, moments: &Bdd) -> Bdd {
        let next = variables.to_next(bdds, moments.clone());
        self.product(bdds, variables, &next, |v| !matches!(v, Variable::Now(_)))
    }

    /// An assignment that is a step and satisfies both `before` and `after`.
    pub fn pick_step(
        &self,
        bdds: &mut Diagrams,
        before: &Bdd,
        after: &Bdd,
    ) -> Result<Option<Vec<bool>>, Stop> {
        let mut steps = bdds.and(before, after);
        for cluster in &self.clusters {
            steps = bdds.and(&steps, cluster);
        }
        bdds.pick(&steps)
    }
}

/// The conjunction, unless it is too large.
fn join(
    bdds: &mut Diagrams,
    variables: &Variables,
    left: &Bdd,
    right: &Bdd,
) -> Result<Option<Bdd>, Stop> {
    let largest =
        (MOST_GROWTH * (left.size() + right.size())).clamp(SMALL_CLUSTER, LARGEST_CLUSTER);
    let allowance = WORK_PER_NODE * largest as u64;
    let is_allowance_whole = allowance <= bdds.meter.remaining();
    let joined = bdds.meter.within(allowance, |meter| {
        let bdds = &mut variables.diagrams(meter);
        let joined = bdds.and(left, right);
        bdds.check().map(|()| joined)
    })?;
    // The clusters must not depend on how much work happened to be left.
    if joined.is_none() && !is_allowance_whole {
        return Err(Stop::Exhausted);
    }
    Ok(joined.filter(|joined| joined.size() <= largest))
}
