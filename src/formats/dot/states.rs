//! The name and the output of each state, in the file's dialect.

use super::dialect::{Dialect, OutputField, are_distinct, resembles_id, shows_own_id};
use super::drawing::{Drawing, State, Tool};
use super::escapes::without_record_escapes;
use super::label::{first_line, lines, one_line};
use super::separators::split_at_bar;
use crate::formats::notes::{Notes, quoted};
use crate::formats::{ImportError, UniqueNames};

/// What an accepting state emits.
const ACCEPT: &str = "accept";

pub(super) struct States {
    pub names: Vec<String>,
    /// An empty one emits nothing.
    pub outputs: Vec<String>,
}

pub(super) fn read(drawing: &Drawing, dialect: Dialect) -> Result<States, ImportError> {
    let has_whole_names = drawing.writer == Some(Tool::Tlc) && dialect == Dialect::Plain;
    let parts = drawing.states.iter().map(|state| {
        if has_whole_names {
            Ok((state.text(), String::new()))
        } else {
            name_and_output(state, dialect)
        }
    });
    let (labels, outputs): (Vec<&str>, _) = parts.collect::<Result<_, _>>()?;
    let are_good_names = drawing.writer != Some(Tool::FlexFringe)
        && !labels.contains(&"")
        && labels.iter().any(|label| label.parse::<u64>().is_err())
        && are_distinct(&labels);
    let mut unique = UniqueNames::default();
    let name = |(state, label): (&State, &str)| match dialect {
        _ if !are_good_names => state.id.clone(),
        Dialect::Moore(OutputField::AfterBar) => one_line(&without_record_escapes(label)),
        _ => one_line(label),
    };
    let names = drawing.states.iter().zip(labels).map(name).map(|n| unique.claim(n)).collect();
    Ok(States { names, outputs })
}

fn name_and_output(state: &State, dialect: Dialect) -> Result<(&str, String), ImportError> {
    let lacks = |separator: &str| {
        let message = format!(
            "state {} lacks the `name{separator}output` label of the rest; `--kind moore-whole` \
             reads whole labels as outputs",
            state.shown()
        );
        ImportError::at(state.line, message)
    };
    Ok(match dialect {
        Dialect::Moore(OutputField::AfterBar) => {
            let (name, output) = split_at_bar(state.text()).ok_or_else(|| lacks("|"))?;
            (name, one_line(&without_record_escapes(output)))
        }
        Dialect::Moore(OutputField::AfterSlash(slash)) => {
            let (name, output) = slash.split(state.text()).ok_or_else(|| lacks(slash.text()))?;
            (name, one_line(output))
        }
        Dialect::Moore(OutputField::Whole) => (&state.id, one_line(state.text())),
        Dialect::Accepting if state.is_accepting() => (first_line(state.text()), ACCEPT.to_owned()),
        _ => (first_line(state.text()), String::new()),
    })
}

/// Names what the picture says of a state, and the machine does not.
pub(super) fn report(
    drawing: &Drawing,
    states: &States,
    dialect: Dialect,
    is_guessed: bool,
    notes: &mut Notes,
) {
    for (state, name) in drawing.states.iter().zip(&states.names) {
        if state.symbols.is_some() {
            let subject = || format!("the `symbols` of {}", state.shown());
            notes.warn(state.line, subject, "are left out, since other states have none");
        }
        if state.is_accepting() && dialect != Dialect::Accepting {
            let subject = || format!("the double outline of {}", state.shown());
            notes.warn(
                state.line,
                subject,
                "is left out; `--kind accepting` reads it as acceptance",
            );
        }
        if let Some(remark) = remark_on_label(state, name, dialect, is_guessed) {
            let subject = || format!("the label {} of {}", quoted(state.text()), state.shown());
            notes.warn(state.line, subject, remark);
        }
    }
}

fn remark_on_label(
    state: &State,
    name: &str,
    dialect: Dialect,
    is_guessed: bool,
) -> Option<&'static str> {
    let text = state.text();
    Some(match dialect {
        Dialect::Moore(_) if !is_guessed => return None,
        Dialect::Moore(OutputField::AfterBar) => return None,
        Dialect::Moore(OutputField::AfterSlash(slash)) => {
            slash.split(text).filter(|(name, _)| !resembles_id(name, state))?;
            "is taken for a name and an output; `--kind moore-whole` makes all of it the output"
        }
        Dialect::Moore(OutputField::Whole) => match text {
            "" => return None,
            _ if text.contains(['|', '/']) => {
                "is taken whole for its output; `--kind moore-split` makes its first part a name"
            }
            _ => "is taken for its output; `--kind plain` reads labels as names",
        },
        _ if shows_own_id(state) => return None,
        Dialect::Plain if name == one_line(text) => {
            is_guessed.then_some("is taken for its name; `--kind moore` reads labels as outputs")?
        }
        _ if name != first_line(text) => "is left out; `--kind moore` reads labels as outputs",
        _ if lines(text).nth(1).is_some() => "is left out after its first line, which is the name",
        Dialect::Plain if is_guessed => {
            "is taken for its name; `--kind moore` reads labels as outputs"
        }
        _ => return None,
    })
}
