//! Decides once, from the whole file, what its labels mean.

use rustc_hash::FxHashSet;

use super::drawing::{Arrow, Drawing, State, Tool};
use super::separators::{Slash, split_at_bar};
use crate::formats::notes::quoted;
use crate::formats::{ImportError, Kind};
use crate::text::plural;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Drawn by `arena graph` or `arena expand`.
    Exported,
    Moore(OutputField),
    Accepting,
    Mealy(Slash),
    Plain,
}

/// Which part of a state's label is its output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OutputField {
    AfterBar,
    AfterSlash(Slash),
    Whole,
}

impl Dialect {
    pub fn of(drawing: &Drawing, kind: Option<Kind>) -> Result<Dialect, ImportError> {
        Ok(match kind {
            _ if drawing.states.iter().all(|state| state.symbols.is_some()) => Dialect::Exported,
            // The slashes of `/\` part nothing.
            None if drawing.writer == Some(Tool::Tlc) => Dialect::Plain,
            None => guess(drawing)?,
            Some(Kind::Plain) => Dialect::Plain,
            Some(Kind::Accepting) => Dialect::Accepting,
            Some(Kind::Mealy) => mealy(drawing),
            Some(Kind::Moore) => Dialect::Moore(fields(drawing).unwrap_or(OutputField::Whole)),
            Some(Kind::MooreWhole) => Dialect::Moore(OutputField::Whole),
            Some(Kind::MooreSplit) => Dialect::Moore(fields(drawing).unwrap_or_else(|| {
                let has_bar = drawing.states.iter().any(|state| state.text().contains('|'));
                if has_bar {
                    OutputField::AfterBar
                } else {
                    OutputField::AfterSlash(state_slash(drawing))
                }
            })),
        })
    }

    pub fn description(self, state_count: usize) -> String {
        let moore = "a Moore machine with states labelled";
        match self {
            Dialect::Exported => "a machine that Arena drew, by its `symbols` attributes".into(),
            Dialect::Moore(OutputField::AfterBar) => format!("{moore} `name|output`"),
            Dialect::Moore(OutputField::AfterSlash(slash)) => {
                format!("{moore} `name{}output`", slash.text())
            }
            Dialect::Moore(OutputField::Whole) => format!("{moore} by their outputs"),
            Dialect::Accepting => "an automaton whose accepting states emit `accept`".into(),
            Dialect::Mealy(slash) => {
                let (states, slash) = (plural(state_count, "state"), slash.text());
                format!(
                    "a Mealy machine of {states} with edges `input{slash}output`, split by output"
                )
            }
            Dialect::Plain => "a plain machine, which emits nothing".into(),
        }
    }
}

fn guess(drawing: &Drawing) -> Result<Dialect, ImportError> {
    if let Some(field) = fields(drawing) {
        return Ok(Dialect::Moore(field));
    }
    if drawing.states.iter().any(State::is_accepting) {
        return Ok(Dialect::Accepting);
    }
    // A Markov decision process can have slashes in its inputs, but also has outputs in its states.
    let is_decision_process =
        has_probabilities(drawing) && !drawing.states.iter().all(shows_own_id);
    if looks_like_mealy(drawing) && !is_decision_process {
        return Ok(mealy(drawing));
    }
    if drawing.writer != Some(Tool::FlexFringe) && are_labels_outputs(drawing) {
        return Ok(Dialect::Moore(OutputField::Whole));
    }
    let edges = drawing.labelled_arrows();
    let with_output = edges.clone().filter(|arrow| has_output(arrow)).count();
    let is_pushdown = edges.clone().any(|arrow| has_stack_operation(&arrow.label.text));
    match edges.clone().find(|arrow| !can_split(arrow)) {
        Some(odd) if 2 * with_output >= edges.count() && !is_pushdown => Err(ImportError::at(
            odd.line,
            format!(
                "{} lacks the `input/output` form of other edges; `--kind plain` reads each label \
                 as a symbol",
                quoted(&odd.label.text)
            ),
        )),
        _ => Ok(Dialect::Plain),
    }
}

fn mealy(drawing: &Drawing) -> Dialect {
    let labels = drawing.labelled_arrows().map(|arrow| &arrow.label);
    Dialect::Mealy(Slash::of(labels.filter(|l| l.pairs.is_empty()).map(|l| l.text.as_str())))
}

fn state_slash(drawing: &Drawing) -> Slash {
    Slash::of(drawing.states.iter().map(State::text))
}

