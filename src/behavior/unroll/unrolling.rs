//! The paths of nodes as wires of a circuit, and the events that they cause.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{Assignment, Event, Occurs, Role, Timeline, Timelines};
use crate::behavior::prepare::{Move, View};
use crate::behavior::weights;
use crate::reduction::{Circuit, Logic, NodeId, Symbol, Wire, sorted};

/// For each move of a timeline, whether a node takes it.
pub(super) type Taken = Rc<[Wire]>;

/// Nodes that do not move on their own wires.
pub(super) type Overrides = FxHashMap<NodeId, Taken>;

/// Each setting of the circuit's variables gives each node a path, and the solver keeps as many
/// nodes as it can on their preferred ones.
pub(super) struct Unrolling<'a, 'b> {
    pub circuit: Circuit,
    timelines: Timelines<'a>,
    preferred: &'b Assignment,
    /// The other nodes always take their preferred paths.
    is_free: &'b dyn Fn(NodeId) -> bool,
    taken: FxHashMap<NodeId, Taken>,
}

/// All the events that `symbols` can make in a run of this length.
pub(super) fn events(symbols: &[Symbol], length: usize) -> impl Iterator<Item = Event> {
    let halves = (0..length).flat_map(|time| [(time, Role::Input), (time, Role::Output)]).skip(1);
    halves.flat_map(move |(time, role)| {
        symbols.iter().map(move |&symbol| Event { time, role, symbol })
    })
}

impl<'a, 'b> Unrolling<'a, 'b> {
    pub fn new(
        timelines: Timelines<'a>,
        preferred: &'b Assignment,
        is_free: &'b dyn Fn(NodeId) -> bool,
    ) -> Self {
        let (circuit, taken) = (Circuit::preferring_false(), FxHashMap::default());
        Unrolling { circuit, timelines, preferred, is_free, taken }
    }

