//! The mistakes that show only in a machine as a whole.

use std::borrow::Cow;

use index_vec::{IndexVec, index_vec};

use super::{LoweredMachine, MachineLowering};
use crate::analysis::diagnostics::{Alphabet, Code, Findings, Problem};
use crate::analysis::model::{TemplateSymbol, with_initial};
use crate::reduction::{Buckets, Machine, StateId};
use crate::syntax::Token;
use crate::syntax::ast::MachineStatement;

impl MachineLowering {
    /// Makes all states initial if none is. Returns the findings about single states, which need
    /// all states and transitions: a missing one would make them wrong.
    pub(super) fn check(&mut self, name: Token, outgoing: &Buckets<StateId>) -> Option<Findings> {
        let is_whole = !self.body.has_errors() && self.body.unresolved_ends == 0;
        self.check_alphabets();
        self.check_repeated_transitions(outgoing);
        let states = &self.body.names.tokens;
        if is_whole && states.is_empty() {
            self.body.findings.add(name.range, Problem::EmptyMachine(name.name));
        } else if is_whole && self.machine.initial.is_empty() {
            self.body.findings.add(name.range, Problem::NoInitialState(name.name));
            self.machine.initial.extend(states.indices());
        }
        is_whole.then(|| check_states(&self.machine, states, outgoing))
    }

    fn check_alphabets(&mut self) {
        let MachineLowering { inputs, outputs, machine, body, labels, .. } = self;
        if !inputs.is_known() && !outputs.is_known() {
            return;
        }
        let parameters = labels.parameters.names();
        let [is_input, is_output] = [&inputs, &outputs].map(|it| it.allows(machine, &parameters));
        for span in &body.spans {
            if span.is_complete
                && machine.transitions[span.edges.clone()].iter().all(|t| is_input[t.label])
                && machine.outputs.raw[span.names.clone()].iter().all(|&set| is_output[set])
            {
                continue;
            }
            for statement in span.sound_statements().filter_map(|it| it.in_machine()) {
                let findings = &mut body.findings;
                match statement {
                    MachineStatement::State(state) => {
                        outputs.check(state.emits().iter(), Alphabet::Outputs, findings);
                    }
                    MachineStatement::Transition(transition) => {
                        inputs.check(transition.symbols(), Alphabet::Inputs, findings);
                    }
                    MachineStatement::Inputs(_) | MachineStatement::Outputs(_) => {}
                }
            }
        }
    }

    fn check_repeated_transitions(&mut self, outgoing: &Buckets<StateId>) {
        let transition = |&index: &u32| self.machine.transitions[index as usize];
        let range = |index: u32| self.body.edge_ranges[index as usize];
        let mut indices = Vec::new();
        // For each state, the last source of a transition to it. Few sources have one target twice.
        let mut last_source: IndexVec<StateId, _> =
            index_vec![StateId::MAX; self.body.names.tokens.len()];
        for state in StateId::range(last_source.len()) {
            let mut targets = outgoing.get(state).iter().map(|index| transition(index).to);
            if !targets.any(|to| std::mem::replace(&mut last_source[to], state) == state) {
                continue;
            }
            outgoing.get(state).clone_into(&mut indices);
            indices.sort_by_key(transition);
            for equal in indices.chunk_by(|a, b| transition(a) == transition(b)) {
                for &repeat in &equal[1..] {
                    self.body.findings.add_related(
                        range(repeat),
                        Problem::RepeatedTransition,
                        range(equal[0]),
                    );
                }
            }
        }
    }
}

impl LoweredMachine {
    /// Inlined, so that a pass over thousands of machines waits for many cache misses at once.
    #[inline]
    pub fn has_findings(&self) -> bool {
        let of_states = self.state_findings.as_ref();
        !self.body.findings.kept.is_empty() || of_states.is_some_and(|it| !it.kept.is_empty())
    }

    /// Its unreachable states and dead ends, if nodes may also start in `starts`.
    pub fn state_findings(&self, starts: &[StateId]) -> Option<Cow<'_, Findings>> {
        let own = self.state_findings.as_ref()?;
        if starts.is_empty() || !own.has(Code::UnreachableState) {
            return Some(Cow::Borrowed(own));
        }
        let machine = with_initial(&self.machine, self.machine.initial.iter().chain(starts));
        let outgoing = Buckets::positions(machine.state_count(), &machine.transitions, |t| t.from);
        Some(Cow::Owned(check_states(&machine, &self.body.names.tokens, &outgoing)))
    }
}

fn check_states(
    machine: &Machine<TemplateSymbol>,
    states: &IndexVec<StateId, Token>,
    outgoing: &Buckets<StateId>,
) -> Findings {
    let mut findings = Findings::default();
    for ((id, state), is_reachable) in states.iter_enumerated().zip(machine.reachable()) {
        if !is_reachable {
            findings.add(state.range, Problem::UnreachableState(state.name));
        } else if outgoing.get(id).is_empty() {
            findings.add(state.range, Problem::DeadEnd(state.name));
        }
    }
    findings
}
