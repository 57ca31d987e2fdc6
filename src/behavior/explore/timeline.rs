//! What a machine can do at each moment of a run of a given length, whatever the other nodes do.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::prepare::{Kind, KindId, Move, Nodes};
use crate::behavior::verdict::Step;
use crate::behavior::weights;
use crate::reduction::{StateId, Symbol, sorted};

/// The half of a step in which a symbol appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Role {
    Input,
    Output,
}

impl Role {
    /// The kinds that can read the symbol, or emit it. Choice-free ones come first.
    pub fn kinds(self, symbol: Symbol, nodes: &Nodes) -> &[KindId] {
        if self == Role::Input { nodes.readers(symbol) } else { nodes.emitters(symbol) }
    }
}

/// A symbol in one step of a run. The start is step 0, and has no inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Event {
    pub time: usize,
    pub role: Role,
    pub symbol: Symbol,
}

impl Event {
    /// Whether this move of a `kind` reads the input, or enters a state that emits the output.
    pub fn is_in(self, kind: &Kind, step: Move) -> bool {
        match self.role {
            Role::Input => kind.contains(step.label, self.symbol),
            Role::Output => kind.emits_in(step.to, self.symbol),
        }
    }

    /// Whether a run shows it.
    pub fn is_shown_in(self, moments: &[Step]) -> bool {
        let Step { inputs, outputs } = &moments[self.time];
        if self.role == Role::Input { inputs } else { outputs }.binary_search(&self.symbol).is_ok()
    }

    /// The output by which a predecessor takes this input off the label.
    pub fn supply(self) -> Event {
        Event { time: self.time - 1, role: Role::Output, ..self }
    }
}

/// On how many of a machine's paths an event lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Occurs {
    Never,
    Sometimes,
    Always,
}

/// The paths of one length of a machine, as a graph with a layer for each step.
pub(crate) struct Timeline<'a> {
    pub kind: &'a Kind,
    /// With the states that they leave, by which a layer is sorted. Of the moves from one state,
    /// the one that leads through the fewest symbols comes first.
    pub moves: Vec<(StateId, Move)>,
    layers: Vec<Range<usize>>,
}

impl<'a> Timeline<'a> {
    fn new(kind: &'a Kind, length: usize, meter: &mut Meter) -> Result<Timeline<'a>, Stop> {
        let table = &kind.table;
        let mut reached = vec![vec![table.start]];
        for time in 0..length {
            let moves = reached[time].iter().flat_map(|&state| table.moves(state));
            meter.spend(weights::TIMELINE_LAYER.of(moves.clone().count()))?;
            reached.push(sorted(moves.map(|step| step.to)));
        }
        // The fewest symbols on a way to the end, from each state of a layer that has one.
        let mut onward: Vec<(StateId, usize)> = reached[length].iter().map(|&s| (s, 0)).collect();
        let (mut moves, mut layers) = (Vec::new(), vec![0..0; length]);
        for time in (0..length).rev() {
            let weigh = |from: StateId, step: Move| {
                let (_, rest) = onward[onward.binary_search_by_key(&step.to, |it| it.0).ok()?];
                Some((from, rest + table.set(step.label).len() + table.output(step.to).len(), step))
            };
            let leaving = |&from| table.moves(from).iter().filter_map(move |&s| weigh(from, s));
            let layer = sorted(reached[time].iter().flat_map(leaving));
            onward = layer.chunk_by(|a, b| a.0 == b.0).map(|it| (it[0].0, it[0].1)).collect();
            layers[time] = moves.len()..moves.len() + layer.len();
            moves.extend(layer.into_iter().map(|(from, _, step)| (from, step)));
        }
        Ok(Timeline { kind, moves, layers })
    }

    /// Whether the machine halts too soon on every path.
    pub fn is_empty(&self) -> bool {
        self.moves.is_empty()
    }

    /// The places in `moves` of one step.
    pub fn layer(&self, time: usize) -> Range<usize> {
        self.layers[time].clone()
    }

    /// The places of the moves in which the event lies.
    pub fn places(&self, event: Event) -> impl Iterator<Item = usize> {
        self.layer(event.time).filter(move |&place| event.is_in(self.kind, self.moves[place].1))
    }

    pub fn occurs(&self, event: Event, meter: &mut Meter) -> Result<Occurs, Stop> {
        let all = self.layer(event.time).len();
        meter.spend(weights::EVENT_LOOKUP.of(all))?;
        Ok(match self.places(event).count() {
            0 => Occurs::Never,
            some if some < all => Occurs::Sometimes,
            _ => Occurs::Always,
        })
    }

    /// The path with the fewest symbols, which hides the least.
    pub fn quiet_path(&self) -> Vec<Move> {
        let take = |state: &mut StateId, layer: &Range<usize>| {
            let &(_, step) = self.moves[layer.clone()].iter().find(|it| it.0 == *state)?;
            *state = step.to;
            Some(step)
        };
        self.layers.iter().scan(self.kind.table.start, take).collect()
    }
}

/// The timelines of one length, each made when it is first needed. Clones share them.
#[derive(Clone)]
pub(crate) struct Timelines<'a> {
    pub nodes: &'a Nodes,
    pub length: usize,
    of_kind: Rc<RefCell<FxHashMap<KindId, Rc<Timeline<'a>>>>>,
}

impl<'a> Timelines<'a> {
    /// For runs of `length` steps, the start included.
    pub fn new(nodes: &'a Nodes, length: usize) -> Timelines<'a> {
        Timelines { nodes, length, of_kind: Rc::default() }
    }

    pub fn of(&self, kind: KindId, meter: &mut Meter) -> Result<Rc<Timeline<'a>>, Stop> {
        Ok(Rc::clone(match self.of_kind.borrow_mut().entry(kind) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(Rc::new(Timeline::new(&self.nodes.kinds[kind], self.length, meter)?))
            }
        }))
    }

    pub fn occurs(&self, kind: KindId, event: Event, meter: &mut Meter) -> Result<Occurs, Stop> {
        self.of(kind, meter)?.occurs(event, meter)
    }

    /// The quiet path of each kind that was asked about and does not halt.
    pub(super) fn quiet_paths(&self) -> Vec<(KindId, Vec<Move>)> {
        let of_kind = self.of_kind.borrow();
        let lasting = of_kind.iter().filter(|(_, timeline)| !timeline.is_empty());
        lasting.map(|(&kind, timeline)| (kind, timeline.quiet_path())).collect()
    }
}
