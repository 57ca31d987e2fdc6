//! Lowers a machine.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::alphabet::DeclaredAlphabet;
use super::digest::{Digest, Digests, digest};
use super::interface::{Interface, Symbols};
use super::keep_if_equal;
use super::names::Names;
use super::template::{ParameterId, TemplateSymbol};
use crate::analysis::diagnostics::{Alphabet, Findings, Problem};
use crate::analysis::model::MachineModel;
use crate::analysis::work::Work;
use crate::reduction::{Buckets, Machine, SetId, SetTable, StateId, Transition};
use crate::syntax::ast::{self, MachineStatement, StatementView};
use crate::syntax::{Item, Statement, TextRange, TextSize, Token};
use crate::text::NameKey;

#[derive(Debug)]
pub(in crate::analysis) struct LoweredMachine {
    pub name: Token,
    pub parameters: Names<ParameterId>,
    pub states: Names<StateId>,
    pub findings: Findings,
    pub interface: Interface,
    /// None if the machine has an error.
    pub model: Option<Arc<MachineModel>>,
    /// Empty for a machine of one run, which any edit replaces.
    digests: Digests,
}

impl LoweredMachine {
    /// `name` is from the header of `item`, which is at its origin.
    pub fn new(item: Item<'_>, name: Token, previous: Option<&LoweredMachine>) -> LoweredMachine {
        Work::LowerMachine.record();
        let digests = digest(item, previous.map_or(&[], |old| &old.digests));
        let Lowering { parameters, states, findings, machine, is_broken, .. } =
            Lowering::run(&digests, name, item.is_unclosed());

        let has_errors = is_broken || findings.has_errors();
        let count = parameters.tokens.len();
        let is_header_whole = item
            .as_machine()
            .map(ast::Machine::header)
            .is_some_and(|header| !header.is_broken() && header.parameters().len() == count);
        let parameter_count = is_header_whole.then_some(count);
        let symbols =
            keep_if_equal(previous.map(|old| &old.interface.symbols), Symbols::of(&machine));
        let interface = Interface { parameter_count, symbols, has_errors };
        let old_model = previous.and_then(|old| old.model.as_ref());
        let model =
            (!has_errors).then(|| keep_if_equal(old_model, MachineModel::new(machine, count)));
        let digests = if digests.len() > 1 { digests } else { Vec::new() };
        LoweredMachine { name, parameters, states, findings, interface, model, digests }
    }
}

#[derive(Default)]
struct Lowering {
    parameters: Names<ParameterId>,
    states: Names<StateId>,
    inputs: DeclaredAlphabet,
    outputs: DeclaredAlphabet,
    sets: SetTable<TemplateSymbol>,
    machine: Machine<TemplateSymbol>,
    /// Of the machine's transitions.
    transition_ranges: Vec<TextRange>,
    findings: Findings,
    is_broken: bool,
}

impl Lowering {
    fn run(digests: &Digests, name: Token, is_unclosed: bool) -> Lowering {
        let total =
            |count: fn(&Digest) -> usize| digests.iter().map(|(_, digest)| count(digest)).sum();
        let (states, transitions) = (total(|d| d.states.len()), total(|d| d.transitions.len()));
        let mut lowering = Lowering {
            states: Names::with_capacity(states),
            machine: Machine {
                outputs: IndexVec::with_capacity(states),
                transitions: Vec::with_capacity(transitions),
                ..Machine::default()
            },
            transition_ranges: Vec::with_capacity(transitions),
            is_broken: is_unclosed,
            ..Lowering::default()
        };

        // Declarations come first, since a name may be used before it is declared.
        for (start, digest) in digests {
            if digest.has_more {
                digest
                    .run
                    .statements(*start)
                    .for_each(|statement| lowering.declare_others(statement));
            }
            lowering.declare_states(digest, *start);
        }
        let has_all_states = !lowering.is_broken && !lowering.findings.has_errors();
        digests.iter().for_each(|(start, digest)| lowering.add_transitions(digest, *start));
        lowering.machine.sets = std::mem::take(&mut lowering.sets).into_sets();

        let outgoing =
            Buckets::positions(lowering.states.tokens.len(), &lowering.machine.transitions, |t| {
                t.from
            });
        lowering.check_repeated_transitions(&outgoing);
        if has_all_states && lowering.machine.transitions.len() == transitions {
            lowering.check_shape(name, &outgoing);
        }
        lowering
    }

    fn declare_others(&mut self, statement: Statement<'_>) {
        if statement.is_broken() {
            self.is_broken = true;
            self.states.note_strays(statement);
        }
        match statement.view() {
            StatementView::MachineHeader(header) => {
                for parameter in header.parameters().iter() {
                    self.parameters.declare(parameter, statement.is_broken(), &mut self.findings);
                }
            }
            StatementView::Machine(MachineStatement::Inputs(inputs)) => self.inputs.add(inputs),
            StatementView::Machine(MachineStatement::Outputs(outputs)) => self.outputs.add(outputs),
            StatementView::Machine(
                MachineStatement::State(_) | MachineStatement::Transition(_),
            )
            | StatementView::Import(_)
            | StatementView::ArenaHeader(_)
            | StatementView::Arena(_)
            | StatementView::Close
            | StatementView::Junk => {}
        }
    }

