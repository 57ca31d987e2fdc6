//! Decides what a file is from its content. Its extension only settles what that leaves open.

use super::network::rules::bnet::{self, Likeness};
use super::network::rules::{aeon, booleannet};
use super::network::{is_table, sbml};
use super::tidy::tidied;
use super::{FileFormat, ImportOptions, dot};

/// The advice for a text that fits no format.
pub(super) const FORMATS: &str = "the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual \
    (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables \
    of regulation (`table`, `sif`); `--from FORMAT` chooses one";

impl FileFormat {
    /// `None` if the text fits no format.
    pub fn of(extension: &str, text: &str, options: &ImportOptions) -> Option<FileFormat> {
        let head = tidied(&text[..text.floor_char_boundary(1 << 16)]);
        let mut lines = head.lines().map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
        if first.strip_prefix("des").is_some_and(|rest| rest.trim_start().starts_with('(')) {
            return Some(FileFormat::Aut);
        } else if sbml::fits(text) {
            return Some(FileFormat::Sbml);
        } else if dot::fits(&head) {
            return Some(FileFormat::Dot);
        }
        // Rules may follow any number of regulations or initial values.
        let text = tidied(text);
        if aeon::fits(&text) {
            return Some(FileFormat::Aeon);
        } else if booleannet::fits(&text) {
            return Some(FileFormat::BooleanNet);
        }
        let named = FileFormat::by_extension(extension);
        let named_table = named.filter(|it| matches!(it, FileFormat::Table | FileFormat::Sif));
        let table = named_table.unwrap_or(FileFormat::Table);
        let has_columns = table == FileFormat::Sif || first.contains([',', ';', '\t', '|']);
        // `a, b, 1` is a rule with its probability, or a row with its sign.
        Some(match bnet::likeness(&head) {
            Likeness::Header => FileFormat::Bnet,
            Likeness::Pairs | Likeness::Rules if named == Some(FileFormat::Bnet) => {
                FileFormat::Bnet
            }
            Likeness::Rules if named_table.is_none() => FileFormat::Bnet,
            _ if is_table(&text) => table,
            Likeness::Rules => FileFormat::Bnet,
            _ if !options.table_flags().is_empty() || named_table.is_some() && has_columns => table,
            Likeness::Pairs => FileFormat::Bnet,
            Likeness::Start if named == Some(FileFormat::Bnet) => FileFormat::Bnet,
            Likeness::Start | Likeness::None => return None,
        })
    }

    pub(super) fn by_extension(extension: &str) -> Option<FileFormat> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "aut" => FileFormat::Aut,
            "dot" | "gv" => FileFormat::Dot,
            "sbml" | "xml" => FileFormat::Sbml,
            "bnet" => FileFormat::Bnet,
            "booleannet" => FileFormat::BooleanNet,
            "aeon" => FileFormat::Aeon,
            "sif" => FileFormat::Sif,
            "csv" | "tsv" => FileFormat::Table,
            _ => return None,
        })
    }
}
