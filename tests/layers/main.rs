//! `src/` keeps to the structure that `docs/architecture.md` describes.

mod cycles;
mod modules;
mod rules;
mod scan;
mod tests;

use std::fs;
use std::path::Path;

use modules::Modules;

/// Violations that are on their way out, as `rule: place`. Add none.
const TOLERATED: &[&str] = &[
    "cycle: analysis",
    "cycle: analysis/model",
    "cycle: cli",
    "cycle: ide",
    "cycle: ide/fixes",
    "cycle: report",
    "cycle: server",
    "cycle: server/features",
    "cycle: server/state",
    "cycle: text",
    "io: analysis/import.rs",
    "io: ide/completion/paths.rs",
    "layer: analysis/workspace.rs",
    "layer: formats/dot/lexer.rs",
    "layer: ide/completion/paths.rs",
    "layer: report/expansion.rs",
    "layer: report/tests/expansion.rs",
    "layer: report/tests/figures.rs",
    "role: analysis/diagnostics/confusable.rs",
    "role: analysis/diagnostics/problem.rs",
    "role: analysis/diagnostics/wording.rs",
    "role: analysis/lower/alphabet.rs",
    "role: analysis/lower/arena.rs",
    "role: analysis/lower/digest.rs",
    "role: analysis/lower/machine.rs",
    "role: analysis/lower/names.rs",
    "role: analysis/module.rs",
    "role: analysis/target.rs",
    "role: analysis/workspace.rs",
    "role: ide/action.rs",
    "role: ide/completion/keywords.rs",
    "role: ide/completion/mod.rs",
    "role: ide/completion/names.rs",
    "role: ide/completion/partners.rs",
    "role: ide/completion/symbols.rs",
    "role: ide/decorations/hints.rs",
    "role: ide/editor.rs",
    "role: ide/fixes/links.rs",
    "role: ide/fixes/machines.rs",
    "role: ide/fixes/mod.rs",
    "role: ide/fixes/nodes.rs",
    "role: ide/fixes/states.rs",
    "role: ide/fixes/symbols.rs",
    "role: ide/hover/machine.rs",
    "role: ide/merge/nodes.rs",
    "role: ide/merge/states.rs",
    "role: ide/navigation/calls.rs",
    "role: ide/navigation/definition.rs",
    "role: ide/navigation/entity.rs",
    "role: ide/navigation/outline.rs",
    "role: ide/navigation/references.rs",
    "role: ide/navigation/rename/conflicts.rs",
    "role: ide/navigation/rename/mod.rs",
    "role: ide/navigation/rename/rewrite.rs",
];

#[test]
fn the_crate_keeps_to_its_rules() {
    let modules = Modules::load(&|file| fs::read_to_string(Path::new("src").join(file)).ok());
    let (tolerated, new): (Vec<_>, Vec<_>) = rules::violations(&modules)
        .into_iter()
        .partition(|(place, _)| TOLERATED.contains(&place.as_str()));
    for (place, details) in tolerated {
        println!("tolerated {place}: {details}");
    }
    let new: String = new.iter().map(|(place, details)| format!("{place}: {details}\n")).collect();
    assert!(new.is_empty(), "\n{new}");
}
