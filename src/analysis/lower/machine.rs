//! Lowers a machine.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::interface::{Interface, Symbols, parameter_symbol};
use super::keep_if_equal;
use super::names::Names;
use crate::analysis::buckets::Buckets;
use crate::analysis::diagnostics::{Alphabet, Findings, Problem};
use crate::analysis::model::MachineModel;
use crate::analysis::work::Work;
use crate::reduction::{Machine, SetId, SetTable, StateId, Symbol, Transition};
use crate::syntax::{Item, Name, Role, Statement, StatementKind, TextRange, Token};

#[derive(Debug)]
pub(in crate::analysis) struct LoweredMachine {
    pub name: Token,
    pub parameters: Names,
    pub states: Names,
    pub findings: Findings,
    pub interface: Arc<Interface>,
    /// None if the machine has an error.
    pub model: Option<Arc<MachineModel>>,
}

impl LoweredMachine {
    /// `name` is from the header of `item`, which is at its origin.
    pub fn new(item: Item<'_>, name: Token, previous: Option<&LoweredMachine>) -> LoweredMachine {
        Work::LowerMachine.record();
        let mut lowering = Lowering {
            states: Names::with_capacity(previous.map_or(0, |old| old.states.tokens.len())),
            is_broken: item.is_unclosed(),
            ..Lowering::default()
        };
        item.statements().for_each(|statement| lowering.declare(statement));
        let is_shape_certain = !lowering.is_broken && !lowering.findings.has_errors();
        item.statements().for_each(|statement| lowering.define(statement));

        lowering.machine.sets = std::mem::take(&mut lowering.sets).into_sets();
        let outgoing = Buckets::new(
            lowering.states.tokens.len(),
            lowering.machine.transitions.iter().map(|transition| transition.from),
        );
        lowering.check_repeated_transitions(&outgoing);
        if is_shape_certain && !lowering.lacks_transitions {
            lowering.check_shape(name, &outgoing);
        }

        let Lowering { parameters, states, findings, machine, is_broken, .. } = lowering;
        let has_errors = is_broken || findings.has_errors();
        let count = parameters.tokens.len();
        let is_header_whole = item.header().is_some_and(|header| {
            !header.is_broken() && header.all(Role::Parameter).count() == count
        });
        let parameter_count = is_header_whole.then_some(count);
        let interface = Interface { parameter_count, symbols: Symbols::of(&machine), has_errors };
        let interface = keep_if_equal(previous.map(|old| &old.interface), interface);
        let old_model = previous.and_then(|old| old.model.as_ref());
        let model =
            (!has_errors).then(|| keep_if_equal(old_model, MachineModel::new(machine, count)));
        LoweredMachine { name, parameters, states, findings, interface, model }
    }
}

#[derive(Default)]
struct Lowering {
    parameters: Names,
    states: Names,
    inputs: Declared,
    outputs: Declared,
    sets: SetTable,
    machine: Machine,
    /// Of the machine's transitions.
    transition_ranges: Vec<TextRange>,
    findings: Findings,
    is_broken: bool,
    lacks_transitions: bool,
}

/// The union of a machine's `inputs` statements, or of its `outputs` statements.
#[derive(Default)]
struct Declared {
    keyword: Option<TextRange>,
    symbols: FxHashSet<Name>,
    is_broken: bool,
}

impl Lowering {
    /// The first pass, since a name may be used before it is declared.
    fn declare(&mut self, statement: Statement<'_>) {
        if statement.is_broken() {
            self.is_broken = true;
            self.states.note_strays(statement);
        }
        match statement.kind() {
            StatementKind::MachineHeader => {
                for parameter in statement.all(Role::Parameter) {
                    self.parameters.declare(parameter, statement, &mut self.findings);
                }
            }
            StatementKind::State => {
                let Some(name) = statement.first(Role::StateName) else { return };
                if let Some(state) = self.states.declare(name, statement, &mut self.findings) {
                    let output = self.set(statement);
                    self.machine.outputs.push(output);
                    if statement.tokens().next().is_some_and(|first| first.name == Name::INITIAL) {
                        self.machine.initial.push(state);
                    }
                }
            }
            kind @ (StatementKind::Inputs | StatementKind::Outputs) => {
                self.set(statement);
                let declared = if kind == StatementKind::Inputs {
                    &mut self.inputs
                } else {
                    &mut self.outputs
                };
                let keyword = statement.first(Role::Keyword).map(|keyword| keyword.range);
                declared.keyword = declared.keyword.or(keyword);
                declared.symbols.extend(statement.all(Role::Symbol).map(|symbol| symbol.name));
                declared.is_broken |= statement.is_broken();
            }
            _ => {}
        }
    }

