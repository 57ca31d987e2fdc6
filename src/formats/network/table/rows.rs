//! The rows of a table, in whatever dialect of CSV it was saved.

use super::signs::is_arrow;
use crate::formats::ImportError;

pub(super) struct Row {
    pub line: usize,
    /// Without empty ones at the end.
    pub fields: Vec<String>,
    /// With them.
    pub width: usize,
}

impl Row {
    pub fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    /// Whether it has one field at most, as a title does.
    pub fn is_lone(&self) -> bool {
        self.fields.iter().filter(|field| !field.is_empty()).count() < 2
    }
}

/// Those that are neither blank nor comments. A space as the delimiter stands for any blanks.
pub(super) fn all(text: &str, delimiter: u8) -> Result<Vec<Row>, ImportError> {
    first(text, delimiter, usize::MAX).into_iter().collect()
}

pub(super) fn first(text: &str, delimiter: u8, count: usize) -> Vec<Result<Row, ImportError>> {
    if delimiter == b' ' {
        return records(&text.replace('\t', " "), delimiter, true).take(count).collect();
    }
    let rows: Vec<_> = records(text, delimiter, true).take(count).collect();
    // Databases write tabs without quoting, so a sentence that opens a quote would swallow rows.
    let swallows = |field: &String| field.contains('\n') && field.contains('\t');
    let is_broken =
        |row: &Result<Row, _>| !row.as_ref().is_ok_and(|it| !it.fields.iter().any(swallows));
    if delimiter == b'\t' && rows.iter().any(is_broken) {
        return records(text, delimiter, false).take(count).collect();
    }
    rows
}

/// The fields of one line.
pub(super) fn split(line: &str, delimiter: u8) -> Vec<String> {
    first(line, delimiter, 1).into_iter().flatten().flat_map(|row| row.fields).collect()
}

fn records(
    text: &str,
    delimiter: u8,
    has_quotes: bool,
) -> impl Iterator<Item = Result<Row, ImportError>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).comment(Some(b'#'));
    let mut reader = builder.quoting(has_quotes).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let all = std::iter::from_fn(move || {
        let start = reader.position().clone();
        // Reading from a string, with any number of fields, cannot fail.
        reader.read_record(&mut record).ok().filter(|&has_more| has_more)?;
        let written = text.get(start.byte() as usize..reader.position().byte() as usize)?;
        let is_skipped = |line: &&str| line.is_empty() || line.starts_with('#');
        let line = start.line() as usize + written.lines().take_while(is_skipped).count();
        let quotes = written.lines().skip_while(is_skipped).map(|line| line.matches('"').count());
        if record.as_slice().contains('\n') && quotes.sum::<usize>() % 2 == 1 {
            return Some(Err(ImportError::at(line, "a quote in this row is never closed")));
        }
        // After a space, the reader takes quotes for part of the field.
        let fields = record.iter().map(|field| unquoted(field.trim()).to_owned());
        let mut fields: Vec<_> = fields.filter(|it| delimiter != b' ' || !it.is_empty()).collect();
        if delimiter == b' ' {
            join_condition(&mut fields);
        }
        let width = fields.len();
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        Some(Ok(Row { line, fields, width }))
    });
    let is_blank = |row: &Row| row.fields.is_empty() || row.line == 1 && is_excel_hint(row);
    all.filter(move |row| !row.as_ref().is_ok_and(is_blank))
}

fn is_excel_hint(row: &Row) -> bool {
    row.is_lone() && row.field(0).strip_prefix("sep=").is_some_and(|rest| rest.len() < 2)
}

fn unquoted(field: &str) -> &str {
    field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(field, str::trim)
}

/// Makes one field of the `a & ^b` before an arrow.
fn join_condition(fields: &mut Vec<String>) {
    let arrow = fields.iter().position(|field| is_arrow(field)).unwrap_or(0);
    let is_joined =
        |pair: &[String]| pair[0].ends_with(['&', '^', '!']) || pair[1].starts_with('&');
    if arrow > 1 && fields[..arrow].windows(2).all(is_joined) {
        let condition = fields.drain(..arrow).collect();
        fields.insert(0, condition);
    }
}

/// Drops the empty fields if they come from tabs that align the columns, and are no empty cells.
/// Only then are all rows as long as each other without them, unless the table `is_ragged`.
pub(super) fn close_gaps(rows: &mut [Row], is_ragged: bool) -> bool {
    let full = || rows.iter().filter(|row| !row.is_lone());
    let filled = |row: &Row| row.fields.iter().filter(|field| !field.is_empty()).count();
    let Some(first) = full().next() else { return false };
    let is_grid = full().all(|row| row.width == first.width && !row.field(1).is_empty());
    let are_alike = full().all(|row| filled(row) == filled(first));
    let has_gaps = full().any(|row| filled(row) < row.fields.len());
    // R numbers its rows in a column without a title.
    let is_numbered = |row: &Row| row.width == first.width + 1 && is_row_number(row.field(0));
    let is_from_r = !is_row_number(first.field(0))
        && full().nth(1).is_some()
        && full().skip(1).all(is_numbered);
    let is_aligned = has_gaps && (is_ragged || are_alike && !is_grid && !is_from_r);
    for row in rows.iter_mut().filter(|_| is_aligned) {
        row.fields.retain(|field| !field.is_empty());
        row.width = row.fields.len();
    }
    is_aligned
}

pub(super) fn is_row_number(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

/// Each with its line, and without its `#`.
pub(super) fn comments(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.split('\n')).filter(|(_, line)| line.starts_with('#'));
    lines.map(|(number, line)| (number, line.trim_start_matches('#')))
}
