//! From another tool's file to declarations in our language.

use super::detection::FORMATS;
use super::network::rules::bnet::{self, Likeness};
use super::network::rules::{aeon, booleannet};
use super::network::{self, Network, sbml, table};
use super::notes::Notes;
use super::{FileFormat, ImportError, ImportOptions, UniqueNames, aut_machine, dot};

#[derive(Debug)]
pub(crate) struct Imported {
    /// Formatted, and without errors.
    pub declarations: String,
    pub notes: Notes,
}

/// Like [`FileFormat::import`], in the format that `--from` names or that the text has.
pub(crate) fn import_text(
    extension: &str,
    text: &str,
    name: &str,
    names: &mut UniqueNames,
    options: &ImportOptions,
) -> Result<Imported, ImportError> {
    if let Some(format) = options.from.or_else(|| FileFormat::of(extension, text, options)) {
        let mut imported = format.import(text, name, names, options)?;
        let is_named =
            options.from.is_some() || FileFormat::by_extension(extension) == Some(format);
        if format == FileFormat::Bnet && !is_named && bnet::likeness(text) == Likeness::Pairs {
            let remark = "is taken for a gene and its rule, so the second name regulates the first; \
                          a table of links needs a column of signs";
            imported.notes.warn(None, || "each line".to_owned(), remark);
        }
        return Ok(imported);
    }
    let Some(format) = FileFormat::by_extension(extension) else {
        return Err(ImportError::of_file(format!("this text is in no known format; {FORMATS}")));
    };
    format.import(text, name, names, options).map_err(|mut error| {
        if !error.is_wrong_call {
            error.message += &format!(". No other format fits either; {FORMATS}");
        }
        error
    })
}

impl FileFormat {
    /// What the file describes is called `name`. Any other declaration gets a name from `names`.
    pub fn import(
        self,
        text: &str,
        name: &str,
        names: &mut UniqueNames,
        options: &ImportOptions,
    ) -> Result<Imported, ImportError> {
        let name = &names.claim(name.to_owned());
        let mut notes = Notes::default();
        let mut arena = |network: Network, notes: &mut Notes| {
            network::declarations(network, name, names, options, notes)
        };
        let declarations = match self {
            FileFormat::Dot => dot::import(text, options, &mut notes)?.text(name),
            FileFormat::Aut => aut_machine::import(text, options, &mut notes)?.text(name),
            FileFormat::Bnet => arena(bnet::read(text, &mut notes)?, &mut notes),
            FileFormat::BooleanNet => arena(booleannet::read(text, &mut notes)?, &mut notes),
            FileFormat::Aeon => arena(aeon::read(text, &mut notes)?, &mut notes),
            FileFormat::Sbml => arena(sbml::read(text, &mut notes)?, &mut notes),
            FileFormat::Table | FileFormat::Sif => {
                arena(table::read(text, self == FileFormat::Sif, options, &mut notes)?, &mut notes)
            }
        }?;
        let (unused, remark) = match self {
            FileFormat::Dot | FileFormat::Aut => {
                (options.network_flags(), "applies only to a network of genes")
            }
            _ => (options.automaton_flags(), "applies only to an automaton"),
        };
        unused.into_iter().for_each(|flag| notes.ignore_flag(flag, remark));
        if !matches!(self, FileFormat::Table | FileFormat::Sif) {
            for flag in options.table_flags() {
                notes.ignore_flag(flag, "applies only to a table");
            }
        }
        Ok(Imported { declarations, notes })
    }
}
