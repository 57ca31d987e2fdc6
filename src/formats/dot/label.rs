//! The text that Graphviz shows for a label, plain or HTML.

use super::attributes::Value;
use super::escapes::{Owner, unescaped, with_ids, without_entities};

#[derive(Debug, Default)]
pub(super) struct Label {
    /// Trimmed, with `\n` between lines.
    pub text: String,
    /// Inputs and their output, where the layout of an HTML label sets the two apart.
    pub pairs: Vec<[String; 2]>,
}

impl Label {
    pub fn new(value: &Value, owner: Owner) -> Label {
        let text = with_ids(&value.text, owner);
        if value.is_html {
            Label::of_html(&text)
        } else {
            Label { text: unescaped(&text).trim().to_owned(), pairs: Vec::new() }
        }
    }

    fn of_html(html: &str) -> Label {
        let (rows, is_table) = cells(html);
        let text = rows.iter().map(|row| row.join(" ")).collect::<Vec<_>>().join("\n");
        let pair = |row: &Vec<String>| match &row[..] {
            [input, slash, rest @ ..] if slash == "/" && rest.len() < 2 => {
                Some([input.replace('\n', " | "), one_line(&rest.concat())])
            }
            _ => None,
        };
        let pairs = match lines(&text).collect::<Vec<_>>()[..] {
            _ if is_table => rows.iter().map(pair).collect::<Option<_>>().unwrap_or_default(),
            // With a slash in each, the lines are two transitions.
            [input, output]
                if !(is_guard(output) || input.contains('/') && output.contains('/')) =>
            {
                vec![[input.to_owned(), output.to_owned()]]
            }
            _ => Vec::new(),
        };
        Label { text, pairs }
    }
}

/// The cells that have text, row by row, and whether they come from a table.
fn cells(html: &str) -> (Vec<Vec<String>>, bool) {
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
    let mut is_table = false;
    // The added tag ends the last row.
    for piece in html.split_inclusive('>').chain(["<tr>"]) {
        let (text, tag) = piece.split_once('<').unwrap_or((piece, ""));
        cell.push_str(&without_entities(text).replace(['\n', '\r'], ""));
        let name = tag.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
        match name.to_ascii_lowercase().as_str() {
            "br" => cell.push('\n'),
            "table" => is_table = true,
            name @ ("td" | "tr") => {
                let text = lines(&std::mem::take(&mut cell)).collect::<Vec<_>>().join("\n");
                row.extend((!text.is_empty()).then_some(text));
                if name == "tr" && !row.is_empty() {
                    rows.push(std::mem::take(&mut row));
                }
            }
            _ => {}
        }
    }
    (rows, is_table)
}

/// Those that are not blank, trimmed.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').map(str::trim).filter(|line| !line.is_empty())
}

pub(super) fn first_line(text: &str) -> &str {
    lines(text).next().unwrap_or("")
}

pub(super) fn one_line(text: &str) -> String {
    text.trim().replace('\n', " ")
}

/// A statechart writes `[condition]` below an event.
pub(super) fn is_guard(line: &str) -> bool {
    line.starts_with('[') && line.ends_with(']')
}
