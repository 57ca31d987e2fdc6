//! Two arenas that are to be compared, as one system.

use index_vec::IndexVec;

use super::compile::{Compiled, Port, Wiring};
use super::network::{ComponentId, InputId, Signal, State, System};
use super::questions::GuardQuestions;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::verdict::{Evidence, Side, Step, Witness};
use crate::reduction::{sorted, sorted_small};

/// What is asked of two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Bisimilar,
    /// Every run of the first is a run of the second.
    Refines,
}

impl Relation {
    /// The sides that must do nothing that the other cannot.
    pub fn challengers(self) -> &'static [Side] {
        if self == Relation::Bisimilar { &Side::BOTH } else { &Side::BOTH[..1] }
    }
}

/// What is seen of a moment: the label, and the value of each output.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Observation {
    pub label: Vec<InputId>,
    pub outputs: Vec<bool>,
}

/// An engine's answer about a [`Relation`].
#[derive(Debug)]
pub(crate) enum Finding {
    Related,
    /// Only `side` has this run, which begins with the start.
    Run {
        side: Side,
        run: Vec<Observation>,
        is_shortest: bool,
    },
    Formula(Witness),
}

impl Finding {
    /// False if more work might find a run, or a shorter one.
    pub fn is_best(&self) -> bool {
        match self {
            Finding::Related => true,
            Finding::Run { is_shortest, .. } => *is_shortest,
            Finding::Formula(witness) => {
                matches!(&witness.evidence, Evidence::Formula(it) if it.runs_agree)
            }
        }
    }
}

/// Components in lockstep are shared between the sides, and those that nothing sees are left out.
#[derive(Debug)]
pub(crate) struct Pair {
    pub system: System,
    /// Sorted.
    pub components: [Vec<ComponentId>; 2],
    /// The value of each output on each side.
    pub outputs: [Vec<Signal>; 2],
    /// Components of the two sides that probably do the same job.
    pub counterparts: Vec<[ComponentId; 2]>,
    pub input_ports: IndexVec<InputId, Port>,
    pub output_ports: Vec<Port>,
}

impl Pair {
    /// `counterparts` are places in the two lists of nodes.
    pub fn new(
        sides: [Wiring; 2],
        counterparts: impl Iterator<Item = [usize; 2]>,
        meter: &mut Meter,
    ) -> Result<Pair, Stop> {
        let compiled =
            GuardQuestions::on(meter, |questions, meter| Compiled::new(&sides, questions, meter))?;
        let is_seen =
            |side: usize, port: &Port| port.node.is_some() || sides[side].closed.shows(port.symbol);
        let seen =
            |side: usize| compiled.outputs[side].keys().filter(move |port| is_seen(side, port));
        let output_ports = sorted(seen(0).chain(seen(1)).copied());
        let outputs = [0, 1].map(|side| {
            let signal = |port| compiled.outputs[side].get(port).filter(|_| is_seen(side, port));
            output_ports
                .iter()
                .map(|port| signal(port).cloned().unwrap_or_default())
                .collect::<Vec<_>>()
        });
        let cones = [0, 1].map(|side| {
            compiled.system.cone(&outputs[side], compiled.components[side].iter().copied())
        });
        let both = sorted(cones.concat());
        let new_id = System::within(&both);
        let counterparts = counterparts
            .map(|places| [0, 1].map(|side| compiled.components[side][places[side]]))
            .chain(outputs[0].iter().zip(&outputs[1]).flat_map(|(first, second)| {
                first
                    .emitters
                    .iter()
                    .zip(&second.emitters)
                    .map(|(first, second)| [first.0, second.0])
            }))
            .filter(|pair| pair.iter().all(|id| both.binary_search(id).is_ok()))
            .map(|pair| pair.map(&new_id));
        Ok(Pair {
            system: compiled.system.restrict(&both),
            counterparts: counterparts.collect(),
            components: cones.map(|cone| cone.into_iter().map(&new_id).collect()),
            outputs: outputs.map(|signals| signals.iter().map(|s| s.map(&new_id)).collect()),
            input_ports: compiled.inputs,
            output_ports,
        })
    }

    /// Whether sharing components has left nothing to compare.
    pub fn is_identical(&self) -> bool {
        self.components[0] == self.components[1] && self.outputs[0] == self.outputs[1]
    }

    /// One side by itself, with its outputs.
    pub fn side(&self, side: Side) -> (System, Vec<Signal>) {
        let cone = &self.components[side as usize];
        let outputs = self.outputs[side as usize].iter().map(|s| s.map(System::within(cone)));
        (self.system.restrict(cone), outputs.collect())
    }

    /// What is seen of one side in a state of both.
    pub fn observe(&self, side: Side, state: &State, label: Vec<InputId>) -> Observation {
        let outputs = self.outputs[side as usize].iter().map(|s| s.is_emitted(state)).collect();
        Observation { label, outputs }
    }

    /// The observation in symbols.
    pub fn step(&self, seen: &Observation) -> Step {
        let emitted = self.output_ports.iter().zip(&seen.outputs).filter(|(_, value)| **value);
        Step {
            inputs: sorted_small(seen.label.iter().map(|&id| self.input_ports[id].symbol)),
            outputs: sorted_small(emitted.map(|(port, _)| port.symbol)),
        }
    }
}
