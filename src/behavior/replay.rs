//! From a run to the moves that each node makes along it, and back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Meter, Stop};
use super::kinds::{KindId, Nodes};
use super::product::{Product, ROOT};
use super::rows::Row;
use super::table::{Move, Table};
use super::verdict::Step;
use super::wiring::View;
use crate::reduction::{NodeId, StateId, Symbol, sorted};

/// One way for a network to follow as much of a run as it can.
pub(super) struct Replay<'a> {
    product: Product<'a>,
    run: &'a [Row],
    /// From the root on.
    states: Vec<u32>,
}

impl<'a> Replay<'a> {
    pub fn new(mut product: Product<'a>, run: &'a [Row], meter: &mut Meter) -> Result<Self, Stop> {
        // For each moment: the states that the run can be in, and the place of each one's parent.
        let mut layers = vec![vec![(ROOT, 0)]];
        for observation in run {
            let mut next = Vec::new();
            let mut seen = FxHashSet::default();
            for (place, &(state, _)) in layers[layers.len() - 1].iter().enumerate() {
                let targets = product.successors_on(state, observation, meter)?;
                meter.spend(16 + 16 * targets.len())?;
                next.extend(
                    targets.into_iter().filter(|&to| seen.insert(to)).map(|to| (to, place)),
                );
            }
            if next.is_empty() {
                break;
            }
            layers.push(next);
        }
        let parent = |place: &mut usize, layer: &Vec<(u32, usize)>| {
            let (state, parent) = layer[*place];
            *place = parent;
            Some(state)
        };
        let mut states: Vec<u32> = layers.iter().rev().scan(0, parent).collect();
        states.reverse();
        Ok(Replay { product, run, states })
    }

    /// How many of the run's observations the network can make.
    pub fn length(&self) -> usize {
        self.states.len() - 1
    }

    pub fn into_trails(mut self, meter: &mut Meter) -> Result<Trails, Stop> {
        let parts = self.product.parts;
        meter.spend((8 * parts.len()).saturating_mul(self.length()))?;
        let mut of_part = vec![Vec::new(); parts.len()];
        for (step, observation) in self.states.windows(2).zip(self.run) {
            let moves = self.product.moves_between(step[0], observation, step[1], meter)?;
            of_part.iter_mut().zip(moves).for_each(|(trail, step)| trail.push(step));
        }
        let mut trails = Trails { length: self.length(), ..Trails::default() };
        for (index, (part, trail)) in parts.iter().zip(of_part).enumerate() {
            let first = trails.list.len();
            match self.product.crowd(index) {
                Some(crowd) => trails.list.extend(crowd.spread(&trail, meter)?),
                None => trails.list.push(trail),
            }
            let places = (first..trails.list.len()).chain(std::iter::repeat(first));
            trails.of_node.extend(part.nodes.iter().copied().zip(places));
        }
        Ok(trails)
    }
}

/// The moves of nodes along one run, in the minima of their machines. The first move is the start.
#[derive(Debug, Default)]
pub(super) struct Trails {
    length: usize,
    list: Vec<Vec<Move>>,
    of_node: FxHashMap<NodeId, usize>,
    /// For the nodes that have none of their own.
    of_kind: FxHashMap<KindId, usize>,
}

impl Trails {
    pub fn of(&self, node: NodeId, nodes: &Nodes) -> &[Move] {
        &self.list[*self.of_node.get(&node).unwrap_or_else(|| &self.of_kind[&nodes.kind_id(node)])]
    }

    /// Gives all other nodes of the view some trail. False if one of them must halt sooner.
    pub fn complete(&mut self, view: &View, meter: &mut Meter) -> Result<bool, Stop> {
        meter.spend(8 * view.nodes.count())?;
        for node in view.all().filter(|node| !self.of_node.contains_key(node)) {
            let kind = view.nodes.kind_id(node);
            if !self.of_kind.contains_key(&kind) {
                let table = &view.nodes.kind(node).table;
                let Some(trail) = any_trail(table, self.length, meter)? else { return Ok(false) };
                self.list.push(trail);
                self.of_kind.insert(kind, self.list.len() - 1);
            }
        }
        Ok(true)
    }

    /// The run that `view` makes when each node follows the trail of `leader(node)`.
    pub fn observe(
        &self,
        view: &View,
        leader: impl Fn(NodeId) -> NodeId,
        meter: &mut Meter,
    ) -> Result<Vec<Step>, Stop> {
        let nodes = view.nodes;
        meter.spend(8 * nodes.count() + 64 * self.length)?;
        let mut moments: Vec<[Vec<Symbol>; 2]> = vec![Default::default(); self.length];
        for node in view.all() {
            let kind = nodes.kind(node);
            let feeders: Vec<_> = (view.feeders(node, meter)?.into_iter())
                .map(|feeder| (nodes.kind(feeder), self.of(leader(feeder), nodes)))
                .collect();
            for (time, step) in self.of(leader(node), nodes).iter().enumerate() {
                let read = kind.table.set(step.label).len();
                meter
                    .spend(1 + read * (4 + feeders.len()) + 4 * kind.table.output(step.to).len())?;
                let [inputs, outputs] = &mut moments[time];
                // The start reads nothing, so there is a moment before any that does.
                inputs.extend(kind.set(step.label).filter(|&symbol| {
                    !feeders.iter().any(|(kind, trail)| kind.emits_in(trail[time - 1].to, symbol))
                }));
                outputs.extend(kind.output(step.to));
            }
        }
        let step = |[inputs, outputs]: [Vec<Symbol>; 2]| Step {
            inputs: sorted(inputs).into_iter().collect(),
            outputs: sorted(outputs).into_iter().collect(),
        };
        Ok(moments.into_iter().map(step).collect())
    }
}

/// A path of `length` moves from the start, found depth first.
fn any_trail(table: &Table, length: usize, meter: &mut Meter) -> Result<Option<Vec<Move>>, Stop> {
    let mut trail: Vec<Move> = Vec::new();
    let mut hopeless: FxHashSet<(StateId, usize)> = FxHashSet::default();
    while trail.len() < length {
        let state = trail.last().map_or(table.start, |step| step.to);
        meter.spend(16 + 2 * table.moves(state).len())?;
        match table.moves(state).iter().find(|step| !hopeless.contains(&(step.to, trail.len() + 1)))
        {
            Some(&step) => trail.push(step),
            None => {
                hopeless.insert((state, trail.len()));
                if trail.pop().is_none() {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(trail))
}
