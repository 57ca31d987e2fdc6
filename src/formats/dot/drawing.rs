//! What a reader of the picture would see: outlines, texts, and which way the arrows point.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::attributes::{Attribute, Attributes, Value};
use super::digraph::{Digraph, Edge, Node};
use super::escapes::{Owner, unescaped};
use super::label::{Label, one_line};
use crate::formats::notes::{Notes, quoted};

const EDGE_LABELS: [Attribute; 4] =
    [Attribute::Label, Attribute::OuterLabel, Attribute::TailLabel, Attribute::HeadLabel];

#[derive(Default)]
pub(super) struct Drawing {
    /// At first these include the nodes that only mark an initial state.
    pub states: Vec<State>,
    pub arrows: Vec<Arrow>,
    pub initial: Vec<usize>,
    /// Known from how the start is marked.
    pub writer: Option<Tool>,
}

/// Those with a habit of their own in labelling states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tool {
    /// Labels a state with exactly its id, unless it has an output.
    Aalpy,
    /// Labels a state with statistics.
    FlexFringe,
    /// Labels a state with the values of its variables, one on each line.
    Tlc,
}

pub(super) struct State {
    pub id: String,
    /// Absent if the node shows its id.
    pub label: Option<String>,
    pub outline: Outline,
    pub is_record: bool,
    pub symbols: Option<Rc<str>>,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outline {
    /// Invisible, or a mere point.
    Hidden,
    TextOnly,
    Single,
    Double,
}

#[derive(Clone)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: Rc<Label>,
    /// As opposed to having no such attribute.
    pub has_empty_label: bool,
    pub symbols: Option<Rc<str>>,
    pub line: usize,
}

impl State {
    pub fn text(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }

    pub fn is_accepting(&self) -> bool {
        self.outline == Outline::Double
    }

    /// The ids that AutomataLib, AALpy and python-statemachine give their start markers.
    pub fn has_marker_id(&self) -> bool {
        self.id.starts_with("__start") || self.id.starts_with("__initial")
    }

    /// Such as people, and FlexFringe, give the node that points at the initial state.
    pub fn has_start_like_id(&self) -> bool {
        let id = self.id.trim_matches('_').to_ascii_lowercase();
        id == "i" || id.starts_with("start") || id.starts_with("init")
    }

    pub fn shown(&self) -> String {
        quoted(&self.id)
    }
}

impl Drawing {
    pub fn of(digraph: &Digraph, notes: &mut Notes) -> Drawing {
        let mut reader = Reader { digraph, notes, spellings: FxHashMap::default() };
        let states = digraph.nodes.iter().map(|node| reader.state(node)).collect();
        let mut drawing = Drawing { states, ..Drawing::default() };
        reader.spellings.clear();
        for edge in &digraph.edges {
            reader.add_arrows(edge, &mut drawing);
        }
        drawing
    }

    pub fn shown(&self, from: usize, to: usize) -> String {
        format!("the edge from {} to {}", self.states[from].shown(), self.states[to].shown())
    }

    pub fn labelled_arrows(&self) -> impl Iterator<Item = &Arrow> + Clone {
        self.arrows.iter().filter(|arrow| !arrow.label.text.is_empty())
    }
}

struct Reader<'a> {
    digraph: &'a Digraph,
    notes: &'a mut Notes,
    /// How each text was first written.
    spellings: FxHashMap<String, &'a str>,
}

impl<'a> Reader<'a> {
    fn state(&mut self, node: &'a Node) -> State {
        let attributes = &node.attributes;
        let owner = Owner::Node { graph: &self.digraph.name, id: &node.id };
        let label = attributes.get(Attribute::Label).filter(|label| &*label.text != "\\N");
        let shape = attributes.text(Attribute::Shape).to_ascii_lowercase();
        let state = State {
            id: one_line(&unescaped(&node.id)),
            label: label.map(|label| self.label(label, owner, attributes, node.line).text),
            outline: outline(attributes, &shape),
            is_record: shape.ends_with("record"),
            symbols: symbols(attributes),
            line: node.line,
        };
        if !attributes.text(Attribute::OuterLabel).trim().is_empty() {
            let subject = || format!("the `xlabel` of {}", state.shown());
            self.notes.warn(node.line, subject, "is left out");
        }
        state
    }

