//! Classes of machines, of nodes and of arenas, each found in one refinement.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Arena, Link, Machine, Partition, SetId, Symbol, Transition, refine};

/// The classes of bisimilar machines. Each must come from [`Machine::minimize`].
pub(crate) fn machine_classes(minima: &[&Machine]) -> Partition {
    // Bisimilar minima are isomorphic, so one that is alone with its size, or else with its
    // fingerprint, is alone in its class. Only the others need the refinement.
    let mut candidates: Vec<usize> = (0..minima.len()).collect();
    retain_shared(&mut candidates, |i| (minima[i].state_count(), minima[i].transitions.len()));
    retain_shared(&mut candidates, |i| fingerprint(minima[i]));

    let mut sets: FxHashMap<&[Symbol], SetId> = FxHashMap::default();
    let (mut colors, mut transitions, mut set_ids) = (Vec::new(), Vec::new(), Vec::new());
    for machine in candidates.iter().map(|&i| minima[i]) {
        set_ids.clear();
        for set in &machine.sets {
            let next = sets.len() as SetId;
            set_ids.push(*sets.entry(set).or_insert(next));
        }
        let base = colors.len() as u32;
        colors.extend(machine.outputs.iter().map(|&set| set_ids[set as usize]));
        transitions.extend(machine.transitions.iter().map(|t| Transition {
            from: base + t.from,
            label: set_ids[t.label as usize],
            to: base + t.to,
        }));
    }
    let states = refine(&colors, &transitions);

    let mut base = 0;
    let found = Partition::by_key(candidates.iter().map(|&i| {
        let class_of = &states.class_of[base..];
        base += minima[i].state_count();
        class_set(minima[i].initial.iter().map(|&state| class_of[state as usize]))
    }));
    let mut leaders: Vec<u32> = (0..minima.len() as u32).collect();
    let first = found.first_members();
    for (&i, &class) in candidates.iter().zip(&found.class_of) {
        leaders[i] = candidates[first[class as usize] as usize] as u32;
    }
    Partition::by_key(leaders)
}

/// Keeps the items whose key another item has too.
fn retain_shared<K: std::hash::Hash + Eq>(items: &mut Vec<usize>, key: impl Fn(usize) -> K) {
    let partition = Partition::by_key(items.iter().map(|&item| key(item)));
    let sizes = partition.sizes();
    let mut shared = partition.class_of.iter().map(|&class| sizes[class as usize] > 1);
    items.retain(|_| shared.next() == Some(true));
}

/// A hash that does not depend on how states and sets are numbered.
fn fingerprint(machine: &Machine) -> u64 {
    let sets: SmallVec<[u64; 16]> =
        machine.sets.iter().map(|s| FxBuildHasher.hash_one(s)).collect();
    let output = |state: u32| sets[machine.outputs[state as usize] as usize];
    let steps = (machine.transitions.iter())
        .map(|t| FxBuildHasher.hash_one((output(t.from), sets[t.label as usize], output(t.to))));
    steps.chain(machine.initial.iter().map(|&state| output(state))).fold(0, u64::wrapping_add)
}

fn class_set(classes: impl Iterator<Item = u32>) -> SmallVec<[u32; 4]> {
    let mut set: SmallVec<_> = classes.collect();
    set.sort_unstable();
    set.dedup();
    set
}

/// The largest compositional bisimulation, where a node's color is its machine's class.
pub(crate) fn node_classes(colors: &[u32], links: &[Link]) -> Partition {
    refine(colors, links)
}

/// The classes of compositionally bisimilar arenas, each given as for [`node_classes`].
/// All must use one numbering of colors.
pub(crate) fn graph_classes(graphs: &[(&[u32], &[Link])]) -> Partition {
    if graphs.len() < 2 {
        return Partition::by_key(0..graphs.len());
    }
    let (mut colors, mut all_links, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
    for (nodes, links) in graphs {
        let base = colors.len() as u32;
        ranges.push(colors.len()..colors.len() + nodes.len());
        colors.extend_from_slice(nodes);
        all_links.extend(links.iter().map(|l| Link { from: base + l.from, to: base + l.to }));
    }
    let class_of = refine(&colors, &all_links).class_of;
    Partition::by_key(ranges.into_iter().map(|nodes| class_set(class_of[nodes].iter().copied())))
}

/// The classes of compositionally bisimilar arenas.
pub(crate) fn arena_classes(arenas: &[&Arena]) -> Partition {
    let colors = node_colors(arenas);
    let graphs: Vec<_> = colors.iter().zip(arenas).map(|(c, a)| (&c[..], &a.links[..])).collect();
    graph_classes(&graphs)
}

/// For each arena, the class of each node's machine among the machines of them all.
fn node_colors(arenas: &[&Arena]) -> Vec<Vec<u32>> {
    let machines = arenas.iter().flat_map(|arena| &arena.machines);
    let minima: Vec<Machine> = machines.map(|machine| machine.minimize().machine).collect();
    let classes = machine_classes(&minima.iter().collect::<Vec<_>>());
    let mut base = 0;
    let colors = |arena: &&Arena| {
        let class_of = &classes.class_of[base..];
        base += arena.machines.len();
        arena.nodes.iter().map(|&machine| class_of[machine as usize]).collect()
    };
    arenas.iter().map(colors).collect()
}

#[cfg(test)]
impl Arena {
    /// The classes of the largest compositional bisimulation.
    pub fn classes(&self) -> Partition {
        node_classes(&node_colors(&[self])[0], &self.links)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduction::testing::{for_seeds, naive, random};

    fn relation<T>(items: &[T], related: impl Fn(&T, &T) -> bool) -> naive::Relation {
        items.iter().map(|a| items.iter().map(|b| related(a, b)).collect()).collect()
    }

    #[test]
    fn machine_classes_agree_with_comparing_each_pair() {
        for_seeds(400, |rng| {
            let mut machines: Vec<_> =
                (0..rng.usize(..6)).map(|_| random::machine(rng, 4)).collect();
            for index in 0..machines.len() {
                let mut twin = random::bisimilar_machine(rng, &machines[index]);
                if rng.bool() {
                    twin.initial = vec![rng.u32(..twin.state_count() as u32)];
                }
                machines.push(twin);
            }
            rng.shuffle(&mut machines);
            let minima: Vec<_> = machines.iter().map(|m| m.minimize().machine).collect();
            let found = machine_classes(&minima.iter().collect::<Vec<_>>());
            assert_eq!(found, naive::classes(&relation(&machines, naive::bisimilar)));
        });
    }

    #[test]
    fn classes_are_the_largest_compositional_bisimulation() {
        for_seeds(1_000, |rng| {
            let arena = random::arena(rng, 7, 3);
            let expected = naive::classes(&naive::compositional_bisimulation(&arena, &arena));
            assert_eq!(arena.classes(), expected, "{arena:?}");
        });
    }

    #[test]
    fn arena_classes_agree_with_comparing_each_pair() {
        for_seeds(300, |rng| {
            let first = random::arena(rng, 4, 2);
            let mut arenas = vec![first.clone(), first.quotient(), random::arena(rng, 4, 2)];
            for _ in 0..rng.usize(..3) {
                let links = random::links(rng, first.nodes.len());
                arenas.push(Arena { links, ..first.clone() });
            }
            let expected = naive::classes(&relation(&arenas, naive::compositionally_bisimilar));
            assert_eq!(arena_classes(&arenas.iter().collect::<Vec<_>>()), expected);
        });
    }
}
