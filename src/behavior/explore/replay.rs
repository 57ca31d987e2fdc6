//! From a run to the moves that each node makes along it.

use rustc_hash::FxHashSet;

use super::paths::Paths;
use super::product::Product;
use super::states::{ROOT, TupleId};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::rows::Row;
use crate::behavior::weights;

/// One way for a network to follow as much of a run as it can.
pub(crate) struct Replay<'a> {
    product: Product<'a>,
    run: &'a [Row],
    /// From the root on.
    states: Vec<TupleId>,
}

impl<'a> Replay<'a> {
    /// Searches breadth first, through every state that the run can be in.
    pub fn new(mut product: Product<'a>, run: &'a [Row], meter: &mut Meter) -> Result<Self, Stop> {
        // For each moment: the states that the run can be in, and the place of each one's parent.
        let mut layers = vec![vec![(ROOT, 0)]];
        for observation in run {
            let mut next = Vec::new();
            let mut seen = FxHashSet::default();
            for (place, &(state, _)) in layers[layers.len() - 1].iter().enumerate() {
                let targets = product.successors_on(state, observation, meter)?;
                meter.spend(weights::REPLAYED_STATE.of(targets.len()))?;
                next.extend(
                    targets.into_iter().filter(|&to| seen.insert(to)).map(|to| (to, place)),
                );
            }
            if next.is_empty() {
                break;
            }
            layers.push(next);
        }
        let parent = |place: &mut usize, layer: &Vec<(TupleId, usize)>| {
            let (state, parent) = layer[*place];
            *place = parent;
            Some(state)
        };
        let mut states: Vec<TupleId> = layers.iter().rev().scan(0, parent).collect();
        states.reverse();
        Ok(Replay { product, run, states })
    }

    /// How many of the run's observations the network can make.
    pub fn length(&self) -> usize {
        self.states.len() - 1
    }

    /// The moves of each node of the network.
    pub fn into_paths(mut self, meter: &mut Meter) -> Result<Paths, Stop> {
        let parts = self.product.parts;
        meter.spend(weights::PART_MOVES.of(parts.len()).saturating_mul(self.length()))?;
        let mut of_part = vec![Vec::new(); parts.len()];
        for (step, observation) in self.states.windows(2).zip(self.run) {
            let moves = self.product.moves_between(step[0], observation, step[1], meter)?;
            of_part.iter_mut().zip(moves).for_each(|(path, step)| path.push(step));
        }
        let mut paths = Paths { length: self.length(), ..Paths::default() };
        for (index, (part, path)) in parts.iter().zip(of_part).enumerate() {
            let first = paths.list.len();
            match self.product.counter(index) {
                Some(counter) => paths.list.extend(counter.concretize(&path, meter)?),
                None => paths.list.push(path),
            }
            let places = (first..paths.list.len()).chain(std::iter::repeat(first));
            paths.of_node.extend(part.nodes.iter().copied().zip(places));
        }
        Ok(paths)
    }
}
