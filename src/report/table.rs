//! A table for a fixed-width font, whose long cells go on in the next line.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::text::{plural, thousands};

/// With its indentation, a table fits in 100 columns.
const WIDEST_TABLE: usize = 98;
/// No column is wrapped to less than this.
const NARROWEST_COLUMN: usize = 20;
const GAP: usize = 2;

/// Text that stays on one line. Those of one cell are joined by spaces.
pub(super) struct Item {
    pub text: String,
}

pub(super) type Cell = Vec<Item>;

/// A cell that is never wrapped.
pub(super) fn text(text: impl Into<String>) -> Cell {
    vec![Item { text: text.into() }]
}

/// `a, b and 7 more`, as [`crate::text::listing`] has it.
pub(super) fn list(mut items: Cell, total: usize) -> Cell {
    let shown = items.len();
    items.iter_mut().take(shown.saturating_sub(1)).for_each(|item| item.text.push(','));
    if shown < total {
        items.extend(text(format!("and {} more", thousands(total - shown))));
    }
    items
}

/// The row for the moments of a run that are left out.
pub(super) fn omitted(moments: Range<usize>) -> Vec<Cell> {
    vec![text("…"), text(format!("({})", plural(moments.len(), "more step")))]
}

/// `start`, `1`, `2` and so on.
pub(super) fn step_number(moment: usize) -> String {
    if moment == 0 { "start".to_owned() } else { thousands(moment) }
}

/// Of a run's `count` moments, the first and the last few: about `most` steps in all.
pub(super) fn ends(count: usize, most: usize) -> [Range<usize>; 2] {
    let head = most / 3 + 1;
    if count > most + 1 {
        [0..head, count - (most - head)..count]
    } else {
        [0..count, count..count]
    }
}

/// The last cell of a row may reach into the columns that the row lacks.
pub(super) fn lay_out(rows: &[Vec<Cell>]) -> Vec<String> {
    let widths = column_widths(rows);
    let mut lines = Vec::new();
    for row in rows {
        let (first, mut left) = (lines.len(), 0_usize);
        lines.push(String::new());
        for (cell, &width) in row.iter().zip(&widths) {
            for (index, items) in wrapped(cell, width).into_iter().enumerate() {
                lines.resize(lines.len().max(first + index + 1), String::new());
                let line = &mut lines[first + index];
                *line += &" ".repeat(left.saturating_sub(line.width()));
                for (index, item) in items.iter().enumerate() {
                    line.extend((index > 0).then_some(' '));
                    *line += &item.text;
                }
            }
            left += width + GAP;
        }
    }
    lines.iter_mut().for_each(|line| line.truncate(line.trim_end().len()));
    lines
}

/// The widest columns give way, all to the same width.
fn column_widths(rows: &[Vec<Cell>]) -> Vec<usize> {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let cells = |column: usize| {
        let is_bounded = move |row: &&Vec<Cell>| row.len() == count || column + 1 < row.len();
        rows.iter().filter(is_bounded).map(move |row| &row[column])
    };
    let bounds = |column| {
        let longest_item = cells(column).flatten().map(|item| item.text.width()).max();
        (longest_item.unwrap_or(0), cells(column).map(|cell| width(cell)).max().unwrap_or(0))
    };
    let bounds: Vec<(usize, usize)> = (0..count).map(bounds).collect();
    let capped = |cap: usize| bounds.iter().map(move |&(least, most)| cap.clamp(least, most));
    let fits =
        |&cap: &usize| capped(cap).map(|width| width + GAP).sum::<usize>() <= WIDEST_TABLE + GAP;
    let cap = (NARROWEST_COLUMN..=WIDEST_TABLE).rev().find(fits).unwrap_or(NARROWEST_COLUMN);
    let used = |(column, cap)| cells(column).flat_map(|cell| wrapped(cell, cap)).map(width).max();
    capped(cap).enumerate().map(|capped| used(capped).unwrap_or(0)).collect()
}

fn width(items: &[Item]) -> usize {
    items.iter().map(|item| item.text.width() + 1).sum::<usize>().saturating_sub(1)
}

fn wrapped(mut items: &[Item], widest: usize) -> Vec<&[Item]> {
    let mut lines = Vec::new();
    while !items.is_empty() {
        let fitting =
            (2..=items.len()).take_while(|&count| width(&items[..count]) <= widest).last();
        let line;
        (line, items) = items.split_at(fitting.unwrap_or(1));
        lines.push(line);
    }
    lines
}
