//! Compares two sides on the pairs of states that one run leads to.
//!
//! A difference needs a pair in which one side has a step that the other cannot answer. Where the
//! other side has choices, it may have answered from another state, so such a run is only a
//! candidate until it is confirmed. Without a witness, the largest (bi)simulation decides.

use super::reach::trace_back;
use super::relation::StepRelation;
use super::variables::{Variable, Variables};
use crate::behavior::bdd::{Bdd, Diagrams};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{ComponentId, Finding, Observation, Pair, Relation};
use crate::behavior::verdict::Side;
use crate::reduction::Logic;

struct Game<'a> {
    pair: &'a Pair,
    variables: Variables,
    /// Of each side. The components that both share are in both.
    steps: [StepRelation; 2],
    initial: [Bdd; 2],
    joint: StepRelation,
    /// The pairs of states with equal outputs.
    alike: Bdd,
}

/// `is_unmatched` says whether the other side really lacks a run of the given side.
pub(crate) fn compare(
    pair: &Pair,
    relation: Relation,
    is_unmatched: impl Fn(Side, &[Observation], &mut Meter) -> Result<bool, Stop>,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    let game = Game::new(pair, meter)?;
    let bdds = &mut game.variables.diagrams(meter);
    for &side in relation.challengers() {
        if let Some(values) = game.unanswered_start(bdds, side, &game.alike)? {
            let run = vec![pair.observe(side, &game.variables.state(&values, 0), Vec::new())];
            return Ok(Finding::Run { side, run, is_shortest: true });
        }
    }
    let unanswered: Vec<(Side, Bdd)> = relation
        .challengers()
        .iter()
        .map(|&side| (side, game.answers(bdds, side, &game.alike)))
        .collect();

    let mut reached =
        bdds.all(vec![game.initial[0].clone(), game.initial[1].clone(), game.alike.clone()]);
    let (mut layers, mut is_shortest) = (vec![reached.clone()], true);
    loop {
        let (layer, mut has_candidate) = (&layers[layers.len() - 1], false);
        for (side, answers) in &unanswered {
            // First the steps that no partner in this layer answers, then those that some does not.
            let is_partner = |v: usize| matches!(game.variables.list[v], Variable::Now(id) if !game.has(*side, id));
            let answered_somewhere = bdds.and_exists(layer, answers, &is_partner);
            for answered in [&answered_somewhere, answers] {
                let challenges = bdds.and_not(layer, answered);
                let Some(run) = game.run_ending_in(bdds, *side, &layers, &challenges)? else {
                    continue;
                };
                if is_unmatched(*side, &run, bdds.meter)? {
                    return Ok(Finding::Run { side: *side, run, is_shortest });
                }
                has_candidate = true;
            }
        }
        is_shortest &= !has_candidate;
        let image = game.joint.image(bdds, &game.variables, layer);
        let image = bdds.and(&image, &game.alike);
        let new = bdds.and_not(&image, &reached);
        if bdds.is_false(&new)? {
            break;
        }
        reached = bdds.or(&reached, &new);
        layers.push(new);
    }
    if is_shortest || game.is_simulated(bdds, relation, reached)? {
        Ok(Finding::Related)
    } else {
        Err(Stop::Exhausted)
    }
}

impl<'a> Game<'a> {
    fn new(pair: &'a Pair, meter: &mut Meter) -> Result<Game<'a>, Stop> {
        let Pair { system, components, outputs, counterparts, .. } = pair;
        let variables = Variables::new(system, counterparts, meter)?;
        let bdds = &mut variables.diagrams(meter);
        let has = |side: usize| move |id| components[side].binary_search(&id).is_ok();
        let [first, second] =
            [0, 1].map(|side| StepRelation::new(bdds, &variables, system, has(side)));
        let joint = StepRelation::new(bdds, &variables, system, |_| true)?;
        let initial = [0, 1].map(|side| variables.initial(bdds, system, has(side)));
        let now = variables.frame(bdds, 0);
        let [left, right] = outputs
            .each_ref()
            .map(|all| all.iter().map(|s| now.signal(bdds, s)).collect::<Vec<_>>());
        let unlike = bdds.differ(&left, &right);
        let alike = bdds.not(&unlike);
        bdds.check()?;
        Ok(Game { pair, variables, steps: [first?, second?], initial, joint, alike })
    }

    fn has(&self, side: Side, id: ComponentId) -> bool {
        self.pair.components[side as usize].binary_search(&id).is_ok()
    }

    /// A start of `side` beside which no start of the other makes a pair of `pairs`.
    fn unanswered_start(
        &self,
        bdds: &mut Diagrams,
        side: Side,
        pairs: &Bdd,
    ) -> Result<Option<Vec<bool>>, Stop> {
        let is_partner =
            |v: usize| matches!(self.variables.list[v], Variable::Now(id) if !self.has(side, id));
        let answered = bdds.and_exists(&self.initial[side.other() as usize], pairs, &is_partner);
        let unanswered = bdds.and_not(&self.initial[side as usize], &answered);
        bdds.pick(&unanswered)
    }

    /// The pairs, labels and next states of `side` for which the other side has a step into `pairs`.
    fn answers(&self, bdds: &mut Diagrams, side: Side, pairs: &Bdd) -> Bdd {
        let after = self.variables.to_next(bdds, pairs.clone());
        let is_answer = |variable| matches!(variable, Variable::Next(id) if !self.has(side, id));
        self.steps[side.other() as usize].product(bdds, &self.variables, &after, is_answer)
    }

    /// A run through the layers that ends with a step of `side` from among `challenges`.
    fn run_ending_in(
        &self,
        bdds: &mut Diagrams,
        side: Side,
        layers: &[Bdd],
        challenges: &Bdd,
    ) -> Result<Option<Vec<Observation>>, Stop> {
        let (variables, any) = (&self.variables, bdds.constant(true));
        let Some(step) = self.steps[side as usize].pick_step(bdds, challenges, &any)? else {
            return Ok(None);
        };
        let earlier = &layers[..layers.len() - 1];
        let moments = trace_back(bdds, variables, &self.joint, earlier, variables.state(&step, 0))?;
        let mut run: Vec<_> =
            moments.into_iter().map(|it| self.pair.observe(side, &it.state, it.label)).collect();
        run.push(self.pair.observe(side, &variables.state(&step, 1), variables.label(&step)));
        Ok(Some(run))
    }

    /// Whether the largest relation within `pairs` in which every step has an answer covers the starts.
    fn is_simulated(
        &self,
        bdds: &mut Diagrams,
        relation: Relation,
        mut pairs: Bdd,
    ) -> Result<bool, Stop> {
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for &side in relation.challengers() {
                let answers = self.answers(bdds, side, &pairs);
                let challenges = bdds.and_not(&pairs, &answers);
                let is_move = |variable| !matches!(variable, Variable::Now(_));
                let lost =
                    self.steps[side as usize].product(bdds, &self.variables, &challenges, is_move);
                has_shrunk |= !bdds.is_false(&lost)?;
                pairs = bdds.and_not(&pairs, &lost);
            }
        }
        for &side in relation.challengers() {
            if self.unanswered_start(bdds, side, &pairs)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
