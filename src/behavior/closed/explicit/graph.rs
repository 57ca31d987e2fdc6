//! The reachable states of a system, and the steps between them.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::split::{Cube, Splitter};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::Size;
use crate::behavior::closed::system::{ComponentId, InputId, State, System};
use crate::behavior::rows::Rows;
use crate::behavior::weights;
use crate::reduction::{Buckets, StateId, define_ids, sorted};

define_ids! {
    /// A reachable state of a whole system, numbered breadth first.
    pub(crate) struct Vertex;
    /// One of the distinct cubes of a graph.
    pub(crate) struct CubeId;
}

/// The steps into one state under all labels of a cube.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub cube: CubeId,
    /// [`Vertex::MAX`] if the cube has no step.
    pub to: Vertex,
}

/// The initial states come first.
#[derive(Debug)]
pub(crate) struct StateGraph {
    pub initial_count: usize,
    /// For each component: its word in a packed state, its lowest bit there, and its width.
    fields: IndexVec<ComponentId, (usize, usize, usize)>,
    states: Rows,
    cubes: IndexSet<Box<Cube>, FxBuildHasher>,
    /// Where the edges of each state start, and then their total.
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

impl StateGraph {
    /// The whole graph. It gives up at a state with more than `most_edges`.
    pub fn explore(
        system: &System,
        most_edges: usize,
        meter: &mut Meter,
    ) -> Result<StateGraph, Stop> {
        let mut exploration = Exploration::new(system, most_edges);
        exploration.resume(meter)?;
        Ok(exploration.graph)
    }

    /// How many states have been found.
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + Clone {
        Vertex::range(self.len())
    }

    pub fn state(&self, vertex: Vertex) -> State {
        self.fields.indices().map(|id| self.state_of(vertex, id)).collect()
    }

    #[inline]
    pub fn state_of(&self, vertex: Vertex, id: ComponentId) -> StateId {
        let (word, shift, width) = self.fields[id];
        StateId::new((self.states.get(vertex.raw())[word] >> shift & ((1 << width) - 1)) as usize)
    }

    /// In the order of the decision tree, whose leaves without a step are among them.
    pub(super) fn leaves(&self, vertex: Vertex) -> &[Edge] {
        &self.edges[self.starts[vertex.index()]..self.starts[vertex.index() + 1]]
    }

    pub(super) fn edges(&self, vertex: Vertex) -> impl DoubleEndedIterator<Item = Edge> + Clone {
        self.leaves(vertex).iter().copied().filter(|edge| edge.to != Vertex::MAX)
    }

    pub(super) fn cube(&self, id: CubeId) -> &Cube {
        &self.cubes[id.index()]
    }

    /// The inputs that some step depends on, with repeats.
    pub(super) fn inputs(&self) -> impl Iterator<Item = InputId> {
        self.cubes.iter().flatten().map(|(input, _)| *input)
    }

    /// Sorted, without repeats.
    pub(super) fn successors(&self, vertex: Vertex) -> Vec<Vertex> {
        sorted(self.edges(vertex).map(|edge| edge.to))
    }

    /// With repeats.
    pub(super) fn predecessors(&self) -> Buckets<Vertex, Vertex> {
        let reversed = |from| self.edges(from).map(move |edge| (edge.to, from));
        Buckets::new(self.len(), self.vertices().flat_map(reversed))
    }

    pub fn size(&self) -> Size {
        let transitions: usize = self.vertices().map(|from| self.successors(from).len()).sum();
        Size { states: self.len().into(), transitions: transitions.into() }
    }