    fn define(&mut self, statement: Statement<'_>) {
        match statement.kind() {
            _ if statement.is_broken() => {}
            StatementKind::State => self.check_alphabet(statement, Alphabet::Outputs),
            StatementKind::Transition => {
                self.check_alphabet(statement, Alphabet::Inputs);
                let label = self.set(statement);
                let from = self.state(statement, Role::SourceState);
                let to = self.state(statement, Role::TargetState);
                if let (Some(from), Some(to)) = (from, to) {
                    self.machine.transitions.push(Transition { from, label, to });
                    self.transition_ranges.push(statement.range());
                } else {
                    self.lacks_transitions = true;
                }
            }
            _ => {}
        }
    }

    fn state(&mut self, statement: Statement<'_>, role: Role) -> Option<StateId> {
        self.states.resolve(statement.first(role)?, Problem::UndeclaredState, &mut self.findings)
    }

    fn symbol(&self, name: Name) -> Symbol {
        self.parameters.id(name).map_or(name.id(), parameter_symbol)
    }

    fn set(&mut self, statement: Statement<'_>) -> SetId {
        let mut members: SmallVec<[(Symbol, Token); 4]> =
            statement.all(Role::Symbol).map(|token| (self.symbol(token.name), token)).collect();
        if members.len() > 1 && !statement.is_broken() {
            members.sort_by_key(|&(symbol, _)| symbol);
            for equal in members.chunk_by(|a, b| a.0 == b.0) {
                for (_, repeat) in &equal[1..] {
                    let problem = Problem::RepeatedMember(repeat.name);
                    self.findings.add_related(repeat.range, problem, equal[0].1.range);
                }
            }
        }
        self.sets.intern(members.iter().map(|&(symbol, _)| symbol))
    }

    fn check_alphabet(&mut self, statement: Statement<'_>, alphabet: Alphabet) {
        let declared = if alphabet == Alphabet::Inputs { &self.inputs } else { &self.outputs };
        let Some(keyword) = declared.keyword.filter(|_| !declared.is_broken) else { return };
        for symbol in statement.all(Role::Symbol).filter(|s| !declared.symbols.contains(&s.name)) {
            let problem = Problem::UndeclaredSymbol(symbol.name, alphabet);
            self.findings.add_related(symbol.range, problem, keyword);
        }
    }

    fn check_repeated_transitions(&mut self, outgoing: &Buckets) {
        let transition = |&index: &u32| self.machine.transitions[index as usize];
        let range = |index: u32| self.transition_ranges[index as usize];
        let mut indices = Vec::new();
        for state in (0..self.states.tokens.len() as StateId).filter(|&s| outgoing.get(s).len() > 1)
        {
            outgoing.get(state).clone_into(&mut indices);
            indices.sort_by_key(transition);
            for equal in indices.chunk_by(|a, b| transition(a) == transition(b)) {
                for &repeat in &equal[1..] {
                    let problem = Problem::RepeatedTransition;
                    self.findings.add_related(range(repeat), problem, range(equal[0]));
                }
            }
        }
    }

    /// Needs all states and transitions: a missing one would make these findings wrong.
    fn check_shape(&mut self, name: Token, outgoing: &Buckets) {
        let states = &self.states.tokens;
        if states.is_empty() {
            return self.findings.add(name.range, Problem::EmptyMachine(name.name));
        }
        if self.machine.initial.is_empty() {
            self.findings.add(name.range, Problem::NoInitialState(name.name));
            self.machine.initial.extend(0..states.len() as StateId);
        }
        for ((id, state), is_reachable) in (0..).zip(states).zip(self.machine.reachable()) {
            if !is_reachable {
                self.findings.add(state.range, Problem::UnreachableState(state.name));
            } else if outgoing.get(id).is_empty() {
                self.findings.add(state.range, Problem::DeadEnd(state.name));
            }
        }
    }
}
