//! Finds the column of signs: the one that a header names, or the only one that could be.

use super::header::Table;
use super::rows::Row;
use super::signs::{Signs, is_one, is_unknown, truth};
use super::titles;
use crate::formats::ImportError;
use crate::formats::options::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SignColumn {
    One(usize),
    /// Of true and false, for activation and for repression, as OmniPath has them.
    Flags([usize; 2]),
}

impl SignColumn {
    pub fn columns(&self) -> &[usize] {
        match self {
            SignColumn::One(column) => std::slice::from_ref(column),
            SignColumn::Flags(columns) => columns,
        }
    }

    pub fn sign(self, row: &Row, signs: &Signs) -> Option<Sign> {
        match self {
            SignColumn::One(column) => signs.parse(row.field(column)),
            SignColumn::Flags(columns) => match columns.map(|column| truth(row.field(column))) {
                [Some(true), Some(true)] => Some(Sign::Dual),
                [Some(true), Some(false)] => Some(Sign::Activates),
                [Some(false), Some(true)] => Some(Sign::Represses),
                _ => None,
            },
        }
    }

    pub fn written(self, row: &Row) -> String {
        self.columns().iter().map(|&column| row.field(column)).collect::<Vec<_>>().join(", ")
    }

    /// For a message.
    pub fn name(self, table: &Table) -> String {
        let names = self.columns().iter().map(|&column| table.column_name(column));
        names.collect::<Vec<_>>().join(" with ")
    }
}

/// What the columns of a table hold.
#[derive(Clone, Copy)]
pub(super) struct Contents<'a> {
    pub table: &'a Table,
    pub signs: &'a Signs,
}

