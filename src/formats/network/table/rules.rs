//! From the links of a table to the rules of its genes.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{Entry, Link};
use super::sif::Sif;
use crate::formats::ImportError;
use crate::formats::network::genes::{Allowance, GeneId, Network, Threshold};
use crate::formats::notes::{Notes, quoted};
use crate::formats::options::{Sign, TableRule};
use crate::reduction::Guard;

/// Holds when each gene is on, or off for false.
type Condition = Vec<(GeneId, bool)>;

#[derive(Clone, Default)]
struct Regulators {
    activators: Vec<Condition>,
    repressors: Vec<Condition>,
}

pub(super) fn network(
    entries: &[Entry],
    sif: Sif,
    rule: Option<TableRule>,
    notes: &mut Notes,
) -> Result<Network, ImportError> {
    let links = || {
        entries.iter().filter_map(|it| if let Entry::Link(link) = it { Some(link) } else { None })
    };
    let mut gates = gates(links(), sif, notes)?;
    let mut network = Network::new("a table of regulation");
    for entry in entries {
        let names = match entry {
            Entry::Gene(name) => vec![*name],
            Entry::Link(link) => link.parts.iter().map(|it| it.0).chain([link.target]).collect(),
        };
        for name in names.into_iter().filter(|name| !gates.contains_key(name)) {
            if network.find(name).is_none() && (name.contains('&') || name.starts_with(['^', '!']))
            {
                let remark = "is one gene's name; only before `->` or `-|` is it a condition";
                notes.warn(None, || quoted(name), remark);
            }
            network.gene(name);
        }
    }
    let mut condition = |link: &Link| -> Condition {
        link.parts.iter().map(|&(gene, is_on)| (network.gene(gene), is_on)).collect()
    };
    for link in links() {
        if let Some(inputs) = gates.get_mut(link.target) {
            let is_negated = link.sign == Sign::Represses;
            inputs.extend(
                condition(link).into_iter().map(|(gene, is_on)| (gene, is_on != is_negated)),
            );
        }
        if link.sign == Sign::Dual {
            let subject = || {
                format!("the dual regulator {} of {}", quoted(link.regulator), quoted(link.target))
            };
            notes.warn(link.line, subject, "counts as an activator");
        }
    }
    // Only CellNOpt writes gates.
    let rule = rule.unwrap_or(if gates.is_empty() { TableRule::Veto } else { TableRule::Any });
    let mut of_gene: IndexVec<GeneId, _> = vec![Regulators::default(); network.genes.len()].into();
    let (mut seen, mut allowance) = (FxHashSet::default(), Allowance::default());
    for link in links().filter(|link| !gates.contains_key(link.target)) {
        let parts = link.parts.iter().map(|&(gene, is_on)| (network.gene(gene), is_on));
        let condition: Condition =
            gates.get(link.regulator).cloned().unwrap_or_else(|| parts.collect());
        allowance.spend(condition.len() - 1).map_err(|fault| ImportError::at(link.line, fault))?;
        let (target, represses) = (network.gene(link.target), link.sign == Sign::Represses);
        if !seen.insert((condition.clone(), target, represses)) {
            continue;
        }
        if seen.contains(&(condition.clone(), target, !represses)) {
            let [from, to] = [link.regulator, link.target].map(quoted);
            let remark = match rule {
                TableRule::Veto => "each row counts, so repression wins",
                TableRule::Any => "each row counts, so one of them always holds",
            };
            notes.warn(link.line, || format!("{from} both activates and represses {to};"), remark);
        }
        let Regulators { activators, repressors } = &mut of_gene[target];
        if represses { repressors } else { activators }.push(condition);
    }
    for (gene, regulators) in of_gene.into_iter_enumerated() {
        if let Some(guard) = regulators.guard(rule) {
            network.set_rule(gene, &[guard]);
        }
    }
    let remark = match rule {
        TableRule::Veto => {
            "a gene is on next if no repressor is on, and some activator is on or it has none"
        }
        TableRule::Any => {
            "a gene is on next if some activator is on or some repressor is off, as in CellNOpt; \
             `--rule veto` lets repressors win"
        }
    };
    notes.warn(None, || "a table has no rules, so this is assumed:".to_owned(), remark);
    Ok(network)
}

impl Regulators {
    fn guard(&self, rule: TableRule) -> Option<Guard<Threshold>> {
        let literal = |gene, is_on| Guard::literal(Threshold::on(gene), is_on);
        let holds =
            |it: &Condition| Guard::all(it.iter().map(|&(gene, is_on)| literal(gene, is_on)));
        let fails =
            |it: &Condition| Guard::any(it.iter().map(|&(gene, is_on)| literal(gene, !is_on)));
        let activated =
            (!self.activators.is_empty()).then(|| Guard::any(self.activators.iter().map(holds)));
        let parts: Vec<_> =
            activated.into_iter().chain(self.repressors.iter().map(fails)).collect();
        match rule {
            _ if parts.is_empty() => None,
            TableRule::Veto => Some(Guard::all(parts)),
            TableRule::Any => Some(Guard::any(parts)),
        }
    }
}

/// CellNOpt calls them `and1`, `and2` and so on, or by their reaction, as in `a^b=c`.
fn is_named_like_gate(name: &str) -> bool {
    let is_numbered = name.split_at_checked(3).is_some_and(|(word, number)| {
        word.eq_ignore_ascii_case("and") && number.parse::<u64>().is_ok()
    });
    is_numbered || name.split_once('=').is_some_and(|(inputs, _)| inputs.contains(['^', '+']))
}

/// The nodes that stand for "and", each with no inputs yet.
fn gates<'a>(
    links: impl Iterator<Item = &'a Link<'a>> + Clone,
    sif: Sif,
    notes: &mut Notes,
) -> Result<FxHashMap<&'a str, Condition>, ImportError> {
    let regulators: FxHashSet<_> = links.clone().map(|link| link.regulator).collect();
    let mut gates = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for link in links.clone().filter(|it| is_named_like_gate(it.target) && seen.insert(it.target)) {
        let subject = || quoted(link.target);
        match (sif, regulators.contains(link.target)) {
            (Sif::No, false) => {}
            (Sif::No, true) => {
                notes.warn(
                    link.line,
                    subject,
                    "is taken for a gene; `--from sif` reads it as an AND gate",
                );
            }
            (_, false) => {
                notes.warn(link.line, subject, "leads nowhere, so it is a gene, and no AND gate")
            }
            (_, true) => {
                notes.warn(
                    link.line,
                    subject,
                    "is taken for an AND gate; `--from table` reads it as a gene",
                );
                gates.insert(link.target, Condition::new());
            }
        }
    }
    for link in links {
        let has_gate = link.parts.iter().any(|(name, _)| gates.contains_key(name));
        let is_plain = matches!(link.parts[..], [(_, true)]);
        let enters_gate = gates.contains_key(link.target);
        if has_gate && (enters_gate || !is_plain) || enters_gate && link.parts.len() > 1 {
            let [from, to] = [link.regulator, link.target].map(quoted);
            let message =
                format!("the link from {from} to {to} nests AND gates, which is not supported");
            return Err(ImportError::at(link.line, message));
        }
    }
    Ok(gates)
}
