//! Finds the initial states, and removes the nodes that are only there to mark them.

use unicode_normalization::UnicodeNormalization;

use super::attributes::Attribute;
use super::digraph::Digraph;
use super::drawing::{Drawing, Outline, State, Tool};
use super::label::first_line;
use super::tlc::{self, Role};
use crate::formats::notes::{Notes, quoted};
use crate::formats::{ImportError, ImportOptions, Kind};

#[derive(Clone, Copy, Default)]
struct Degree {
    is_entered: bool,
    exits: usize,
    has_labelled_exit: bool,
    last_target: usize,
}

pub(super) fn find(
    drawing: &mut Drawing,
    digraph: &Digraph,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<(), ImportError> {
    let chosen = options.initial.iter().map(|name| state_named(&drawing.states, name));
    let chosen = chosen.collect::<Result<Vec<usize>, _>>()?;
    let is_marker = match tlc::roles(digraph) {
        Some(roles) => read_as_tlc(drawing, &roles, &chosen, notes),
        None => markers(drawing, &chosen, notes),
    };
    for arrow in drawing.arrows.iter().filter(|arrow| is_marker[arrow.from]) {
        let marker = &drawing.states[arrow.from];
        drawing.initial.push(arrow.to);
        let is_numbered = drawing.states[arrow.to].id.parse::<u64>().is_ok();
        match marker.id.as_str() {
            "__start0" if arrow.has_empty_label => drawing.writer = Some(Tool::Aalpy),
            "I" if marker.outline == Outline::Single && is_numbered => {
                drawing.writer = Some(Tool::FlexFringe);
            }
            _ => {}
        }
        if !arrow.label.text.is_empty() {
            let subject = || format!("the label {}", quoted(&arrow.label.text));
            notes.warn(arrow.line, subject, "of the edge that marks the start is left out");
        }
    }
    if drawing.initial.is_empty()
        && options.kind != Some(Kind::Accepting)
        && has_mcrl2_start(drawing, digraph)
    {
        let state = &mut drawing.states[0];
        let remark = "is taken to mark the start, as in mCRL2; `--kind accepting` reads it as \
                      acceptance";
        notes.warn(state.line, || format!("the double outline of {}", state.shown()), remark);
        state.outline = Outline::Single;
        drawing.initial.push(0);
    }
    if !chosen.is_empty() {
        drawing.initial = chosen;
    }
    remove(drawing, &is_marker);
    if drawing.states.is_empty() {
        return Err(ImportError::at(digraph.line, "this graph has no states"));
    }
    if drawing.initial.is_empty() {
        let message = "this graph has no initial state; name one with `--initial STATE`";
        return Err(ImportError::at(digraph.line, message));
    }
    Ok(())
}

/// Like [`markers`].
fn read_as_tlc(
    drawing: &mut Drawing,
    roles: &[Role],
    chosen: &[usize],
    notes: &mut Notes,
) -> Vec<bool> {
    drawing.writer = Some(Tool::Tlc);
    drawing.initial.extend((0..roles.len()).filter(|&node| roles[node] == Role::Initial));
    if chosen.is_empty() {
        notes.note(None, || "filled states".to_owned(), "are initial, as TLC draws them");
    }
    let mut is_legend: Vec<bool> = roles.iter().map(|&role| role == Role::Legend).collect();
    chosen.iter().for_each(|&node| is_legend[node] = false);
    for (state, _) in drawing.states.iter().zip(&is_legend).filter(|(_, is_legend)| **is_legend) {
        notes.note(state.line, || state.shown(), "is in TLC's legend of actions, and is no state");
    }
    is_legend
}

/// By its id or, failing that, its label.
fn state_named(states: &[State], name: &str) -> Result<usize, ImportError> {
    let name: String = name.nfc().collect();
    let named = |text: fn(&State) -> &str| {
        let is_named = |&at: &usize| !states[at].has_marker_id() && text(&states[at]) == name;
        (0..states.len()).filter(is_named).collect::<Vec<_>>()
    };
    let by_id = named(|state| &state.id);
    match (if by_id.is_empty() { named(|state| first_line(state.text())) } else { by_id })[..] {
        [state] => Ok(state),
        [] => Err(ImportError::no_such_state(&name)),
        _ => Err(ImportError::wrong_call(format!(
            "several states are called {}; give `--initial` the id of one",
            quoted(&name)
        ))),
    }
}

/// For each node, whether it is no state. No edge enters one that is not.
fn markers(drawing: &Drawing, chosen: &[usize], notes: &mut Notes) -> Vec<bool> {
    let mut degrees = vec![Degree::default(); drawing.states.len()];
    for arrow in &drawing.arrows {
        degrees[arrow.to].is_entered = true;
        let source = &mut degrees[arrow.from];
        (source.exits, source.last_target) = (source.exits + 1, arrow.to);
        source.has_labelled_exit |= !arrow.label.text.is_empty();
    }
    for &state in chosen {
        degrees[state].is_entered = true;
    }
    let nodes = || drawing.states.iter().zip(&degrees);
    let mut is_marked = vec![false; degrees.len()];
    for (_, degree) in nodes().filter(|(state, degree)| is_plainly_marker(state, degree)) {
        is_marked[degree.last_target] |= degree.exits > 0;
    }
    let has_mark = is_marked.contains(&true);
    let decide = |(state, degree): (&State, &Degree)| {
        let (line, subject) = (state.line, || state.shown());
        if is_plainly_marker(state, degree) {
            match degree.exits {
                _ if is_put_in_by_tools(state) => {}
                0 => notes.warn(line, subject, "has no outline and no edge, and is left out"),
                _ => notes.note(line, subject, "has no outline, so it only marks the start"),
            }
            return true;
        }
        if may_be_marker(state, degree) && (!has_mark || is_marked[degree.last_target]) {
            let remark =
                "is taken to only mark the start; naming it in `--initial` makes it a state";
            notes.warn(line, subject, remark);
            return true;
        }
        if state.outline == Outline::Hidden || state.has_marker_id() {
            notes.warn(line, subject, "looks like a mere marker, but is read as a state");
        }
        false
    };
    nodes().map(decide).collect()
}

/// Some versions of pydot add a node whose id is a line break.
fn is_put_in_by_tools(state: &State) -> bool {
    state.has_marker_id() || state.id.is_empty()
}

fn is_plainly_marker(state: &State, degree: &Degree) -> bool {
    let is_bare =
        state.id.is_empty() || matches!(state.outline, Outline::Hidden | Outline::TextOnly);
    !degree.is_entered && (state.has_marker_id() || is_bare && !degree.has_labelled_exit)
}

fn may_be_marker(state: &State, degree: &Degree) -> bool {
    let says_nothing = state.has_start_like_id() || state.text().is_empty();
    !degree.is_entered
        && degree.exits == 1
        && !state.is_accepting()
        && state.symbols.is_none()
        && (state.outline == Outline::Hidden || says_nothing && !degree.has_labelled_exit)
}

/// mCRL2 hides the ids, and first declares the initial state, with a second outline.
fn has_mcrl2_start(drawing: &Drawing, digraph: &Digraph) -> bool {
    digraph.node_defaults.get(Attribute::Label).is_some_and(|label| label.text.is_empty())
        && digraph.nodes.first().is_some_and(|n| n.attributes.text(Attribute::Peripheries) == "2")
        && !drawing.states[1..].iter().any(State::is_accepting)
}

fn remove(drawing: &mut Drawing, is_marker: &[bool]) {
    let mut new_index = Vec::new();
    for (state, &is_marker) in std::mem::take(&mut drawing.states).into_iter().zip(is_marker) {
        new_index.push(drawing.states.len());
        drawing.states.extend((!is_marker).then_some(state));
    }
    drawing.arrows.retain(|arrow| !is_marker[arrow.from]);
    let ends = drawing.arrows.iter_mut().flat_map(|arrow| [&mut arrow.from, &mut arrow.to]);
    for state in ends.chain(&mut drawing.initial) {
        *state = new_index[*state];
    }
}
