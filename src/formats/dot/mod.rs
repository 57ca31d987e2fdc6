//! Reads the automata that AALpy and LearnLib write in Graphviz's DOT language.

mod lexer;
mod mealy;
mod parser;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use self::parser::{Edge, Graph, Node};
use super::automaton::{Automaton, Builder, UniqueNames};
use super::{ImportError, set_label};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::{SetId, StateId};
use crate::text::excerpt;

/// What an accepting state emits.
const ACCEPT: &str = "accept";

/// A graph without the invisible nodes that point at initial states.
struct Drawing<'a> {
    states: Vec<&'a Node<'a>>,
    initial: Vec<StateId>,
    steps: Vec<Step<'a>>,
}

struct Step<'a> {
    from: StateId,
    to: StateId,
    label: &'a str,
    edge: &'a Edge<'a>,
}

pub(crate) fn import(text: &str) -> Result<Automaton, ImportError> {
    let text: String = text.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect();
    let graph = parser::parse(&text)?;
    if graph.label_bytes() > MAX_FILE_BYTES {
        return Err(ImportError::too_large());
    }
    let drawing = Drawing::of(&graph)?;
    let is_ours = drawing.states.iter().all(|node| node.attributes.symbols.is_some());
    if is_ours {
        drawing.exported()
    } else if let Some(labels) = drawing.moore_labels()? {
        let (names, outputs): (Vec<_>, Vec<_>) = labels.into_iter().unzip();
        Ok(drawing.moore(&names, outputs.iter().map(String::as_str)))
    } else if !drawing.states.iter().any(|node| is_accepting(node))
        && drawing.steps.iter().any(|step| step.label.contains('/'))
    {
        mealy::split(&drawing)
    } else {
        let outputs = drawing.states.iter().map(|s| if is_accepting(s) { ACCEPT } else { "" });
        Ok(drawing.moore(&drawing.first_lines(), outputs))
    }
}

impl<'a> Drawing<'a> {
    fn of(graph: &'a Graph<'a>) -> Result<Self, ImportError> {
        let mut is_state: Vec<bool> = graph.nodes.iter().map(|node| !is_hidden(node)).collect();
        for edge in &graph.edges {
            is_state[edge.to] = true;
            let is_labelled = !edge.attributes.label.as_deref().unwrap_or("").trim().is_empty();
            is_state[edge.from] |= is_labelled && !is_start(&graph.nodes[edge.from]);
        }
        let mut drawing = Drawing { states: Vec::new(), initial: Vec::new(), steps: Vec::new() };
        let mut state_of = Vec::new();
        for (node, &is_state) in graph.nodes.iter().zip(&is_state) {
            state_of.push(StateId::new(drawing.states.len()));
            drawing.states.extend(is_state.then_some(node));
        }
        for edge in &graph.edges {
            let (from, to) = (state_of[edge.from], state_of[edge.to]);
            let label = edge.attributes.label.as_deref().unwrap_or("").trim();
            if !is_state[edge.from] {
                drawing.initial.push(to);
            } else if label.contains(['\n', '\r']) {
                let message = "this label has several lines; write one edge for each transition";
                return Err(edge.place.error(message));
            } else {
                drawing.steps.push(Step { from, to, label, edge });
            }
        }
        if drawing.states.is_empty() {
            return Err(graph.place.error("this graph has no states"));
        }
        if drawing.initial.is_empty() {
            let message = "this graph has no initial state; mark one with `__start0 -> STATE`";
            return Err(graph.place.error(message));
        }
        Ok(drawing)
    }

