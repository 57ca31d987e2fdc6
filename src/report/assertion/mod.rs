//! The verdict of an assertion, and the run on which it fails.

mod conclusion;
mod fault;
mod json;
mod steps;

use rustc_hash::FxHashSet;

use crate::analysis::{AssertionDecl, ClosedModel, FAILED_REPLAY};
use crate::behavior::closed::{Assertion, Counterexample, Operator, Outcome, Premises};
use crate::behavior::outputs;
use crate::reduction::{NodeId, StateId, Symbol, SymbolSet, sorted, sorted_small};
use crate::text::{Name, NameKey, cut, printable};

/// In characters.
const LONGEST_FORMULA: usize = 200;

/// It serializes with all of its run.
pub(crate) struct AssertionReport<'a> {
    pub assertion: AssertionDecl<'a>,
    pub outcome: Outcome,
}

impl AssertionReport<'_> {
    /// `holds`, `fails` or `unverified`
    pub fn verdict(&self) -> &'static str {
        match self.outcome {
            Outcome::Holds(_) => "holds",
            Outcome::Fails(_) => "fails",
            Outcome::Unverified | Outcome::FailedReplay => "unverified",
        }
    }

    /// `✓ holds  never stuck`
    pub fn headline(&self) -> String {
        let sign = match self.outcome {
            Outcome::Holds(_) => '✓',
            Outcome::Fails(_) => '✗',
            Outcome::Unverified | Outcome::FailedReplay => '?',
        };
        let remark = match self.outcome {
            Outcome::Holds(Premises::Unmet(_)) => "  (vacuously)",
            Outcome::Holds(Premises::Unknown) => "  (perhaps vacuously)",
            _ => "",
        };
        format!("{sign} {}  {}{remark}", self.verdict(), shown_formula(self.assertion))
    }

    /// What the verdict alone would hide, in a sentence or two.
    pub fn caveat(&self) -> Option<String> {
        let text = match self.outcome {
            Outcome::Holds(Premises::Unknown) => {
                "Whether its premises are ever met was not found out within the budget".to_owned()
            }
            Outcome::Holds(premises) => {
                format!("It does so {}", self.assertion.vacuity(premises)?.text(str::to_owned))
            }
            Outcome::FailedReplay => format!("It has no verdict: {FAILED_REPLAY}"),
            Outcome::Fails(_) | Outcome::Unverified => return None,
        };
        Some(if text.ends_with('?') { text } else { text + "." })
    }

    /// `None` unless it fails.
    pub fn run(&self) -> Option<RunReport<'_>> {
        let Outcome::Fails(run) = &self.outcome else { return None };
        Some(RunReport::new(self.assertion, run))
    }

    /// Counted from 1.
    pub fn line(&self) -> usize {
        let text = self.assertion.arena().file().text();
        text.byte_to_line(self.assertion.range().start().into()) + 1
    }
}

/// The run on which an assertion fails. Step `n` leads to moment `n`, and the start is moment 0.
pub(crate) struct RunReport<'a> {
    assertion: AssertionDecl<'a>,
    model: &'a ClosedModel,
    formula: Assertion,
    run: &'a Counterexample,
}

impl<'a> RunReport<'a> {
    /// `run` must be from this assertion's outcome.
    pub fn new(assertion: AssertionDecl<'a>, run: &'a Counterexample) -> Self {
        let model = assertion.arena().model().and_then(|model| model.closed());
        let (model, formula) = model.zip(assertion.formula()).expect("what fails has no error");
        let symbol = |key: NameKey| model.symbol(key.name()).expect("its symbols are declared");
        RunReport { assertion, model, formula: formula.map(symbol), run }
    }

    /// `never (drive and walk) fails`
    pub fn title(&self) -> String {
        format!("{} fails", shown_formula(self.assertion))
    }

    /// Those that the assertion names, each once and in its own order.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut seen = FxHashSet::default();
        let named = self.formula.operators().iter().filter_map(|operator| match operator {
            Operator::Symbol(symbol) => seen.insert(*symbol).then_some(*symbol),
            _ => None,
        });
        named.collect()
    }

    /// The nodes that emit one of those symbols somewhere in their machine, in order.
    pub fn emitters(&self) -> Vec<NodeId> {
        let (arena, named) = (&self.model.arena().arena, sorted(self.symbols()));
        let machines = arena.machines.iter().map(|machine| {
            let mut emitted = machine.outputs.iter().flat_map(|&set| machine.set(set));
            emitted.any(|symbol| named.binary_search(symbol).is_ok())
        });
        let emits: Vec<bool> = machines.collect();
        arena.nodes.indices().filter(|&node| emits[arena.nodes[node].index()]).collect()
    }

    fn emitted(&self, moment: usize) -> SymbolSet {
        outputs(&self.model.arena().arena, &self.run.moments[moment].states)
    }

    /// What is emitted or supplied.
    fn holding(&self, moment: usize) -> SymbolSet {
        sorted_small(
            self.emitted(moment).into_iter().chain(self.run.moments[moment].inputs.clone()),
        )
    }

    fn symbol_name(&self, symbol: Symbol) -> Name {
        self.model.ranked().symbols[symbol]
    }

    /// The names of a node and of one of its states.
    fn names(&self, node: NodeId, state: StateId) -> (Name, Name) {
        let arena = self.assertion.arena();
        (
            arena.node(node).name,
            arena.machine_of(node).map_or(Name::EMPTY, |it| it.state(state).name),
        )
    }
}

fn shown_formula(assertion: AssertionDecl) -> String {
    printable(&cut(&assertion.text(), LONGEST_FORMULA))
}
