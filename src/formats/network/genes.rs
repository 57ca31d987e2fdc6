//! A network of genes, whatever format it came in.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::formats::folding::{constant, folded};
use crate::limits::MAX_SPELLED_OUT_TERMS;
use crate::reduction::{Circuit, Guard, Logic, Term, Wire, define_ids, sorted};
use crate::text::thousands;

define_ids! {
    pub(super) struct GeneId;
}

/// Holds if the gene is at this level or a higher one. The level is 1 or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Threshold {
    pub gene: GeneId,
    pub level: u8,
}

impl Threshold {
    pub fn on(gene: GeneId) -> Threshold {
        Threshold { gene, level: 1 }
    }
}

#[derive(Debug)]
pub(super) struct Gene {
    pub name: String,
    /// 1 for a Boolean gene.
    pub max_level: u8,
    /// For each level from 1, when the gene heads for that one or a higher one. Each condition
    /// implies those before it. An input has no rule.
    pub rule: Option<Vec<Guard<Threshold>>>,
    /// The level that it starts at and keeps, where the file says so.
    pub fixed: Option<u8>,
}

impl Gene {
    /// Gives it the rule that heads for this level, whatever the others do.
    pub fn hold(&mut self, level: u8) {
        let reaches = |least| Guard::from_postfix(vec![Term::Constant(level >= least)]);
        self.rule = Some((1..=self.max_level).map(reaches).collect());
    }
}

#[derive(Debug)]
pub(in crate::formats) struct Network {
    /// What it was read as, for a sentence.
    pub(super) kind: &'static str,
    pub(super) genes: IndexVec<GeneId, Gene>,
    ids: FxHashMap<String, GeneId>,
}

impl Network {
    pub(super) fn new(kind: &'static str) -> Network {
        Network { kind, genes: IndexVec::new(), ids: FxHashMap::default() }
    }

    /// By the name with which it was added.
    pub(super) fn find(&self, name: &str) -> Option<GeneId> {
        self.ids.get(name).copied()
    }

    /// A new one is a Boolean input.
    pub(super) fn gene(&mut self, name: &str) -> GeneId {
        self.find(name).unwrap_or_else(|| {
            let id = self.genes.push(Gene {
                name: name.to_owned(),
                max_level: 1,
                rule: None,
                fixed: None,
            });
            self.ids.insert(name.to_owned(), id);
            id
        })
    }

    /// A gene whose rule is itself stays an input, also where that takes a term for each level.
    pub(super) fn set_rule(&mut self, gene: GeneId, conditions: &[Guard<Threshold>]) {
        let rule: Vec<_> = conditions.iter().map(folded).collect();
        let is_itself = (rule.iter().zip(1..=u8::MAX)).all(|(condition, level)| {
            let own = Guard::literal(Threshold { gene, level }, true);
            condition.symbols().iter().all(|it| it.gene == gene)
                && constant(condition).is_none()
                && rule_out(&[condition, &own], |circuit, both| circuit.xor(&both[0], &both[1]))
        });
        self.genes[gene].rule = (!is_itself).then_some(rule);
    }

    pub(super) fn fix(&mut self, gene: GeneId, level: u8) {
        self.genes[gene].hold(level);
        self.genes[gene].fixed = Some(level);
    }
}

/// Whether it is proved that no levels of the genes make `claim` true. `claim` is given the value
/// of each condition.
pub(super) fn rule_out(
    conditions: &[&Guard<Threshold>],
    claim: impl FnOnce(&mut Circuit, &[Wire]) -> Wire,
) -> bool {
    let thresholds = sorted(conditions.iter().flat_map(|condition| condition.symbols()));
    let of_one_gene =
        thresholds.array_windows().filter(|[lower, higher]| lower.gene == higher.gene);
    let possible = Guard::all(of_one_gene.map(|&[lower, higher]| {
        Guard::any([Guard::literal(lower, true), Guard::literal(higher, false)])
    }));
    Guard::rule_out(&[&[&possible], conditions].concat(), |circuit, values| {
        let claim = claim(circuit, &values[1..]);
        circuit.and(&values[0], &claim)
    })
}

/// Counts the terms of what has to be spelled out with `and`, `or` and `not`.
#[derive(Default)]
pub(super) struct Allowance {
    spent: usize,
}

impl Allowance {
    pub fn spend(&mut self, terms: usize) -> Result<(), String> {
        self.spent = self.spent.saturating_add(terms);
        if self.spent <= MAX_SPELLED_OUT_TERMS {
            return Ok(());
        }
        let limit = thousands(MAX_SPELLED_OUT_TERMS);
        Err(format!("spelled out, the rules would have more terms than the limit of {limit}"))
    }
}
