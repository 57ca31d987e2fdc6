//! The moments of a state graph: each state with each value of the inputs that a formula names.

use index_vec::{IndexVec, index_vec};

use super::components::for_each_component;
use super::graph::{Edge, StateGraph, Vertex};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::ctl::{Kripke, Path, Violation};
use crate::behavior::closed::system::{InputId, Moment, Signal};
use crate::behavior::weights;
use crate::reduction::{Buckets, Logic, define_ids, sorted};

define_ids! {
    /// A vertex in the high bits, and one low bit for each named input.
    pub(crate) struct MomentId;
}

type Set = IndexVec<MomentId, bool>;

/// Where a moment can go depends on its state alone, so edges lead from vertices to moments.
pub(crate) struct Moments<'a, 'b> {
    graph: &'a StateGraph,
    named: Vec<InputId>,
    successors: Buckets<Vertex, MomentId>,
    predecessors: Buckets<MomentId, Vertex>,
    meter: &'a mut Meter<'b>,
}

impl<'a, 'b> Moments<'a, 'b> {
    /// Pays for the sets of all subformulas in advance.
    pub fn new(
        graph: &'a StateGraph,
        formula: &Violation,
        meter: &'a mut Meter<'b>,
    ) -> Result<Self, Stop> {
        let named = formula.inputs();
        let labels = 1_usize.checked_shl(named.len() as u32).ok_or(Stop::Exhausted)?;
        let size = (graph.len() + graph.edge_count()).saturating_mul(labels);
        meter.spend(size.saturating_mul(weights::MOMENT.of(formula.nodes.len())))?;
        let mut steps = Vec::new();
        let mut targets = Vec::new();
        for from in graph.vertices() {
            for edge in graph.edges(from) {
                let (fixed, supplied) = named_bits(graph, &named, edge);
                let fitting = (0..labels).filter(|label| label & fixed == supplied);
                targets
                    .extend(fitting.map(|label| MomentId::new(edge.to.index() * labels + label)));
            }
            if targets.is_empty() {
                targets.push(MomentId::new(from.index() * labels));
            }
            targets.sort_unstable();
            targets.dedup();
            steps.extend(targets.drain(..).map(|to| (from, to)));
        }
        Ok(Moments {
            successors: Buckets::new(graph.len(), steps.iter().copied()),
            predecessors: Buckets::new(
                graph.len() * labels,
                steps.iter().map(|&(from, to)| (to, from)),
            ),
            graph,
            named,
            meter,
        })
    }

    fn vertex(&self, moment: MomentId) -> Vertex {
        Vertex::new(moment.index() >> self.named.len())
    }

    fn label(&self, moment: MomentId) -> usize {
        moment.index() & ((1 << self.named.len()) - 1)
    }

    fn at(&self, vertex: Vertex) -> impl Iterator<Item = MomentId> + use<> {
        let labels = 1 << self.named.len();
        (vertex.index() * labels..(vertex.index() + 1) * labels).map(MomentId::new)
    }

    fn next(&self, moment: MomentId) -> impl Iterator<Item = MomentId> {
        self.successors.get(self.vertex(moment)).iter().copied()
    }

    fn select(&self, holds: impl Fn(MomentId) -> bool) -> Set {
        MomentId::range(self.graph.len() << self.named.len()).map(holds).collect()
    }

    fn select_states(&self, holds: impl Fn(Vertex) -> bool) -> Set {
        let labels = 1 << self.named.len();
        self.graph
            .vertices()
            .flat_map(|vertex| std::iter::repeat_n(holds(vertex), labels))
            .collect()
    }

    /// Breadth first.
    fn search(
        &self,
        from: impl Iterator<Item = MomentId>,
        through: impl Fn(MomentId) -> bool,
        to: impl Fn(MomentId) -> bool,
    ) -> Option<Vec<MomentId>> {
        let mut parent: IndexVec<MomentId, _> =
            index_vec![MomentId::MAX; self.graph.len() << self.named.len()];
        let mut queue: Vec<MomentId> = from.collect();
        queue.iter().for_each(|&start| parent[start] = start);
        let mut at = 0;
        while !to(*queue.get(at)?) {
            let moment = queue[at];
            for next in self.next(moment).filter(|_| through(moment)) {
                if parent[next] == MomentId::MAX {
                    parent[next] = moment;
                    queue.push(next);
                }
            }
            at += 1;
        }
        let back = |&moment: &MomentId| Some(parent[moment]).filter(|&before| before != moment);
        let mut path: Vec<_> = std::iter::successors(Some(queue[at]), back).collect();
        path.reverse();
        Some(path)
    }

    /// With the states spelled out, and for each step a whole label that makes it.
    fn spell_out(&mut self, path: Option<Vec<MomentId>>) -> Result<Path<Set>, Stop> {
        let path = path.expect("the fixed point promised a path");
        let mut moments = Vec::new();
        for (at, &moment) in path.iter().enumerate() {
            let (to, label) = (self.vertex(moment), self.label(moment));
            let fits = |edge: &Edge| {
                let (fixed, supplied) = named_bits(self.graph, &self.named, *edge);
                edge.to == to && label & fixed == supplied
            };
            let edge =
                path[..at].last().and_then(|&from| self.graph.edges(self.vertex(from)).find(fits));
            let cube = edge.map_or(&[][..], |edge| self.graph.cube(edge.cube));
            let needed =
                cube.iter().filter(|(_, is_supplied)| *is_supplied).map(|(input, _)| input);
            let named = self.named.iter().enumerate().filter(|(bit, _)| label >> bit & 1 == 1);
            let label = sorted(needed.chain(named.map(|(_, input)| input)).copied());
            let state = self.graph.state(to);
            self.meter.spend(weights::RUN_MOMENT.of(state.len()))?;
            moments.push(Moment { state, label });
        }
        Ok(Path { moments, end: self.select(|moment| Some(&moment) == path.last()) })
    }
}

