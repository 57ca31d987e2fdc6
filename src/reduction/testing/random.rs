//! Small random models, drawn so that equivalences are common.

use std::sync::Arc;

use fastrand::Rng;
use index_vec::{Idx, IndexVec, index_vec};

use crate::reduction::{
    Arena, Guard, Link, Machine, NodeId, Partition, SetId, SetTable, StateId, Symbol, Term,
    Transition,
};

/// One of the first `count` ids.
pub(crate) fn id<I: Idx>(rng: &mut Rng, count: usize) -> I {
    I::from_usize(rng.u32(..count as u32) as usize)
}

/// A machine over the symbols 0, 1 and 2. About a third have no choice to make. The others may
/// have dead ends, unreachable states, repeated transitions and several initial states.
pub(crate) fn machine(rng: &mut Rng, max_states: usize) -> Machine {
    let states = rng.u32(1..=max_states as u32) as usize;
    let symbols = rng.u32(1..=3) as usize;
    let choice_free = rng.u8(..3) == 0;
    let mut table = SetTable::default();
    let mut set = |rng: &mut Rng| table.intern(Symbol::range(symbols).filter(|_| rng.u8(..3) == 0));
    let outputs = (0..states).map(|_| set(rng)).collect();
    let mut transitions = Vec::new();
    for from in StateId::range(states) {
        let most = if choice_free { 1 } else { 3 };
        let degree = if rng.u8(..10) == 0 { 0 } else { rng.u8(1..=most) };
        for _ in 0..degree {
            transitions.push(Transition { from, label: set(rng), to: id(rng, states) });
        }
    }
    rng.shuffle(&mut transitions);
    let first: StateId = id(rng, states);
    let initial = StateId::range(states)
        .filter(|&s| s == first || !choice_free && rng.u8(..6) == 0)
        .collect();
    Machine { sets: table.into_sets(), outputs, initial, transitions }
}

/// A machine bisimilar to `original`, with one state doubled and all of them numbered anew.
pub(crate) fn bisimilar_machine(rng: &mut Rng, original: &Machine) -> Machine {
    let count = original.state_count();
    let doubled: StateId = id(rng, count);
    let mut ids: Vec<StateId> = StateId::range(count + 1).collect();
    rng.shuffle(&mut ids);
    let mut either =
        |state: StateId| ids[if state == doubled && rng.bool() { count } else { state.index() }];

    let mut table = SetTable::default();
    let mut set = |id| table.intern(original.set(id).iter().copied());
    let mut outputs = index_vec![SetId::FIRST; ids.len()];
    let mut transitions = Vec::new();
    for (&from, state) in ids.iter().zip(StateId::range(count).chain([doubled])).collect::<Vec<_>>()
    {
        for t in original.transitions.iter().filter(|t| t.from == state) {
            transitions.push(Transition { from, label: set(t.label), to: either(t.to) });
        }
        outputs[from] = set(original.outputs[state]);
    }
    let mut initial: Vec<StateId> = original.initial.iter().map(|&state| either(state)).collect();
    initial.sort_unstable();
    Machine { sets: table.into_sets(), outputs, initial, transitions }
}

/// A formula over the first `symbols` symbols, with up to `most_operands`.
pub(crate) fn guard(rng: &mut Rng, symbols: usize, most_operands: usize) -> Guard {
    let (mut terms, mut operands, mut open) = (Vec::new(), rng.usize(1..=most_operands), 0);
    while operands > 0 || open > 1 {
        if open > 1 && (operands == 0 || rng.bool()) {
            terms.push(if rng.bool() { Term::And } else { Term::Or });
            open -= 1;
        } else {
            let is_constant = rng.u8(..12) == 0;
            terms.push(if is_constant {
                Term::Constant(rng.bool())
            } else {
                Term::Symbol(id(rng, symbols))
            });
            (operands, open) = (operands - 1, open + 1);
        }
        terms.extend((rng.u8(..4) == 0).then_some(Term::Not));
    }
    Guard::from_postfix(terms)
}

