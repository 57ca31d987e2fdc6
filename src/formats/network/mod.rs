//! Reads models of gene regulation. Each format gives a `Network`, which becomes a closed arena.

mod arena_text;
mod genes;
pub(super) mod rules;
pub(super) mod sbml;
mod settings;
pub(super) mod table;
#[cfg(test)]
mod tests;

use super::notes::{Notes, quoted};
use super::{ImportError, ImportOptions, UniqueNames};
use crate::text::{listing, plural};
pub(super) use genes::Network;
pub(super) use table::is_table;

/// The declarations of an arena called `name` and of its machines, which take names from `names`.
pub(super) fn declarations(
    mut network: Network,
    name: &str,
    names: &mut UniqueNames,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<String, ImportError> {
    const MOST_NAMED: usize = 8;
    let starts = settings::apply(&mut network, options)?;
    let (text, link_count) = arena_text::write(&network, &starts, name, names)?;

    let inputs = || network.genes.iter().filter(|gene| gene.rule.is_none());
    let (genes, input_count) = (plural(network.genes.len(), "gene"), inputs().count());
    let (input_total, links) = (plural(input_count, "input"), plural(link_count, "link"));
    notes.summarize(format!("read as {}: {genes}, with {input_total}, and {links}", network.kind));
    if input_count > 0 {
        let named = || listing(inputs().take(MOST_NAMED).map(|it| quoted(&it.name)), input_count);
        notes.note(None, || format!("inputs ({})", named()), "keep the value that they start with");
    }
    let has_fixed = network.genes.iter().any(|gene| gene.fixed.is_some());
    let but = if has_fixed { " but for those that the file fixes," } else { "" };
    notes.note(
        None,
        || format!("all genes are updated at once;{but}"),
        settings::describe(options),
    );
    Ok(text)
}
