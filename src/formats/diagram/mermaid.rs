//! A diagram as a Mermaid flowchart.

use std::io::{self, Write};

use super::{Diagram, Edge, LONGEST_LABEL, class_color};
use crate::text::{cut, thousands, visible};

const MERMAID_EDGES: usize = 500;
const MERMAID_CHARACTERS: usize = 50_000;

impl Diagram {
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
