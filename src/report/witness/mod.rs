//! A witness with names, and its cause in words.

pub(super) mod formula;
mod json;
mod run;
mod sentences;

use index_vec::IndexVec;

pub(super) use self::json::NamedEvidence;
use super::detail::{Detail, SetNames, indented};
use super::states::StateNames;
use crate::analysis::ArenaDecl;
use crate::behavior::{Cause, Change, Evidence, Play};
use crate::reduction::Symbol;
use crate::text::Name;

/// It serializes as its witness.
#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// `Fed hears Clock; Unfed does not`
    pub cause: Option<String>,
    /// The sentence that introduces the table.
    pub claim: String,
    /// The name of the witness's side.
    owner: Name,
    /// What sentences call each side.
    sides: [String; 2],
    is_closed: bool,
    change: Change,
    symbols: IndexVec<Symbol, Name>,
    /// The symbols to keep when a long set is cut. Sorted.
    focus: Vec<Symbol>,
}

impl Explanation {
    /// `change` must be from a verdict of this arena's model.
    pub fn of_merge(arena: ArenaDecl, change: &Change) -> Explanation {
        let ranked = arena.model().expect("an arena with a verdict has a model").ranked();
        let sides = ["the arena before the merge", "the merged arena"].map(String::from);
        let mut explanation =
            Explanation::new(arena.name(), sides, arena.is_closed(), change, &ranked.symbols);
        if let Some(cause) = change.cause {
            let (Cause::Hearing { deaf: node, .. } | Cause::Choice { node, .. }) = cause;
            explanation.cause = Some(arena.named_cause(cause).text(Name::display));
            explanation.focus = ranked.arena.machine_of(node).sets.raw.concat();
            explanation.focus.sort_unstable();
        }
        explanation
    }

    pub(super) fn new(
        owner: Name,
        sides: [String; 2],
        is_closed: bool,
        change: &Change,
        symbols: &IndexVec<Symbol, Name>,
    ) -> Explanation {
        let claim =
            sentences::claim(&sides[change.witness.side as usize], &change.witness.evidence);
        let (change, symbols) = (change.clone(), symbols.clone());
        Explanation {
            cause: None,
            claim,
            owner,
            sides,
            is_closed,
            change,
            symbols,
            focus: Vec::new(),
        }
    }

    /// The steps of the run, or the outline of the formula, to show in a fixed-width font.
    pub fn table(&self, detail: Detail) -> Vec<String> {
        match &self.change.witness.evidence {
            Evidence::Run(run) => run::run_table(run, self.is_closed, None, &self.names(detail)),
            Evidence::Formula(formula) => formula::outline(formula, &self.names(detail)),
        }
    }

    /// What happens in the last step of `play`.
    pub fn conclusion(&self, play: &Play) -> String {
        sentences::conclusion(&self.sides[play.able as usize], &self.change.witness.evidence, play)
    }

    /// What the other side does in place of that step, if it is known.
    pub fn instead(&self, play: &Play) -> Option<String> {
        sentences::instead(
            &self.sides[play.able.other() as usize],
            play,
            self.is_closed,
            &self.names(Detail::Brief),
        )
    }

    /// The cause, the claim and the table.
    pub fn lines(&self, detail: Detail) -> Vec<String> {
        self.introduced(self.table(detail))
    }

    /// The same in full, with the states of the witness's side and what the other does instead.
    pub fn played_lines(&self, play: &Play, state_names: StateNames) -> Vec<String> {
        let run = match &self.change.witness.evidence {
            Evidence::Run(run) if run.steps.len() + 1 == play.steps.len() => run,
            _ => return self.lines(Detail::Full),
        };
        let states = &play.states[play.able as usize];
        let path = (states.len() == play.steps.len()).then_some((&states[..], state_names));
        let mut lines =
            self.introduced(run::run_table(run, self.is_closed, path, &self.names(Detail::Full)));
        lines.extend(self.instead(play));
        lines
    }

    fn introduced(&self, table: Vec<String>) -> Vec<String> {
        let cause = self.cause.iter().map(|cause| format!("Cause: {cause}."));
        cause.chain([self.claim.clone()]).chain(indented(table)).collect()
    }

    fn names(&self, detail: Detail) -> SetNames<'_> {
        SetNames { symbols: &self.symbols, focus: &self.focus, detail }
    }
}
