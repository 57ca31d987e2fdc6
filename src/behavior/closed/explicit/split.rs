//! Divides the labels of a state into cubes within which all guards are settled.
//!
//! Only inputs that some guard still depends on are split on, the lowest first. So the cubes are the
//! leaves of an ordered decision tree, and come in its order, with an absent input before a present.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{ComponentId, InputId, Move, Signal, State, System};
use crate::behavior::weights;
use crate::reduction::Logic;

/// Some inputs in order, each with whether it is supplied.
pub(super) type Cube = [(InputId, bool)];
/// The moves that each component can make.
pub(super) type Enabled = IndexVec<ComponentId, SmallVec<[Move; 1]>>;

/// A truth value, or the lowest input that it still depends on.
#[derive(Clone, Copy)]
enum Value {
    Known(bool),
    Needs(InputId),
}

struct ThreeValued;

impl Logic for ThreeValued {
    type Bit = Value;

    fn constant(&mut self, value: bool) -> Value {
        Value::Known(value)
    }

    fn not(&mut self, value: &Value) -> Value {
        match *value {
            Value::Known(value) => Value::Known(!value),
            open => open,
        }
    }

    fn and(&mut self, left: &Value, right: &Value) -> Value {
        match (*left, *right) {
            (Value::Known(false), _) | (_, Value::Known(false)) => Value::Known(false),
            (Value::Known(true), other) | (other, Value::Known(true)) => other,
            (Value::Needs(left), Value::Needs(right)) => Value::Needs(left.min(right)),
        }
    }
}

/// The buffers of one split after another.
pub(super) struct Splitter<'a> {
    system: &'a System,
    label: IndexVec<InputId, Option<bool>>,
    enabled: Enabled,
    cube: Vec<(InputId, bool)>,
    /// For each input of `cube`, where in `unsettled` the components are that led to the split.
    levels: Vec<Range<usize>>,
    unsettled: Vec<ComponentId>,
}

impl<'a> Splitter<'a> {
    pub fn new(system: &'a System) -> Splitter<'a> {
        Splitter {
            system,
            label: index_vec![None; system.input_count],
            enabled: index_vec![SmallVec::new(); system.components.len()],
            cube: Vec::new(),
            levels: Vec::new(),
            unsettled: Vec::new(),
        }
    }

    /// Visits each cube, with the moves of `components`, or `None` if one of them has none.
    pub fn split(
        &mut self,
        state: &State,
        components: impl IntoIterator<Item = ComponentId>,
        meter: &mut Meter,
        mut visit: impl FnMut(&Cube, Option<&Enabled>, &mut Meter) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.cube.drain(..).for_each(|(input, _)| self.label[input] = None);
        self.levels.clear();
        self.unsettled.clear();
        self.unsettled.extend(components);
        let mut range = 0..self.unsettled.len();
        loop {
            let start = self.unsettled.len();
            match self.settle(state, range, meter)? {
                Value::Needs(input) => {
                    self.levels.push(start..self.unsettled.len());
                    self.cube.push((input, false));
                    self.label[input] = Some(false);
                }
                Value::Known(has_step) => {
                    visit(&self.cube, has_step.then_some(&self.enabled), meter)?;
                    while let Some((input, _)) = self.cube.pop_if(|(_, value)| *value) {
                        self.label[input] = None;
                        self.levels.pop();
                    }
                    let Some((input, value)) = self.cube.last_mut() else { return Ok(()) };
                    (*value, self.label[*input]) = (true, Some(true));
                }
            }
            range = self.levels[self.levels.len() - 1].clone();
            self.unsettled.truncate(range.end);
        }
    }

    /// Whether all components of the range can move. Appends those that depend on an open input.
    fn settle(
        &mut self,
        state: &State,
        range: Range<usize>,
        meter: &mut Meter,
    ) -> Result<Value, Stop> {
        let (mut all, mut spent) = (Value::Known(true), 0);
        for at in range {
            let id = self.unsettled[at];
            let (component, enabled) = (&self.system.components[id], &mut self.enabled[id]);
            let mut own = Value::Known(true);
            enabled.clear();
            let mut terms = 0;
            for step in component.table.moves(state[id]) {
                let guard = &component.table.guards[step.guard];
                terms += guard.terms().len();
                let value = guard.evaluate(&mut ThreeValued, |_, slot| {
                    terms += component.reads[slot].size();
                    value_of(&component.reads[slot], state, &self.label)
                });
                match value {
                    Value::Known(true) => enabled.push(*step),
                    Value::Known(false) => {}
                    open => own = ThreeValued.and(&own, &open),
                }
            }
            spent += weights::SETTLED.of(terms);
            if let Value::Needs(_) = own {
                self.unsettled.push(id);
                all = ThreeValued.and(&all, &own);
            } else if enabled.is_empty() {
                all = Value::Known(false);
                break;
            }
        }
        meter.spend(spent).map(|()| all)
    }
}

#[inline]
fn value_of(signal: &Signal, state: &State, label: &IndexVec<InputId, Option<bool>>) -> Value {
    let supplied = |&input: &InputId| label[input].map_or(Value::Needs(input), Value::Known);
    let emitted = Value::Known(signal.is_emitted(state));
    signal.inputs.iter().map(supplied).fold(emitted, |any, one| ThreeValued.or(&any, &one))
}
