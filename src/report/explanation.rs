//! A witness with names, and its cause in words.

use std::sync::Arc;

use index_vec::IndexVec;
use serde::{Serialize, Serializer};

use super::instead::{self, Sets};
use super::{formula, table};
use crate::analysis::ArenaDecl;
use crate::behavior::{Cause, Change, Evidence, Side};
use crate::reduction::{NodeId, Symbol};
use crate::text::Name;

/// How much of a long witness to show. JSON always has all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Brief,
    Full,
}

impl Detail {
    pub(super) fn most_lines(self) -> usize {
        if self == Detail::Brief { 10 } else { 200 }
    }

    pub(super) fn most_symbols(self) -> usize {
        if self == Detail::Brief { 8 } else { 100 }
    }
}

/// It serializes as its witness.
#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// `Fed hears Clock; Unfed does not`
    pub cause: Option<String>,
    /// The sentence that introduces the table.
    pub claim: String,
    /// The name of the witness's side.
    owner: Name,
    change: Change,
    symbols: Arc<IndexVec<Symbol, Name>>,
    /// The symbols to keep when a long set is cut. Sorted.
    focus: Vec<Symbol>,
}

impl Explanation {
    /// `change` must be from a verdict of this arena's model.
    pub fn of_merge(arena: ArenaDecl, change: &Change) -> Explanation {
        let ranked = arena.model().expect("an arena with a verdict has a model").ranked();
        let side = match change.witness.side {
            Side::First => "the arena before the merge",
            Side::Second => "the merged arena",
        };
        let mut explanation = Explanation::new(arena.name(), side, change, &ranked.symbols);
        if let Some(cause) = change.cause {
            let (Cause::Hearing { deaf: node, .. } | Cause::Choice { node, .. }) = cause;
            explanation.cause = Some(cause_text(arena, cause));
            explanation.focus = ranked.arena.machine_of(node).sets.raw.concat();
            explanation.focus.sort_unstable();
        }
        explanation
    }

    /// `side` is what a sentence calls the side that has the witness.
    pub(super) fn new(
        owner: Name,
        side: &str,
        change: &Change,
        symbols: &IndexVec<Symbol, Name>,
    ) -> Explanation {
        let claim = match &change.witness.evidence {
            Evidence::Run(run) if run.steps.is_empty() => {
                format!("Only {side} can start like this:")
            }
            Evidence::Run(run) if !run.is_shortest => {
                format!("Only {side} has this run, which may not be the shortest such:")
            }
            Evidence::Run(_) => format!("Only {side} can take the last step of this run:"),
            Evidence::Formula(formula) if formula.runs_agree => {
                format!("Both have the same runs, but not the same choices. Only {side}")
            }
            Evidence::Formula(_) => format!("Only {side}"),
        };
        let (change, symbols) = (change.clone(), Arc::new(symbols.clone()));
        Explanation { cause: None, claim, owner, change, symbols, focus: Vec::new() }
    }

    /// The steps of the run, or the outline of the formula, to show in a fixed-width font.
    pub fn table(&self, detail: Detail) -> Vec<String> {
        let names = table::SetNames { symbols: &self.symbols, focus: &self.focus, detail };
        match &self.change.witness.evidence {
            Evidence::Run(run) => table::run_table(run, &names),
            Evidence::Formula(formula) => formula::outline(formula, &names),
        }
    }

    /// What `side` does in place of the step that it lacks. With no step `found`, it halts.
    pub fn instead(&self, side: &str, is_start: bool, wanted: Sets, found: Option<Sets>) -> String {
        let names =
            table::SetNames { symbols: &self.symbols, focus: &self.focus, detail: Detail::Brief };
        instead::sentence(side, is_start, wanted, found, &names)
    }

    /// The cause, the claim and the table.
    pub fn lines(&self, detail: Detail) -> Vec<String> {
        let cause = self.cause.iter().map(|cause| format!("Cause: {cause}."));
        cause.chain([self.claim.clone()]).chain(indented(self.table(detail))).collect()
    }
}

pub(super) fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("  {line}"))
}

fn cause_text(arena: ArenaDecl, cause: Cause) -> String {
    let name = |node: NodeId| arena.node(node).name.display();
    match cause {
        Cause::Hearing { hearer, source, deaf } => {
            format!("{} hears {}; {} does not", name(hearer), name(source), name(deaf))
        }
        Cause::Choice { node, state } => match arena.machine_of(node).zip(state) {
            Some((machine, state)) => {
                let state = machine.state(state).name.display();
                format!("two copies can choose differently in state {state}")
            }
            None => "two copies can start in different states".into(),
        },
    }
}

#[derive(Serialize)]
struct NamedWitness {
    arena: &'static str,
    /// Tells the sides apart when they have one name.
    side: &'static str,
    #[serde(flatten)]
    evidence: NamedEvidence,
}

#[derive(Serialize)]
#[serde(untagged)]
enum NamedEvidence {
    Run { start: Vec<&'static str>, steps: Vec<NamedStep> },
    Formula { formula: String },
}

#[derive(Serialize)]
struct NamedStep {
    inputs: Vec<&'static str>,
    outputs: Vec<&'static str>,
}

impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = |set: &[Symbol]| set.iter().map(|&s| self.symbols[s].as_str()).collect();
        let evidence = match &self.change.witness.evidence {
            Evidence::Run(run) => NamedEvidence::Run {
                start: names(&run.start),
                steps: (run.steps.iter())
                    .map(|step| NamedStep {
                        inputs: names(&step.inputs),
                        outputs: names(&step.outputs),
                    })
                    .collect(),
            },
            Evidence::Formula(formula) => {
                NamedEvidence::Formula { formula: formula::text(formula, &self.symbols) }
            }
        };
        let side = if self.change.witness.side == Side::First { "first" } else { "second" };
        NamedWitness { arena: self.owner.as_str(), side, evidence }.serialize(serializer)
    }
}