    fn label(&mut self, value: &'a Value, owner: Owner, all: &Attributes, line: usize) -> Label {
        let label = Label::new(value, owner);
        if !value.is_html && !label.text.is_empty() && all.get(Attribute::Symbols).is_none() {
            let first = *self.spellings.entry(label.text.clone()).or_insert(&value.text);
            if first != &*value.text {
                let subject =
                    || format!("the labels {} and {}", quoted(first), quoted(&value.text));
                self.notes.warn(line, subject, "look alike, and are read as the same");
            }
        }
        label
    }

    fn add_arrows(&mut self, edge: &'a Edge, drawing: &mut Drawing) {
        let &Edge { tail, head, line, ref attributes, is_relabelled } = edge;
        let subject = || drawing.shown(tail, head);
        let source = &drawing.states[tail];
        let may_mark_start = source.has_marker_id()
            || source.has_start_like_id()
                && matches!(source.outline, Outline::Hidden | Outline::TextOnly);
        if attributes.is_invisible() && !may_mark_start {
            return self.notes.warn(line, subject, "is invisible, and is left out");
        }
        if is_relabelled {
            let remark = "is written again with another label, but `strict` or its `key` makes \
                          the two one edge, with one label";
            self.notes.warn(line, subject, remark);
        }
        let has = |&attribute: &Attribute| !attributes.text(attribute).trim().is_empty();
        if [Attribute::HeadCluster, Attribute::TailCluster].iter().any(has) {
            let remark = "is drawn at a cluster, but states do not nest: it joins just these two";
            self.notes.warn(line, subject, remark);
        }
        let mut labels = EDGE_LABELS.into_iter().filter(has).filter_map(|a| attributes.get(a));
        let [tail_id, head_id] = [tail, head].map(|node| &*self.digraph.nodes[node].id);
        let owner = Owner::Edge { graph: &self.digraph.name, tail: tail_id, head: head_id };
        let label = labels
            .next()
            .map(|label| self.label(label, owner, attributes, line))
            .unwrap_or_default();
        for other in labels {
            let subject = || format!("the second label {}", quoted(&other.text));
            self.notes.warn(line, subject, "of an edge is left out");
        }
        let forward = Arrow {
            from: tail,
            to: head,
            has_empty_label: label.text.is_empty() && attributes.get(Attribute::Label).is_some(),
            label: Rc::new(label),
            symbols: symbols(attributes),
            line,
        };
        let backward = || Arrow { from: head, to: tail, ..forward.clone() };
        match arrowheads(attributes) {
            (true, false) => {}
            (false, false) => {
                self.notes.warn(line, subject, "has no arrowhead; it is read forwards")
            }
            (false, true) => {
                self.notes.note(line, subject, "points backwards, and is read so");
                return drawing.arrows.push(backward());
            }
            (true, true) => {
                self.notes.note(line, subject, "points both ways, and is two transitions");
                drawing.arrows.push(backward());
            }
        }
        drawing.arrows.push(forward);
    }
}

fn symbols(attributes: &Attributes) -> Option<Rc<str>> {
    attributes.get(Attribute::Symbols).map(|value| value.text.clone())
}

fn outline(attributes: &Attributes, shape: &str) -> Outline {
    let peripheries = attributes.text(Attribute::Peripheries).parse().unwrap_or(1_u32);
    match shape {
        _ if shape.starts_with("double") || peripheries > 1 => Outline::Double,
        _ if shape == "point" || attributes.is_invisible() => Outline::Hidden,
        "none" | "plain" | "plaintext" => Outline::TextOnly,
        _ => Outline::Single,
    }
}

/// Whether there is one at the head, and at the tail.
fn arrowheads(attributes: &Attributes) -> (bool, bool) {
    let (at_head, at_tail) = match attributes.text(Attribute::Direction) {
        "back" => (false, true),
        "both" => (true, true),
        "none" => (false, false),
        _ => (true, false),
    };
    let is_drawn = |end| attributes.text(end) != "none";
    (at_head && is_drawn(Attribute::ArrowHead), at_tail && is_drawn(Attribute::ArrowTail))
}
