//! From the rows of a table to the links that they state.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::header::Table;
use super::layout::Layout;
use super::rows::{self, Row};
use super::sif::{MoreTargets, Sif};
use super::sign_column::SignColumn;
use super::signs::{Signs, is_arrow};
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};
use crate::formats::options::{Sign, TableOptions};
use crate::text::{listing, plural};

pub(super) enum Entry<'a> {
    Gene(&'a str),
    Link(Link<'a>),
}

pub(super) struct Link<'a> {
    pub line: usize,
    /// As it is written.
    pub regulator: &'a str,
    /// The regulator acts when each of these is on, or off for false.
    pub parts: Vec<(&'a str, bool)>,
    pub target: &'a str,
    pub sign: Sign,
}

/// The regulators and the first targets of the rows that have a sign.
fn genes<'a>(table: &'a Table, layout: &Layout, signs: &Signs) -> FxHashSet<&'a str> {
    let signed = table.body.iter().filter(|row| layout.sign.sign(row, signs).is_some());
    signed.flat_map(|row| [layout.regulator, layout.target].map(|it| row.field(it))).collect()
}

/// Mends the rows of a table with tabs that were typed with spaces.
pub(super) fn split_at_spaces(
    table: &mut Table,
    layout: &Layout,
    sif: Sif,
    signs: &Signs,
    notes: &mut Notes,
) {
    let genes = genes(table, layout, signs);
    let mut mended = Vec::new();
    for (index, row) in table.body.iter().enumerate().filter(|(_, row)| row.fields.len() < 3) {
        let fields = rows::split(&row.fields.join(" "), b' ');
        let split = Row { line: row.line, width: fields.len(), fields };
        let has_gene =
            [layout.regulator, layout.target].iter().any(|&it| genes.contains(split.field(it)));
        let is_link = split.width > 2 && layout.sign.sign(&split, signs).is_some();
        let is_name = row.field(0).contains(' ') && genes.contains(row.field(0));
        if is_link && !is_name && (has_gene || sif == Sif::Yes) {
            let subject = || format!("the row {}", quoted(&row.fields.join(" ")));
            notes.warn(row.line, subject, "is split at its spaces, though others have tabs");
            mended.push((index, split));
        }
    }
    for (index, row) in mended {
        table.body[index] = row;
    }
}

pub(super) fn read<'a>(
    table: &'a Table,
    layout: &Layout,
    sif: Sif,
    flags: &TableOptions,
    signs: &Signs,
    notes: &mut Notes,
) -> Result<Vec<Entry<'a>>, ImportError> {
    let genes = genes(table, layout, signs);
    // A fourth title says that the fourth field is no target.
    let is_open = table.header.is_none() || sif == Sif::Yes && table.titles().len() <= 3;
    let has_many = is_open && layout.has_sign_between() && flags.target_column.is_none();
    let more_targets = MoreTargets::new(table, &genes, if has_many { sif } else { Sif::No });
    let (mut entries, mut unsigned) = (Vec::new(), Vec::new());
    let mut has_begun = table.header.is_some();
    table.above.iter().for_each(|row| report_title(row, notes));
    for row in &table.body {
        if sif == Sif::Yes && row.fields.len() == 1 {
            let gene = name(row, 0, "gene")?;
            if gene.contains(' ') && !genes.contains(gene) {
                notes.warn(row.line, || quoted(gene), "is taken for the name of one gene");
            }
            entries.push(Entry::Gene(gene));
            continue;
        }
        let sign = layout.sign.sign(row, signs);
        if !has_begun && sign.is_none() && !is_about_genes(row, table, layout, &genes, signs) {
            // A header may say that the targets come first, so position decides only without one.
            if !row.is_lone() && (flags.regulator_column.is_none() || flags.target_column.is_none())
            {
                return Err(unknown_header(row));
            }
            report_title(row, notes);
            continue;
        }
        has_begun = true;
        let (regulator, parts) = regulator(row, layout, notes)?;
        let first = name(row, layout.target, "target")?;
        let Some(sign) = sign else {
            unsigned.push(row);
            continue;
        };
        for target in [first].into_iter().chain(more_targets.of(row, notes)?) {
            let parts = parts.clone();
            entries.push(Entry::Link(Link { line: row.line, regulator, parts, target, sign }));
        }
    }
    let has_links = entries.iter().any(|entry| matches!(entry, Entry::Link(_)));
    report_unsigned(&unsigned, table, layout.sign, flags.skip_unknown_signs, has_links, notes)?;
    if entries.is_empty() {
        return Err(ImportError::at(table.first_line(), "the table has no row with a sign"));
    }
    Ok(entries)
}

