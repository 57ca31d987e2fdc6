//! The run of a failing assertion, to replay in the diagram or to read as text.

use std::ops::Range;

use super::arena::ArenaView;
use super::{Diagram, NodeState, Observation};
use crate::analysis::{ArenaDecl, AssertionDecl, File, Module};
use crate::behavior::closed::{Counterexample, Outcome};
use crate::behavior::{Budget, Cancelled, outputs};
use crate::report::{Detail, RunReport};
use crate::syntax::{TextRange, TextSize};
use crate::text::Name;

/// Of a longer run only the end is shown, though more of it for the sake of its loop.
pub(super) const MOST_MOMENTS: usize = 200;
pub(super) const MOST_MOMENTS_OF_A_LOOP: usize = 2_000;

/// Moments are numbered from the start, which is 0.
#[derive(Debug)]
pub(crate) struct RunView<'a> {
    pub title: String,
    /// Of the assertion.
    pub range: TextRange,
    pub conclusion: String,
    pub diagram: Diagram,
    pub moments: Vec<MomentView>,
    /// The number of the first of `moments`.
    pub first_moment: usize,
    /// The moment that follows the last.
    pub loop_start: Option<usize>,
    /// The moment at which the assertion is broken, or from which what it waits for never comes.
    pub fault: usize,
    pub is_stuck: bool,
    /// Those that the assertion names.
    pub symbols: Vec<Name>,
    /// The conclusion and the table, for a fixed-width font.
    pub lines: Vec<String>,
    pub spans: Vec<StateSpan<'a>>,
}

#[derive(Debug)]
pub(crate) struct MomentView {
    pub observation: Observation,
    /// One for each of the diagram's nodes.
    pub states: Vec<NodeState>,
    /// Its row in [`RunView::lines`], unless the table leaves it out.
    pub line: Option<usize>,
}

/// The name of a state in [`RunView::lines`].
#[derive(Debug)]
pub(crate) struct StateSpan<'a> {
    pub line: usize,
    /// In bytes.
    pub columns: Range<usize>,
    pub is_changed: bool,
    /// The file that declares the state, and where.
    pub module: &'a Module,
    pub range: TextRange,
}

/// For the assertion at `offset` if that fails, or else for the first that fails in the arena
/// there, or else in the file.
pub(crate) fn failing_run<'a>(
    file: &'a File,
    offset: TextSize,
    budget: &Budget,
) -> Result<Option<RunView<'a>>, Cancelled> {
    let nearby =
        file.arena_at(offset).into_iter().chain(file.arenas()).flat_map(ArenaDecl::assertions);
    for assertion in file.assertion_at(offset).into_iter().chain(nearby) {
        if let Some(Outcome::Fails(run)) = assertion.outcome(budget).transpose()? {
            return Ok(view(assertion, &run));
        }
    }
    Ok(None)
}

fn view<'a>(assertion: AssertionDecl<'a>, run: &Counterexample) -> Option<RunView<'a>> {
    let (decl, report) = (assertion.arena(), RunReport::new(assertion, run));
    let view = ArenaView::of(decl, false).ok()?;
    let arena = view.arena();
    // A large arena is shown around a node that the assertion is about.
    let center = report.emitters().first().map_or(decl.name_token(), |&node| decl.node(node));
    let (diagram, shown) = view.diagram(center.range.start());

    let conclusion = report.conclusion();
    let mut lines = vec![conclusion.clone(), String::new()];
    let (table, table_start) = (report.table(Detail::Full), lines.len());
    lines.extend(table.lines);
    let spans = table.spans.into_iter().filter_map(|span| {
        let machine = decl.machine_of(span.shown.node)?;
        Some(StateSpan {
            line: table_start + span.line,
            columns: span.columns,
            is_changed: span.shown.is_changed,
            module: machine.module(),
            range: machine.state(span.shown.state).range,
        })
    });

    let count = run.moments.len();
    let first_moment = (count.saturating_sub(MOST_MOMENTS).min(run.loop_start.unwrap_or(count)))
        .max(count.saturating_sub(MOST_MOMENTS_OF_A_LOOP));
    let moments = run.moments.iter().enumerate().skip(first_moment).map(|(number, moment)| {
        let row = table.moment_lines.binary_search_by_key(&number, |&(number, _)| number);
        MomentView {
            observation: view.observation(&moment.inputs, &outputs(&arena, &moment.states)),
            states: view.node_states(&arena, &moment.states, &shown),
            line: row.ok().map(|row| table_start + table.moment_lines[row].1),
        }
    });
    Some(RunView {
        title: report.title(),
        range: assertion.range(),
        conclusion,
        diagram: Diagram { focus: None, ..diagram },
        moments: moments.collect(),
        first_moment,
        loop_start: run.loop_start,
        fault: run.fault,
        is_stuck: run.is_stuck,
        symbols: view.symbol_names(&report.symbols()),
        lines,
        spans: spans.collect(),
    })
}
