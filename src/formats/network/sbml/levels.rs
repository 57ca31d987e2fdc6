//! From "this level when that holds" to "this level or a higher one when that holds".

use crate::formats::folding::{at_least_two, constant};
use crate::formats::network::genes::{Allowance, Threshold, rule_out};
use crate::reduction::Guard;

/// The terms of one transition of SBML-qual.
pub(super) struct LevelTerms {
    pub default: Option<u8>,
    /// One for each level that has any, in order.
    pub conditions: Vec<(u8, Guard<Threshold>)>,
}

impl LevelTerms {
    /// Where several conditions hold, the highest level wins.
    pub fn rule(
        &self,
        max_level: u8,
        allowance: &mut Allowance,
    ) -> Result<Vec<Guard<Threshold>>, String> {
        let size: usize = self.conditions.iter().map(|(_, it)| it.terms().len() + 1).sum();
        allowance.spend(size.saturating_mul(max_level.into()))?;
        let reaches = |least: u8| {
            let (lower, higher) =
                self.conditions.split_at(self.conditions.partition_point(|it| it.0 < least));
            let [lower, higher] =
                [lower, higher].map(|terms| terms.iter().map(|(_, it)| it.clone()));
            let by_default = (self.default.unwrap_or(0) >= least).then(|| Guard::otherwise(lower));
            Guard::any(higher.chain(by_default))
        };
        Ok((1..=max_level).map(reaches).collect())
    }
}

/// False only if it is proved that the conditions of two levels never hold together.
pub(super) fn may_overlap(terms: &LevelTerms) -> bool {
    let conditions: Vec<_> = terms.conditions.iter().map(|(_, condition)| condition).collect();
    conditions.len() > 1 && !rule_out(&conditions, at_least_two)
}

/// False only if it is proved that the condition never holds.
pub(super) fn may_hold(condition: &Guard<Threshold>) -> bool {
    constant(condition).unwrap_or_else(|| !rule_out(&[condition], |_, holds| holds[0]))
}