    fn declare_states(&mut self, digest: &Digest, start: TextSize) {
        let mut sets = Translation::new(digest);
        for state in &digest.states {
            let name = state.name.shifted(start);
            if let Some(id) = self.states.declare(name, state.is_broken, &mut self.findings) {
                let output = sets.get(state.output, self);
                self.machine.outputs.push(output);
                self.machine.initial.extend(state.is_initial.then_some(id));
            }
        }
    }

    fn add_transitions(&mut self, digest: &Digest, start: TextSize) {
        let mut sets = Translation::new(digest);
        let mut is_resolved = true;
        for (&([from, to], label), &range) in
            digest.transitions.iter().zip(&digest.transition_ranges)
        {
            if let (Some(from), Some(to)) = (self.states.id(from), self.states.id(to)) {
                let label = sets.get(label, self);
                self.machine.transitions.push(Transition { from, label, to });
                self.transition_ranges.push(range + start);
            } else {
                is_resolved = false;
            }
        }
        self.findings.append(&digest.findings, start);

        let set = |id: SetId| &digest.sets[id][..];
        if !(is_resolved
            && self.inputs.allows(digest.transitions.iter().map(|&(_, label)| set(label)))
            && self.outputs.allows(digest.states.iter().map(|state| set(state.output))))
        {
            let whole = digest.run.statements(start).filter(|statement| !statement.is_broken());
            whole.for_each(|statement| self.report_undeclared(statement));
        }
    }

    fn report_undeclared(&mut self, statement: Statement<'_>) {
        let findings = &mut self.findings;
        match statement.in_machine() {
            Some(MachineStatement::State(state)) => {
                self.outputs.check(state.emits().iter(), Alphabet::Outputs, findings)
            }
            Some(MachineStatement::Transition(transition)) => {
                self.inputs.check(transition.on().iter(), Alphabet::Inputs, findings);
                for end in [transition.source()].into_iter().chain(transition.target()) {
                    self.states.resolve(end, Problem::UndeclaredState, findings);
                }
            }
            Some(MachineStatement::Inputs(_) | MachineStatement::Outputs(_)) | None => {}
        }
    }

    fn check_repeated_transitions(&mut self, outgoing: &Buckets<StateId>) {
        let transition = |&index: &u32| self.machine.transitions[index as usize];
        let range = |index: u32| self.transition_ranges[index as usize];
        let mut indices = Vec::new();
        // For each state, the last source of a transition to it. Few sources have one target twice.
        let mut last_source: IndexVec<StateId, _> =
            index_vec![StateId::MAX; self.states.tokens.len()];
        for state in StateId::range(last_source.len()) {
            let mut targets = outgoing.get(state).iter().map(|index| transition(index).to);
            if !targets.any(|to| std::mem::replace(&mut last_source[to], state) == state) {
                continue;
            }
            outgoing.get(state).clone_into(&mut indices);
            indices.sort_by_key(transition);
            for equal in indices.chunk_by(|a, b| transition(a) == transition(b)) {
                for &repeat in &equal[1..] {
                    self.findings.add_related(
                        range(repeat),
                        Problem::RepeatedTransition,
                        range(equal[0]),
                    );
                }
            }
        }
    }

    /// Needs all states and transitions: a missing one would make these findings wrong.
    fn check_shape(&mut self, name: Token, outgoing: &Buckets<StateId>) {
        let states = &self.states.tokens;
        if states.is_empty() {
            return self.findings.add(name.range, Problem::EmptyMachine(name.name));
        }
        if self.machine.initial.is_empty() {
            self.findings.add(name.range, Problem::NoInitialState(name.name));
            self.machine.initial.extend(states.indices());
        }
        for ((id, state), is_reachable) in states.iter_enumerated().zip(self.machine.reachable()) {
            if !is_reachable {
                self.findings.add(state.range, Problem::UnreachableState(state.name));
            } else if outgoing.get(id).is_empty() {
                self.findings.add(state.range, Problem::DeadEnd(state.name));
            }
        }
    }
}

/// From a digest's sets to the machine's. These are numbered by first use, which does not depend
/// on where runs begin.
struct Translation<'a> {
    digest: &'a Digest,
    known: IndexVec<SetId, Option<SetId>>,
}

impl<'a> Translation<'a> {
    fn new(digest: &'a Digest) -> Self {
        Translation { digest, known: index_vec![None; digest.sets.len()] }
    }

    #[inline]
    fn get(&mut self, set: SetId, Lowering { parameters, sets, .. }: &mut Lowering) -> SetId {
        *self.known[set].get_or_insert_with(|| {
            let symbol = |key: &NameKey| match parameters.id(key.name()) {
                Some(parameter) => TemplateSymbol::of_parameter(parameter),
                None => TemplateSymbol::of_name(key.name()),
            };
            sets.intern(self.digest.sets[set].iter().map(symbol))
        })
    }
}