    /// Numbers each way to pick one of its `options` for every component, the last one fastest.
    fn add_product<'a, T: 'a>(
        &mut self,
        options: impl Fn(ComponentId) -> &'a [T],
        target: impl Fn(&T) -> StateId,
        row: &mut Vec<u64>,
        meter: &mut Meter,
        mut found: impl FnMut(&mut Vec<Edge>, Vertex),
    ) -> Result<(), Stop> {
        let mut choices: Vec<(ComponentId, Vec<StateId>, usize)> = Vec::new();
        row.clear();
        row.resize(self.states.width(), 0);
        meter.spend(self.fields.len())?;
        for (id, &(word, shift, _)) in self.fields.iter_enumerated() {
            let first = match options(id) {
                [only] => target(only),
                several => {
                    choices.push((id, sorted(several.iter().map(&target)), 0));
                    choices[choices.len() - 1].1[0]
                }
            };
            row[word] |= u64::from(first.raw()) << shift;
        }
        let count = choices.iter().fold(1, |count: usize, it| count.saturating_mul(it.1.len()));
        meter.allow_states(count)?;
        meter.spend(count.saturating_mul(weights::LISTED_STEP.of(row.len())))?;
        for _ in 0..count {
            let (vertex, is_new) = self.states.intern(row);
            if is_new {
                meter.allow_states(self.len())?;
                meter.spend(weights::LISTED_STATE.of(row.len()))?;
                meter.count_state();
            }
            found(&mut self.edges, Vertex::from_raw(vertex));
            for (id, targets, picked) in choices.iter_mut().rev() {
                let (word, shift, _) = self.fields[*id];
                let old = targets[*picked];
                *picked = (*picked + 1) % targets.len();
                row[word] ^= u64::from(old.raw() ^ targets[*picked].raw()) << shift;
                if *picked > 0 {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// About what listing a state with one step takes.
pub(crate) fn work_per_state(system: &System) -> usize {
    let tables = system.components.iter().map(|component| &component.table);
    let guards: usize = tables.map(|it| weights::SETTLED.of(it.size / it.state_count)).sum();
    guards + weights::LISTED_STEP.of(1) + weights::LISTED_STATE.of(1)
}

/// A breadth-first search that can run out of work and go on later.
pub(crate) struct Exploration<'a> {
    pub graph: StateGraph,
    /// Set once a state has had more than the allowed number of edges.
    pub is_too_wide: bool,
    most_edges: usize,
    system: &'a System,
    splitter: Splitter<'a>,
}

impl<'a> Exploration<'a> {
    /// It gives up at a state with more than `most_edges`.
    pub fn new(system: &'a System, most_edges: usize) -> Exploration<'a> {
        let (mut word, mut used) = (0, 0);
        let field = |width: usize| {
            if used + width >= u64::BITS as usize {
                (word, used) = (word + 1, 0);
            }
            used += width;
            (word, used - width, width)
        };
        let fields = system.components.iter().map(|c| c.table.width()).map(field).collect();
        let graph = StateGraph {
            initial_count: 0,
            fields,
            states: Rows::new(word + 1),
            cubes: IndexSet::default(),
            starts: vec![0],
            edges: Vec::new(),
        };
        Exploration {
            graph,
            is_too_wide: false,
            most_edges,
            system,
            splitter: Splitter::new(system),
        }
    }

    /// Succeeds once the graph is whole.
    pub fn resume(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Exploration { graph, system, splitter, most_edges, is_too_wide } = self;
        let row = &mut Vec::new();
        if graph.initial_count == 0 {
            let initial = |id: ComponentId| &system.components[id].table.initial[..];
            graph.add_product(initial, |&state| state, row, meter, |_, _| ())?;
            graph.initial_count = graph.len();
        }
        while graph.starts.len() <= graph.len() {
            let (vertex, start) = (graph.starts.len() - 1, graph.starts[graph.starts.len() - 1]);
            graph.edges.truncate(start);
            let state = graph.state(Vertex::new(vertex));
            splitter.split(&state, state.indices(), meter, |cube, enabled, meter| {
                *is_too_wide = graph.edges.len() - start > *most_edges;
                meter.spend(if *is_too_wide {
                    usize::MAX
                } else {
                    weights::CUBE.of(cube.len())
                })?;
                let known = graph.cubes.get_index_of(cube);
                let cube =
                    CubeId::new(known.unwrap_or_else(|| graph.cubes.insert_full(cube.into()).0));
                let Some(enabled) = enabled else {
                    graph.edges.push(Edge { cube, to: Vertex::MAX });
                    return meter.spend(weights::LISTED_STEP.of(0));
                };
                let add = |edges: &mut Vec<Edge>, to| edges.push(Edge { cube, to });
                graph.add_product(|id| &enabled[id][..], |step| step.to, row, meter, add)
            })?;
            graph.starts.push(graph.edges.len());
        }
        Ok(())
    }
}
