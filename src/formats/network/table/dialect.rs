//! Whether a text is a table, and what parts its fields.

use super::header::{self, DELIMITERS};
use super::rows::{self, Row};
use super::signs::Signs;
use super::titles;
use crate::formats::options::TableOptions;
use crate::formats::tidy::tidied;

/// The delimiter is taken from this many rows.
const FIRST_ROWS: usize = 300;

fn first_rows(text: &str, delimiter: u8) -> Vec<Row> {
    let rows = rows::first(text, delimiter, FIRST_ROWS);
    let mut rows: Vec<_> = rows.into_iter().map_while(Result::ok).collect();
    if delimiter == b'\t' {
        rows::close_gaps(&mut rows, false);
    }
    rows
}

/// For each column, how many rows have a sign there.
fn sign_counts(rows: &[Row], signs: &Signs) -> Vec<usize> {
    let mut counts = vec![0; 3];
    for row in rows.iter().filter(|row| row.fields.len() > 2) {
        counts.resize(counts.len().max(row.fields.len()), 0);
        for (count, field) in counts.iter_mut().zip(&row.fields) {
            *count += usize::from(signs.fits(field));
        }
    }
    counts
}

/// The one under which most of the first rows make sense.
pub(super) fn delimiter(text: &str, flags: &TableOptions, signs: &Signs) -> Option<u8> {
    let (mut best, mut is_settled) = ((None, (0, 0)), false);
    for delimiter in DELIMITERS {
        // Blanks would find a header in a title, and pass over the empty cells between tabs.
        if delimiter == b' ' && is_settled {
            break;
        }
        let rows = first_rows(text, delimiter);
        let header = header::position(&rows, flags, signs);
        let body = &rows[header.map_or(0, |header| header + 1)..];
        let counts = sign_counts(body, signs);
        let anywhere = counts.iter().copied().max().unwrap_or(0);
        let score = match header {
            // Its signs may be spelled in any way.
            Some(header) if titles::has_sign(&rows[header].fields) => {
                let wide = body.iter().filter(|row| row.fields.len() > 2).count();
                (wide + 1, wide)
            }
            Some(_) => (anywhere, anywhere + 1),
            None if flags.sign_column.is_some() => (anywhere, anywhere),
            None => (counts[1].max(counts[2]), anywhere),
        };
        is_settled |= header.is_some() && score.0 > 1 || delimiter == b'\t' && anywhere > 0;
        if score > best.1 {
            best = (Some(delimiter), score);
        }
    }
    best.0
}

/// Whether most of its first rows have a sign in one column, or stand below a table's header.
pub(in crate::formats) fn is_table(text: &str) -> bool {
    let text = tidied(&text[..text.floor_char_boundary(1 << 16)]);
    let (flags, signs) = (TableOptions::default(), Signs::default());
    // The regulations of an `.aeon` file are a table, but it has rules too.
    let is_rule = |line: &str| line.trim_start().starts_with('$') && line.contains(':');
    let Some(delimiter) = delimiter(&text, &flags, &signs) else { return false };
    if text.lines().any(is_rule) {
        return false;
    }
    let rows = first_rows(&text, delimiter);
    let header = header::position(&rows, &flags, &signs);
    let body = &rows[header.map_or(0, |header| header + 1)..];
    let full = || body.iter().filter(|row| !row.is_lone());
    let is_most = |count: usize| count > 0 && 2 * count >= full().count();
    let counts = sign_counts(body, &signs);
    let is_signed = is_most(counts.iter().copied().max().unwrap_or(0));
    if let Some(header) = header.map(|header| &rows[header]) {
        let is_as_wide = |row: &&Row| (header.width..=header.width + 1).contains(&row.width);
        let has_words = header.fields.iter().all(|title| titles::is_known(title));
        let has_rows =
            titles::has_sign(&header.fields) && is_most(full().filter(is_as_wide).count());
        return is_signed || has_words || has_rows && (delimiter != b' ' || full().count() > 1);
    }
    let assigns = |row: &Row| row.fields.iter().take(2).any(|field| field.ends_with('='));
    // In a sentence, any word may be a sign by chance.
    let is_sentence = |row: &&Row| {
        let is_mark = |field: &str| signs.fits(field) && !field.contains(char::is_alphabetic);
        let has_mark = is_mark(row.field(1)) || is_mark(row.field(2));
        delimiter == b' ' && row.fields.len() > 3 && !has_mark && counts[1].max(counts[2]) < 2
    };
    is_signed && !full().any(assigns) && !is_most(full().filter(is_sentence).count())
}
