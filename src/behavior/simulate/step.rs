//! Stepping through an arena, in its machines' declared states.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::behavior::verdict::Step;
use crate::reduction::{
    Arena, MachineId, NodeId, SetId, StateId, Symbol, SymbolSet, Transition, Tuple, difference,
    sorted,
};

/// A transition that one node can take next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    /// A set of the node's machine.
    pub label: SetId,
    pub to: StateId,
    /// The part of the label that no predecessor emits now.
    pub outside: SymbolSet,
}

/// Each node's transitions from its state in `states`, in their machine's order and without
/// repeats. A node that has none halts the arena.
pub(crate) fn choices(arena: &Arena, states: &Tuple) -> IndexVec<NodeId, Vec<Choice>> {
    let mut heard: IndexVec<NodeId, _> = index_vec![Vec::new(); arena.nodes.len()];
    for link in &arena.links {
        let emitted = arena.machine_of(link.from).output(states[link.from]);
        heard[link.to].extend_from_slice(emitted);
    }
    // One pass over each machine, however many nodes run it.
    let mut leaving: FxHashMap<(MachineId, StateId), Vec<&Transition>> =
        arena.nodes.iter().zip(states).map(|(&id, &state)| ((id, state), Vec::new())).collect();
    for (id, machine) in arena.machines.iter_enumerated() {
        let mut seen = FxHashSet::default();
        for transition in &machine.transitions {
            if let Some(list) = leaving.get_mut(&(id, transition.from)) {
                list.extend(seen.insert(transition).then_some(transition));
            }
        }
    }
    let of_node = |(node, heard): (NodeId, Vec<_>)| {
        let (machine, heard) = (arena.machine_of(node), sorted(heard));
        let unheard = |symbol: &Symbol| heard.binary_search(symbol).is_err();
        (leaving[&(arena.nodes[node], states[node])].iter())
            .map(|t| Choice {
                label: t.label,
                to: t.to,
                outside: machine.set(t.label).iter().copied().filter(unheard).collect(),
            })
            .collect()
    };
    heard.into_iter_enumerated().map(of_node).collect()
}

/// What the arena emits while its nodes are in `states`.
pub(crate) fn outputs(arena: &Arena, states: &Tuple) -> SymbolSet {
    let emitted =
        states.iter_enumerated().flat_map(|(node, &state)| arena.machine_of(node).output(state));
    sorted(emitted.copied()).into()
}

/// What must come from outside for a step in which each node takes its picked transition.
pub(crate) fn inputs<'a>(picked: impl IntoIterator<Item = &'a Choice>) -> SymbolSet {
    sorted(picked.into_iter().flat_map(|choice| &choice.outside).copied()).into()
}

/// A step from `states` that is close to `wanted`, and where it leads. Without `states` it is a
/// start. `None` if the arena halts there.
///
/// Each node in turn adds as little that is unwanted as it can, and then as much that is missing.
pub(super) fn similar_step(
    arena: &Arena,
    states: Option<&Tuple>,
    wanted: &Step,
) -> Option<(Step, Tuple)> {
    let start = |&to| Choice { label: SetId::FIRST, to, outside: SymbolSet::new() };
    let starts = |node| arena.machine_of(node).initial.iter().map(start).collect();
    let choices = states
        .map_or_else(|| arena.nodes.indices().map(starts).collect(), |from| choices(arena, from));
    let mut raised: [FxHashSet<Symbol>; 2] = Default::default();
    let mut picked = Vec::new();
    for (node, choices) in choices.iter_enumerated() {
        let machine = arena.machine_of(node);
        let rank = |choice: &&Choice| {
            let sets = [&choice.outside, machine.output(choice.to)];
            let halves = || sets.into_iter().zip([&wanted.inputs, &wanted.outputs]).zip(&raised);
            let unwanted = halves().flat_map(|((set, wanted), _)| difference(set, wanted));
            let new =
                halves().flat_map(|((set, _), seen)| set.iter().filter(|s| !seen.contains(s)));
            (unwanted.count(), Reverse(new.count()))
        };
        let choice = choices.iter().min_by_key(rank)?;
        raised[0].extend(&choice.outside);
        raised[1].extend(machine.output(choice.to));
        picked.push(choice);
    }
    let states = picked.iter().map(|choice| choice.to).collect();
    Some((Step { inputs: inputs(picked), outputs: outputs(arena, &states) }, states))
}
