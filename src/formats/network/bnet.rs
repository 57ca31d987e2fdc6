//! Boolean networks as `.bnet` files and BoolNet have them: a line `gene, rule` for each gene.

use rustc_hash::FxHashMap;

use super::genes::{Allowance, GeneId, Network, Threshold};
use super::rule::{self, is_in_name};
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;
use crate::reduction::Term;

const SEPARATORS: [char; 3] = [',', ';', '\t'];

struct Line<'a> {
    number: usize,
    gene: GeneId,
    rule: &'a str,
}

/// Whether the line is `targets, factors`, however it is spaced or quoted.
pub(in crate::formats) fn is_header(line: &str) -> bool {
    let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut is_next = |expected: &[&str]| {
        words.next().is_some_and(|word| expected.iter().any(|it| word.eq_ignore_ascii_case(it)))
    };
    is_next(&["targets"])
        && is_next(&["factors", "functions"])
        && words.all(|word| word.eq_ignore_ascii_case("probabilities"))
}

pub(in crate::formats) fn read(text: &str, notes: &mut Notes) -> Result<Network, ImportError> {
    // Quotes mean nothing here, but a spreadsheet may add them.
    let text = tidied(text).replace('"', "");
    let mut network = Network::new("a Boolean network");
    let lines = lines(&text, &mut network)?;
    let defined = network.genes.len();
    let by_lowercase: FxHashMap<String, GeneId> =
        network.genes.iter_enumerated().map(|(id, gene)| (gene.name.to_lowercase(), id)).collect();
    let mut allowance = Allowance::default();
    for Line { number, gene, rule } in lines {
        if rule.trim_matches(SEPARATORS).is_empty() {
            let subject = || quoted(&network.genes[gene].name);
            notes.warn(number, subject, "has an empty rule, and is taken for an input");
            continue;
        }
        let mut operand = |name: &str| {
            if let Some(gene) = network.find(name) {
                return Ok(Term::Symbol(Threshold::on(gene)));
            }
            if let Some(value) = constant(name) {
                return Ok(Term::Constant(value));
            }
            // Otherwise `a+b` would pass for an input.
            if name.contains(|c: char| !(c.is_alphanumeric() || "_.".contains(c))) {
                return Err(format!(
                    "{} has no rule, and is no plain name; operators are `!`, `&` and `|`",
                    quoted(name)
                ));
            }
            if let Some(&other) = by_lowercase.get(&name.to_lowercase()) {
                let subject =
                    || format!("{}, unlike {},", quoted(name), quoted(&network.genes[other].name));
                notes.warn(number, subject, "has no rule, and is an input of its own");
            }
            Ok(Term::Symbol(Threshold::on(network.gene(name))))
        };
        let at_line = |message: String| ImportError::at(number, message);
        let (condition, rest) = rule::parse(rule, &mut operand, &mut allowance).map_err(at_line)?;
        match rest.trim_matches([',', ';', ' ', '\t']) {
            "" => {}
            column => match column.parse::<f64>() {
                Ok(1.0) => {}
                Ok(_) => return Err(at_line("probabilities are not supported".to_owned())),
                Err(_) => {
                    return Err(at_line(format!(
                        "expected the end of the line after the rule, found {}",
                        quoted(column)
                    )));
                }
            },
        }
        network.set_rule(gene, &[condition]);
    }
    if defined == 0 {
        return Err(ImportError::at(1, "there is no rule; expected lines such as `A, B & !C`"));
    }
    Ok(network)
}

/// Adds the genes that have a line, so that they come in the file's order.
fn lines<'a>(text: &'a str, network: &mut Network) -> Result<Vec<Line<'a>>, ImportError> {
    let mut lines: Vec<Line> = Vec::new();
    for (number, line) in (1..).zip(text.split('\n')) {
        let line = line.split('#').next().unwrap_or(line).trim();
        if line.trim_matches(SEPARATORS).is_empty()
            || lines.is_empty() && (is_header(line) || line.starts_with("sep="))
        {
            continue;
        }
        // It would pass for the rule of a gene `targets`, and a title above it for a gene too.
        if let Some(first) = lines.first().filter(|_| is_header(line)) {
            let message = format!(
                "the header comes after line {}, which reads as a rule; put a `#` before one of them",
                first.number
            );
            return Err(ImportError::at(number, message));
        }
        let (name, rest) = line.split_at(line.find(|c| !is_in_name(c)).unwrap_or(line.len()));
        let rule = rest.trim_start().strip_prefix([',', ';']).or_else(|| rest.strip_prefix('\t'));
        let Some(rule) = rule.filter(|_| !matches!(name, "" | "0" | "1")) else {
            let message = format!("expected a gene, a comma and its rule, found {}", quoted(line));
            return Err(ImportError::at(number, message));
        };
        if let Some(earlier) = network.find(name).map(|gene| lines[gene.index()].number) {
            let message = format!(
                "{} has a rule on line {earlier} too; a choice of rules, as with probabilities, is not supported",
                quoted(name)
            );
            return Err(ImportError::at(number, message));
        }
        lines.push(Line { number, gene: network.gene(name), rule: rule.trim() });
    }
    Ok(lines)
}

fn constant(name: &str) -> Option<bool> {
    let is = |digit, word| name == digit || name.eq_ignore_ascii_case(word);
    (is("0", "false") || is("1", "true")).then(|| is("1", "true"))
}