/// A machine with guards. About half never have a choice, and most states have an `otherwise`.
pub(crate) fn guarded_machine(rng: &mut Rng, symbols: usize, max_states: usize) -> Machine {
    let (states, may_choose) = (rng.usize(1..=max_states), rng.bool());
    let mut table = SetTable::default();
    let set =
        |rng: &mut Rng| Symbol::range(symbols).filter(|_| rng.u8(..3) == 0).collect::<Vec<_>>();
    let outputs = (0..states).map(|_| table.intern(set(rng))).collect();
    let mut transitions = Vec::new();
    for from in StateId::range(states) {
        let mut guards = Vec::new();
        for _ in 0..rng.usize(..=if may_choose { 3 } else { 1 }) {
            let (needed, is_plain) = (set(rng), rng.u8(..4) == 0);
            guards.push(if is_plain { Guard::all_of(&needed) } else { guard(rng, symbols, 3) });
            let last = guards[guards.len() - 1].clone();
            let label = if is_plain { table.intern(needed) } else { table.intern_guard(last) };
            transitions.push(Transition { from, label, to: id(rng, states) });
        }
        if rng.u8(..10) > 0 {
            let label = table.intern_guard(Guard::otherwise(guards));
            transitions.push(Transition { from, label, to: id(rng, states) });
        }
    }
    let first: StateId = id(rng, states);
    let initial = StateId::range(states).filter(|&s| s == first || may_choose && rng.u8(..4) == 0);
    Machine { initial: initial.collect(), sets: table.into_sets(), outputs, transitions }
}

/// The machine with some labels written as other formulas of the same function.
pub(crate) fn respelled(rng: &mut Rng, original: &Machine) -> Machine {
    let mut table = SetTable::default();
    let mut machine = original.clone();
    machine.outputs.iter_mut().for_each(|set| *set = table.intern(original.set(*set).to_vec()));
    for Transition { label, .. } in &mut machine.transitions {
        let old = original.condition(*label).into_owned();
        let absorbed = Guard::all([old.clone(), Guard::literal(Symbol::FIRST, rng.bool())]);
        *label = table.intern_guard(if rng.bool() { old } else { Guard::any([absorbed, old]) });
    }
    Machine { sets: table.into_sets(), ..machine }
}

/// Links among `nodes` nodes, from none to many, and sometimes around a ring.
pub(crate) fn links(rng: &mut Rng, nodes: usize) -> Vec<Link> {
    let (density, ring) = (rng.u8(..6), rng.u8(..5) == 0);
    let pairs =
        NodeId::range(nodes).flat_map(|from| NodeId::range(nodes).map(move |to| Link { from, to }));
    pairs
        .filter(|l| {
            l.from != l.to && (ring && l.to == (l.from + 1) % nodes || rng.u8(..10) < density)
        })
        .collect()
}

/// An arena with up to three machines, and perhaps a bisimilar copy of one that has a state more.
pub(crate) fn arena(rng: &mut Rng, max_nodes: usize, max_states: usize) -> Arena {
    let mut machines: IndexVec<_, _> =
        (0..rng.usize(1..=3)).map(|_| Arc::new(machine(rng, max_states))).collect();
    if rng.u8(..3) == 0 {
        machines.push(Arc::new(bisimilar_machine(rng, &machines[0])));
    }
    let nodes: IndexVec<_, _> =
        (0..rng.usize(1..=max_nodes)).map(|_| id(rng, machines.len())).collect();
    Arena { links: links(rng, nodes.len()), machines, nodes }
}

/// Disjoint groups of two or more nodes, each sorted and from one class.
pub(crate) fn groups(rng: &mut Rng, classes: &Partition<NodeId>) -> Vec<Vec<NodeId>> {
    Partition::by_key(classes.class_of.iter().map(|&class| (class, rng.u8(..4) == 0))).groups()
}