/// Whether a row without a sign, above all that have one, is a regulation all the same.
fn is_about_genes(
    row: &Row,
    table: &Table,
    layout: &Layout,
    genes: &FxHashSet<&str>,
    signs: &Signs,
) -> bool {
    const ROWS_COMPARED: usize = 300;
    let written = layout.sign.written(row);
    let alike =
        table.body.iter().take(ROWS_COMPARED).filter(|it| layout.sign.written(it) == written);
    row.fields.iter().any(|field| !field.is_empty() && genes.contains(field.as_str()))
        || signs.fits(&written)
        || !written.is_empty() && alike.count() > 1
}

fn report_title(row: &Row, notes: &mut Notes) {
    let subject = || format!("the row {}", quoted(&row.fields.join(", ")));
    notes.warn(row.line, subject, "is taken for a title, and is left out");
}

fn unknown_header(row: &Row) -> ImportError {
    let message = format!(
        "the row {} is no regulation, and no header that is understood; name its columns with \
         `--regulator-column`, `--target-column` and `--sign-column`",
        quoted(&row.fields.join(", "))
    );
    ImportError::at(row.line, message)
}

fn name<'a>(row: &'a Row, column: usize, role: &str) -> Result<&'a str, ImportError> {
    match row.field(column) {
        "" => Err(ImportError::at(row.line, format!("this row has no {role}"))),
        name if name.contains('\n') => {
            Err(ImportError::at(row.line, format!("the {role} {} has several lines", quoted(name))))
        }
        name => Ok(name),
    }
}

type Regulator<'a> = (&'a str, Vec<(&'a str, bool)>);

/// As it is written, and its parts.
fn regulator<'a>(
    row: &'a Row,
    layout: &Layout,
    notes: &mut Notes,
) -> Result<Regulator<'a>, ImportError> {
    // No gene codes for a small molecule.
    let product = layout.product.filter(|_| row.field(layout.regulator).is_empty());
    let written = name(row, product.unwrap_or(layout.regulator), "regulator")?;
    let parts: Vec<_> = if layout.product.is_some() && product.is_none() {
        let genes: Vec<_> = written.split([',', ';']).map(|gene| (gene.trim(), true)).collect();
        if genes.len() > 1 {
            let subject = || format!("the regulator {}", quoted(written));
            notes.warn(row.line, subject, "is taken for a complex, which needs all of its genes");
        }
        genes
    } else if is_arrow(&layout.sign.written(row)) {
        let literal = |part: &'a str| match part.trim().strip_prefix(['^', '!']) {
            Some(gene) => (gene.trim(), false),
            None => (part.trim(), true),
        };
        written.split("&&").flat_map(|it| it.split('&')).map(literal).collect()
    } else {
        vec![(written, true)]
    };
    if parts.iter().any(|(gene, _)| gene.is_empty()) {
        return Err(ImportError::at(row.line, format!("a gene is missing in {}", quoted(written))));
    }
    Ok((written, parts))
}

fn report_unsigned(
    rows: &[&Row],
    table: &Table,
    column: SignColumn,
    may_skip: bool,
    has_links: bool,
    notes: &mut Notes,
) -> Result<(), ImportError> {
    const MOST_NAMED: usize = 5;
    let Some(first) = rows.first() else { return Ok(()) };
    let values: IndexSet<_> = rows.iter().map(|row| column.written(row)).collect();
    let shown = |value: &String| if value.is_empty() { "empty".to_owned() } else { quoted(value) };
    let values = listing(values.iter().take(MOST_NAMED).map(shown), values.len());
    let (count, name) = (plural(rows.len(), "row"), column.name(table));
    if may_skip && has_links {
        notes.warn(first.line, || format!("left out {count} ({values})"), "for want of a sign");
        return Ok(());
    }
    let remedy = match column {
        SignColumn::Flags(_) if has_links => "leave such rows out with `--skip-unknown-signs`",
        _ if has_links => {
            "say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or leave such rows \
             out with `--skip-unknown-signs`"
        }
        _ => {
            "say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or name another \
             column with `--sign-column`"
        }
    };
    Err(ImportError::at(
        first.line,
        format!("no sign is known for {count} ({name}: {values}); {remedy}"),
    ))
}
