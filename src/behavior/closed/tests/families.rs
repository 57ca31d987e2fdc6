//! Large closed arenas whose answers are known.

use std::sync::Arc;

use crate::reduction::{
    Arena, ClosedArena, Guard, Link, Machine, NodeId, SetTable, StateId, Symbol, Transition, sorted,
};

/// A cube: each symbol with whether it is present.
type When<'a> = &'a [(usize, bool)];

/// Each state emits its symbols, takes the transition of its cube if that holds, and else goes to
/// its last entry.
fn machine(states: &[(&[usize], When, usize, usize)], initial: usize) -> Machine {
    let mut sets = SetTable::default();
    let mut machine = Machine { initial: vec![StateId::new(initial)], ..Machine::default() };
    for &(emits, cube, then, otherwise) in states {
        let from = machine.outputs.push(sets.intern(emits.iter().map(|&it| Symbol::new(it))));
        let guard =
            Guard::all(cube.iter().map(|&(it, value)| Guard::literal(Symbol::new(it), value)));
        for (guard, to) in [(guard.clone(), then), (Guard::otherwise([guard]), otherwise)] {
            machine.transitions.push(Transition {
                from,
                label: sets.intern_guard(guard),
                to: StateId::new(to),
            });
        }
    }
    Machine { sets: sets.into_sets(), ..machine }
}

fn closed(
    machines: impl Iterator<Item = Machine>,
    links: impl Iterator<Item = (usize, usize)>,
    inputs: std::ops::Range<usize>,
) -> ClosedArena {
    let machines: index_vec::IndexVec<_, _> = machines.map(Arc::new).collect();
    let links =
        sorted(links.map(|(from, to)| Link { from: NodeId::new(from), to: NodeId::new(to) }));
    let arena = Arena { nodes: machines.indices().collect(), machines, links };
    ClosedArena { arena, inputs: inputs.map(Symbol::new).collect(), outputs: None }
}

/// Latch `i` emits symbol `i` if input `count + i` was supplied in the last step.
pub(super) fn latches(count: usize) -> ClosedArena {
    let latch =
        |i| machine(&[(&[], &[(count + i, true)], 1, 0), (&[i], &[(count + i, true)], 1, 0)], 0);
    closed((0..count).map(latch), [].into_iter(), count..2 * count)
}

/// Counts in binary without inputs. Bit `i` emits symbol `i`.
pub(super) fn counter(bits: usize) -> ClosedArena {
    let bit = |i: usize| {
        let carry: Vec<_> = (0..i).map(|lower| (lower, true)).collect();
        machine(&[(&[], &carry, 1, 0), (&[i], &carry, 0, 1)], 0)
    };
    closed((0..bits).map(bit), (0..bits).flat_map(|to| (0..to).map(move |from| (from, to))), 0..0)
}

/// Diner `i` emits `i` while eating and `count + i` while hungry, and wants to on input `2 count + i`.
pub(super) fn diners(count: usize) -> ClosedArena {
    let neighbors = |i: usize| [(i + count - 1) % count, (i + 1) % count];
    let diner = |i: usize| {
        let ([left, right], wants) = (neighbors(i), [(2 * count + i, true)]);
        let is_free = [(count + left, false), (left, false), (right, false)];
        machine(&[(&[], &wants, 1, 0), (&[count + i], &is_free, 2, 1), (&[i], &wants, 2, 0)], 0)
    };
    closed(
        (0..count).map(diner),
        (0..count).flat_map(|i| neighbors(i).map(|to| (i, to))),
        2 * count..3 * count,
    )
}