/// How states are labelled, if with both a name and an output.
fn fields(drawing: &Drawing) -> Option<OutputField> {
    let states = &drawing.states;
    let slash = state_slash(drawing);
    // An id such as `a/b` is no label, and `s0|a/b` is AALpy's.
    let names = states.iter().map(|state| Some(slash.split(state.label.as_ref()?)?.0));
    if let Some(names) = names.collect::<Option<Vec<_>>>()
        && !names.iter().any(|name| name.contains(['|', '\n']))
    {
        let has_other_reading = drawing.writer == Some(Tool::Aalpy)
            || has_probabilities(drawing)
            || states.iter().any(State::is_accepting);
        if states.iter().zip(&names).all(|(state, name)| resembles_id(name, state))
            || are_distinct(&names) && !has_other_reading
        {
            return Some(OutputField::AfterSlash(slash));
        }
    }
    let has_fields = |state: &State| {
        split_at_bar(state.text()).is_some_and(|(name, _)| state.is_record || name == state.id)
    };
    // Subsets such as `{a|b}` may well begin with the id of one state, but hardly of each.
    let is_by_chance = states.iter().all(|state| !state.is_record && state.text().contains('|'))
        && !states.iter().all(has_fields);
    (states.iter().any(has_fields) && !is_by_chance).then_some(OutputField::AfterBar)
}

fn are_labels_outputs(drawing: &Drawing) -> bool {
    let labelled =
        || drawing.states.iter().filter(|s| s.label.as_ref().is_some_and(|l| !l.is_empty()));
    let labels: Vec<&str> = labelled().map(State::text).collect();
    !are_distinct(&labels)
        || drawing.states.iter().any(|state| state.text().contains('|'))
        || labels.len() == drawing.states.len() && labels.iter().all(|label| label.contains('/'))
        || !labels.is_empty() && has_probabilities(drawing)
        || drawing.writer == Some(Tool::Aalpy) && labelled().any(|state| state.text() != state.id)
}

pub(super) fn are_distinct(texts: &[&str]) -> bool {
    texts.iter().collect::<FxHashSet<_>>().len() == texts.len()
}

/// Whether the label says no more than the id does.
pub(super) fn shows_own_id(state: &State) -> bool {
    state.text().is_empty() || resembles_id(state.text(), state)
}

/// `Door open` resembles `door_open`, and `3` resembles `s3`.
pub(super) fn resembles_id(name: &str, state: &State) -> bool {
    let plain = |text: &str| text.to_lowercase().replace([' ', '_', '-'], "");
    let is_number_of = |number: &str, id: &str| {
        number.parse::<u64>().is_ok() && id.trim_start_matches(char::is_alphabetic) == number
    };
    plain(name) == plain(&state.id)
        || is_number_of(name, &state.id)
        || is_number_of(&state.id, name)
}

pub(super) fn looks_like_mealy(drawing: &Drawing) -> bool {
    drawing.labelled_arrows().all(can_split) && drawing.labelled_arrows().any(has_output)
}

fn can_split(arrow: &Arrow) -> bool {
    !arrow.label.pairs.is_empty() || arrow.label.text.contains('/')
}

/// A slash with no input before it, as in `/` or `*,/`, is more likely a letter.
pub(super) fn has_output(arrow: &Arrow) -> bool {
    let input = Slash::Tight.split(&arrow.label.text).map_or("", |(input, _)| input);
    !arrow.label.pairs.is_empty() || !(input.is_empty() || input.ends_with(','))
}

/// Whether the labels are all like `input:0.5`, or all like `0.5`.
pub(super) fn has_probabilities(drawing: &Drawing) -> bool {
    let labels = drawing.labelled_arrows().map(|arrow| arrow.label.text.as_str());
    let numbers = labels.clone().map(|label| label.rsplit(':').next().unwrap_or(label));
    let is_probability = |number: &str| number.parse().is_ok_and(|p: f64| (0.0..=1.0).contains(&p));
    numbers.clone().all(is_probability)
        // Zeros and ones alone are more likely letters.
        && (numbers.clone().any(|number| number.len() > 1 && number.contains(['.', 'e']))
            || numbers.count() > 0 && labels.clone().all(|label| label.ends_with(":1")))
}

/// As AALpy writes those of a visibly pushdown automaton.
pub(super) fn has_stack_operation(label: &str) -> bool {
    label.ends_with(')') && [" / push(", " / pop(", " / ('"].iter().any(|mark| label.contains(mark))
}
