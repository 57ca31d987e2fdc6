//! The conditions of SBML-qual: logic over comparisons of levels, in MathML.

use roxmltree::Node;

use super::genes::{Allowance, GeneId, Threshold};
use crate::formats::folding::Folding;
use crate::formats::notes::quoted;
use crate::reduction::{Guard, Term};
use crate::text::plural;

/// One side of a comparison.
#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Number(i64),
    /// With the gene's highest level.
    Level(GeneId, u8),
}

/// An element, and what is wrong with it.
pub(super) type Fault<'a> = (Node<'a, 'a>, String);

enum Task<'a> {
    Read(Node<'a, 'a>),
    Write(Term<Threshold>),
}

/// `named` tells what a `<ci>` stands for.
pub(super) fn condition<'a>(
    math: Node<'a, 'a>,
    named: &dyn Fn(&str) -> Option<Quantity>,
    allowance: &mut Allowance,
) -> Result<Guard<Threshold>, Fault<'a>> {
    use Task::{Read, Write};
    let (mut folding, mut tasks) = (Folding::default(), vec![Read(math)]);
    while let Some(task) = tasks.pop() {
        let element = match task {
            Read(element) => element,
            Write(term) => {
                folding.push(term);
                continue;
            }
        };
        let mut operands: Vec<Node> = element.children().filter(Node::is_element).collect();
        let is_applied = element.tag_name().name() == "apply" && !operands.is_empty();
        let operator = if is_applied { operands.remove(0) } else { element }.tag_name().name();
        let [and, or, not] = [Term::And, Term::Or, Term::Not].map(|term| move || Write(term));
        let plan: Vec<Task> = match (operator, &operands[..]) {
            ("math", &[only]) => vec![Read(only)],
            ("true" | "false", []) => vec![Write(Term::Constant(operator == "true"))],
            ("ci" | "cn", _) if !is_applied => vec![Write(at_least(quantity(element, named)?, 1))],
            ("not", &[only]) => vec![Read(only), not()],
            ("and" | "or", _) if is_applied => {
                let join = if operator == "and" { and } else { or };
                let neutral = Write(Term::Constant(operator == "and"));
                [neutral]
                    .into_iter()
                    .chain(operands.iter().flat_map(|&it| [Read(it), join()]))
                    .collect()
            }
            ("implies", &[a, b]) => vec![Read(a), not(), Read(b), or()],
            ("xor", &[a, b]) => {
                vec![Read(a), Read(b), not(), and(), Read(a), not(), Read(b), and(), or()]
            }
            ("eq" | "neq" | "geq" | "gt" | "leq" | "lt", &[a, b]) => {
                let terms = comparison(operator, quantity(a, named)?, quantity(b, named)?);
                terms.into_iter().map(Write).collect()
            }
            _ => {
                let operands = plural(operands.len(), "operand");
                return Err((
                    element,
                    format!("the MathML {} with {operands} is not supported", quoted(operator)),
                ));
            }
        };
        allowance.spend(plan.len()).map_err(|message| (math, message))?;
        tasks.extend(plan.into_iter().rev());
    }
    Ok(folding.finish())
}

fn quantity<'a>(
    element: Node<'a, 'a>,
    named: &dyn Fn(&str) -> Option<Quantity>,
) -> Result<Quantity, Fault<'a>> {
    let text: String =
        element.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    let (text, tag) = (text.trim(), element.tag_name().name());
    let found = match tag {
        // A child would be the `<sep/>` of a fraction.
        "cn" => (whole_number(text).filter(|_| element.first_element_child().is_none()))
            .map(Quantity::Number)
            .ok_or_else(|| format!("{} is not a whole number", quoted(text))),
        "ci" => named(text).ok_or_else(|| {
            format!("{} is no species, and no input with a threshold", quoted(text))
        }),
        _ => Err(format!(
            "only species and numbers can be compared; the MathML {} is not supported here",
            quoted(tag)
        )),
    };
    found.map_err(|message| (element, message))
}

/// `2` or `2.0`.
pub(super) fn whole_number(text: &str) -> Option<i64> {
    let number: f64 = text.trim().parse().ok()?;
    (number.fract() == 0.0 && number.abs() < 1e15).then_some(number as i64)
}

fn at_least(quantity: Quantity, least: i64) -> Term<Threshold> {
    match quantity {
        Quantity::Number(number) => Term::Constant(number >= least),
        Quantity::Level(gene, highest) if (1..=highest.into()).contains(&least) => {
            Term::Symbol(Threshold { gene, level: least as u8 })
        }
        Quantity::Level(..) => Term::Constant(least < 1),
    }
}

fn comparison(operator: &str, a: Quantity, b: Quantity) -> Vec<Term<Threshold>> {
    let equal = || {
        // The lower bound first, as one would say it.
        let (a, b) = if let Quantity::Number(_) = a { (b, a) } else { (a, b) };
        [exceeds(a, b, 0), exceeds(b, a, 0), vec![Term::And]].concat()
    };
    match operator {
        "geq" => exceeds(a, b, 0),
        "gt" => exceeds(a, b, 1),
        "leq" => exceeds(b, a, 0),
        "lt" => exceeds(b, a, 1),
        "eq" => equal(),
        _ => [equal(), vec![Term::Not]].concat(),
    }
}

/// Whether `a ≥ b + margin`.
fn exceeds(a: Quantity, b: Quantity, margin: i64) -> Vec<Term<Threshold>> {
    match (a, b) {
        (_, Quantity::Number(b)) => vec![at_least(a, b + margin)],
        (Quantity::Number(a), _) => vec![at_least(b, a - margin + 1), Term::Not],
        (_, Quantity::Level(_, highest)) => {
            let keeps_up = |level| {
                [at_least(b, level), Term::Not, at_least(a, level + margin), Term::Or, Term::And]
            };
            [Term::Constant(true)]
                .into_iter()
                .chain((0..=highest.into()).flat_map(keeps_up))
                .collect()
        }
    }
}
