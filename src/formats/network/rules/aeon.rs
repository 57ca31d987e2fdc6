//! AEON's models: regulations such as `A -| B`, and rules such as `$B: !A`.

use rustc_hash::FxHashSet;

use super::expression::Syntax;
use super::lines::{Rules, constant, lines};
use crate::formats::ImportError;
use crate::formats::network::genes::{GeneId, Network};
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;

fn is_gene(name: &str) -> bool {
    !name.is_empty()
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && constant(name).is_none()
}

fn gene_and_rule(line: &str) -> Option<(&str, &str)> {
    let (gene, rule) = line.strip_prefix('$')?.split_once(':')?;
    is_gene(gene.trim()).then_some((gene.trim(), rule))
}

/// The regulator and the target. A second `?` says that the regulation may have no effect.
fn regulation(line: &str) -> Option<[&str; 2]> {
    let (regulator, rest) = line.split_once('-')?;
    let target = rest.strip_prefix(['>', '|', '?'])?;
    let genes = [regulator, target.strip_prefix('?').unwrap_or(target)].map(str::trim);
    genes.into_iter().all(is_gene).then_some(genes)
}

/// Whether a line is AEON's alone. `A -> B` and `A -| B` are also rows of a table.
pub(in crate::formats) fn fits(text: &str) -> bool {
    let is_own = |line: &str| {
        gene_and_rule(line).is_some() || line.contains('?') && regulation(line).is_some()
    };
    lines(text).any(|(_, line)| is_own(line))
}

pub(in crate::formats) fn read(text: &str, notes: &mut Notes) -> Result<Network, ImportError> {
    let text = tidied(text);
    let mut rules = Rules::new("an AEON model", Syntax::Aeon);
    let mut regulations = Vec::new();
    for (number, line) in lines(&text) {
        if let Some((gene, rule)) = gene_and_rule(line) {
            rules.add(number, gene, rule)?;
        } else if let Some(genes) = regulation(line) {
            regulations.push((number, genes));
        } else {
            let expected = "a regulation such as `A -> B`, or a rule such as `$B: A & !C`";
            let message = format!("expected {expected}, found {}", quoted(line));
            return Err(ImportError::at(number, message));
        }
    }
    let mut declared = FxHashSet::default();
    for (number, names) in regulations {
        let [regulator, target] = names.map(|name| rules.network.gene(name));
        if !rules.has_rule(target) {
            let message = format!(
                "{} has regulators but no rule, so the file stands for many networks; add a line \
                 such as {}",
                quoted(names[1]),
                quoted(&format!("${}: {}", names[1], names[0]))
            );
            return Err(ImportError::at(number, message));
        }
        declared.insert((regulator, target));
    }
    if rules.lines.is_empty() {
        return Err(ImportError::at(1, "there is no rule; expected lines such as `$B: A & !C`"));
    }
    let variables = rules.network.genes.len();
    for line in &std::mem::take(&mut rules.lines) {
        for named in rules.read(line, notes)?.0.symbols() {
            let name = |gene: GeneId| quoted(&rules.network.genes[gene].name);
            if named.gene.index() >= variables {
                let remark = "is in no regulation, and so is a parameter; it becomes an input";
                notes.warn(line.number, || name(named.gene), remark);
            } else if !declared.contains(&(named.gene, line.gene)) {
                let subject =
                    || format!("the rule of {} names {},", name(line.gene), name(named.gene));
                notes.warn(
                    line.number,
                    subject,
                    "which no line makes its regulator; the rule counts",
                );
            }
        }
    }
    Ok(rules.network)
}
