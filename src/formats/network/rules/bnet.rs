//! Boolean networks as `.bnet` files and BoolNet have them: a line `gene, rule` for each gene.

use super::expression::{self, Syntax, is_in_name, split_name};
use super::lines::{Line, Rules, constant, lines};
use crate::formats::ImportError;
use crate::formats::network::genes::{Allowance, Network};
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;
use crate::reduction::Term;

const SEPARATORS: [char; 3] = [',', ';', '\t'];

/// The last words of what people call the two columns, in the singular.
const GENE_TITLES: &str = "target gene node variable species component protein name id";
const RULE_TITLES: &str = "factor function rule formula expression logic equation update";

/// Whether the line is `targets, factors`, however it is spaced or quoted.
fn is_header(line: &str) -> bool {
    let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut is_next = |expected: &[&str]| {
        words.next().is_some_and(|word| expected.iter().any(|it| word.eq_ignore_ascii_case(it)))
    };
    is_next(&["targets"])
        && is_next(&["factors", "functions"])
        && words.all(|word| word.eq_ignore_ascii_case("probabilities"))
}

/// Such as `Gene, Rule` or `Target node, Boolean function`.
fn is_like_header(line: &str) -> bool {
    let is_among = |column: &str, titles: &str| {
        let column = column.trim().to_lowercase();
        let last = column.rsplit([' ', '_']).next().unwrap_or_default();
        column.chars().all(|c| c.is_alphabetic() || " _".contains(c))
            && titles.split(' ').any(|it| it == last || last.strip_suffix('s') == Some(it))
    };
    let columns = line.trim_end_matches(SEPARATORS).split_once(SEPARATORS);
    columns.is_some_and(|(gene, rule)| is_among(gene, GENE_TITLES) && is_among(rule, RULE_TITLES))
}

/// Quotes mean nothing here, but a spreadsheet may add them.
fn unquoted(text: &str) -> String {
    tidied(text).replace('"', "")
}

fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let filled = lines(text).filter(|(_, line)| !line.trim_matches(SEPARATORS).is_empty());
    filled.skip_while(|(_, line)| line.starts_with("sep="))
}

fn gene_and_rule(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_name(line);
    let rule = rest.trim_start().strip_prefix([',', ';']).or_else(|| rest.strip_prefix('\t'));
    Some((name, rule.filter(|_| !matches!(name, "" | "0" | "1"))?))
}

/// How much a text is like a Boolean network.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Likeness {
    None,
    /// The first line starts with a gene and a comma.
    Start,
    /// Most lines are rules, but so would be those of a list of pairs.
    Pairs,
    /// Most lines are rules, and one has an operator.
    Rules,
    Header,
}

pub(in crate::formats) fn likeness(text: &str) -> Likeness {
    const FIRST_LINES: usize = 30;
    let text = unquoted(text);
    let first: Vec<&str> = filled_lines(&text).take(FIRST_LINES).map(|(_, line)| line).collect();
    let size = |line: &&str| {
        let (rule, any_name) = (gene_and_rule(line)?.1, &mut |_: &str| Ok(Term::Constant(true)));
        let parsed = expression::parse(rule, Syntax::Bnet, any_name, &mut Allowance::default());
        let parsed = parsed.ok().filter(|it| probability(it.rest).is_some())?;
        Some(parsed.guard.terms().len())
    };
    let sizes: Vec<usize> = first.iter().filter_map(size).collect();
    let are_most_rules = 2 * sizes.len() > first.len();
    match first.first() {
        None => Likeness::None,
        Some(line) if is_like_header(line) || first.iter().any(|it| is_header(it)) => {
            Likeness::Header
        }
        _ if are_most_rules && sizes.iter().any(|&size| size > 1) => Likeness::Rules,
        _ if are_most_rules => Likeness::Pairs,
        Some(line) if gene_and_rule(line).is_some() => Likeness::Start,
        _ => Likeness::None,
    }
}

/// From what follows a rule.
fn probability(rest: &str) -> Option<f64> {
    match rest.trim_matches([',', ';', ' ', '\t']) {
        "" => Some(1.0),
        column => column.parse().ok(),
    }
}

pub(in crate::formats) fn read(text: &str, notes: &mut Notes) -> Result<Network, ImportError> {
    let text = unquoted(text);
    let mut rules = Rules::new("a Boolean network", Syntax::Bnet);
    for (number, line) in without_header(filled_lines(&text).collect(), notes)? {
        let (name, rule) = gene_and_rule(line).ok_or_else(|| {
            let message = format!("expected a gene, a comma and its rule, found {}", quoted(line));
            ImportError::at(number, message)
        })?;
        rules.add(number, name, rule)?;
    }
    if rules.lines.is_empty() {
        return Err(ImportError::at(1, "there is no rule; expected lines such as `A, B & !C`"));
    }
    for line @ &Line { number, gene, rule } in &std::mem::take(&mut rules.lines) {
        if rule.trim_matches(SEPARATORS).is_empty() {
            let subject = || quoted(&rules.network.genes[gene].name);
            notes.warn(number, subject, "has an empty rule, and is taken for an input");
            continue;
        }
        let (_, rest) = rules.read(line, notes)?;
        let message = match probability(rest) {
            Some(1.0) => continue,
            Some(_) => "probabilities are not supported".to_owned(),
            None => {
                format!(
                    "expected the end of the line after the rule, found {}",
                    quoted(rest.trim())
                )
            }
        };
        return Err(ImportError::at(number, message));
    }
    Ok(rules.network)
}

fn without_header<'a>(
    mut lines: Vec<(usize, &'a str)>,
    notes: &mut Notes,
) -> Result<Vec<(usize, &'a str)>, ImportError> {
    let headers = lines.iter().take_while(|(_, line)| is_header(line)).count();
    lines.drain(..headers);
    let Some(&(number, first)) = lines.first() else { return Ok(lines) };
    // It would pass for the rule of a gene `targets`, and a title above it for a gene too.
    if let Some(&(late, _)) = lines.iter().find(|(_, line)| is_header(line)) {
        let message = format!(
            "the header comes after line {number}, which is no comment; put a `#` before one of them"
        );
        return Err(ImportError::at(late, message));
    }
    let names = |line: &'a str| line.split(|c| !is_in_name(c)).filter(|name| !name.is_empty());
    let titles: Vec<&str> = names(first).collect();
    let mut below = lines[1..].iter().flat_map(|(_, line)| names(line)).peekable();
    if headers > 0 || below.peek().is_none() {
        return Ok(lines);
    }
    let subject = || format!("the line {}", quoted(first));
    let is_plain_pair = matches!(titles[..], [gene, rule] if gene != rule && constant(rule).is_none())
        && !first.contains('!');
    if (is_like_header(first) || is_plain_pair) && !below.any(|name| titles.contains(&name)) {
        if is_like_header(first) {
            let remark = "is taken for a header; if it is a rule, put `targets, factors` above it";
            notes.warn(number, subject, remark);
            lines.remove(0);
        } else {
            let remark = "is read as a rule, though no other names its genes; if it is a header, \
                          put a `#` before it";
            notes.warn(number, subject, remark);
        }
    }
    Ok(lines)
}
