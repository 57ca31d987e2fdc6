//! Where a closed arena ends up, to show as tables and to play in the diagram.

use indexmap::IndexSet;
use num_bigint::BigUint;

use super::arena::ArenaView;
use super::run::MomentView;
use super::{Broken, Diagram};
use crate::analysis::File;
use crate::behavior::closed::{Attractor, Stepper};
use crate::behavior::{Budget, Cancelled, Stop, outputs};
use crate::reduction::{SymbolSet, Tuple};
use crate::report::{AttractorReport, Detail};
use crate::syntax::TextSize;
use crate::text::{Name, thousands};

const MOST_ATTRACTORS: usize = 100;
/// Moments times nodes, in all attractors together, after which no further one is listed.
const MOST_NODE_STATES: usize = 200_000;

#[derive(Debug)]
pub(crate) struct AttractorsView {
    pub title: String,
    pub is_complete: bool,
    /// Why the list is cut, or a basin is not counted.
    pub note: Option<String>,
    pub diagram: Diagram,
    /// All that some listed state emits, in the order of the nodes that emit them.
    pub symbols: Vec<Name>,
    /// All that some node can emit, in the order of the nodes.
    pub all_symbols: Vec<Name>,
    pub attractors: Vec<AttractorView>,
    /// The tables of the command line.
    pub lines: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct AttractorView {
    pub summary: String,
    pub size: BigUint,
    pub basin: Option<BigUint>,
    pub is_cycle: bool,
    /// In a cycle each comes with inputs that lead to it from the one before.
    pub moments: Vec<MomentView>,
}

/// For the closed arena at `offset`, or else for the file's first.
pub(crate) fn attractors(
    file: &File,
    offset: TextSize,
    budget: &Budget,
) -> Result<Result<Option<AttractorsView>, Broken>, Cancelled> {
    let mut arenas = file.arena_at(offset).into_iter().chain(file.arenas());
    let Some(decl) = arenas.find(|arena| arena.is_closed()) else { return Ok(Ok(None)) };
    let view = match ArenaView::of(decl, false) {
        Ok(view) => view,
        Err(broken) => return Ok(Err(broken)),
    };
    let Some(model) = decl.model().and_then(|model| model.closed()) else { return Ok(Ok(None)) };
    let found = model.attractors(MOST_ATTRACTORS, budget)?;
    let report = AttractorReport::new(decl, &found, budget.max_states);
    let (diagram, shown) = view.diagram(offset);

    let mut node_states = 0;
    let listed: Vec<_> = (found.list.iter())
        .take_while(|attractor| {
            let has_room = node_states < MOST_NODE_STATES;
            node_states += attractor.states.len() * model.arena().arena.nodes.len();
            has_room
        })
        .collect();
    let (arena, stepper) = (&model.arena().arena, Stepper::new(model.arena()));
    let mut attractors = Vec::new();
    for &attractor in &listed {
        let labels = labels(attractor, &stepper, budget)?;
        let moments = attractor.states.iter().zip(labels).map(|(states, label)| MomentView {
            observation: view.observation(&label, &outputs(arena, states)),
            states: view.node_states(arena, states, &shown),
            line: None,
        });
        attractors.push(AttractorView {
            summary: report.heading(attractor),
            size: attractor.size.clone(),
            basin: attractor.basin.clone(),
            is_cycle: attractor.is_cycle,
            moments: moments.collect(),
        });
    }
    let emitted = arena.nodes.indices().flat_map(|node| {
        let states = listed.iter().flat_map(|attractor| &attractor.states);
        states.flat_map(move |states| arena.machine_of(node).output(states[node]))
    });
    let emitted: Vec<_> = emitted.copied().collect::<IndexSet<_>>().into_iter().collect();
    let possible = arena.nodes.indices().flat_map(|node| {
        let machine = arena.machine_of(node);
        machine.outputs.iter().flat_map(|&output| machine.set(output))
    });
    let possible = Vec::from_iter(possible.copied().collect::<IndexSet<_>>());

    let is_complete = found.is_complete && listed.len() == found.list.len();
    let note = if found.is_exhausted {
        Some("The budget ran out, so there may be more. Raise `arena.maxStates`.".to_owned())
    } else {
        let cut = (!is_complete).then(|| {
            format!("Only {} are shown. `arena attractors` lists more.", thousands(listed.len()))
        });
        let uncounted =
            "The budget ran out before every basin was counted. Raise `arena.maxStates`.";
        let notes = cut.into_iter().chain(report.lacks_a_basin().then(|| uncounted.to_owned()));
        notes.reduce(|first, second| format!("{first} {second}"))
    };
    Ok(Ok(Some(AttractorsView {
        title: format!("{}: {}", decl.name().display(), report.summary()),
        is_complete,
        note,
        diagram: Diagram { focus: None, ..diagram },
        symbols: view.symbol_names(&emitted),
        all_symbols: view.symbol_names(&possible),
        attractors,
        lines: report.lines(Detail::Full),
    })))
}

/// For each listed state, inputs that lead to it from the one before. They are empty where the list
/// has no such state, and past the budget.
fn labels(
    attractor: &Attractor<Tuple>,
    stepper: &Stepper<'_>,
    budget: &Budget,
) -> Result<Vec<SymbolSet>, Cancelled> {
    let states = &attractor.states;
    let last = states.last().filter(|_| attractor.size == states.len().into());
    let before = [last].into_iter().chain(states.iter().map(Some)).take(states.len());
    let label = |before: Option<&Tuple>| {
        let before = before.filter(|_| attractor.is_cycle);
        // Every step from a state of a cycle leads to the next.
        match before.map(|before| stepper.nearest_label(before, &[], None, budget)) {
            Some(Ok(Some(label))) => Ok(label),
            Some(Err(Stop::Cancelled)) => Err(Cancelled),
            _ => Ok(SymbolSet::new()),
        }
    };
    before.map(label).collect()
}
