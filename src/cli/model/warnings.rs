//! The warnings that a command shows beside its answer.

use super::Model;
use super::excerpt::{self, Entry};
use crate::analysis::{ArenaDecl, Diagnostic, Module, Topic};
use crate::behavior::Budget;
use crate::cli::terminal::output;
use crate::text::plural;

/// How many are shown at once. `arena check` shows the rest.
const SHOWN_WARNINGS: usize = 10;

impl Model {
    /// Shows those about some arenas, whose assertions play no part in the answer.
    pub fn warn_about<'a>(&'a self, arenas: impl IntoIterator<Item = ArenaDecl<'a>>) {
        self.warn(&Topic { arenas: arenas.into_iter().collect(), ..Topic::default() });
    }

    pub fn warn<'a>(&'a self, topic: &Topic<'a>) {
        self.show_warnings(&self.file.warnings(topic, &Budget::default()));
    }

    pub fn show_warnings(&self, warnings: &[(&Module, Diagnostic)]) {
        for (module, warning) in warnings.iter().take(SHOWN_WARNINGS) {
            output::note_styled(&excerpt::render(
                &self.file,
                module,
                &self.name_of(module),
                warning,
            ));
        }
        if let more @ 1.. = warnings.len().saturating_sub(SHOWN_WARNINGS) {
            output::note(&format!(
                "And {}: run `arena check` on this file and on what it imports.",
                plural(more, "more warning")
            ));
        }
    }

    /// For a diagnostic in the model, or in a file that it imports.
    pub fn entry(&self, module: &Module, diagnostic: &Diagnostic) -> Entry {
        Entry::new(module, self.name_of(module), diagnostic)
    }

    fn name_of(&self, module: &Module) -> String {
        match module.path() {
            path if path == self.file.path() => self.name.clone(),
            path => excerpt::relative_name(path),
        }
    }
}
