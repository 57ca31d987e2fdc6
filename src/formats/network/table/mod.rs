//! Tables of who regulates whom: CSV in any dialect, Cytoscape's SIF, and boolSim's arrows.

mod dialect;
mod header;
mod layout;
mod links;
mod rows;
mod rules;
mod sif;
mod sign_column;
mod signs;
#[cfg(test)]
mod tests;
mod titles;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::genes::Network;
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;
use crate::formats::{FileFormat, ImportError, ImportOptions};
pub(in crate::formats) use dialect::is_table;
use header::Table;
use layout::Layout;
use sif::Sif;
use signs::Signs;

/// In SIF a row can have many targets, or be just a gene.
pub(in crate::formats) fn read(
    text: &str,
    is_sif: bool,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<Network, ImportError> {
    let (text, flags) = (tidied(text), &options.table);
    let signs = Signs::new(&flags.sign)?;
    let delimiter = dialect::delimiter(&text, flags, &signs).ok_or_else(|| {
        let message = "expected rows of a regulator, a target and a sign, such as `+`, `-` or \
                       `dual`; `--sign VALUE=SIGN` says what other signs mean";
        ImportError::at(1, message)
    })?;
    let mut rows = rows::all(&text, delimiter)?;
    let is_ragged = is_sif && header::position(&rows, flags, &signs).is_none();
    if delimiter == b'\t' && rows::close_gaps(&mut rows, is_ragged) {
        notes.note(None, || "several tabs in a row".to_owned(), "count as one");
    }
    let mut table = Table::new(&text, delimiter, rows, flags, &signs);
    let layout = Layout::find(&mut table, flags, &signs, notes)?;
    if flags.regulator_column.is_none()
        && flags.target_column.is_none()
        && let Some((line, fields)) = header::unread_comment(&text, delimiter, &table, &signs)
    {
        let remark = "is no header that is understood, so the regulator is taken to be first; \
                      `--regulator-column` and `--target-column` say otherwise";
        notes.warn(line, || format!("the comment {}", quoted(&fields.join(", "))), remark);
    }
    let sif = match options.from {
        _ if is_sif => Sif::Yes,
        Some(FileFormat::Table) => Sif::No,
        _ if layout.has_sign_between() => Sif::Perhaps,
        _ => Sif::No,
    };
    if delimiter == b'\t' {
        links::split_at_spaces(&mut table, &layout, sif, &signs, notes);
    }
    let entries = links::read(&table, &layout, sif, flags, &signs, notes)?;
    let header_line = table.header.as_ref().map(|header| header.line);
    for (line, _) in rows::comments(&text).filter(|&(line, _)| Some(line) != header_line) {
        notes.note(line, || "a line that starts with `#`".to_owned(), "is a comment");
    }
    let network = rules::network(&entries, sif, flags.rule, notes)?;
    report_similar_names(&network, notes);
    Ok(network)
}

/// Databases often write a factor as `Crp` and its gene as `crp`, which cuts every loop.
fn report_similar_names(network: &Network, notes: &mut Notes) {
    let mut first_spellings = FxHashMap::default();
    for gene in &network.genes {
        let letters = gene.name.nfkc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
        let first = *first_spellings.entry(letters.collect::<String>()).or_insert(&gene.name);
        if *first != gene.name {
            let subject = || format!("{} and {}", quoted(first), quoted(&gene.name));
            notes.warn(None, subject, "look alike, but are different genes");
        }
    }
}
