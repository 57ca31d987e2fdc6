//! Pictures of arenas and machines, in DOT and Mermaid. Names appear only as escaped labels.

mod mermaid;

use std::io::{self, Write};

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::folding::constant;
use super::infix::guard_text;
use super::named::{distinct_transitions, set_names};
use super::{NamedMachine, set_label};
use crate::reduction::{ClassId, Link, NodeId, Partition, SetId, StateId, Transition};
use crate::text::{cut, visible};

/// In characters. Graphviz refuses a string of more than 16 KiB.
const LONGEST_LABEL: usize = 1_000;
/// In bytes. What must not be cut is written in pieces, which DOT joins.
const LONGEST_PIECE: usize = 8_000;

pub(crate) struct Diagram {
    name: String,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    initial: Vec<StateId>,
    sets: IndexVec<SetId, Set>,
}

struct Node {
    name: String,
    /// A second line, if not empty.
    detail: String,
    class: Option<ClassId>,
    output: Option<SetId>,
}

struct Edge {
    from: u32,
    to: u32,
    label: Option<SetId>,
}

struct Set {
    shown: String,
    /// Lets `arena import` read the picture back.
    exact: String,
}

impl Diagram {
    pub fn of_arena(
        name: &str,
        nodes: Vec<String>,
        links: &[Link],
        classes: &Partition<NodeId>,
    ) -> Self {
        let node = |(name, &class): (String, &ClassId)| Node {
            name,
            detail: format!("class {}", class.index() + 1),
            class: Some(class),
            output: None,
        };
        Diagram {
            name: name.to_owned(),
            nodes: nodes.into_iter().zip(&classes.class_of).map(node).collect(),
            edges: links
                .iter()
                .map(|link| Edge { from: link.from.raw(), to: link.to.raw(), label: None })
                .collect(),
            initial: Vec::new(),
            sets: IndexVec::new(),
        }
    }

    /// `classes` color the states, if given.
    pub fn of_machine(named: &NamedMachine, classes: Option<&Partition<StateId>>) -> Self {
        let machine = named.machine;
        let sets: IndexVec<SetId, Set> = (machine.sets.indices().zip(set_names(machine)))
            .map(|(id, names)| match machine.guard(id) {
                Some(guard) => Set {
                    shown: match constant(guard) {
                        Some(true) => String::new(),
                        _ => format!("when {}", guard_text(guard)),
                    },
                    exact: in_pieces(&set_label::write_guard(guard)),
                },
                None => {
                    Set { shown: names.join(", "), exact: in_pieces(&set_label::write(&names)) }
                }
            })
            .collect();
        let node = |(state, &output): (StateId, &SetId)| Node {
            name: (named.state_name)(state),
            detail: match sets[output].shown.as_str() {
                "" => String::new(),
                symbols => format!("emits {symbols}"),
            },
            class: classes.map(|classes| classes.class_of[state]),
            output: Some(output),
        };
        Diagram {
            name: named.name.to_owned(),
            nodes: named.machine.outputs.iter_enumerated().map(node).collect(),
            edges: distinct_transitions(named.machine)
                .map(|t| Edge { from: t.from.raw(), to: t.to.raw(), label: Some(t.label) })
                .collect(),
            initial: named.machine.initial.clone(),
            sets,
        }
    }

    /// Shows these transitions of the machine as `otherwise`, and not by the guard that that means.
    pub fn with_otherwise(mut self, transitions: impl Iterator<Item = Transition>) -> Self {
        let chosen: FxHashSet<_> =
            transitions.map(|t| (t.from.raw(), t.to.raw(), Some(t.label))).collect();
        for edge in &mut self.edges {
            if let Some(label) =
                edge.label.filter(|_| chosen.contains(&(edge.from, edge.to, edge.label)))
            {
                let exact = self.sets[label].exact.clone();
                edge.label = Some(self.sets.push(Set { shown: "otherwise".to_owned(), exact }));
            }
        }
        self
    }

    fn set(&self, id: Option<SetId>) -> Option<&Set> {
        id.map(|id| &self.sets[id])
    }

    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph \"{}\" {{", dot_text(&self.name))?;
        writeln!(out, "  rankdir=LR;")?;
        writeln!(out, "  node [shape=box, style=\"rounded,filled\", fillcolor=white];")?;
        for (id, node) in self.nodes.iter().enumerate() {
            write!(out, "  n{id} [label=\"{}\"", node.label(dot_text, "\\n"))?;
            if let Some(class) = node.class {
                write!(out, ", fillcolor=\"{}\"", class_color(class))?;
            }
            if let Some(set) = self.set(node.output) {
                write!(out, ", symbols=\"{}\"", set.exact)?;
            }
            writeln!(out, "];")?;
        }
        for (index, state) in self.initial.iter().map(|state| state.index()).enumerate() {
            writeln!(out, "  __start{index} [label=\"\", shape=point, fillcolor=black];")?;
            writeln!(out, "  __start{index} -> n{state};")?;
        }
        for edge in &self.edges {
            write!(out, "  n{} -> n{}", edge.from, edge.to)?;
            if let Some(set) = self.set(edge.label) {
                write!(out, " [label=\"{}\", symbols=\"{}\"]", dot_text(&set.shown), set.exact)?;
            }
            writeln!(out, ";")?;
        }
        writeln!(out, "}}")
    }
}

impl Node {
    fn label(&self, escape: fn(&str) -> String, line_break: &str) -> String {
        match self.detail.as_str() {
            "" => escape(&self.name),
            detail => [&escape(&self.name), line_break, &escape(detail)].concat(),
        }
    }
}

/// A light color, far in hue from those of the classes numbered just before and after.
fn class_color(class: ClassId) -> String {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let hue = 3.6 + f64::from(class.raw()) * GOLDEN_ANGLE;
    let strength = [46.0, 36.0, 26.0][class.index() % 3];
    let channel = |third: f64| {
        (255.0 - strength + strength * (hue - third * std::f64::consts::TAU / 3.0).cos()) as u8
    };
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
}

fn in_pieces(mut text: &str) -> String {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(LONGEST_PIECE));
        pieces.push(piece);
    }
    pieces.join("\" + \"")
}

/// Graphviz expands both backslash escapes and HTML entities in a label.
fn dot_text(text: &str) -> String {
    visible(&cut(text, LONGEST_LABEL))
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
