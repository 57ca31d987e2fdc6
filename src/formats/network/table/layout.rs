//! Finds the regulators, the targets and the signs among a table's columns.

use rustc_hash::FxHashSet;

use super::header::Table;
use super::rows::is_row_number;
use super::sign_column::{Contents, SignColumn};
use super::signs::Signs;
use super::titles;
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};
use crate::formats::options::{Sign, TableOptions};
use crate::text::listing;

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub regulator: usize,
    pub target: usize,
    pub sign: SignColumn,
    /// The regulator's own name, where `regulator` has the genes that code for it, as in RegulonDB.
    pub product: Option<usize>,
}

impl Layout {
    /// Moves the header over its columns if it lacks a title for the first.
    pub fn find(
        table: &mut Table,
        flags: &TableOptions,
        signs: &Signs,
        notes: &mut Notes,
    ) -> Result<Layout, ImportError> {
        if table.body.is_empty() {
            return Err(ImportError::at(table.first_line(), "the table has a header, but no rows"));
        }
        if place_header(table, flags, signs)? {
            let subject = || "the first column has no title, and".to_owned();
            notes.note(table.first_line(), subject, "holds the names of rows, as R writes them");
        }
        let layout = Layout::new(table, flags, signs)?;
        layout.report(Contents { table, signs }, flags, notes);
        Ok(layout)
    }

    fn new(table: &Table, flags: &TableOptions, signs: &Signs) -> Result<Layout, ImportError> {
        let contents = Contents { table, signs };
        let given = |flag, name: &Option<String>| {
            name.as_ref().map(|it| named(table, flag, it)).transpose()
        };
        let regulator = given("--regulator-column", &flags.regulator_column)?;
        let target = given("--target-column", &flags.target_column)?;
        let pair = flags.sign_column.as_ref().and_then(|it| titles::named_pair(table.titles(), it));
        let sign = match pair {
            Some(columns) => Some(SignColumn::Flags(columns)),
            None => given("--sign-column", &flags.sign_column)?.map(SignColumn::One),
        };
        let mut taken: Vec<_> = regulator.into_iter().chain(target).collect();
        let (genes, sign) = if table.header.is_some() {
            let [regulators, targets] = titles::genes(table.titles());
            let genes = [
                regulator.map_or_else(|| only(table, "regulator", &regulators), Ok)?,
                target.map_or_else(|| only(table, "target", &targets), Ok)?,
            ];
            (genes, sign.map_or_else(|| contents.by_header(genes), Ok)?)
        } else {
            let sign = sign.map_or_else(|| contents.by_position(&taken), Ok)?;
            taken.extend(sign.columns());
            let mut free = (0..).filter(|column| !taken.contains(column));
            ([regulator, target].map(|it| it.or_else(|| free.next()).unwrap_or_default()), sign)
        };
        let [regulator, target] = genes;
        let shared =
            genes.into_iter().find(|it| regulator == target || sign.columns().contains(it));
        if let Some(column) = shared {
            return Err(ImportError::wrong_call(format!(
                "{} cannot be two of the regulator, the target and the sign; name each of them",
                table.column_name(column)
            )));
        }
        let has_genes = titles::letters(table.title(regulator)) == "regulatorgenename";
        let product = titles::columns(table.titles(), "regulatorname").pop().filter(|_| has_genes);
        Ok(Layout { regulator, target, sign, product })
    }

    /// As in SIF.
    pub fn has_sign_between(&self) -> bool {
        (self.regulator, self.sign, self.target) == (0, SignColumn::One(1), 2)
    }

