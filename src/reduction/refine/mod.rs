//! Partition refinement: the largest strong bisimulation.

use super::{Partition, Transition};

/// The classes of the largest bisimulation that relates only states of one color.
///
/// Colors and labels are any numbers. Transitions may come in any order, and may repeat.
pub(crate) fn refine(colors: &[u32], transitions: &[Transition]) -> Partition {
    let mut partition = Partition::by_key(colors);
    loop {
        let mut steps = vec![Vec::new(); colors.len()];
        for t in transitions {
            steps[t.from as usize].push((t.label, partition.class_of[t.to as usize]));
        }
        for steps in &mut steps {
            steps.sort_unstable();
            steps.dedup();
        }
        let finer = Partition::by_key(partition.class_of.iter().zip(steps));
        if finer.count == partition.count {
            return finer;
        }
        partition = finer;
    }
}

/// Like [`refine`], for transitions that are not stored as such.
pub(super) fn refine_iter(
    colors: &[u32],
    transitions: impl Iterator<Item = Transition> + Clone,
) -> Partition {
    refine(colors, &transitions.collect::<Vec<_>>())
}