impl<'a> Contents<'a> {
    fn values(self, column: usize) -> impl Iterator<Item = &'a str> {
        self.table.full_rows().map(move |row| row.field(column)).filter(|it| !it.is_empty())
    }

    pub fn has_signs(self, column: SignColumn) -> bool {
        self.table.full_rows().any(|row| column.sign(row, self.signs).is_some())
    }

    /// Such a column may as well be a weight, a count or a flag.
    pub fn has_only_ones(self, column: SignColumn) -> bool {
        let SignColumn::One(index) = column else { return false };
        self.values(index).all(|value| is_one(value) || is_unknown(value)) && self.has_signs(column)
    }

    /// A dash alone also marks an empty cell.
    fn has_only_dashes(self, column: SignColumn) -> bool {
        self.values(column.columns()[0]).all(|value| value == "-")
    }

    /// Whether it holds signs and nothing else, and not only ones.
    pub fn is_convincing(self, column: SignColumn) -> bool {
        let is_clean = match column {
            // Arrows that are all alike may give no more than the direction.
            SignColumn::One(index) => {
                self.values(index).all(|value| self.signs.fits(value))
                    && self.values(index).any(|value| value != "->")
            }
            SignColumn::Flags(_) => true,
        };
        is_clean && self.has_signs(column) && !self.has_only_ones(column)
    }

    /// The first of the columns, if they all say the same.
    fn agreed(self, columns: &[SignColumn]) -> Result<Option<SignColumn>, ImportError> {
        let Some((&first, others)) = columns.split_first() else { return Ok(None) };
        for &other in others {
            let differs = |row: &&Row| first.sign(row, self.signs) != other.sign(row, self.signs);
            if let Some(row) = self.table.full_rows().find(differs) {
                return Err(self.two_readings(row.line, [first, other]));
            }
        }
        Ok(Some(first))
    }

    fn two_readings(self, line: usize, columns: [SignColumn; 2]) -> ImportError {
        let [first, second] = columns.map(|column| column.name(self.table));
        let message =
            format!("both {first} and {second} could be the sign; say which with `--sign-column`");
        ImportError::at(line, message)
    }

    fn missing(self) -> ImportError {
        let message = match self.table.header {
            Some(_) => "no column is known to hold the signs; name it with `--sign-column`",
            None => {
                "there is no header, and no sign in column 2 or 3; give the columns' numbers with \
                 `--regulator-column`, `--target-column` and `--sign-column`"
            }
        };
        ImportError::at(self.table.first_line(), message)
    }

    /// The columns that their titles offer as the sign, beside those of the `genes`.
    pub fn titled(self, genes: [usize; 2]) -> Vec<SignColumn> {
        let titles = self.table.titles();
        let single =
            (0..titles.len()).filter(|it| !genes.contains(it) && titles::is_sign(&titles[*it]));
        single.map(SignColumn::One).chain(titles::flags(titles).map(SignColumn::Flags)).collect()
    }

    pub fn by_header(self, genes: [usize; 2]) -> Result<SignColumn, ImportError> {
        let title = |column: SignColumn| self.table.title(column.columns()[0]);
        let titled = self.titled(genes);
        let others = (0..self.table.width()).filter(|it| !genes.contains(it)).map(SignColumn::One);
        let others: Vec<_> = others.filter(|&it| !titles::is_sign(title(it))).collect();
        let weight = others.iter().copied().find(|&it| titles::is_weight(title(it)));

        let mut candidates: Vec<_> =
            titled.iter().copied().filter(|&it| self.has_signs(it)).collect();
        if !narrow(&mut candidates, |it| titles::letters(title(it)) == "sign") {
            narrow(&mut candidates, |it| self.is_convincing(it));
            narrow(&mut candidates, |it| !titles::is_direction(title(it)));
            // A title outweighs what another column holds, unless it stands over mere ones.
            let is_weak = |&it: &SignColumn| {
                self.has_only_ones(it) && !titles::is_mode_of_regulation(title(it))
            };
            let is_open = !candidates.is_empty() && candidates.iter().all(is_weak);
            let is_rival = |it: SignColumn| {
                titled.is_empty() || Some(it) == weight || is_open && !self.has_only_dashes(it)
            };
            let rivals = others.iter().filter(|&&it| is_rival(it));
            candidates.extend(rivals.filter(|&&it| self.is_convincing(it)));
        }
        let last = match others[..] {
            [only] if self.has_signs(only) && !titles::is_flag(title(only)) => Some(only),
            _ => None,
        };
        let found = self.agreed(&candidates)?.or(titled.first().copied()).or(weight).or(last);
        found.ok_or_else(|| self.missing())
    }

    /// It stands after the two genes, or between them. `taken` are the columns that flags name.
    pub fn by_position(self, taken: &[usize]) -> Result<SignColumn, ImportError> {
        let free = || (0..self.table.width()).filter(|column| !taken.contains(column));
        if taken.len() == 2 {
            let mut columns: Vec<_> =
                free().map(SignColumn::One).filter(|&it| self.has_signs(it)).collect();
            narrow(&mut columns, |it| self.is_convincing(it));
            return self.agreed(&columns)?.ok_or_else(|| self.missing());
        }
        let score = |column: usize| {
            let rows = self.table.full_rows().filter(|row| row.fields.len() > 2);
            let count = rows.filter(|row| self.signs.fits(row.field(column))).count();
            let count = if taken.contains(&column) { 0 } else { count };
            let column = SignColumn::One(column);
            (count, count > 0 && !self.has_only_ones(column), self.has_signs(column))
        };
        let index = match (score(1), score(2)) {
            ((0, ..), (0, ..)) => return Err(self.missing()),
            (middle, last) if middle == last => {
                return Err(self.two_readings(self.table.first_line(), [1, 2].map(SignColumn::One)));
            }
            (middle, last) => {
                if middle > last {
                    1
                } else {
                    2
                }
            }
        };
        let found = SignColumn::One(index);
        let is_blank =
            |column| self.has_only_dashes(SignColumn::One(column)) && !self.has_only_ones(found);
        let rivals = free().filter(|&column| column > 2 && !is_blank(column));
        let rivals = rivals.map(SignColumn::One).filter(|&it| self.is_convincing(it));
        self.agreed(&[found].into_iter().chain(rivals).collect::<Vec<_>>())?;
        Ok(found)
    }
}

/// Keeps the better ones, and says so, if there are any.
fn narrow(columns: &mut Vec<SignColumn>, is_better: impl Fn(SignColumn) -> bool) -> bool {
    let has_better = columns.iter().any(|&column| is_better(column));
    if has_better {
        columns.retain(|&column| is_better(column));
    }
    has_better
}