    /// Whether all that is required can be true.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        self.circuit.solve(&[], |work| meter.spend(weights::SAT_ASSIGNMENTS.of(work)))
    }

    /// The nodes that the last solution takes off their preferred paths, with their new ones.
    pub fn deviations(&self, meter: &mut Meter) -> Result<Assignment, Stop> {
        let mut deviations = Assignment::default();
        for node in sorted(self.taken.keys().copied().filter(|&node| (self.is_free)(node))) {
            let timeline = self.timeline(node, meter)?;
            meter.spend(weights::UNROLLED_PATH.of(timeline.moves.len()))?;
            let is_taken = self.circuit.values(&self.taken[&node]);
            let step = |time| timeline.layer(time).find(|&place| is_taken[place]);
            let places = (0..self.timelines.length).map_while(step);
            let path: Vec<Move> = places.map(|place| timeline.moves[place].1).collect();
            if path != self.preferred_path(node, &timeline) {
                deviations.insert(node, path);
            }
        }
        Ok(deviations)
    }

    /// The node's own wires.
    pub fn taken(&mut self, node: NodeId, meter: &mut Meter) -> Result<Taken, Stop> {
        if let Some(taken) = self.taken.get(&node) {
            return Ok(Rc::clone(taken));
        }
        let timeline = self.timeline(node, meter)?;
        let path = self.preferred_path(node, &timeline);
        let taken = self.wires(&timeline, &path, (self.is_free)(node), meter)?;
        self.taken.insert(node, Rc::clone(&taken));
        Ok(taken)
    }

    /// Constants, for the node taking this path.
    pub fn fixed(&mut self, node: NodeId, path: &[Move], meter: &mut Meter) -> Result<Taken, Stop> {
        let timeline = self.timeline(node, meter)?;
        self.wires(&timeline, path, false, meter)
    }

    /// Whether the arena shows the event.
    pub fn shows(&mut self, view: &View, event: Event, meter: &mut Meter) -> Result<Wire, Stop> {
        let causes = self.causes(view, event, &Overrides::default(), meter)?;
        Ok(self.circuit.any(causes))
    }

    /// Sorted wires, of which one is true just if the arena shows the event.
    pub fn causes(
        &mut self,
        view: &View,
        event: Event,
        overrides: &Overrides,
        meter: &mut Meter,
    ) -> Result<Vec<Wire>, Stop> {
        let mut causes = Vec::new();
        for &kind in event.role.kinds(event.symbol, view.nodes) {
            if self.timelines.occurs(kind, event, meter)? == Occurs::Never {
                continue;
            }
            for &node in view.nodes.of_kind(kind).iter().filter(|&&node| view.has(node)) {
                let mut cause = self.has(node, event, overrides, meter)?;
                if event.role == Role::Input && cause != Wire::FALSE {
                    for source in view.predecessors(node, meter)? {
                        let supplies = self.has(source, event.supply(), overrides, meter)?;
                        cause = self.circuit.and(&cause, &!supplies);
                    }
                }
                match cause {
                    Wire::TRUE => return Ok(vec![cause]),
                    Wire::FALSE => {}
                    _ => causes.push(cause),
                }
            }
        }
        Ok(sorted(causes))
    }

    /// Whether the event lies on the node's path.
    fn has(
        &mut self,
        node: NodeId,
        event: Event,
        overrides: &Overrides,
        meter: &mut Meter,
    ) -> Result<Wire, Stop> {
        let timeline = self.timeline(node, meter)?;
        let taken = match (timeline.occurs(event, meter)?, overrides.get(&node)) {
            (Occurs::Never, _) => return Ok(Wire::FALSE),
            (Occurs::Always, _) => return Ok(Wire::TRUE),
            (Occurs::Sometimes, Some(taken)) => Rc::clone(taken),
            (Occurs::Sometimes, None) => self.taken(node, meter)?,
        };
        Ok(self.circuit.any(timeline.places(event).map(|place| taken[place]).collect()))
    }

    fn timeline(&self, node: NodeId, meter: &mut Meter) -> Result<Rc<Timeline<'a>>, Stop> {
        self.timelines.of(self.timelines.nodes.kind_id(node), meter)
    }

    fn preferred_path(&self, node: NodeId, timeline: &Timeline) -> Vec<Move> {
        self.preferred.get(&node).cloned().unwrap_or_else(|| timeline.quiet_path())
    }

    /// In each state a variable turns down each move but the last, and that of `path` is the first.
    fn wires(
        &mut self,
        timeline: &Timeline,
        path: &[Move],
        is_free: bool,
        meter: &mut Meter,
    ) -> Result<Taken, Stop> {
        meter.spend(weights::UNROLLED_PATH.of(timeline.moves.len()))?;
        let mut taken = vec![Wire::FALSE; timeline.moves.len()];
        let mut entries = vec![(timeline.kind.table.start, Wire::TRUE)];
        for (time, &preferred) in path.iter().enumerate() {
            let mut places: Vec<usize> = timeline.layer(time).collect();
            let from = |place: &usize| timeline.moves[*place].0;
            places.sort_by_key(|place| (from(place), timeline.moves[*place].1 != preferred));
            let is_only_state = places.first().map(from) == places.last().map(from);
            for leaving in places.chunk_by(|a, b| from(a) == from(b)) {
                let state = from(&leaving[0]);
                let entering = entries[entries.partition_point(|it| it.0 < state)..].iter();
                let entering = entering.take_while(|it| it.0 == state).map(|it| it.1);
                let mut undecided =
                    if is_only_state { Wire::TRUE } else { self.circuit.any(entering.collect()) };
                for (rank, &place) in leaving.iter().enumerate() {
                    let has_choice = is_free && rank + 1 < leaving.len();
                    let declines = if has_choice { self.circuit.variable() } else { Wire::FALSE };
                    taken[place] = self.circuit.and(&undecided, &!declines);
                    undecided = self.circuit.and(&undecided, &declines);
                }
            }
            entries = sorted(places.iter().map(|&p| (timeline.moves[p].1.to, taken[p])));
        }
        Ok(taken.into())
    }
}
