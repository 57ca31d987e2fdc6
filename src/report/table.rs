//! A table for a fixed-width font, whose long cells go on in the next line.

use std::ops::Range;
use std::slice;

use unicode_width::UnicodeWidthStr;

use crate::reduction::{NodeId, StateId};
use crate::text::{plural, thousands};

/// With its indentation, a table fits in 100 columns.
const WIDEST_TABLE: usize = 98;
/// No column is wrapped to less than this.
const NARROWEST_COLUMN: usize = 20;
const GAP: usize = 2;

/// Text that stays on one line. Those of one cell are joined by spaces.
pub(super) struct Item {
    text: String,
    /// Whether a comma follows.
    is_listed: bool,
    /// The state whose name ends the text, and the length of that name in bytes.
    state: Option<(ShownState, usize)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ShownState {
    pub node: NodeId,
    pub state: StateId,
    /// Whether the node was in another state at the moment before.
    pub is_changed: bool,
}

/// Where the name of a state is in some lines. Columns count bytes.
#[derive(Debug)]
pub(crate) struct Span {
    pub line: usize,
    pub columns: Range<usize>,
    pub shown: ShownState,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub lines: Vec<String>,
    /// The first line of each row.
    pub row_lines: Vec<usize>,
    pub spans: Vec<Span>,
}

pub(super) type Cell = Vec<Item>;

/// A cell that is never wrapped.
pub(super) fn text(text: impl Into<String>) -> Cell {
    vec![Item { text: text.into(), is_listed: false, state: None }]
}

/// The name of a state, after a prefix.
pub(super) fn state(prefix: &str, name: &str, shown: ShownState) -> Item {
    Item { text: [prefix, name].concat(), is_listed: false, state: Some((shown, name.len())) }
}

/// `a, b and 7 more`, as [`crate::text::listing`] has it.
pub(super) fn list(mut items: Cell, total: usize) -> Cell {
    let shown = items.len();
    items.iter_mut().take(shown.saturating_sub(1)).for_each(|item| item.is_listed = true);
    if shown < total {
        items.extend(text(format!("and {} more", thousands(total - shown))));
    }
    items
}

/// The row for the moments of a run that are left out.
pub(super) fn omitted(indent: &str, moments: Range<usize>) -> Vec<Cell> {
    vec![text(format!("{indent}…")), text(format!("({})", plural(moments.len(), "more step")))]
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
pub(super) fn lay_out(rows: &[Vec<Cell>]) -> Layout {
    let widths = column_widths(rows);
    let Layout { mut lines, mut row_lines, mut spans } = Layout::default();
    for row in rows {
        let (first, mut left) = (lines.len(), 0_usize);
        lines.push(String::new());
        row_lines.push(first);
        for (cell, &width) in row.iter().zip(&widths) {
            for (index, items) in wrapped(cell, width).into_iter().enumerate() {
                lines.resize(lines.len().max(first + index + 1), String::new());
                let line = &mut lines[first + index];
                *line += &" ".repeat(left.saturating_sub(line.width()));
                for (position, item) in items.iter().enumerate() {
                    line.extend((position > 0).then_some(' '));
                    *line += &item.text;
                    spans.extend(item.state.map(|(shown, length)| Span {
                        line: first + index,
                        columns: line.len() - length..line.len(),
                        shown,
                    }));
                    line.extend(item.is_listed.then_some(','));
                }
            }
            left += width + GAP;
        }
    }
    lines.iter_mut().for_each(|line| line.truncate(line.trim_end().len()));
    Layout { lines, row_lines, spans }
}

/// Whether no cell would have to be wrapped.
pub(super) fn fits(rows: &[Vec<Cell>]) -> bool {
    let widths = column_widths(rows);
    let has_room = |row: &Vec<Cell>| {
        row.len() < widths.len() || row.iter().zip(&widths).all(|(cell, &room)| width(cell) <= room)
    };
    widths.iter().map(|width| width + GAP).sum::<usize>() <= WIDEST_TABLE + GAP
        && rows.iter().all(has_room)
}

/// Whether a symbol holds.
pub(super) fn dot(holds: bool) -> &'static str {
    if holds { "●" } else { "·" }
}

/// The widest columns give way, all to the same width.
fn column_widths(rows: &[Vec<Cell>]) -> Vec<usize> {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let cells = |column: usize| {
        let is_bounded = move |row: &&Vec<Cell>| row.len() == count || column + 1 < row.len();
        rows.iter().filter(is_bounded).map(move |row| &row[column])
    };
    let bounds = |column| {
        let longest_item = cells(column).flatten().map(|item| width(slice::from_ref(item))).max();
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
    items
        .iter()
        .map(|item| item.text.width() + usize::from(item.is_listed) + 1)
        .sum::<usize>()
        .saturating_sub(1)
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
