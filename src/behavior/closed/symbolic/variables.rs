//! Which BDD variable stands for what.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::order::component_order;
use crate::behavior::bdd::{Bdd, Diagrams, MOST_VARIABLES};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{ComponentId, Frame, InputId, State, System};
use crate::behavior::weights;
use crate::reduction::Logic;

/// The meaning of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variable {
    /// A bit of a component's state. The variable after it is the same bit after a step.
    Now(ComponentId),
    Next(ComponentId),
    Input(InputId),
}

/// Components come in a good order, and each input right before its first reader.
#[derive(Debug)]
pub(super) struct Variables {
    pub list: Vec<Variable>,
    pub order: Vec<ComponentId>,
    of_component: IndexVec<ComponentId, Range<usize>>,
    of_input: IndexVec<InputId, usize>,
}

impl Variables {
    pub fn new(
        system: &System,
        affinities: &[[ComponentId; 2]],
        meter: &mut Meter,
    ) -> Result<Variables, Stop> {
        let bits: usize = system.components.iter().map(|component| component.table.width()).sum();
        if 2 * bits + system.input_count > MOST_VARIABLES {
            return Err(Stop::Exhausted);
        }
        meter.spend(weights::SYMBOLIC_START.of(system.size()))?;
        let order = component_order(system, affinities);
        let mut list = Vec::new();
        let mut of_component = index_vec![0..0; system.components.len()];
        let mut of_input = index_vec![usize::MAX; system.input_count];
        let mut place = |input: InputId, list: &mut Vec<Variable>| {
            if of_input[input] == usize::MAX {
                of_input[input] = list.len();
                list.push(Variable::Input(input));
            }
        };
        for &id in &order {
            let component = &system.components[id];
            component.inputs().for_each(|input| place(input, &mut list));
            of_component[id] = list.len()..list.len() + 2 * component.table.width();
            list.extend([Variable::Now(id), Variable::Next(id)].repeat(component.table.width()));
        }
        InputId::range(system.input_count).for_each(|input| place(input, &mut list));
        Ok(Variables { list, order, of_component, of_input })
    }

    pub fn diagrams<'a, 'b>(&self, meter: &'a mut Meter<'b>) -> Diagrams<'a, 'b> {
        Diagrams::new(self.list.len(), meter)
    }

    /// The number of variables of one state.
    pub fn state_bits(&self) -> usize {
        (self.list.len() - self.of_input.len()) / 2
    }

    pub fn is_input(&self, variable: usize) -> bool {
        matches!(self.list[variable], Variable::Input(_))
    }

    /// The variables of the state before a step, or with an `offset` of 1 after it.
    pub fn frame(&self, bdds: &mut Diagrams, offset: usize) -> Frame<Bdd> {
        let label = self.of_input.iter().map(|&variable| bdds.cube([(variable, true)])).collect();
        let bits =
            |id| self.bits(id).map(|variable| bdds.cube([(variable + offset, true)])).collect();
        Frame { states: self.of_component.indices().map(bits).collect(), label }
    }

    /// The states in which these components can start.
    pub fn initial(
        &self,
        bdds: &mut Diagrams,
        system: &System,
        keep: impl Fn(ComponentId) -> bool,
    ) -> Bdd {
        let now = self.frame(bdds, 0);
        let starts = |&id: &ComponentId| now.is_in(bdds, id, &system.components[id].table.initial);
        let each = self.order.iter().filter(|&&id| keep(id)).map(starts).collect();
        bdds.all(each)
    }

    /// The set of one state, before a step or with an `offset` of 1 after it.
    pub fn singleton(&self, bdds: &mut Diagrams, state: &State, offset: usize) -> Bdd {
        let literals = |id| {
            let digits = Frame::<Bdd>::digits(state[id], self.bits(id).len());
            self.bits(id).map(move |variable| variable + offset).zip(digits)
        };
        bdds.cube(state.indices().flat_map(literals))
    }

    /// The labels that agree with the sorted `label` on `inputs`.
    pub fn labels(&self, bdds: &mut Diagrams, label: &[InputId], inputs: &[InputId]) -> Bdd {
        bdds.cube(
            inputs.iter().map(|input| (self.of_input[*input], label.binary_search(input).is_ok())),
        )
    }

    /// The state in an assignment, before the step or with an `offset` of 1 after it.
    pub fn state(&self, values: &[bool], offset: usize) -> State {
        let number =
            |id| Frame::<Bdd>::number(self.bits(id).map(|variable| values[variable + offset]));
        self.of_component.indices().map(number).collect()
    }

    /// The label in an assignment.
    pub fn label(&self, values: &[bool]) -> Vec<InputId> {
        self.of_input.indices().filter(|&input| values[self.of_input[input]]).collect()
    }

    /// A set of states before a step, as the same set after it.
    pub fn to_next(&self, bdds: &mut Diagrams, set: Bdd) -> Bdd {
        bdds.rename(set, |v| v + usize::from(matches!(self.list[v], Variable::Now(_))))
    }

    /// The inverse of [`Variables::to_next`].
    pub fn to_now(&self, bdds: &mut Diagrams, set: Bdd) -> Bdd {
        bdds.rename(set, |v| v - usize::from(matches!(self.list[v], Variable::Next(_))))
    }

    fn bits(&self, id: ComponentId) -> impl ExactSizeIterator<Item = usize> + use<> {
        self.of_component[id].clone().step_by(2)
    }
}
