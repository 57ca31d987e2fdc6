//! Turns a Mealy machine into a Moore machine, by splitting each state by the output that enters it.

use std::collections::BTreeMap;

use super::edges::Step;
use crate::formats::ImportError;
use crate::formats::automaton::{Automaton, Builder, UniqueNames};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::StateId;

pub(super) fn split(
    old_names: &[String],
    initial: &[usize],
    steps: &[Step],
) -> Result<Automaton, ImportError> {
    let require_room = |sizes: &mut dyn Iterator<Item = usize>| {
        let fits = sizes.fold(0, usize::saturating_add) <= MAX_FILE_BYTES;
        fits.then_some(()).ok_or_else(ImportError::too_large)
    };
    require_room(&mut steps.iter().map(|step| step.output.len()))?;
    // For each state, its copies by output. The empty output emits nothing.
    let mut copies: Vec<BTreeMap<&str, StateId>> = vec![BTreeMap::new(); old_names.len()];
    for step in steps {
        copies[step.to].insert(step.output, StateId::FIRST);
    }
    for &state in initial {
        copies[state].insert("", StateId::FIRST);
    }
    for never_entered in copies.iter_mut().filter(|copies| copies.is_empty()) {
        never_entered.insert("", StateId::FIRST);
    }
    // Splitting can square the size, so look before building. No statement is shorter than this.
    let least_bytes =
        |state: usize| copies[state].len().saturating_mul(old_names[state].len() + 16);
    require_room(&mut steps.iter().map(|step| step.from).chain(0..copies.len()).map(least_bytes))?;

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
    for step in steps {
        let (input, to) = (builder.single(&step.input), copies[step.to][step.output]);
        for &from in copies[step.from].values() {
            builder.transition(from, input, to);
        }
    }
    let initial = initial.iter().map(|&state| copies[state][""]).collect();
    Ok(builder.finish(outputs, initial, Some(names)))
}
