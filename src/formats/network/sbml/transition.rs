//! The terms of one transition, and the ids that they can name.

use std::collections::BTreeMap;

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::core::Definitions;
use super::elements::{Fault, attribute, children, inputs, level, optional_level, outputs, terms};
use super::levels::{LevelTerms, may_hold};
use super::math::{self, Condition, Meaning, Scope};
use crate::formats::network::genes::{Allowance, Network, Threshold};
use crate::formats::notes::{Notes, quoted};
use crate::reduction::Guard;

/// Of each function term, with its level.
pub(super) fn conditions<'a>(
    transition: Node<'a, 'a>,
    network: &Network,
    definitions: &Definitions<'a>,
    allowance: &mut Allowance,
) -> Result<Vec<(u8, Condition)>, Fault<'a>> {
    let mut local = FxHashMap::default();
    for input in inputs(transition) {
        let meaning = optional_level(input, "thresholdLevel")?.map(Meaning::Threshold);
        local.extend(attribute(input, "id").map(|id| (id, meaning.ok_or("`thresholdLevel`"))));
    }
    for output in outputs(transition) {
        let meaning = optional_level(output, "outputLevel")?.map(|it| Meaning::Number(it.into()));
        local.extend(attribute(output, "id").map(|id| (id, meaning.ok_or("`outputLevel`"))));
    }
    let meaning = |id: &str| {
        if let Some(gene) = network.find(id) {
            return Ok(Meaning::Level(gene, network.genes[gene].max_level));
        }
        let number = |value: &Option<f64>| value.map(Meaning::Number).ok_or("constant value");
        match local.get(id).copied().or_else(|| definitions.numbers.get(id).map(number)) {
            Some(found) => found.map_err(|lack| format!("{} has no {lack}", quoted(id))),
            None => Err(format!(
                "{} is no species, no parameter, and no input or output of this transition",
                quoted(id)
            )),
        }
    };
    let scope = Scope { meaning: &meaning, functions: &definitions.functions };
    let condition = |term: Node<'a, 'a>| {
        let math = children(term, "math").next();
        let math = math.ok_or((term, "this term has no `math`".to_owned()))?;
        Ok((level(term, "resultLevel")?, math::condition(math, &scope, allowance)?))
    };
    terms(transition).filter(|term| !is_default(term)).map(condition).collect()
}

/// `None` if the transition has no term.
pub(super) fn level_terms<'a>(
    transition: Node<'a, 'a>,
    conditions: Vec<(u8, Condition)>,
) -> Result<Option<LevelTerms>, Fault<'a>> {
    let mut default = None;
    for term in terms(transition).filter(is_default) {
        let result = level(term, "resultLevel")?;
        if default.replace(result).is_some_and(|earlier| earlier != result) {
            return Err((term, "a transition has only one default term".to_owned()));
        }
    }
    let mut by_level: BTreeMap<u8, Vec<Guard<Threshold>>> = BTreeMap::new();
    for (level, condition) in conditions {
        by_level.entry(level).or_default().push(condition.guard);
    }
    let conditions: Vec<_> =
        by_level.into_iter().map(|(level, all)| (level, Guard::any(all))).collect();
    Ok((default.is_some() || !conditions.is_empty()).then_some(LevelTerms { default, conditions }))
}

/// Names what other tools may read in another way.
pub(super) fn report_doubts(
    condition: &Condition,
    subject: impl Fn() -> String,
    notes: &mut Notes,
) {
    for id in &condition.bare_inputs {
        let remark = "is read as its threshold, a number that holds unless it is 0; some tools \
                      read that the species has reached it, which `geq` would say";
        notes.warn(None, || format!("the input {}, used as a condition,", quoted(id)), remark);
    }
    if may_hold(&condition.undefined) {
        let remark = "can meet an undefined value, such as 0/0 or a `piecewise` without \
                      `otherwise`; no comparison holds of that";
        notes.warn(None, subject, remark);
    }
}

fn is_default(term: &Node) -> bool {
    term.has_tag_name("defaultTerm")
}