/// Which of the named inputs an edge's cube fixes, and which of those it supplies.
fn named_bits(graph: &StateGraph, named: &[InputId], edge: Edge) -> (usize, usize) {
    let cube = if named.is_empty() { &[] } else { graph.cube(edge.cube) };
    let bits =
        cube.iter().filter_map(|(input, value)| Some((named.binary_search(input).ok()?, *value)));
    bits.fold((0, 0), |(fixed, supplied), (bit, value)| {
        (fixed | 1 << bit, supplied | usize::from(value) << bit)
    })
}

fn members(set: &Set) -> impl Iterator<Item = MomentId> {
    set.indices().filter(|&moment| set[moment])
}

impl Logic for Moments<'_, '_> {
    type Bit = Set;

    fn constant(&mut self, value: bool) -> Set {
        self.select(|_| value)
    }

    fn not(&mut self, set: &Set) -> Set {
        set.iter().map(|member| !member).collect()
    }

    fn and(&mut self, left: &Set, right: &Set) -> Set {
        left.iter().zip(right).map(|(left, right)| left & right).collect()
    }
}

impl Kripke for Moments<'_, '_> {
    fn initial(&mut self) -> Set {
        self.select(|moment| {
            self.vertex(moment) < self.graph.initial_count && self.label(moment) == 0
        })
    }

    fn stuck(&mut self) -> Set {
        self.select_states(|vertex| self.graph.edges(vertex).next().is_none())
    }

    fn signal(&mut self, signal: &Signal) -> Set {
        let is_emitted = |vertex| {
            let mut emitters = signal.emitters.iter();
            emitters
                .any(|(id, states)| states.binary_search(&self.graph.state_of(vertex, *id)).is_ok())
        };
        let emitted = self.select_states(is_emitted);
        let bits = signal.inputs.iter().filter_map(|input| self.named.binary_search(input).ok());
        let supplied = bits.fold(0, |bits, bit| bits | 1 << bit);
        self.select(|moment| emitted[moment] || self.label(moment) & supplied != 0)
    }

    fn is_empty(&mut self, set: &Set) -> Result<bool, Stop> {
        Ok(!set.contains(&true))
    }

    fn exists_next(&mut self, to: &Set) -> Set {
        self.select_states(|vertex| self.successors.get(vertex).iter().any(|&next| to[next]))
    }

    fn exists_until(&mut self, through: &Set, to: &Set) -> Result<Set, Stop> {
        let mut leads_there: IndexVec<Vertex, bool> = index_vec![false; self.graph.len()];
        let mut pending: Vec<MomentId> = members(to).collect();
        while let Some(moment) = pending.pop() {
            for &from in self.predecessors.get(moment) {
                if !std::mem::replace(&mut leads_there[from], true) {
                    pending.extend(self.at(from).filter(|&moment| through[moment] && !to[moment]));
                }
            }
        }
        self.meter.spend(self.graph.len())?;
        Ok(self.select(|moment| to[moment] || through[moment] && leads_there[self.vertex(moment)]))
    }

    fn exists_always(&mut self, within: &Set) -> Result<Set, Stop> {
        let count =
            |vertex| self.successors.get(vertex).iter().filter(|&&to| within[to]).count() as u32;
        let mut ways_on: IndexVec<Vertex, u32> = self.graph.vertices().map(count).collect();
        let mut dead_ends: Vec<Vertex> = ways_on.indices().filter(|&at| ways_on[at] == 0).collect();
        while let Some(vertex) = dead_ends.pop() {
            for moment in self.at(vertex).filter(|&moment| within[moment]) {
                for &from in self.predecessors.get(moment) {
                    ways_on[from] -= 1;
                    dead_ends.extend((ways_on[from] == 0).then_some(from));
                }
            }
        }
        self.meter.spend(self.graph.len())?;
        Ok(self.select(|moment| within[moment] && ways_on[self.vertex(moment)] > 0))
    }

    fn reach(&mut self, to: &Set) -> Result<Option<Path<Set>>, Stop> {
        let initial = self.initial();
        let path = self.search(members(&initial), |_| true, |moment| to[moment]);
        path.map(|path| self.spell_out(Some(path))).transpose()
    }

    fn path(&mut self, from: &Set, through: &Set, to: &Set) -> Result<Path<Set>, Stop> {
        self.spell_out(self.search(members(from), |moment| through[moment], |moment| to[moment]))
    }

    fn step(&mut self, from: &Set, to: &Set) -> Result<Path<Set>, Stop> {
        let step = |start| self.next(start).find(|&next| to[next]).map(|next| vec![start, next]);
        let path = members(from).find_map(step);
        self.spell_out(path)
    }

    fn lasso(&mut self, from: &Set, within: &Set) -> Result<[Vec<Moment>; 2], Stop> {
        let inside = |moment| self.next(moment).filter(|&next| within[next]);
        let mut is_on_cycle = self.select(|_| false);
        for_each_component(within.len(), members(from), inside, |component| {
            let is_cycle = component.len() > 1 || inside(component[0]).any(|to| to == component[0]);
            component.iter().for_each(|&moment| is_on_cycle[moment] = is_cycle);
        });
        let stem =
            self.search(members(from), |moment| within[moment], |moment| is_on_cycle[moment]);
        let cycle = stem.as_ref().and_then(|stem| {
            let end = *stem.last()?;
            let back = self.search(inside(end), |moment| within[moment], |moment| moment == end)?;
            Some([vec![end], back].concat())
        });
        Ok([self.spell_out(stem)?.moments, self.spell_out(cycle)?.moments.split_off(1)])
    }
}
