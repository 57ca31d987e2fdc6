//! `--start`, `--inputs` and `--set`.

use index_vec::IndexVec;
use unicode_normalization::UnicodeNormalization;

use super::genes::{GeneId, Network};
use crate::formats::notes::quoted;
use crate::formats::{ImportError, ImportOptions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Anywhere,
    At(u8),
    /// By `--set`.
    Held(u8),
}

/// Replaces the rules of the genes that are held.
pub(super) fn apply(
    network: &mut Network,
    options: &ImportOptions,
) -> Result<IndexVec<GeneId, Start>, ImportError> {
    let mut starts: IndexVec<GeneId, Start> = (network.genes.iter())
        .map(|gene| {
            let off = if gene.rule.is_some() { options.start } else { options.inputs };
            gene.fixed.or(off.map(|_| 0)).map_or(Start::Anywhere, Start::At)
        })
        .collect();
    for (name, level) in &options.set {
        let id = gene_named(network, name)?;
        let gene = &mut network.genes[id];
        let fault = match starts[id] {
            _ if *level > gene.max_level => format!("its highest level is {}", gene.max_level),
            Start::Held(other) if other != *level => format!("it is also set to {other}"),
            _ => {
                gene.hold(*level);
                starts[id] = Start::Held(*level);
                continue;
            }
        };
        return Err(ImportError::wrong_call(format!(
            "cannot set {} to {level}: {fault}",
            quoted(name)
        )));
    }
    Ok(starts)
}

fn gene_named(network: &Network, name: &str) -> Result<GeneId, ImportError> {
    let name: String = name.nfc().collect();
    let found = network.genes.position(|gene| gene.name == name).or_else(|| network.find(&name));
    found.ok_or_else(|| {
        let lowercase = name.to_lowercase();
        let similar =
            network.genes.iter().find(|gene| gene.name.to_lowercase().ends_with(&lowercase));
        let hint =
            similar.map(|gene| format!("; there is {}", quoted(&gene.name))).unwrap_or_default();
        ImportError::wrong_call(format!("there is no gene {} for `--set`{hint}", quoted(&name)))
    })
}

/// How the genes that are not held start.
pub(super) fn describe(options: &ImportOptions) -> &'static str {
    match (options.start, options.inputs) {
        (None, None) => "each may start in any state",
        (Some(_), None) => "inputs may start in any state, and the others start off",
        (None, Some(_)) => "inputs are off, and the others may start in any state",
        (Some(_), Some(_)) if options.set.is_empty() => "all start off",
        (Some(_), Some(_)) => "all start off, unless they are set",
    }
}
