//! The condition of a function term, in MathML. It is read without recursion.

mod gates;
mod operators;
mod values;

use roxmltree::Node;
use rustc_hash::FxHashMap;

use self::gates::Bit;
use self::operators::{Operator, name, texts};
use self::values::{Calculator, Value};
use super::elements::{Fault, children};
use crate::formats::network::genes::{Allowance, GeneId, Threshold};
use crate::formats::notes::quoted;
use crate::reduction::Guard;
use crate::text::plural;

/// What a `ci` stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// With the gene's highest level.
    Level(GeneId, u8),
    Number(f64),
    /// The threshold of an input.
    Threshold(u8),
}

pub(super) struct Scope<'a, 's> {
    /// The error says why the id means nothing here.
    pub meaning: &'s dyn Fn(&str) -> Result<Meaning, String>,
    /// The `lambda` of each function definition.
    pub functions: &'s FxHashMap<&'a str, Node<'a, 'a>>,
}

pub(super) struct Condition {
    pub guard: Guard<Threshold>,
    /// When a part of it has no value.
    pub undefined: Guard<Threshold>,
    /// The levels that its comparisons take genes to have.
    pub mentioned: Vec<(GeneId, f64)>,
    /// The ids of inputs that stand where a condition belongs.
    pub bare_inputs: Vec<String>,
}

enum Task<'a> {
    Read(Node<'a, 'a>),
    /// To so many of the last values.
    Apply(Operator, usize),
    /// The names of a function's parameters, which take the last values.
    Enter(Vec<String>),
    Leave,
}

struct Evaluation<'a, 's> {
    scope: &'s Scope<'a, 's>,
    calculator: Calculator<'s>,
    values: Vec<Value>,
    /// The arguments of each function that has been entered.
    calls: Vec<FxHashMap<String, Value>>,
    bare_inputs: Vec<String>,
}

pub(super) fn condition<'a, 's>(
    math: Node<'a, 'a>,
    scope: &'s Scope<'a, 's>,
    allowance: &'s mut Allowance,
) -> Result<Condition, Fault<'a>> {
    let (calculator, (values, calls, bare_inputs)) = (Calculator::new(allowance), <_>::default());
    let mut evaluation = Evaluation { scope, calculator, values, calls, bare_inputs };
    let mut tasks = vec![Task::Read(math)];
    while let Some(task) = tasks.pop() {
        let place = if let Task::Read(element) = task { element } else { math };
        tasks.extend(evaluation.perform(task).map_err(|it| (place, it))?.into_iter().rev());
    }
    let Evaluation { mut calculator, values, bare_inputs, .. } = evaluation;
    let holds = calculator.truth(&values[0]);
    let Calculator { gates, allowance, undefined, mentioned } = calculator;
    let mut spell_out = |bit| gates.spell_out(bit, allowance).map_err(|it| (math, it));
    let (guard, undefined) = (spell_out(holds)?, spell_out(undefined)?);
    Ok(Condition { guard, undefined, mentioned, bare_inputs })
}

fn elements<'a>(parent: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    parent.children().filter(Node::is_element).collect()
}