    /// Each state's name and output, if the labels are those of a Moore machine.
    fn moore_labels(&self) -> Result<Option<Vec<(&'a str, String)>>, ImportError> {
        let learnlib = |node: &&'a Node| {
            let (name, output) = split_at_slash(label(node))?;
            // An id such as `a/b` is no label, and `s0|a/b` is AALpy's.
            (node.attributes.label.is_some() && !name.contains('|'))
                .then(|| (name, one_line(output)))
        };
        let labels: Option<_> = self.states.iter().map(learnlib).collect();
        if labels.is_some() || !self.states.iter().any(|node| label(node).contains('|')) {
            return Ok(labels);
        }
        let aalpy = |node: &&'a Node| {
            let text = label(node);
            let fields = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            let (name, output) = fields.unwrap_or(text).split_once('|').ok_or_else(|| {
                let id = excerpt(&node.id);
                node.place.error(format!("state `{id}` lacks the `name|output` label of the rest"))
            })?;
            Ok((name.trim(), one_line(&without_record_escapes(output))))
        };
        self.states.iter().map(aalpy).collect::<Result<_, _>>().map(Some)
    }

    fn first_lines(&self) -> Vec<&'a str> {
        self.states.iter().map(|node| label(node).lines().next().unwrap_or("").trim()).collect()
    }

    /// The labels where they make good names, else the ids.
    fn state_names(&self, labels: &[&str]) -> Vec<String> {
        let use_labels = !labels.contains(&"")
            && labels.iter().any(|label| label.parse::<u64>().is_err())
            && labels.iter().collect::<FxHashSet<_>>().len() == labels.len();
        let mut names = UniqueNames::default();
        (self.states.iter().zip(labels))
            .map(|(node, label)| names.claim(one_line(if use_labels { label } else { &node.id })))
            .collect()
    }

    fn moore<'o>(&self, labels: &[&str], outputs: impl Iterator<Item = &'o str>) -> Automaton {
        let mut builder = Builder::default();
        let outputs = outputs.map(|output| builder.single(output)).collect();
        for step in &self.steps {
            let input = builder.single(step.label);
            builder.transition(step.from, input, step.to);
        }
        builder.finish(outputs, self.initial.clone(), Some(self.state_names(labels)))
    }

    /// A machine that `arena graph` or `arena expand` drew.
    fn exported(&self) -> Result<Automaton, ImportError> {
        let mut builder = Builder::default();
        let nodes = self.states.iter().map(|node| (&node.attributes, node.place));
        let edges = self.steps.iter().map(|step| (&step.edge.attributes, step.edge.place));
        let mut sets = (nodes.chain(edges))
            .map(|(attributes, place)| {
                let symbols = attributes.symbols.as_deref().and_then(set_label::parse);
                let message = "expected an attribute such as `symbols=\"{a, b}\"`";
                Ok(builder.set(symbols.ok_or_else(|| place.error(message))?))
            })
            .collect::<Result<Vec<SetId>, ImportError>>()?;
        for (step, input) in self.steps.iter().zip(sets.split_off(self.states.len())) {
            builder.transition(step.from, input, step.to);
        }
        Ok(builder.finish(sets, self.initial.clone(), Some(self.state_names(&self.first_lines()))))
    }
}

fn label<'a>(node: &'a Node) -> &'a str {
    node.attributes.label.as_deref().unwrap_or(&node.id).trim()
}

fn is_start(node: &Node) -> bool {
    node.id.starts_with("__start")
}

fn is_hidden(node: &Node) -> bool {
    let shape = node.attributes.shape.as_deref();
    is_start(node)
        // Some versions of pydot add a node whose id is a line break.
        || node.id.trim().is_empty()
        || node.attributes.invisible
        || shape == Some("point")
        || matches!(shape, Some("none" | "plain" | "plaintext"))
}

fn is_accepting(node: &Node) -> bool {
    node.attributes.double_border
        || node.attributes.shape.as_deref().is_some_and(|shape| shape.starts_with("double"))
}

/// A slash between spaces wins, so that `GET /a / 200` has the input `GET /a`.
fn split_at_slash(label: &str) -> Option<(&str, &str)> {
    let (before, after) = label.split_once(" / ").or_else(|| label.split_once('/'))?;
    Some((before.trim(), after.trim()))
}

fn one_line(text: &str) -> String {
    text.trim().replace("\r\n", " ").replace(['\n', '\r'], " ")
}

fn without_record_escapes(field: &str) -> String {
    let marks = ["|", "{", "}", "<", ">", " "];
    marks.iter().fold(field.to_owned(), |field, mark| field.replace(&format!("\\{mark}"), mark))
}
