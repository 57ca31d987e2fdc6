//! From "this level when that holds" to "this level or a higher one when that holds".

use super::genes::{Allowance, Threshold};
use crate::formats::folding::at_least_two;
use crate::reduction::{Guard, Logic, sorted};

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
    let conditions = terms.conditions.iter().map(|(_, condition)| condition);
    let thresholds = sorted(conditions.clone().flat_map(Guard::symbols));
    let of_one_gene =
        thresholds.array_windows().filter(|[lower, higher]| lower.gene == higher.gene);
    let possible = Guard::all(of_one_gene.map(|&[lower, higher]| {
        Guard::any([Guard::literal(lower, true), Guard::literal(higher, false)])
    }));
    let guards: Vec<_> = [&possible].into_iter().chain(conditions).collect();
    guards.len() > 2
        && !Guard::rule_out(&guards, |circuit, values| {
            let two = at_least_two(circuit, &values[1..]);
            circuit.and(&values[0], &two)
        })
}
