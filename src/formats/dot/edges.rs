//! The transitions that each edge stands for, in the file's dialect.

use std::borrow::Cow;

use super::dialect::{Dialect, has_output, has_probabilities, has_stack_operation};
use super::drawing::{Arrow, Drawing};
use super::label::{is_guard, lines};
use super::separators::{Slash, list_items};
use crate::formats::notes::{Notes, quoted};
use crate::formats::{ImportError, ImportOptions};
use crate::limits::MAX_FILE_BYTES;

/// How textbooks and automata-lib label an internal transition.
const EPSILON: [&str; 2] = ["ε", "ϵ"];
const SHORTEST_TRANSITION: &str = "  a -> b on {c}\n";

pub(super) struct Step<'a> {
    pub from: usize,
    pub to: usize,
    /// Empty for an internal transition.
    pub input: Cow<'a, str>,
    /// Empty but in a Mealy machine.
    pub output: &'a str,
}

pub(super) fn read<'a>(
    drawing: &'a Drawing,
    dialect: Dialect,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<Vec<Step<'a>>, ImportError> {
    if let Some(arrow) = drawing.labelled_arrows().next().filter(|_| has_probabilities(drawing)) {
        let remark = "are not understood: they stay in the symbols";
        let subject = || format!("probabilities, as in {},", quoted(&arrow.label.text));
        notes.warn(arrow.line, subject, remark);
    }
    let mut reader = Reader { options, notes, steps: Vec::new() };
    for arrow in &drawing.arrows {
        match dialect {
            _ if arrow.label.text.is_empty() => {
                let subject = || drawing.shown(arrow.from, arrow.to);
                reader.notes.note(
                    arrow.line,
                    subject,
                    "has no label, and is an internal transition",
                );
                reader.add(arrow, "".into(), "");
            }
            _ if has_stack_operation(&arrow.label.text) => {
                let remark = "seems to use a stack, which is not understood: it is read as text";
                reader.warn(arrow, remark);
                reader.labelled(arrow, dialect)?;
            }
            _ => reader.labelled(arrow, dialect)?,
        }
        if reader.steps.len() > MAX_FILE_BYTES / SHORTEST_TRANSITION.len() {
            return Err(ImportError::too_large());
        }
    }
    Ok(reader.steps)
}

struct Reader<'a, 'b> {
    options: &'b ImportOptions,
    notes: &'b mut Notes,
    steps: Vec<Step<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn labelled(&mut self, arrow: &'a Arrow, dialect: Dialect) -> Result<(), ImportError> {
        let text = arrow.label.text.as_str();
        if let Dialect::Mealy(slash) = dialect {
            return self.with_outputs(arrow, slash);
        }
        if self.options.kind.is_none() && has_output(arrow) && !has_stack_operation(text) {
            self.warn(arrow, "keeps its slash; `--kind mealy` reads labels as input and output");
        }
        let (event, guards) = text.split_once('\n').unwrap_or((text, ""));
        if guards.is_empty() || !lines(guards).all(is_guard) {
            return self.inputs(arrow, text, "");
        }
        self.warn(arrow, "seems to have a guard, which is not understood: it stays in the symbol");
        for event in self.items(arrow, event)? {
            let words: Vec<&str> = [event].into_iter().chain(lines(guards)).collect();
            self.add(arrow, words.join(" ").into(), "");
        }
        Ok(())
    }

    fn with_outputs(&mut self, arrow: &'a Arrow, slash: Slash) -> Result<(), ImportError> {
        for [inputs, output] in &arrow.label.pairs {
            if inputs.contains(" | ") {
                let subject = || format!("the inputs {}", quoted(inputs));
                self.notes.note(arrow.line, subject, "are a transition each");
            }
            for input in inputs.split(" | ") {
                self.inputs(arrow, input.trim(), output)?;
            }
        }
        if !arrow.label.pairs.is_empty() {
            return Ok(());
        }
        let text = arrow.label.text.as_str();
        // The list is one of pairs in `a/x, b/y`, of inputs in `a,b/x`, and none in `a/x,y`.
        let is_list = text.contains('\n')
            || text.contains(',') && list_items(text).iter().all(|item| item.contains('/'));
        for pair in if is_list { self.items(arrow, text)? } else { vec![text] } {
            let (input, output) = slash.split(pair).ok_or_else(|| {
                let form = format!("`input{}output`", slash.text());
                ImportError::at(arrow.line, format!("{} lacks the form {form}", quoted(pair)))
            })?;
            if slash.is_ambiguous(pair) {
                let subject =
                    || format!("{}, whose input is taken to be {},", quoted(pair), quoted(input));
                self.notes.warn(arrow.line, subject, "has several slashes");
            }
            self.inputs(arrow, input, output)?;
        }
        Ok(())
    }

    fn inputs(&mut self, arrow: &Arrow, text: &'a str, output: &'a str) -> Result<(), ImportError> {
        for input in self.items(arrow, text)? {
            self.add(arrow, input.into(), output);
        }
        Ok(())
    }

    /// The parts of `text` if lists are to be split, and else all of it.
    fn items(&mut self, arrow: &Arrow, text: &'a str) -> Result<Vec<&'a str>, ImportError> {
        let items = if text.contains([',', '\n']) { list_items(text) } else { Vec::new() };
        if items.len() > 1 && self.options.split_labels {
            return Ok(items);
        }
        if text.contains('\n') {
            let remedy = match arrow.label.pairs.is_empty() {
                true => "`--split-labels` makes a transition of each",
                false => "`--kind mealy` reads them as input and output",
            };
            return Err(ImportError::at(
                arrow.line,
                format!("this label has several lines; {remedy}"),
            ));
        }
        if items.len() > 1 {
            let remark =
                "is one transition, commas and all; `--split-labels` makes one of each part";
            self.warn(arrow, remark);
        }
        Ok(vec![text])
    }

    fn add(&mut self, arrow: &Arrow, mut input: Cow<'a, str>, output: &'a str) {
        if EPSILON.contains(&&*input) && !self.options.keep_epsilon {
            let remark = "is taken for an internal transition; `--keep-epsilon` makes it a symbol";
            self.notes.warn(arrow.line, || quoted(&input), remark);
            input = "".into();
        }
        self.steps.push(Step { from: arrow.from, to: arrow.to, input, output });
    }

    fn warn(&mut self, arrow: &Arrow, remark: &'static str) {
        self.notes.warn(arrow.line, || format!("the label {}", quoted(&arrow.label.text)), remark);
    }
}
