//! The attributes of nodes and edges that can matter to an automaton.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attribute {
    Label,
    OuterLabel,
    HeadLabel,
    TailLabel,
    Shape,
    Style,
    FillColor,
    Peripheries,
    Direction,
    ArrowHead,
    ArrowTail,
    HeadCluster,
    TailCluster,
    /// Edges with the same ends and the same key are one edge.
    Key,
    /// The exact set behind a label, in a diagram that we wrote.
    Symbols,
}

impl Attribute {
    pub fn named(name: &str) -> Option<Attribute> {
        Some(match name.to_ascii_lowercase().as_str() {
            "label" => Attribute::Label,
            "xlabel" => Attribute::OuterLabel,
            "headlabel" => Attribute::HeadLabel,
            "taillabel" => Attribute::TailLabel,
            "shape" => Attribute::Shape,
            "style" => Attribute::Style,
            "fillcolor" => Attribute::FillColor,
            "peripheries" => Attribute::Peripheries,
            "dir" => Attribute::Direction,
            "arrowhead" => Attribute::ArrowHead,
            "arrowtail" => Attribute::ArrowTail,
            "lhead" => Attribute::HeadCluster,
            "ltail" => Attribute::TailCluster,
            "key" => Attribute::Key,
            "symbols" => Attribute::Symbols,
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Value {
    pub text: Rc<str>,
    pub is_html: bool,
    /// At least as many as it has escapes such as `\N`, which stand for ids.
    backslashes: usize,
}

impl Value {
    pub fn new(text: String, is_html: bool) -> Value {
        Value { backslashes: text.matches('\\').count(), text: text.into(), is_html }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes(Vec<(Attribute, Value)>);

impl Attributes {
    pub fn get(&self, attribute: Attribute) -> Option<&Value> {
        self.0.iter().find(|(found, _)| *found == attribute).map(|(_, value)| value)
    }

    /// Empty if the attribute is absent, as in Graphviz.
    pub fn text(&self, attribute: Attribute) -> &str {
        self.get(attribute).map_or("", |value| &value.text)
    }

    pub fn is_invisible(&self) -> bool {
        self.text(Attribute::Style).contains("invis")
    }

    pub fn set(&mut self, attribute: Attribute, value: Value) {
        self.0.retain(|(found, _)| *found != attribute);
        self.0.push((attribute, value));
    }

    pub fn overwrite(&mut self, newer: &Attributes) {
        for (attribute, value) in &newer.0 {
            self.set(*attribute, value.clone());
        }
    }

    /// The most text that the values can stand for, if an escape stands for `id_bytes`.
    pub fn expanded_bytes(&self, id_bytes: usize) -> usize {
        (self.0.iter())
            .map(|(_, value)| {
                value.backslashes.saturating_mul(id_bytes).saturating_add(value.text.len())
            })
            .fold(0, usize::saturating_add)
    }
}
