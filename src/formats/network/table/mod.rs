//! Tables of who regulates whom: CSV in any dialect, and Cytoscape's SIF.

mod layout;
mod rows;
#[cfg(test)]
mod tests;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::genes::{GeneId, Network, Threshold};
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;
use crate::reduction::Guard;
use layout::{Layout, Sign};
pub(in crate::formats) use rows::is_table;
use rows::{Row, dialect, rows};

#[derive(Clone, Default)]
struct Regulators {
    activators: Vec<GeneId>,
    repressors: Vec<GeneId>,
}

/// In SIF a row can have many targets, or be just a gene.
pub(in crate::formats) fn read(
    text: &str,
    is_sif: bool,
    notes: &mut Notes,
) -> Result<Network, ImportError> {
    let text = tidied(text);
    let (delimiter, layout) = dialect(&text).ok_or_else(|| {
        let message =
            "expected rows of a regulator, a target and a sign, such as `+`, `-` or `dual`";
        ImportError::at(1, message)
    })?;
    let mut network = Network::new("a table of regulation");
    let (mut regulations, mut seen) = (Vec::new(), FxHashSet::default());
    let mut titles = Vec::new();
    for (index, row) in rows(&text, delimiter).enumerate() {
        let Row { line, fields } = row?;
        if layout.has_header && index + 1 == layout.first_row {
            report_columns(layout, |column| quoted(&fields[column]), notes);
        } else if is_sif && fields.len() == 1 && !(layout.has_header && index < layout.first_row) {
            network.gene(name(&fields, 0, line, "gene")?);
        } else if index < layout.first_row {
            titles.push(Row { line, fields });
        } else {
            let regulator = network.gene(name(&fields, layout.regulator, line, "regulator")?);
            let sign = sign(&fields, layout.sign, line)?;
            let has_many = is_sif && !layout.has_header && layout.sign == 1;
            for column in
                layout.target..if has_many { fields.len().max(3) } else { layout.target + 1 }
            {
                let target = network.gene(name(&fields, column, line, "target")?);
                if sign == Sign::Dual {
                    let [from, to] = [layout.regulator, column].map(|column| &fields[column]);
                    let subject =
                        || format!("the dual regulator {} of {}", quoted(from), quoted(to));
                    notes.warn(line, subject, "counts as an activator");
                }
                let regulation = (regulator, target, sign == Sign::Represses);
                if seen.insert(regulation) {
                    regulations.push(regulation);
                    if seen.contains(&(regulator, target, !regulation.2)) {
                        let [from, to] = [layout.regulator, column].map(|column| &fields[column]);
                        let subject = || {
                            format!("{} both activates and represses {};", quoted(from), quoted(to))
                        };
                        notes.warn(line, subject, "each row counts, so repression wins");
                    }
                }
            }
        }
    }
    if network.genes.is_empty() {
        return Err(ImportError::at(1, "the table has a header, but no rows"));
    }
    for Row { line, fields } in titles {
        // A row about one of the genes is no title, but a regulation whose sign is wrong.
        if !layout.has_header && fields.iter().any(|field| network.find(field).is_some()) {
            sign(&fields, layout.sign, line)?;
        }
        let subject = || format!("the row {}", quoted(&fields.join(", ")));
        // A header may say that the targets come first, so position decides only without one.
        if !layout.has_header && fields.iter().filter(|field| !field.is_empty()).count() > 1 {
            let remedy = "name the columns `regulator`, `target` and `sign`, in their order";
            let message = format!(
                "{} is no regulation, and no header that is understood; {remedy}",
                subject()
            );
            return Err(ImportError::at(line, message));
        }
        notes.warn(line, subject, "is taken for a title, and is left out");
    }
    report_similar_names(&network, notes);
    if !layout.has_header {
        report_columns(layout, |column| format!("column {}", column + 1), notes);
    }
    for (line, _) in (1..).zip(text.split('\n')).filter(|(_, line)| line.starts_with('#')) {
        notes.note(line, || "a line that starts with `#`".to_owned(), "is a comment");
    }
    let remark = "a gene is on next if no repressor is on, and some activator is on or it has none";
    notes.warn(None, || "a table has no rules, so this is assumed:".to_owned(), remark);
    set_rules(&mut network, &regulations);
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

fn report_columns(layout: Layout, name: impl Fn(usize) -> String, notes: &mut Notes) {
    let [regulator, target, sign] = [layout.regulator, layout.target, layout.sign].map(name);
    notes.note(
        None,
        || format!("{regulator}, {target} and {sign}"),
        "are regulator, target and sign",
    );
}

fn name<'a>(
    fields: &'a [String],
    column: usize,
    line: usize,
    role: &str,
) -> Result<&'a str, ImportError> {
    match fields.get(column).map_or("", String::as_str) {
        "" => Err(ImportError::at(line, format!("this row has no {role}"))),
        name if name.contains('\n') => {
            Err(ImportError::at(line, format!("the {role} {} has several lines", quoted(name))))
        }
        name => Ok(name),
    }
}

fn sign(fields: &[String], column: usize, line: usize) -> Result<Sign, ImportError> {
    let field = name(fields, column, line, "sign")?;
    let message = || {
        format!(
            "{} is no sign; change it to `+`, `-` or `dual`, or leave the row out with a `#` before it",
            quoted(field)
        )
    };
    Sign::parse(field).ok_or_else(|| ImportError::at(line, message()))
}

/// Each regulation is a regulator, a target, and whether it represses.
fn set_rules(network: &mut Network, regulations: &[(GeneId, GeneId, bool)]) {
    let mut of_gene: IndexVec<GeneId, _> = vec![Regulators::default(); network.genes.len()].into();
    for &(regulator, target, represses) in regulations {
        let Regulators { activators, repressors } = &mut of_gene[target];
        if represses { repressors } else { activators }.push(regulator);
    }
    for (gene, Regulators { activators, repressors }) in of_gene.into_iter_enumerated() {
        let is = |is_on| move |&regulator: &GeneId| Guard::literal(Threshold::on(regulator), is_on);
        let activated =
            (!activators.is_empty()).then(|| Guard::any(activators.iter().map(is(true))));
        let conditions: Vec<_> =
            activated.into_iter().chain(repressors.iter().map(is(false))).collect();
        if !conditions.is_empty() {
            network.set_rule(gene, &[Guard::all(conditions)]);
        }
    }
}
