//! The moves of each node along a run, and the run that they make.

use rustc_hash::{FxHashMap, FxHashSet};

use super::timeline::Timelines;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::prepare::{KindId, Move, Nodes, Table, View};
use crate::behavior::verdict::Step;
use crate::behavior::weights;
use crate::reduction::{NodeId, StateId, Symbol, sorted};

/// The paths of some nodes. Each other node takes its quiet path.
pub(crate) type Assignment = FxHashMap<NodeId, Vec<Move>>;

/// The moves of nodes along one run, in the minima of their machines. The first move is the start.
#[derive(Debug, Default)]
pub(crate) struct Paths {
    pub(super) length: usize,
    pub(super) list: Vec<Vec<Move>>,
    pub(super) of_node: FxHashMap<NodeId, usize>,
    /// For the nodes that have none of their own.
    pub(super) of_kind: FxHashMap<KindId, usize>,
}

impl Paths {
    /// With the quiet path for the other nodes of each kind that has a timeline.
    pub fn new(assignment: Assignment, timelines: &Timelines) -> Paths {
        let mut paths = Paths { length: timelines.length, ..Paths::default() };
        for (node, path) in assignment {
            paths.of_node.insert(node, paths.list.len());
            paths.list.push(path);
        }
        for (kind, path) in timelines.quiet_paths() {
            paths.of_kind.insert(kind, paths.list.len());
            paths.list.push(path);
        }
        paths
    }

    /// The number of moves of each.
    pub fn length(&self) -> usize {
        self.length
    }

    /// Of the nodes that have their own.
    pub fn assignment(&self, meter: &mut Meter) -> Result<Assignment, Stop> {
        meter.spend(weights::PROPOSAL.of(self.of_node.len() * self.length))?;
        Ok(self.of_node.iter().map(|(&node, &path)| (node, self.list[path].clone())).collect())
    }

    /// The path of `node`, or else of its kind.
    pub fn of(&self, node: NodeId, nodes: &Nodes) -> &[Move] {
        &self.list[*self.of_node.get(&node).unwrap_or_else(|| &self.of_kind[&nodes.kind_id(node)])]
    }

    /// Gives all other nodes of the view some path. Fails with one that must halt sooner.
    pub fn complete(&mut self, view: &View, meter: &mut Meter) -> Result<Result<(), NodeId>, Stop> {
        meter.spend(weights::NODE_LIST.of(view.nodes.count()))?;
        for node in view.all().filter(|node| !self.of_node.contains_key(node)) {
            let kind = view.nodes.kind_id(node);
            if !self.of_kind.contains_key(&kind) {
                let table = &view.nodes.kind(node).table;
                let Some(path) = any_path(table, self.length, meter)? else { return Ok(Err(node)) };
                self.list.push(path);
                self.of_kind.insert(kind, self.list.len() - 1);
            }
        }
        Ok(Ok(()))
    }

    /// The run that `view` makes when each node follows the path of `representative(node)`.
    pub fn observe(
        &self,
        view: &View,
        representative: impl Fn(NodeId) -> NodeId,
        meter: &mut Meter,
    ) -> Result<Vec<Step>, Stop> {
        let nodes = view.nodes;
        meter.spend(
            weights::NODE_LIST.of(nodes.count()) + weights::OBSERVED_STEPS.of(self.length),
        )?;
        let mut moments: Vec<[Vec<Symbol>; 2]> = vec![Default::default(); self.length];
        for node in view.all() {
            let kind = nodes.kind(node);
            let predecessors: Vec<_> = (view.predecessors(node, meter)?.into_iter())
                .map(|predecessor| {
                    (nodes.kind(predecessor), self.of(representative(predecessor), nodes))
                })
                .collect();
            for (time, step) in self.of(representative(node), nodes).iter().enumerate() {
                let read = kind.table.set(step.label).len();
                let symbols = read + kind.table.output(step.to).len();
                meter.spend(weights::OBSERVED_MOVE.of(symbols) + read * predecessors.len())?;
                let [inputs, outputs] = &mut moments[time];
                // The start reads nothing, so there is a moment before any that does.
                inputs.extend(kind.set(step.label).filter(|&symbol| {
                    !predecessors
                        .iter()
                        .any(|(kind, path)| kind.emits_in(path[time - 1].to, symbol))
                }));
                outputs.extend(kind.output(step.to));
            }
        }
        let sets =
            moments.into_iter().map(|sets| sets.map(|set| sorted(set).into_iter().collect()));
        Ok(sets.map(|[inputs, outputs]| Step { inputs, outputs }).collect())
    }
}

/// A path of `length` moves from the start, found depth first.
fn any_path(table: &Table, length: usize, meter: &mut Meter) -> Result<Option<Vec<Move>>, Stop> {
    let mut path: Vec<Move> = Vec::new();
    let mut too_short: FxHashSet<(StateId, usize)> = FxHashSet::default();
    while path.len() < length {
        let state = path.last().map_or(table.start, |step| step.to);
        meter.spend(weights::PATH_SEARCH.of(table.moves(state).len()))?;
        match table.moves(state).iter().find(|step| !too_short.contains(&(step.to, path.len() + 1)))
        {
            Some(&step) => path.push(step),
            None => {
                too_short.insert((state, path.len()));
                if path.pop().is_none() {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(path))
}
