//! BooleanNet's rules, such as `A* = B and not C`, and its initial values, such as `A = True`.

use indexmap::IndexMap;

use super::expression::{Syntax, split_name};
use super::lines::{Rules, constant, lines};
use crate::formats::ImportError;
use crate::formats::network::genes::Network;
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;

/// A line `rank: gene* = rule`.
struct Update<'a> {
    rank: Option<u64>,
    gene: &'a str,
    rule: &'a str,
}

fn update(line: &str) -> Option<Update<'_>> {
    let ranked = line.split_once(':').and_then(|(it, rest)| Some((it.trim().parse().ok()?, rest)));
    let (gene, rest) = split_name(ranked.map_or(line, |(_, rest)| rest.trim_start()));
    let rule = rest.trim_start().strip_prefix('*')?.trim_start().strip_prefix('=')?;
    is_gene(gene).then_some(Update { rank: ranked.map(|(rank, _)| rank), gene, rule })
}

/// The genes and the value of a line `A = B = True`.
fn initial_value(line: &str) -> Option<(Vec<&str>, &str)> {
    let (genes, value) = line.rsplit_once('=')?;
    let genes: Vec<&str> = genes.split('=').map(str::trim).collect();
    genes.iter().all(|gene| is_gene(gene)).then_some((genes, value.trim()))
}

fn is_gene(name: &str) -> bool {
    !name.is_empty() && split_name(name).1.is_empty() && constant(name).is_none()
}

/// Whether a line has a rule, and no statement of a program ends there.
pub(in crate::formats) fn fits(text: &str) -> bool {
    lines(text).any(|(_, line)| !line.ends_with(';') && update(line).is_some())
}

pub(in crate::formats) fn read(text: &str, notes: &mut Notes) -> Result<Network, ImportError> {
    let text = tidied(text);
    let mut rules = Rules::new("BooleanNet's rules", Syntax::BooleanNet);
    // A later value takes the place of an earlier one.
    let (mut initial_values, mut first_rank) = (IndexMap::new(), None);
    for (number, line) in lines(&text) {
        if let Some(Update { rank, gene, rule }) = update(line) {
            rules.add(number, gene, rule)?;
            let rank = rank.unwrap_or(1);
            if *first_rank.get_or_insert(rank) != rank {
                let subject = || format!("the rank of {}", quoted(gene));
                notes.warn(number, subject, "is left out: no gene is updated before another");
            }
        } else if let Some((genes, value)) = initial_value(line) {
            initial_values.extend(genes.into_iter().map(|gene| (gene, (number, value))));
        } else {
            let expected = "a rule such as `A* = B and not C`, or a value such as `A = True`";
            let message = format!("expected {expected}, found {}", quoted(line));
            return Err(ImportError::at(number, message));
        }
    }
    if rules.lines.is_empty() {
        let message = "there is no rule; expected lines such as `A* = B and not C`";
        return Err(ImportError::at(1, message));
    }
    for line in &std::mem::take(&mut rules.lines) {
        rules.read(line, notes)?;
    }
    let mut network = rules.network;
    for (name, (number, value)) in initial_values {
        let gene = network.gene(name);
        let subject = || format!("the initial value of {}", quoted(name));
        match (constant(value), &network.genes[gene].rule) {
            _ if value.eq_ignore_ascii_case("Random") => {}
            (Some(is_on), None) => {
                network.fix(gene, is_on.into());
                notes.note(number, subject, "is kept, since no rule changes it");
            }
            (None, None) => {
                let message = format!(
                    "{} has no rule, and its value {} is not `True`, `False` or `Random`; a rule \
                     has a `*` before its `=`",
                    quoted(name),
                    quoted(value)
                );
                return Err(ImportError::at(number, message));
            }
            _ => notes.warn(
                number,
                subject,
                "is left out; `--start` and `--set` say how genes start",
            ),
        }
    }
    Ok(network)
}
