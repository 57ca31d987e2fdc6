//! In SIF all fields after the sign are targets, but other tools put weights and notes there.

use rustc_hash::FxHashSet;

use super::header::Table;
use super::rows::Row;
use super::signs::number;
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sif {
    Yes,
    /// It has the sign between the genes, and nobody said what it is.
    Perhaps,
    No,
}

/// Decides on the fields after the first target.
pub(super) struct MoreTargets<'a> {
    sif: Sif,
    genes: &'a FxHashSet<&'a str>,
    has_numbered_genes: bool,
    /// All rows are as long, and none of these fields is a gene elsewhere.
    look_like_columns: bool,
}

impl<'a> MoreTargets<'a> {
    pub fn new(table: &Table, genes: &'a FxHashSet<&'a str>, sif: Sif) -> Self {
        let width = table.width();
        let is_column = |row: &Row| {
            row.fields.len() == width && row.fields.iter().skip(3).all(|it| !genes.contains(&**it))
        };
        MoreTargets {
            sif,
            genes,
            has_numbered_genes: genes.iter().any(|gene| number(gene).is_some()),
            look_like_columns: table.full_rows().count() > 1 && table.full_rows().all(is_column),
        }
    }

    pub fn of<'r>(&self, row: &'r Row, notes: &mut Notes) -> Result<Vec<&'r str>, ImportError> {
        let mut targets = Vec::new();
        for field in row.fields.iter().skip(3).filter(|field| !field.is_empty()) {
            let subject = || format!("{}, after the first target,", quoted(field));
            let may_be_gene = self.has_numbered_genes && field.parse::<u64>().is_ok();
            match self.sif {
                Sif::No => {}
                _ if field.starts_with('#') => {
                    notes.warn(row.line, subject, "is taken for the start of a comment");
                    break;
                }
                _ if number(field).is_some() && !may_be_gene => {
                    notes.warn(row.line, subject, "is taken for a weight, and is left out");
                }
                Sif::Yes => {
                    if self.look_like_columns {
                        let remark = "is a target too; `--from table` leaves such columns out";
                        notes.warn(row.line, subject, remark);
                    }
                    targets.push(field.as_str());
                }
                Sif::Perhaps if self.genes.contains(field.as_str()) => {
                    let remedy =
                        "`--from sif` reads it as a target, and `--from table` leaves it out";
                    return Err(ImportError::at(
                        row.line,
                        format!("{} is a gene; {remedy}", subject()),
                    ));
                }
                Sif::Perhaps => {
                    notes.warn(row.line, subject, "is left out; `--from sif` reads it as a target");
                }
            }
        }
        Ok(targets)
    }
}
