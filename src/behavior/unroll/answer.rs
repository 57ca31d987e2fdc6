//! Whether an arena can follow a given run.

use super::unrolling::{Unrolling, events};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{Assignment, Event, Paths, Timelines};
use crate::behavior::prepare::View;
use crate::behavior::verdict::Step;
use crate::reduction::{Logic, NodeId, Symbol, Wire, difference, sorted};

/// What one side of a question can do about a run of the other.
pub(super) enum Answer {
    /// It makes the same run if these nodes leave their paths for these, which only bears on the
    /// `symbols`.
    Follows { deviations: Assignment, symbols: Vec<Symbol> },
    /// It has no run that agrees with this one on whether each of these events is shown.
    Refuted(Vec<(Event, bool)>),
}

/// The symbols of some nodes, sorted.
fn symbols_of(view: &View, nodes: impl IntoIterator<Item = NodeId>) -> Vec<Symbol> {
    let kinds = sorted(nodes.into_iter().map(|node| view.nodes.kind_id(node)));
    sorted(kinds.into_iter().flat_map(|kind| view.nodes.kinds[kind].symbols.iter().copied()))
}

/// The answer of `follower` to the run that `leader` makes on `paths`. The two differ in `core`.
///
/// A node only bears on its own symbols. So the runs must at first agree on those of the core, and
/// then also on those of each node that has to leave its path for that.
pub(super) fn answer(
    [leader, follower]: [&View; 2],
    core: &[NodeId],
    paths: &Assignment,
    timelines: &Timelines,
    meter: &mut Meter,
) -> Result<Answer, Stop> {
    for &node in core.iter().filter(|&&node| follower.has(node)) {
        if timelines.of(follower.nodes.kind_id(node), meter)?.is_empty() {
            return Ok(Answer::Refuted(Vec::new()));
        }
    }
    let length = timelines.length;
    let mut leading = Unrolling::new(timelines.clone(), paths, &|_| false);
    let mut following = Unrolling::new(timelines.clone(), paths, &|_| true);
    let mut facts = Vec::new();
    let mut symbols = symbols_of(follower, core.iter().copied());
    let mut added = symbols.clone();
    loop {
        for event in events(&added, length) {
            let is_shown = leading.shows(leader, event, meter)? == Wire::TRUE;
            let shows = following.shows(follower, event, meter)?;
            following.circuit.require(if is_shown { shows } else { !shows });
            facts.push((event, is_shown));
        }
        if !following.solve(meter)? {
            return Ok(Answer::Refuted(facts));
        }
        let deviations = following.deviations(meter)?;
        added = difference(&symbols_of(follower, deviations.keys().copied()), &symbols).collect();
        if added.is_empty() {
            return Ok(Answer::Follows { deviations, symbols });
        }
        symbols = sorted(symbols.iter().chain(&added).copied());
    }
}

/// Paths on which the arena makes as many of the `moments` as it can.
pub(crate) fn any_answer(view: &View, moments: &[Step], meter: &mut Meter) -> Result<Paths, Stop> {
    let read = moments.iter().flat_map(|step| step.inputs.iter().chain(&step.outputs)).copied();
    let symbols = sorted(symbols_of(view, view.all()).into_iter().chain(read));
    let quiet = Assignment::default();
    for length in (1..=moments.len()).rev() {
        let timelines = Timelines::new(view.nodes, length);
        let mut unrolling = Unrolling::new(timelines.clone(), &quiet, &|_| true);
        for event in events(&symbols, length) {
            let shows = unrolling.shows(view, event, meter)?;
            let agrees = unrolling.circuit.is(&shows, event.is_shown_in(moments));
            unrolling.circuit.require(agrees);
        }
        if unrolling.solve(meter)? {
            let mut paths = Paths::new(unrolling.deviations(meter)?, &timelines);
            if paths.complete(view, meter)?.is_ok() {
                return Ok(paths);
            }
        }
    }
    Ok(Paths::default())
}
