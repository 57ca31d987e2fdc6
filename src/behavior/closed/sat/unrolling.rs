//! A run of a system as a circuit, one frame for each moment.

use index_vec::{IndexVec, index_vec};

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{ComponentId, Frame, InputId, Moment, System};
use crate::behavior::weights;
use crate::reduction::{Circuit, Logic, StateId, Wire};

/// Where an unrolling begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    Initial,
    /// In any state, under any label, as an induction needs it.
    Anywhere,
}

pub(super) struct Unrolling<'a> {
    pub circuit: Circuit,
    /// Each has the label of the step that led to it.
    pub frames: Vec<Frame<Wire>>,
    /// Whether each component could make the last step. If not, its new state means nothing.
    pub moved: IndexVec<ComponentId, Wire>,
    system: &'a System,
    size: usize,
}

impl<'a> Unrolling<'a> {
    /// With the first frame.
    pub fn new(system: &'a System, start: Start, meter: &mut Meter) -> Result<Unrolling<'a>, Stop> {
        let size = system.size();
        meter.spend(weights::SYMBOLIC_START.of(size))?;
        let mut circuit = Circuit::default();
        let input = |_| if start == Start::Initial { Wire::FALSE } else { circuit.variable() };
        let mut frame =
            Frame { label: (0..system.input_count).map(input).collect(), states: index_vec![] };
        for component in &system.components {
            let table = &component.table;
            let all: Vec<StateId> = StateId::range(table.state_count).collect();
            let allowed = if start == Start::Initial { &table.initial } else { &all };
            let id = frame.states.push(match allowed[..] {
                [only] => Frame::<Wire>::digits(only, table.width())
                    .map(|d| circuit.constant(d))
                    .collect(),
                _ => (0..table.width()).map(|_| circuit.variable()).collect(),
            });
            if allowed.len() < 1 << table.width() {
                let is_allowed = frame.is_in(&mut circuit, id, allowed);
                circuit.require(is_allowed);
            }
        }
        let moved = index_vec![Wire::TRUE; system.components.len()];
        Ok(Unrolling { circuit, frames: vec![frame], moved, system, size })
    }

    /// Adds a step with this sorted label, or with any.
    pub fn extend(&mut self, label: Option<&[InputId]>, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(weights::UNROLLED_STEP.of(self.size))?;
        let circuit = &mut self.circuit;
        let input = |input| match label {
            Some(label) => circuit.constant(label.binary_search(&input).is_ok()),
            None => circuit.variable(),
        };
        let label: IndexVec<_, _> = InputId::range(self.system.input_count).map(input).collect();
        let states = self.frames[self.frames.len() - 1].states.clone();
        let (now, mut next) =
            (Frame { states, label: label.clone() }, Frame { states: index_vec![], label });
        for (id, component) in self.system.components.iter_enumerated() {
            let (table, moves) = (&component.table, now.moves(circuit, id, component));
            let enabled = moves.iter().map(|(_, is_enabled)| *is_enabled);
            self.moved[id] =
                if table.can_block() { circuit.any(enabled.collect()) } else { Wire::TRUE };
            if table.first_choice().is_none() {
                let bit = |digit: usize| {
                    let setting =
                        moves.iter().filter(|(step, _)| step.to.index() >> digit & 1 == 1);
                    circuit.any(setting.map(|(_, is_enabled)| *is_enabled).collect())
                };
                next.states.push((0..table.width()).rev().map(bit).collect());
            } else {
                next.states.push((0..table.width()).map(|_| circuit.variable()).collect());
                let is_entered = next.is_entered(circuit, id, &moves);
                circuit.require_any(&[!self.moved[id], is_entered]);
            }
        }
        self.frames.push(next);
        Ok(())
    }

    /// The circuit, and its last frame.
    pub fn last(&mut self) -> (&mut Circuit, &Frame<Wire>) {
        (&mut self.circuit, &self.frames[self.frames.len() - 1])
    }

    /// Whether all these components made the last step.
    pub fn has_moved(&mut self, components: impl IntoIterator<Item = ComponentId>) -> Wire {
        self.circuit.all(components.into_iter().map(|id| self.moved[id]).collect())
    }

    /// Whether the last step is one of the whole system.
    pub fn is_step(&mut self) -> Wire {
        self.circuit.all(self.moved.raw.clone())
    }

    /// All bits of the state in a frame.
    pub fn bits(&self, frame: usize) -> Vec<Wire> {
        self.frames[frame].states.raw.concat()
    }

    pub fn solve(&mut self, assumptions: &[Wire], meter: &mut Meter) -> Result<bool, Stop> {
        self.circuit
            .solve(assumptions, |assignments| meter.spend(weights::SAT_ASSIGNMENTS.of(assignments)))
    }

    /// The moments of some frames in the solution that was just found.
    pub fn moments(&self, frames: &[Frame<Wire>], meter: &mut Meter) -> Result<Vec<Moment>, Stop> {
        let wires =
            |frame: &Frame<Wire>| [frame.states.raw.concat(), frame.label.raw.clone()].concat();
        let wires: Vec<Wire> = frames.iter().flat_map(wires).collect();
        meter.spend(weights::RUN_MOMENT.of(wires.len()))?;
        let mut values = self.circuit.values(&wires).into_iter();
        let moment = |frame: &Frame<Wire>| {
            let number = |bits: &Vec<Wire>| Frame::<Wire>::number(values.by_ref().take(bits.len()));
            let state = frame.states.iter().map(number).collect();
            Moment {
                state,
                label: frame.label.indices().filter(|_| values.next() == Some(true)).collect(),
            }
        };
        Ok(frames.iter().map(moment).collect())
    }
}
