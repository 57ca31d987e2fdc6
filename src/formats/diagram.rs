//! Pictures of arenas and machines, in DOT and Mermaid. Names appear only as escaped labels.

use std::io::{self, Write};

use index_vec::IndexVec;

use super::named::{distinct_transitions, set_names};
use super::{NamedMachine, set_label};
use crate::reduction::{ClassId, Link, NodeId, Partition, SetId, StateId};
use crate::text::{cut, thousands, visible};

/// In characters. Graphviz refuses a string of more than 16 KiB.
const LONGEST_LABEL: usize = 1_000;
/// In bytes. What must not be cut is written in pieces, which DOT joins.
const LONGEST_PIECE: usize = 8_000;
const MERMAID_EDGES: usize = 500;
const MERMAID_CHARACTERS: usize = 50_000;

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
        let sets: IndexVec<SetId, Set> = set_names(named.machine)
            .map(|names| Set {
                shown: names.join(", "),
                exact: in_pieces(&set_label::write(&names)),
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

    pub fn write_mermaid(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "flowchart LR")?;
        for (id, node) in self.nodes.iter().enumerate() {
            writeln!(out, "  n{id}(\"{}\")", node.label(mermaid_text, "<br>"))?;
        }
        for (index, state) in self.initial.iter().map(|state| state.index()).enumerate() {
            writeln!(out, "  start{index}((\" \")) --> n{state}")?;
        }
        for &Edge { from, to, label } in &self.edges {
            match self.set(label).filter(|set| !set.shown.is_empty()) {
                Some(set) => writeln!(out, "  n{from} -->|\"{}\"| n{to}", mermaid_text(&set.shown)),
                None => writeln!(out, "  n{from} --> n{to}"),
            }?;
        }
        for (id, node) in self.nodes.iter().enumerate() {
            if let Some(class) = node.class {
                writeln!(out, "  style n{id} fill:{},color:#000", class_color(class))?;
            }
        }
        Ok(())
    }

    /// Why Mermaid will not draw `text`, which is this diagram, unless it is set up to.
    pub fn mermaid_refusal(&self, text: &str) -> Option<String> {
        let sizes = [
            (self.edges.len() + self.initial.len(), MERMAID_EDGES, "edges", "maxEdges"),
            (text.encode_utf16().count(), MERMAID_CHARACTERS, "characters", "maxTextSize"),
        ];
        let excesses: Vec<String> = (sizes.into_iter().filter(|(size, limit, ..)| size > limit))
            .map(|(size, limit, unit, setting)| {
                format!("{} {unit} (`{setting}`; this has {})", thousands(limit), thousands(size))
            })
            .collect();
        (!excesses.is_empty())
            .then(|| format!("by default, Mermaid draws nothing past {}", excesses.join(" or ")))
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

/// Mermaid reads HTML, Markdown and its own directives in a label, so only what is plain in all
/// three stays as it is.
fn mermaid_text(text: &str) -> String {
    if text.trim().is_empty() {
        return "#32;".to_owned();
    }
    let mut escaped = String::new();
    let mut previous = ' ';
    for c in visible(&cut(text, LONGEST_LABEL)).chars() {
        let is_plain = match c {
            // Mermaid takes a whole line for `direction LR` if those words are in it, even quoted.
            ' ' => !escaped.ends_with("direction"),
            // After a letter, an underscore cannot open emphasis.
            '_' => previous.is_alphanumeric(),
            _ => c.is_alphanumeric() || c == ',',
        };
        if is_plain {
            escaped.push(c);
        } else {
            escaped.push_str(&format!("#{};", u32::from(c)));
        }
        previous = c;
    }
    escaped
}