impl<'a> Evaluation<'a, '_> {
    /// Gives the tasks that take its place.
    fn perform(&mut self, task: Task<'a>) -> Result<Vec<Task<'a>>, String> {
        match task {
            Task::Read(element) => return self.read(element),
            Task::Apply(operator, count) => {
                let operands = self.values.split_off(self.values.len() - count);
                self.values.push(self.calculator.apply(operator, &operands)?);
            }
            Task::Enter(parameters) => {
                let arguments = self.values.split_off(self.values.len() - parameters.len());
                self.calls.push(parameters.into_iter().zip(arguments).collect());
            }
            Task::Leave => _ = self.calls.pop(),
        }
        Ok(Vec::new())
    }

    fn read(&mut self, element: Node<'a, 'a>) -> Result<Vec<Task<'a>>, String> {
        self.calculator.allowance.spend(1)?;
        let value = match (name(element), &elements(element)[..]) {
            ("math" | "degree" | "logbase", &[only]) | ("semantics", &[only, ..]) => {
                return Ok(vec![Task::Read(only)]);
            }
            ("math", all) => {
                return Err(format!("`math` must hold one formula, and holds {}", all.len()));
            }
            ("apply", all) => return self.application(all),
            ("piecewise", pieces) => return piecewise(pieces),
            ("true", []) => Value::Truth(Bit::TRUE),
            ("false", []) => Value::Truth(Bit::FALSE),
            ("cn", _) => Value::constant(operators::number(element)?),
            ("ci", _) => self.identifier(element)?,
            (other, _) => Value::constant(operators::constant(other).ok_or_else(|| misfit(other))?),
        };
        self.calculator.allowance.spend(value.size() - 1)?;
        self.values.push(value);
        Ok(Vec::new())
    }

    fn identifier(&mut self, element: Node) -> Result<Value, String> {
        let id = texts(element).concat();
        if let Some(argument) = self.calls.last().and_then(|arguments| arguments.get(&id)) {
            return Ok(argument.clone());
        }
        Ok(match (self.scope.meaning)(&id)? {
            Meaning::Level(gene, highest) => Value::Level(gene, highest),
            Meaning::Number(number) => Value::constant(number),
            Meaning::Threshold(level) => {
                self.bare_inputs.extend(stands_for_condition(element).then_some(id));
                Value::constant(level.into())
            }
        })
    }

    fn application(&self, all: &[Node<'a, 'a>]) -> Result<Vec<Task<'a>>, String> {
        let missing =
            "the operator of this `apply` is missing; one such as `<and/>` must come first";
        let (&first, operands) = all.split_first().ok_or(missing)?;
        let is_qualifier = |it: &Node| matches!(it.tag_name().name(), "degree" | "logbase");
        let (qualifiers, others): (Vec<Node>, Vec<Node>) =
            operands.iter().copied().partition(is_qualifier);
        let count = operands.len();
        let finish = match name(first) {
            "apply" | "cn" | "piecewise" | "true" | "false" => return Err(missing.to_owned()),
            "ci" => match texts(first).concat() {
                id if (self.scope.meaning)(&id).is_ok() => return Err(missing.to_owned()),
                id => self.call(&id, count)?,
            },
            name => match Operator::named(name, count) {
                Some(operator) => vec![Task::Apply(operator, count)],
                None if is_operator(name) => return Err(miscounted(name, count)),
                None => return Err(misfit(name)),
            },
        };
        Ok(qualifiers.into_iter().chain(others).map(Task::Read).chain(finish).collect())
    }

    fn call(&self, id: &str, count: usize) -> Result<Vec<Task<'a>>, String> {
        let lambda = self.scope.functions.get(id);
        let lambda =
            *lambda.ok_or_else(|| format!("the function {} is not defined", quoted(id)))?;
        if self.calls.len() >= self.scope.functions.len() {
            return Err(format!("the call of {} is part of an endless recursion", quoted(id)));
        }
        let parameters = children(lambda, "bvar").flat_map(|it| children(it, "ci"));
        let parameters: Vec<String> = parameters.map(|it| texts(it).concat()).collect();
        let body = elements(lambda).pop().filter(|it| name(*it) != "bvar");
        let body = body.ok_or_else(|| format!("the function {} has no body", quoted(id)))?;
        if parameters.len() != count {
            return Err(miscounted(id, count));
        }
        Ok(vec![Task::Enter(parameters), Task::Read(body), Task::Leave])
    }
}

fn piecewise<'a>(pieces: &[Node<'a, 'a>]) -> Result<Vec<Task<'a>>, String> {
    let (mut operands, mut otherwise) = (Vec::new(), None);
    for &piece in pieces {
        match (name(piece), &elements(piece)[..]) {
            ("piece", &[value, condition]) => operands.extend([value, condition]),
            ("otherwise", &[value]) if otherwise.is_none() => otherwise = Some(value),
            _ => {
                let message = "a `piecewise` holds pieces of a value and a condition, and at most \
                               one `otherwise` of a value";
                return Err(message.to_owned());
            }
        }
    }
    operands.extend(otherwise);
    let apply = Task::Apply(Operator::Piecewise, operands.len());
    Ok(operands.into_iter().map(Task::Read).chain([apply]).collect())
}

fn stands_for_condition(element: Node) -> bool {
    let element = element.ancestors().take_while(|&it| it == element || name(it) == "semantics");
    let Some(element) = element.last() else { return false };
    element.parent_element().is_some_and(|parent| match name(parent) {
        "apply" => (parent.first_element_child().map(name))
            .is_some_and(|it| ["not", "and", "or", "xor", "implies"].contains(&it)),
        "piece" => element.prev_sibling_element().is_some(),
        other => other == "math",
    })
}

fn is_operator(name: &str) -> bool {
    (1..=2).any(|count| Operator::named(name, count).is_some())
}

fn miscounted(name: &str, count: usize) -> String {
    format!("{} cannot take {}", quoted(name), plural(count, "operand"))
}

/// Why an element cannot stand where it does.
fn misfit(name: &str) -> String {
    let cause = match name {
        "time" | "delay" | "rateOf" => "is not supported: rules cannot depend on the time",
        _ if is_operator(name) => "is an operator, and must come first in an `apply`",
        _ => "is not among the MathML that SBML allows here",
    };
    format!("{} {cause}", quoted(name))
}
