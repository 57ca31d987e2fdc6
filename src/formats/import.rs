//! From another tool's file to declarations in our language.

use super::notes::Notes;
use super::{ImportError, ImportOptions, aut_machine, dot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Dot,
    Aldebaran,
}

#[derive(Debug)]
pub(crate) struct Imported {
    /// Formatted, and without errors.
    pub declarations: String,
    pub notes: Notes,
}

impl Format {
    /// `name` is for what the file describes.
    pub fn import(
        self,
        text: &str,
        name: &str,
        options: &ImportOptions,
    ) -> Result<Imported, ImportError> {
        let mut notes = Notes::default();
        let declarations = match self {
            Format::Dot => dot::import(text, options, &mut notes)?.text(name),
            Format::Aldebaran => aut_machine::import(text, options, &mut notes)?.text(name),
        }?;
        Ok(Imported { declarations, notes })
    }
}
