//! Reads automata that are drawn in Graphviz's DOT language. The text becomes a `Digraph`, as
//! Graphviz reads it, then a `Drawing`, as a person sees it, and in its `Dialect` a machine.

mod attributes;
mod dialect;
mod digraph;
mod drawing;
mod edges;
mod escapes;
mod label;
mod lexer;
mod mealy;
mod parser;
mod separators;
mod start;
mod states;
#[cfg(test)]
mod tests;
mod tlc;

use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use self::dialect::Dialect;
use self::drawing::Drawing;
pub(super) use self::parser::fits;
use super::automaton::{Automaton, Builder};
use super::notes::Notes;
use super::{ImportError, ImportOptions, set_label};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::StateId;

const NO_BREAK_SPACE: char = '\u{a0}';

pub(super) fn import(
    text: &str,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<Automaton, ImportError> {
    let drawing = drawing(text, options, notes)?;
    let dialect = Dialect::of(&drawing, options.kind)?;
    let states = states::read(&drawing, dialect)?;
    let initial = drawing.initial.iter().map(|&state| StateId::new(state)).collect();
    let automaton = if dialect == Dialect::Exported {
        for flag in options.label_flags() {
            notes.ignore_flag(flag, "does not apply to a machine that Arena drew");
        }
        exported(&drawing, initial, states.names)?
    } else {
        if text.contains(NO_BREAK_SPACE) {
            notes.note(None, || "non-breaking spaces".to_owned(), "are read as plain ones");
        }
        states::report(&drawing, &states, dialect, options.kind.is_none(), notes);
        let steps = edges::read(&drawing, dialect, options, notes)?;
        if let Dialect::Mealy(_) = dialect {
            mealy::split(&states.names, &drawing.initial, &steps)?
        } else {
            let mut builder = Builder::default();
            let outputs = states.outputs.iter().map(|output| builder.single(output)).collect();
            for step in steps {
                let input = builder.single(&step.input);
                builder.transition(StateId::new(step.from), input, StateId::new(step.to));
            }
            builder.finish(outputs, initial, Some(states.names))
        }
    };
    notes.summarize(automaton.summary(&dialect.description(drawing.states.len())));
    Ok(automaton)
}

fn drawing(text: &str, options: &ImportOptions, notes: &mut Notes) -> Result<Drawing, ImportError> {
    let text: String = text.nfc().map(|c| if c == NO_BREAK_SPACE { ' ' } else { c }).collect();
    let digraph = parser::parse(&text)?;
    if digraph.text_bytes() > MAX_FILE_BYTES {
        return Err(ImportError::too_large());
    }
    let mut drawing = Drawing::of(&digraph, notes);
    start::find(&mut drawing, &digraph, options, notes)?;
    Ok(drawing)
}

fn exported(
    drawing: &Drawing,
    initial: Vec<StateId>,
    names: Vec<String>,
) -> Result<Automaton, ImportError> {
    let symbols = |attribute: &Option<Rc<str>>, line: usize| {
        let message = "expected an attribute such as `symbols=\"{a, b}\"`";
        attribute
            .as_deref()
            .and_then(set_label::parse)
            .ok_or_else(|| ImportError::at(line, message))
    };
    let mut builder = Builder::default();
    let outputs = (drawing.states.iter())
        .map(|state| Ok(builder.set(symbols(&state.symbols, state.line)?)))
        .collect::<Result<_, ImportError>>()?;
    for arrow in &drawing.arrows {
        let input = match arrow.symbols.as_deref().and_then(set_label::parse_guard) {
            Some(guard) => builder.guard(guard),
            None => builder.set(symbols(&arrow.symbols, arrow.line)?),
        };
        builder.transition(StateId::new(arrow.from), input, StateId::new(arrow.to));
    }
    Ok(builder.finish(outputs, initial, Some(names)))
}
