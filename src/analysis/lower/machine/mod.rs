//! Lowers a machine.

mod alphabet;
mod checks;
mod interface;

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use self::alphabet::DeclaredAlphabet;
pub(in crate::analysis) use self::interface::Interface;
pub(crate) use self::interface::Symbols;
use super::chunks::{Body, Lowering, Replay};
use super::keep_if_equal;
use super::names::{Names, check_repeated_members};
use crate::analysis::diagnostics::Problem;
use crate::analysis::model::{MachineModel, ParameterId, TemplateSymbol};
use crate::analysis::work::Work;
use crate::reduction::{Machine, SetId, SetTable, StateId, Transition};
use crate::syntax::ast::{self, MachineStatement};
use crate::syntax::{Item, Statement, Token};
use crate::text::Name;

#[derive(Debug)]
pub(in crate::analysis) struct LoweredMachine {
    pub name: Token,
    pub parameters: Names<ParameterId>,
    /// Its states and transitions.
    pub body: Body<StateId>,
    pub interface: Interface,
    /// None if the machine has an error.
    pub model: Option<Arc<MachineModel>>,
    /// What could be read, in spite of errors.
    machine: Arc<Machine<TemplateSymbol>>,
    /// Whether a state is marked `initial`.
    has_initial: bool,
}

impl AsRef<Body<StateId>> for LoweredMachine {
    fn as_ref(&self) -> &Body<StateId> {
        &self.body
    }
}

impl LoweredMachine {
    /// `name` is from the header of `item`, which is at its origin.
    pub fn new(item: Item<'_>, name: Token, previous: Option<&LoweredMachine>) -> LoweredMachine {
        Work::LowerMachine.record();
        let mut lowering = MachineLowering::default();
        if let Some(old) = previous {
            lowering.old_parameters = old.parameters.names();
            lowering.new_set_ids = index_vec![None; old.machine.sets.len()];
            lowering.machine.transitions.reserve(old.machine.transitions.len() + 16);
        }
        let parameter_count = item.as_machine().and_then(|it| lowering.read_header(it.header()));
        lowering.lower(item, previous);
        lowering.machine.sets = std::mem::take(&mut lowering.sets).into_sets();
        let has_initial = !lowering.machine.initial.is_empty();
        lowering.check(name);

        let MachineLowering { parameters, body, machine, .. } = lowering;
        let symbols =
            keep_if_equal(previous.map(|old| &old.interface.symbols), Symbols::of(&machine));
        let interface = Interface { parameter_count, symbols, has_errors: body.has_errors() };
        let machine = keep_if_equal(previous.map(|old| &old.machine), machine);
        let model = parameter_count.filter(|_| !body.has_errors()).map(|count| {
            MachineModel::new(&machine, count, previous.and_then(|old| old.model.as_ref()))
        });
        LoweredMachine { name, parameters, body, interface, model, machine, has_initial }
    }
}

#[derive(Default)]
struct MachineLowering {
    parameters: Names<ParameterId>,
    body: Body<StateId>,
    inputs: DeclaredAlphabet,
    outputs: DeclaredAlphabet,
    /// Numbered by first use, which does not depend on where chunks begin.
    sets: SetTable<TemplateSymbol>,
    machine: Machine<TemplateSymbol>,
    old_parameters: Vec<Name>,
    /// What the previous lowering's sets are called in this one.
    new_set_ids: IndexVec<SetId, Option<SetId>>,
}

impl Lowering for MachineLowering {
    type Id = StateId;
    type Lowered = LoweredMachine;

    fn body(&mut self) -> &mut Body<StateId> {
        &mut self.body
    }

