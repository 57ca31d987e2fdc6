//! Turns a Mealy machine into a Moore machine, by splitting each state by the output that enters it.

use std::collections::BTreeMap;

use super::{Drawing, split_at_slash};
use crate::formats::ImportError;
use crate::formats::automaton::{Automaton, Builder, UniqueNames};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::StateId;
use crate::text::excerpt;

pub(super) fn split(drawing: &Drawing) -> Result<Automaton, ImportError> {
    // For each state, its copies by output. The empty output emits nothing.
    let mut copies: Vec<BTreeMap<&str, StateId>> = vec![BTreeMap::new(); drawing.states.len()];
    let mut labels = Vec::new();
    for step in &drawing.steps {
        let (input, output) = split_at_slash(step.label).ok_or_else(|| {
            let label = excerpt(step.label);
            step.edge.place.error(format!("`{label}` lacks the `input/output` form of other edges"))
        })?;
        copies[step.to.index()].insert(output, StateId::MAX);
        labels.push((input, output));
    }
    for &state in &drawing.initial {
        copies[state.index()].insert("", StateId::MAX);
    }
    for never_entered in copies.iter_mut().filter(|copies| copies.is_empty()) {
        never_entered.insert("", StateId::MAX);
    }
    let old_names = drawing.state_names(&drawing.first_lines());
    // Splitting can square the size, so look before building. No statement is shorter than this.
    let least_bytes = (drawing.steps.iter().map(|step| step.from.index()).chain(0..copies.len()))
        .map(|state| copies[state].len().saturating_mul(old_names[state].len() + 16))
        .fold(0, usize::saturating_add);
    if least_bytes > MAX_FILE_BYTES {
        return Err(ImportError::too_large());
    }

    let mut builder = Builder::default();
    let mut unique = UniqueNames::default();
    let (mut names, mut outputs) = (Vec::new(), Vec::new());
    for (name, copies) in old_names.iter().zip(&mut copies) {
        for (&output, copy) in copies {
            *copy = StateId::new(names.len());
            let slash = if output.is_empty() { "" } else { "/" };
            names.push(unique.claim([name, slash, output].concat()));
            outputs.push(builder.single(output));
        }
    }
    for (step, (input, output)) in drawing.steps.iter().zip(labels) {
        let (input, to) = (builder.single(input), copies[step.to.index()][output]);
        for &from in copies[step.from.index()].values() {
            builder.transition(from, input, to);
        }
    }
    let initial = drawing.initial.iter().map(|&state| copies[state.index()][""]).collect();
    Ok(builder.finish(outputs, initial, Some(names)))
}
