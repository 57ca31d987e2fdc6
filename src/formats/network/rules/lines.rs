//! What the lines of all rule languages share: comments, one rule for a gene, and what names mean.

use rustc_hash::FxHashMap;

use super::expression::{self, Syntax};
use crate::formats::ImportError;
use crate::formats::network::genes::{Allowance, GeneId, Network, Threshold};
use crate::formats::notes::{Notes, quoted};
use crate::reduction::{Guard, Term};

/// With their numbers, and without comments or blank ones.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n').map(|line| line.split('#').next().unwrap_or(line).trim());
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

pub(super) struct Line<'a> {
    pub number: usize,
    pub gene: GeneId,
    pub rule: &'a str,
}

/// Gathers the rules first, so that genes come in the order of their lines.
pub(super) struct Rules<'a> {
    pub network: Network,
    pub lines: Vec<Line<'a>>,
    syntax: Syntax,
    line_numbers: FxHashMap<GeneId, usize>,
    /// The genes that have a rule.
    by_lowercase: FxHashMap<String, GeneId>,
    allowance: Allowance,
}

impl<'a> Rules<'a> {
    pub fn new(kind: &'static str, syntax: Syntax) -> Self {
        let (lines, line_numbers, by_lowercase, allowance) = Default::default();
        Rules { network: Network::new(kind), lines, syntax, line_numbers, by_lowercase, allowance }
    }

    pub fn add(&mut self, number: usize, name: &str, rule: &'a str) -> Result<(), ImportError> {
        let gene = self.network.gene(name);
        if let Some(earlier) = self.line_numbers.insert(gene, number) {
            let message = format!(
                "{} has a rule on line {earlier} too; a choice of rules, as with probabilities, is not supported",
                quoted(name)
            );
            return Err(ImportError::at(number, message));
        }
        self.by_lowercase.insert(name.to_lowercase(), gene);
        self.lines.push(Line { number, gene, rule: rule.trim() });
        Ok(())
    }

    pub fn has_rule(&self, gene: GeneId) -> bool {
        self.line_numbers.contains_key(&gene)
    }

    /// Gives the gene its rule. Returns that, and what follows it on the line.
    pub fn read(
        &mut self,
        &Line { number, gene, rule }: &Line<'a>,
        notes: &mut Notes,
    ) -> Result<(Guard<Threshold>, &'a str), ImportError> {
        let Rules { network, syntax, by_lowercase, allowance, .. } = self;
        let mut operand = |name: &str| {
            if let Some(gene) = network.find(name) {
                return Ok(Term::Symbol(Threshold::on(gene)));
            }
            if let Some(value) = constant(name) {
                return Ok(Term::Constant(value));
            }
            require_input_name(name, *syntax)?;
            if let Some(&other) = by_lowercase.get(&name.to_lowercase()) {
                let subject =
                    || format!("{}, unlike {},", quoted(name), quoted(&network.genes[other].name));
                notes.warn(number, subject, "has no rule, and is an input of its own");
            }
            Ok(Term::Symbol(Threshold::on(network.gene(name))))
        };
        let parsed = expression::parse(rule, *syntax, &mut operand, allowance);
        let parsed = parsed.map_err(|message| ImportError::at(number, message))?;
        if parsed.repeats_argument {
            let subject = || format!("the rule of {}", quoted(&network.genes[gene].name));
            let remark = "repeats an argument of a sum or a majority; it counts each time, though \
                          BoolNet counts a repeated gene once";
            notes.warn(number, subject, remark);
        }
        network.set_rule(gene, std::slice::from_ref(&parsed.guard));
        Ok((parsed.guard, parsed.rest))
    }
}

/// Otherwise `a+b` or `2` would pass for an input.
fn require_input_name(name: &str, syntax: Syntax) -> Result<(), String> {
    let marks = if syntax == Syntax::BooleanNet { "_.+-" } else { "_." };
    let fault = if name.contains(|c: char| !(c.is_alphanumeric() || marks.contains(c))) {
        format!("has no rule, and is no plain name; operators are {}", syntax.operator_list())
    } else if !name.contains(char::is_alphabetic) && name.parse::<f64>().is_ok() {
        "is a number other than 0 and 1, and no gene of that name has a rule".to_owned()
    } else if syntax == Syntax::BooleanNet && name == "Random" {
        "is not supported in a rule: a gene has one next value".to_owned()
    } else {
        return Ok(());
    };
    Err(format!("{} {fault}", quoted(name)))
}

pub(super) fn constant(name: &str) -> Option<bool> {
    let is = |digit, word| name == digit || name.eq_ignore_ascii_case(word);
    (is("0", "false") || is("1", "true")).then(|| is("1", "true"))
}
