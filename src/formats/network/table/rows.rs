//! The rows of a table, in whatever dialect of CSV it was saved.

use super::layout::{Layout, Sign};
use crate::formats::ImportError;
use crate::formats::tidy::tidied;

const DELIMITERS: [u8; 5] = *b"\t,;| ";
/// The layout is taken from this many rows.
const FIRST_ROWS: usize = 30;

pub(super) struct Row {
    pub line: usize,
    /// Without empty ones at the end.
    pub fields: Vec<String>,
}

/// Those that are neither blank nor comments.
pub(super) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Row, ImportError>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).comment(Some(b'#'));
    let mut reader = builder.from_reader(text.as_bytes());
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
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        Some(Ok(Row { line, fields }))
    });
    all.filter(|row| !row.as_ref().is_ok_and(|row| row.fields.is_empty()))
}

fn unquoted(field: &str) -> &str {
    field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(field, str::trim)
}

/// The delimiter under which most of the first rows make sense.
pub(super) fn dialect(text: &str) -> Option<(u8, Layout)> {
    let candidates = DELIMITERS.into_iter().rev().filter_map(|delimiter| {
        let first = rows(text, delimiter).take(FIRST_ROWS).map_while(Result::ok);
        let first: Vec<_> = first.map(|row| row.fields).collect();
        let layout = Layout::find(&first)?;
        let signs = first.iter().filter_map(|row| Sign::parse(row.get(layout.sign)?));
        Some((signs.count() + usize::from(layout.has_header), delimiter, layout))
    });
    candidates.max_by_key(|&(score, ..)| score).map(|(_, delimiter, layout)| (delimiter, layout))
}

/// Whether its first rows have signs, or the header of a table.
pub(in crate::formats) fn is_table(text: &str) -> bool {
    dialect(&tidied(&text[..text.floor_char_boundary(1 << 16)])).is_some()
}
