//! Finds a table's header, which may be written as a comment.

use super::rows::{self, Row};
use super::signs::{Signs, truth};
use super::titles;
use crate::formats::notes::quoted;
use crate::formats::options::TableOptions;

/// Of two that fit as well, the earlier wins.
pub(super) const DELIMITERS: [u8; 5] = *b"\t,;| ";
/// The header is among this many rows, or as many comments above the first row.
const FIRST_ROWS: usize = 30;

pub(super) struct Table {
    /// The rows before the header.
    pub above: Vec<Row>,
    pub header: Option<Row>,
    pub body: Vec<Row>,
}

impl Table {
    pub fn new(
        text: &str,
        delimiter: u8,
        mut rows: Vec<Row>,
        flags: &TableOptions,
        signs: &Signs,
    ) -> Table {
        let Some(position) = position(&rows, flags, signs) else {
            let header = in_comment(text, delimiter, &rows, flags, signs);
            let is_above = |row: &Row| header.as_ref().is_some_and(|it| row.line < it.line);
            let body = rows.split_off(rows.partition_point(is_above));
            return Table { above: rows, header, body };
        };
        let mut body = rows.split_off(position + 1);
        let header = rows.pop();
        // Files that were joined repeat it.
        body.retain(|row| header.as_ref().is_none_or(|header| header.fields != row.fields));
        Table { above: rows, header, body }
    }

    pub fn titles(&self) -> &[String] {
        self.header.as_ref().map_or(&[], |header| &header.fields)
    }

    pub fn title(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.field(column))
    }

    pub fn width(&self) -> usize {
        self.header.iter().chain(&self.body).map(|row| row.fields.len()).max().unwrap_or(0)
    }

    /// For a message.
    pub fn column_name(&self, column: usize) -> String {
        match self.title(column) {
            "" => format!("column {}", column + 1),
            title => quoted(title),
        }
    }

    /// Where a fault of the columns is reported.
    pub fn first_line(&self) -> usize {
        self.header.iter().chain(&self.body).next().map_or(1, |row| row.line)
    }

    /// The rows that are no titles, and no lone genes.
    pub fn full_rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.body.iter().filter(|row| !row.is_lone())
    }
}

/// Of the header among the rows.
pub(super) fn position(rows: &[Row], flags: &TableOptions, signs: &Signs) -> Option<usize> {
    let rows = &rows[..rows.len().min(FIRST_ROWS)];
    let is_titled = |row: &Row| !row.is_lone() && has_titles(&row.fields, flags);
    // Rows that begin with such words by chance, like `source,gene,+`, have a sign themselves.
    let is_signed = |row: &&Row| row.fields.iter().any(|field| signs.fits(field));
    let is_link =
        |row: &&Row| row.fields.len() > 2 && is_signed(row) && !titles_a_flag(row, rows, signs);
    (rows.iter().position(|row| is_titled(row) && titles::has_sign(&row.fields)))
        .or_else(|| rows.iter().take_while(|row| !is_link(row)).position(is_titled))
        .or_else(|| rows.iter().position(|row| names_a_title(flags) && is_titled(row)))
}

/// As `source,target,inhibition` does above ones and zeros, or true and false.
fn titles_a_flag(row: &Row, rows: &[Row], signs: &Signs) -> bool {
    let below = || rows.iter().filter(|it| it.line > row.line && !it.is_lone());
    let is_flag = |column: usize| {
        titles::is_flag(row.field(column))
            && below().all(|it| it.field(column) == "-1" || truth(it.field(column)).is_some())
    };
    let mut signed = (0..row.fields.len()).filter(|&column| signs.fits(row.field(column)));
    below().next().is_some() && signed.all(is_flag)
}

fn column_flags(flags: &TableOptions) -> impl Iterator<Item = &String> {
    [&flags.regulator_column, &flags.target_column, &flags.sign_column].into_iter().flatten()
}

fn names_a_title(flags: &TableOptions) -> bool {
    column_flags(flags).flat_map(|it| it.split(',')).any(|it| it.trim().parse::<usize>().is_err())
}

/// Whether it has a title that a flag names, or those of a regulator and a target.
fn has_titles(fields: &[String], flags: &TableOptions) -> bool {
    let is_here =
        |name: &str| titles::numbered(name).is_none() && titles::named(fields, name).is_some();
    column_flags(flags).any(|name| is_here(name) || name.split(',').any(is_here))
        || titles::genes(fields).iter().all(|columns| !columns.is_empty())
}

/// The last comment above the rows that reads as their header, and not as a sentence.
fn in_comment(
    text: &str,
    delimiter: u8,
    rows: &[Row],
    flags: &TableOptions,
    signs: &Signs,
) -> Option<Row> {
    let first = rows.iter().find(|row| !row.is_lone())?;
    let sample = || rows.iter().take(FIRST_ROWS);
    let comments: Vec<_> =
        rows::comments(text).take_while(|&(line, _)| line < first.line).collect();
    let reading = |line: usize, comment: &str, with: u8| {
        let mut fields = rows::split(comment, with);
        if with == delimiter && fields.len() > first.width {
            fields.retain(|field| !field.is_empty());
        }
        // `gene regulators` says what the table is about, and not what comes first.
        let is_topic = fields.iter().any(|field| titles::letters(field) == "gene")
            && !titles::has_sign(&fields)
            && !names_a_title(flags);
        let has_other_words = fields.len() != first.fields.len()
            && !fields.iter().all(|field| titles::is_known(field));
        let is_sentence = with == b' ' && (is_topic || has_other_words);
        let holds_genes = |&column: &usize| {
            sample().any(|row| !row.field(column).is_empty() && !signs.fits(row.field(column)))
        };
        let is_header = fields.len() > 1
            && !is_sentence
            && has_titles(&fields, flags)
            && titles::genes(&fields).iter().flatten().all(holds_genes);
        is_header.then_some(Row { line, width: fields.len(), fields })
    };
    comments.into_iter().rev().take(FIRST_ROWS).find_map(|(line, comment)| {
        // As in `# Columns: target, regulator, sign`.
        let label = comment.split_once(':').filter(|(it, _)| !it.contains(['\t', ',', ';', '|']));
        let texts = label.map(|(_, rest)| rest).into_iter().chain([comment]);
        let delimiters = || [delimiter].into_iter().chain(DELIMITERS);
        let mut readings = texts.flat_map(|text| delimiters().map(move |with| (text, with)));
        readings.find_map(|(text, with)| reading(line, text, with))
    })
}

/// The line and the fields of a comment that has the shape of a header, for a table without one.
pub(super) fn unread_comment(
    text: &str,
    delimiter: u8,
    table: &Table,
    signs: &Signs,
) -> Option<(usize, Vec<String>)> {
    let first = table.full_rows().next().filter(|_| table.header.is_none())?;
    let above = rows::comments(text).take_while(|&(line, _)| line < first.line);
    let split = above.map(|(line, comment)| (line, rows::split(comment, delimiter)));
    let is_like_header = |fields: &[String]| {
        (first.fields.len()..=first.width).contains(&fields.len())
            && !fields.iter().any(|field| signs.fits(field))
            && (delimiter != b' ' || fields.iter().any(|field| titles::is_known(field)))
    };
    split.filter(|(_, fields)| is_like_header(fields)).last()
}
