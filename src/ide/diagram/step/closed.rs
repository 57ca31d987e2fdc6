//! Steps of a closed arena: the switches decide what is supplied, and the guards what can follow.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::walk::{NextStep, Walk};
use super::{Pick, Picks, Simulation, Switch};
use crate::behavior::closed::Stepper;
use crate::behavior::{Budget, Choice, Stop};
use crate::ide::diagram::arena::ArenaView;
use crate::ide::diagram::condition::Conditions;
use crate::ide::diagram::listed;
use crate::reduction::{
    ClosedArena, NodeId, Symbol, SymbolSet, Transition, Tuple, difference, sorted_small,
};
use crate::syntax::TextSize;
use crate::text::Name;

/// Inputs with which there is no step give way to the nearest with which there is one.
pub(super) fn simulate(
    view: &ArenaView,
    closed: &ClosedArena,
    run: &Picks,
    cursor: TextSize,
    budget: &Budget,
) -> Result<Simulation, Stop> {
    let stepper = Stepper::new(closed);
    let inputs: FxHashMap<Name, Symbol> =
        view.symbol_names(&closed.inputs).into_iter().zip(closed.inputs.clone()).collect();
    let next_step = |states: &Tuple, supplied: &[Name], picks: &[Pick]| {
        let wanted = sorted_small(supplied.iter().filter_map(|name| inputs.get(name).copied()));
        let label = stepper.nearest_label(states, &wanted, None, budget)?;
        let label = label.unwrap_or_else(|| wanted.clone());
        let misfit = match supplied.iter().find(|name| !inputs.contains_key(name)) {
            Some(unknown) => Some(format!("there is no input {}", unknown.display())),
            None if label != wanted => {
                Some(format!("no step is possible on {{{}}}", listed(supplied.iter().copied())))
            }
            None => Walk::missing_node(view, picks),
        };
        let choices: IndexVec<NodeId, _> =
            states.indices().map(|node| choices(closed, &stepper, states, &label, node)).collect();
        let mut step =
            NextStep { picked: vec![0; choices.len()].into(), choices, inputs: label, misfit };
        for (node, pick) in Walk::located(view, picks) {
            let is_picked = |choice: &Choice| view.state_name(node, choice.to) == pick.state;
            match step.choices[node].iter().position(is_picked) {
                Some(index) => step.picked[node] = index,
                None if step.misfit.is_none() => {
                    step.misfit = step.of(node).map(|taken| {
                        let names = [pick.node, view.state_name(node, taken.to), pick.state];
                        let [node, taken, picked] = names.map(Name::display);
                        format!("{node} goes to {taken}, not to {picked}")
                    });
                }
                None => {}
            }
        }
        Ok::<_, Stop>(step)
    };

    let mut walk = Walk::start(view, &closed.arena, &run.start);
    for (index, picks) in run.steps.iter().enumerate() {
        let supplied = run.inputs.get(index).map_or(&[][..], Vec::as_slice);
        if !walk.take(&next_step(&walk.states, supplied, picks)?, budget)? {
            break;
        }
    }
    let next = next_step(&walk.states, &run.next_inputs, &run.next)?;

    let mut conditions = FxHashMap::default();
    let guard = |node: NodeId, index: usize| {
        let declared = view.kept[node.index()];
        let transition = distinct(stepper.enabled(&walk.states, &next.inputs, node)).nth(index);
        let Some((machine, (position, _))) = view.decl.machine_of(declared).zip(transition) else {
            return String::new();
        };
        let conditions =
            conditions.entry(machine.name()).or_insert_with(|| Conditions::of(machine));
        conditions.text(position, view.decl.arguments_of(declared))
    };
    let simulation = walk.finish(&next, cursor, guard);

    let flipped = match simulation.next {
        Some(_) => stepper.flipped_labels(&walk.states, &next.inputs, budget)?,
        None => vec![None; closed.inputs.len()],
    };
    let switch = |((name, input), flipped): ((Name, &Symbol), Option<SymbolSet>)| Switch {
        name,
        is_on: next.inputs.binary_search(input).is_ok(),
        flipped: flipped.map(|label| view.symbol_names(&label)),
    };
    let switches = view.symbol_names(&closed.inputs).into_iter().zip(&closed.inputs).zip(flipped);
    Ok(Simulation { switches: Some(switches.map(switch).collect()), ..simulation })
}

/// One for each state that the node can go to.
fn choices(
    closed: &ClosedArena,
    stepper: &Stepper,
    states: &Tuple,
    label: &[Symbol],
    node: NodeId,
) -> Vec<Choice> {
    let heard = stepper.heard(states, node);
    let choice = |(_, transition): (usize, Transition)| {
        let unheard = difference(closed.arena.machine_of(node).set(transition.label), &heard);
        let outside = unheard.filter(|symbol| label.binary_search(symbol).is_ok()).collect();
        Choice { label: transition.label, to: transition.to, outside }
    };
    distinct(stepper.enabled(states, label, node)).map(choice).collect()
}

/// The first transition to each state.
fn distinct(
    enabled: impl Iterator<Item = (usize, Transition)>,
) -> impl Iterator<Item = (usize, Transition)> {
    let mut targets = FxHashSet::default();
    enabled.filter(move |(_, transition)| targets.insert(transition.to))
}