    fn declare(&mut self, statement: Statement<'_>) -> bool {
        let (list, is_replayable) = match statement.in_machine() {
            Some(MachineStatement::Inputs(inputs)) => (self.inputs.add(inputs), false),
            Some(MachineStatement::Outputs(outputs)) => (self.outputs.add(outputs), false),
            Some(MachineStatement::State(state)) => {
                if let Some(name) = state.name() {
                    let is_initial = state.initial_keyword().is_some();
                    let output = |this: &mut Self| this.intern(state.emits());
                    self.add_state(name, is_initial, statement.is_broken(), output);
                }
                (state.emits(), true)
            }
            Some(MachineStatement::Transition(transition)) => (transition.on(), true),
            None => return true,
        };
        if !statement.is_broken() {
            check_repeated_members(list, &mut self.body.findings);
        }
        is_replayable
    }

    fn replay_declarations(&mut self, replay: &Replay<'_, LoweredMachine>) {
        let Replay { old, span, .. } = *replay;
        let initial = if old.has_initial { &old.machine.initial[..] } else { &[] };
        let first = initial.partition_point(|state| state.index() < span.names.start);
        let mut initial = initial[first..].iter().peekable();
        for state in span.names.clone().map(StateId::new) {
            let token = old.body.names.tokens[state];
            let name = Token { range: replay.moved(token.range), ..token };
            let output = |this: &mut Self| this.replay_set(old, old.machine.outputs[state]);
            self.add_state(name, initial.next_if_eq(&&state).is_some(), false, output);
        }
    }

    fn add_edges(&mut self, statement: Statement<'_>) {
        let Some(transition) = statement.cast::<ast::Transition>() else { return };
        let ends = [Some(transition.source()), transition.target()];
        if let [Some(from), Some(to)] =
            ends.map(|end| self.body.resolve(end?, Problem::UndeclaredState))
        {
            let label = self.intern(transition.on());
            self.machine.transitions.push(Transition { from, label, to });
            self.body.edge_ranges.push(statement.range());
        }
    }

    fn replay_edges(
        &mut self,
        &Replay { old, span, .. }: &Replay<'_, LoweredMachine>,
        new_ids: &IndexVec<StateId, Option<StateId>>,
    ) -> Option<()> {
        for transition in &old.machine.transitions[span.edges.clone()] {
            let (Some(from), Some(to)) = (new_ids[transition.from], new_ids[transition.to]) else {
                self.machine.transitions.truncate(self.body.edge_ranges.len());
                return None;
            };
            let label = self.replay_set(old, transition.label);
            self.machine.transitions.push(Transition { from, label, to });
        }
        Some(())
    }
}

impl MachineLowering {
    /// The number of parameters, unless the header has a mistake.
    fn read_header(&mut self, header: ast::MachineHeader<'_>) -> Option<usize> {
        for parameter in header.parameters().iter() {
            self.parameters.declare(parameter, header.is_broken(), &mut self.body.findings);
        }
        (!header.is_broken() && !self.body.has_errors()).then(|| self.parameters.tokens.len())
    }

    #[inline]
    fn add_state(
        &mut self,
        name: Token,
        is_initial: bool,
        is_broken: bool,
        output: impl FnOnce(&mut Self) -> SetId,
    ) {
        if let Some(id) = self.body.names.declare(name, is_broken, &mut self.body.findings) {
            let output = output(self);
            self.machine.outputs.push(output);
            self.machine.initial.extend(is_initial.then_some(id));
        }
    }

    fn intern(&mut self, set: ast::List<'_>) -> SetId {
        self.sets.intern(set.names().map(|name| symbol(&self.parameters, name)))
    }

    #[inline]
    fn replay_set(&mut self, old: &LoweredMachine, set: SetId) -> SetId {
        *self.new_set_ids[set].get_or_insert_with(|| {
            let names = old.machine.set(set).iter().map(|it| it.name(&self.old_parameters));
            self.sets.intern(names.map(|name| symbol(&self.parameters, name)))
        })
    }
}

fn symbol(parameters: &Names<ParameterId>, name: Name) -> TemplateSymbol {
    parameters.id(name).map_or(TemplateSymbol::of_name(name), TemplateSymbol::of_parameter)
}
