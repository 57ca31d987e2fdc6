//! A run as a table of steps.

use unicode_width::UnicodeWidthStr;

use crate::behavior::Run;
use crate::report::detail::SetNames;
use crate::text::{plural, thousands};

/// A longer list goes on in the next line, so that a table fits in 100 columns.
const WIDEST_COLUMN: usize = 42;

/// A long run loses its middle: the sides part at its end.
pub(super) fn run_table(run: &Run, names: &SetNames) -> Vec<String> {
    let (count, most) = (run.steps.len(), names.detail.most_lines());
    let hidden = if count > most { most / 3..count - (most - most / 3 - 1) } else { count..count };
    let row = |index: usize| {
        let step = &run.steps[index];
        [thousands(index + 1), names.cell(&step.inputs), names.cell(&step.outputs)]
    };
    let mut rows = vec![
        ["Step", "Needs from outside", "Then emits"].map(String::from),
        ["start".into(), String::new(), names.cell(&run.start)],
    ];
    rows.extend((0..hidden.start).map(row));
    if !hidden.is_empty() {
        rows.push(["…".into(), format!("({})", plural(hidden.len(), "more step")), String::new()]);
    }
    rows.extend((hidden.end..count).map(row));

    let rows: Vec<[String; 3]> = rows.iter().flat_map(wrapped).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = [width(0), width(1), 0];
    let line = |row: &[String; 3]| {
        let padded = |(cell, width): (&String, usize)| {
            format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
        };
        row.iter().zip(widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

fn wrapped(row: &[String; 3]) -> impl Iterator<Item = [String; 3]> {
    let cells = row.each_ref().map(|cell| {
        let mut lines: Vec<String> = Vec::new();
        for item in cell.split_inclusive(", ") {
            match lines.last_mut() {
                Some(line) if line.width() + item.width() <= WIDEST_COLUMN => line.push_str(item),
                _ => lines.push(item.into()),
            }
        }
        lines
    });
    let height = cells.iter().map(Vec::len).max().unwrap_or(0);
    (0..height)
        .map(move |line| cells.each_ref().map(|cell| cell.get(line).cloned().unwrap_or_default()))
}
