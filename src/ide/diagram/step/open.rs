//! Steps of an open arena: each node takes any transition, and the outside supplies what it lacks.

use std::cmp::Reverse;

use super::walk::{NextStep, Walk};
use super::{Pick, Picks, Preference, Simulation};
use crate::behavior::{Budget, Cancelled, Choice, choices, inputs};
use crate::ide::diagram::arena::ArenaView;
use crate::ide::diagram::{condition, listed};
use crate::reduction::{NodeId, SymbolSet};
use crate::syntax::TextSize;
use crate::text::Name;

/// Only cancellation of the budget counts.
pub(super) fn simulate(
    view: &ArenaView,
    run: &Picks,
    cursor: TextSize,
    budget: &Budget,
) -> Result<Simulation, Cancelled> {
    let arena = view.arena();
    let next_step = |walk: &Walk, picks: &[Pick]| {
        let choices = choices(&arena, &walk.states);
        let preferred = |(node, choices): (NodeId, &Vec<Choice>)| {
            let rank = |&index: &usize| {
                (choices[index].outside.len(), Reverse(walk.label(node, &choices[index]).len()))
            };
            let candidates = if run.prefer == Preference::Links { choices.len() } else { 0 };
            (0..candidates).min_by_key(rank).unwrap_or(0)
        };
        let picked = choices.iter_enumerated().map(preferred).collect();
        let misfit = Walk::missing_node(view, picks);
        let mut step = NextStep { choices, picked, inputs: SymbolSet::new(), misfit };
        for (node, pick) in Walk::located(view, picks) {
            let mut on = pick.on.clone();
            on.sort_by_cached_key(|name| name.as_str());
            let is_picked = |choice: &Choice| {
                view.state_name(node, choice.to) == pick.state
                    && view.symbol_names(walk.label(node, choice)) == on
            };
            match step.choices[node].iter().position(is_picked) {
                Some(index) => step.picked[node] = index,
                None => {
                    step.misfit.get_or_insert_with(|| {
                        let [node, state] = [pick.node, pick.state].map(Name::display);
                        format!("{node} cannot go to {state} on {{{}}}", listed(on.iter().copied()))
                    });
                }
            }
        }
        step.inputs = inputs(arena.nodes.indices().filter_map(|node| step.of(node)));
        step
    };

    let mut walk = Walk::start(view, &arena, &run.start);
    for picks in &run.steps {
        if !walk.take(&next_step(&walk, picks), budget)? {
            break;
        }
    }
    let next = next_step(&walk, &run.next);
    let guard = |node, index: usize| {
        condition::on(view.symbol_names(walk.label(node, &next.choices[node][index])))
    };
    Ok(walk.finish(&next, cursor, guard))
}
