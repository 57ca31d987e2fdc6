//! The assertions that fail, are not verified, or hold for want of a case.

use smallvec::SmallVec;

use super::List;
use crate::analysis::diagnostics::{Diagnostic, Ending, Gist, LISTED_NAMES, Problem, Severity};
use crate::analysis::{AssertionDecl, ClosedModel, Effort};
use crate::behavior::closed::{Assertion, Counterexample, Outcome};
use crate::reduction::Symbol;
use crate::text::{Name, NameKey};

impl List<'_> {
    pub(super) fn assertion(&mut self, assertion: AssertionDecl<'_>, effort: Effort<'_>) {
        if let Some(problem) = problem(assertion, effort) {
            self.add(assertion.range(), problem, None);
        }
    }
}

impl AssertionDecl<'_> {
    /// What its check has to report.
    pub fn diagnostic(self, effort: Effort<'_>) -> Option<Diagnostic> {
        let mut list = List::new(self.arena().file(), Severity::Hint);
        list.assertion(self, effort);
        list.into_diagnostics().pop()
    }
}

fn problem(assertion: AssertionDecl<'_>, effort: Effort<'_>) -> Option<Problem> {
    let (closed, formula) = (assertion.arena().model()?.closed()?, assertion.formula()?);
    let text = || assertion.text().into();
    Some(match closed.verify(formula, effort).ok()? {
        Outcome::Holds(premises) => {
            let vacuity = Box::new(assertion.vacuity(premises)?);
            Problem::VacuousAssertion { text: text(), vacuity }
        }
        Outcome::Fails(run) => {
            Problem::AssertionFails { text: text(), run: Box::new(gist(closed, formula, &run)) }
        }
        Outcome::Unverified => {
            Problem::AssertionUnverified { text: text(), max_states: effort.max_states() }
        }
        Outcome::FailedReplay => Problem::FailedReplay { text: Some(text()) },
    })
}

fn gist(closed: &ClosedModel, formula: &Assertion<NameKey>, run: &Counterexample) -> Gist {
    let (arena, names) = (&closed.arena().arena, &closed.ranked().symbols);
    let last = run.moments.len() - 1;
    let ending = match run.loop_start {
        _ if run.is_stuck && (run.loop_start.is_some() || run.fault == last) => {
            let is_there = |&at: &usize| run.moments[at].states == run.moments[last].states;
            Ending::Stuck { after: (0..last).rev().take_while(is_there).last().unwrap_or(last) }
        }
        None => Ending::Fault,
        Some(0) => Ending::Loop { first: 1, last: last + 1 },
        Some(first) => Ending::Loop { first, last },
    };

    let moment = &run.moments[run.fault];
    let emitted = moment.states.iter_enumerated().flat_map(|(n, &s)| arena.machine_of(n).output(s));
    let mut is_present = vec![false; names.len()];
    emitted.chain(&moment.inputs).for_each(|symbol| is_present[symbol.index()] = true);
    let mut named: Vec<Symbol> =
        formula.symbols().iter().filter_map(|key| closed.symbol(key.name())).collect();
    named.sort_unstable();
    let [present, absent] = [true, false].map(|wanted| -> Vec<Name> {
        named.iter().filter(|it| is_present[it.index()] == wanted).map(|&it| names[it]).collect()
    });

    let steps = run.moments.iter().enumerate().filter(|(_, moment)| !moment.inputs.is_empty());
    let name = |inputs: &[Symbol]| inputs.iter().map(|&it| names[it]).collect::<SmallVec<_>>();
    let inputs = steps.clone().take(LISTED_NAMES).map(|(at, it)| (at, name(&it.inputs))).collect();
    Gist { fault: run.fault, ending, present, absent, inputs, steps_with_inputs: steps.count() }
}
