//! From another tool's file to declarations in our language.

use super::network::{self, Network, bnet, sbml, table};
use super::notes::Notes;
use super::{FileFormat, ImportError, ImportOptions, UniqueNames, aut_machine, dot};

#[derive(Debug)]
pub(crate) struct Imported {
    /// Formatted, and without errors.
    pub declarations: String,
    pub notes: Notes,
}

impl FileFormat {
    /// By a file's extension where that says enough, and else by how its text begins.
    pub fn of(extension: &str, text: &str) -> FileFormat {
        let mut lines = text.split(['\n', '\r']).map(str::trim);
        let first = lines
            .find(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("sep="))
            .unwrap_or("");
        let (word, rest) =
            first.split_at(first.find(|c: char| !c.is_alphabetic()).unwrap_or(first.len()));
        let is_keyword =
            ["digraph", "strict", "graph"].iter().any(|it| it.eq_ignore_ascii_case(word));
        match extension.to_ascii_lowercase().as_str() {
            "aut" => FileFormat::Aut,
            _ if word == "des" && rest.trim_start().starts_with('(') => FileFormat::Aut,
            "dot" | "gv" => FileFormat::Dot,
            "sbml" | "xml" => FileFormat::Sbml,
            "sif" => FileFormat::Sif,
            "bnet" => FileFormat::Bnet,
            _ if bnet::is_header(first) => FileFormat::Bnet,
            "csv" | "tsv" => FileFormat::Table,
            _ if first.starts_with('<') => FileFormat::Sbml,
            _ if first.starts_with('/')
                || is_keyword && rest.chars().next().is_none_or(|c| " \t{\"".contains(c)) =>
            {
                FileFormat::Dot
            }
            _ if network::is_table(text) => FileFormat::Table,
            _ if first.contains(',') => FileFormat::Bnet,
            _ => FileFormat::Dot,
        }
    }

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
