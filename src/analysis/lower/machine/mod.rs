//! Lowers a machine.

mod alphabet;
mod checks;
mod interface;
mod labels;

use std::sync::Arc;

use index_vec::IndexVec;

use self::alphabet::DeclaredAlphabet;
pub(in crate::analysis) use self::interface::Interface;
pub(crate) use self::interface::Symbols;
pub(crate) use self::labels::lower_guard;
use self::labels::{Labels, OTHERWISE};
use super::chunks::{Body, Lowering, Replay};
use super::keep_if_equal;
use super::names::{Names, check_repeated_members};
use crate::analysis::diagnostics::{Findings, Problem};
use crate::analysis::model::{MachineModel, ParameterId, TemplateSymbol};
use crate::analysis::work::Work;
use crate::reduction::{Buckets, Machine, SetId, StateId, Transition};
use crate::syntax::ast::{self, MachineStatement};
use crate::syntax::{Item, Statement, Token};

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
    /// The positions of the transitions that say `otherwise`.
    otherwise: Vec<usize>,
    /// Unreachable states and dead ends. None if an error could make them wrong.
    state_findings: Option<Findings>,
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
            lowering.labels.prepare_replay(old);
            lowering.machine.transitions.reserve(old.machine.transitions.len() + 16);
        }
        let parameter_count = item.as_machine().and_then(|it| lowering.read_header(it.header()));
        lowering.lower(item, previous);
        lowering.machine.sets = std::mem::take(&mut lowering.labels.table).into_sets();
        let has_initial = !lowering.machine.initial.is_empty();
        let Machine { outputs, transitions, .. } = &lowering.machine;
        let outgoing = Buckets::positions(outputs.len(), transitions, |it| it.from);
        lowering.resolve_otherwise(&outgoing);
        let state_findings = lowering.check(name, &outgoing);

        let MachineLowering { labels: Labels { parameters, .. }, body, machine, otherwise, .. } =
            lowering;
        let symbols =
            keep_if_equal(previous.map(|old| &old.interface.symbols), Symbols::of(&machine));
        let interface = Interface {
            parameter_count,
            symbols,
            has_errors: body.has_errors(),
            has_guards: machine.has_guards(),
        };
        let machine = keep_if_equal(previous.map(|old| &old.machine), machine);
        let model = parameter_count.filter(|_| !body.has_errors()).map(|count| {
            MachineModel::new(&machine, count, previous.and_then(|old| old.model.as_ref()))
        });
        LoweredMachine {
            name,
            parameters,
            body,
            interface,
            model,
            machine,
            has_initial,
            otherwise,
            state_findings,
        }
    }
}

#[derive(Default)]
struct MachineLowering {
    body: Body<StateId>,
    inputs: DeclaredAlphabet,
    outputs: DeclaredAlphabet,
    labels: Labels,
    machine: Machine<TemplateSymbol>,
    otherwise: Vec<usize>,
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
                    let output = |this: &mut Self| this.labels.set(state.emits());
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
            let name = replay.moved_token(old.body.names.tokens[state]);
            let output = |this: &mut Self| this.labels.replay(old, old.machine.outputs[state]);
            self.add_state(name, initial.next_if_eq(&&state).is_some(), false, output);
        }
    }

    fn add_edges(&mut self, statement: Statement<'_>) {
        let Some(transition) = statement.cast::<ast::Transition>() else { return };
        let ends = [Some(transition.source()), transition.target()];
        if let [Some(from), Some(to)] =
            ends.map(|end| self.body.resolve(end?, Problem::UndeclaredState))
        {
            let label = self.labels.condition(transition.condition());
            self.otherwise.extend((label == OTHERWISE).then_some(self.machine.transitions.len()));
            self.machine.transitions.push(Transition { from, label, to });
            self.body.edge_ranges.push(statement.range());
        }
    }

    fn replay_edges(
        &mut self,
        &Replay { old, span, .. }: &Replay<'_, LoweredMachine>,
        new_ids: &IndexVec<StateId, Option<StateId>>,
    ) -> Option<()> {
        let first = old.otherwise.partition_point(|&index| index < span.edges.start);
        let (mut otherwise, count) =
            (old.otherwise[first..].iter().peekable(), self.otherwise.len());
        for (index, transition) in
            span.edges.clone().zip(&old.machine.transitions[span.edges.clone()])
        {
            let (Some(from), Some(to)) = (new_ids[transition.from], new_ids[transition.to]) else {
                self.machine.transitions.truncate(self.body.edge_ranges.len());
                self.otherwise.truncate(count);
                return None;
            };
            let label = if otherwise.next_if_eq(&&index).is_some() {
                self.otherwise.push(self.machine.transitions.len());
                OTHERWISE
            } else {
                self.labels.replay(old, transition.label)
            };
            self.machine.transitions.push(Transition { from, label, to });
        }
        Some(())
    }
}

impl MachineLowering {
    /// The number of parameters, unless the header has a mistake.
    fn read_header(&mut self, header: ast::MachineHeader<'_>) -> Option<usize> {
        for parameter in header.parameters().iter() {
            self.labels.parameters.declare(parameter, header.is_broken(), &mut self.body.findings);
        }
        (!header.is_broken() && !self.body.has_errors())
            .then(|| self.labels.parameters.tokens.len())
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
}