    fn report(&self, contents: Contents, flags: &TableOptions, notes: &mut Notes) {
        let table = contents.table;
        let [regulator, target] = [self.regulator, self.target].map(|it| table.column_name(it));
        let sign = || self.sign.name(table);
        let subject = || format!("{regulator}, {target} and {}", sign());
        notes.note(None, subject, "are regulator, target and sign");
        let is_titled = contents.titled([self.regulator, self.target]).contains(&self.sign);
        let is_as_in_sif = table.header.is_none() && self.has_sign_between();
        if flags.sign_column.is_some() || is_as_in_sif {
            return;
        }
        if is_titled {
            let activates = |row| self.sign.sign(row, contents.signs) == Some(Sign::Activates);
            if titles::is_direction(table.title(self.sign.columns()[0]))
                && !contents.is_convincing(self.sign)
                && table.full_rows().all(activates)
            {
                let remark =
                    "is taken for the sign, though it may only say that links are directed";
                notes.warn(None, sign, remark);
            }
        } else if contents.has_only_ones(self.sign) {
            notes.warn(None, sign, "holds only ones, which are taken to mean activation");
        } else if table.header.is_some() && !titles::is_weight(table.title(self.sign.columns()[0]))
        {
            notes.warn(None, sign, "is taken for the sign, since no other column could be");
        }
    }
}

fn named(table: &Table, flag: &str, name: &str) -> Result<usize, ImportError> {
    let width = table.width();
    titles::named(table.titles(), name).filter(|&column| column < width).ok_or_else(|| {
        const MOST_NAMED: usize = 12;
        let columns = match table.header {
            Some(_) => listing((0..width).take(MOST_NAMED).map(|it| table.column_name(it)), width),
            None => format!("1 to {width}"),
        };
        let name = quoted(name);
        ImportError::wrong_call(format!(
            "there is no column {name} for `{flag}`; there are {columns}"
        ))
    })
}

fn only(table: &Table, role: &str, columns: &[usize]) -> Result<usize, ImportError> {
    let are_copies = |a, b| table.full_rows().all(|row| row.field(a) == row.field(b));
    let fault = match columns.split_first() {
        None => format!("no column is known to hold the {role}s"),
        Some((&first, others)) => match others.iter().find(|&&it| !are_copies(first, it)) {
            None => return Ok(first),
            Some(other) => {
                format!("both column {} and column {} could be the {role}", first + 1, other + 1)
            }
        },
    };
    Err(ImportError::at(table.first_line(), format!("{fault}; say which with `--{role}-column`")))
}

/// R starts each row with its name, and gives that column no title. A header that is one short
/// may also lack its last title, so each reading is tried. True if the header was moved.
fn place_header(
    table: &mut Table,
    flags: &TableOptions,
    signs: &Signs,
) -> Result<bool, ImportError> {
    let Some(width) = table.header.as_ref().map(|header| header.width) else { return Ok(false) };
    let mut names = FxHashSet::default();
    if !table.body.iter().all(|row| row.width == width + 1 && names.insert(row.field(0))) {
        return Ok(false);
    }
    let are_numbers = names.iter().all(|name| is_row_number(name));
    let fitting = |table: &Table| {
        let Layout { regulator, target, sign, .. } = Layout::new(table, flags, signs).ok()?;
        let holds_genes = |column| table.body.iter().any(|row| !signs.fits(row.field(column)));
        let fits = Contents { table, signs }.has_signs(sign)
            && holds_genes(regulator)
            && holds_genes(target);
        fits.then_some((regulator, target, sign))
    };
    let as_written = fitting(table);
    table.header.iter_mut().for_each(|header| header.fields.insert(0, String::new()));
    let is_moved = match (as_written, fitting(table)) {
        (Some(one), Some(other)) if one != other && !are_numbers => {
            let message = "the header lacks a title for the first column or for the last; give the \
                           columns' numbers with `--regulator-column`, `--target-column` and \
                           `--sign-column`";
            return Err(ImportError::at(table.first_line(), message));
        }
        (Some(_), None) => false,
        (None, Some(_)) => true,
        _ => are_numbers,
    };
    if let Some(header) = table.header.as_mut().filter(|_| !is_moved) {
        header.fields.remove(0);
    }
    Ok(is_moved)
}
