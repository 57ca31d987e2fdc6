//! Finds the regulators, the targets and the signs among a table's columns.

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Activates,
    Represses,
    Dual,
}

/// Headers, in lower case and without punctuation. Of two columns, the earlier word wins.
const REGULATOR: &str = "regulatorname sourcename tfname sourcegenesymbol regulator regulators tf \
                         transcriptionfactor source sourcegene sourcenode regulatedby from";
const TARGET: &str = "targetname regulatedname targetgenesymbol target targets targetgene \
                      targetnode regulated regulatedgene to gene";
const SIGN: &str = "sign effect mode mor type regulation interaction function weight";

const ACTIVATES: &str = "+ -> → positive pos activation activates activate activator activating \
                         induction induces stimulation stimulates promotes up upregulates";
const REPRESSES: &str = "- -| ⊣ negative neg repression represses repress repressor repressing \
                         inhibition inhibits inhibit inhibitor down downregulates";
const DUAL: &str = "+- -+ +/- -/+ ± dual both";

impl Sign {
    pub fn parse(field: &str) -> Option<Sign> {
        // A spreadsheet puts `'` before a sign to keep it from starting a formula.
        let field = field
            .trim_start_matches('\'')
            .nfkc()
            .collect::<String>()
            .replace(['−', '–'], "-")
            .to_lowercase();
        let is_among = |words: &str| words.split(' ').any(|word| word == field);
        match field.replace(',', ".").parse::<f64>() {
            Ok(1.0) => Some(Sign::Activates),
            Ok(-1.0) => Some(Sign::Represses),
            _ if is_among(ACTIVATES) => Some(Sign::Activates),
            _ if is_among(REPRESSES) => Some(Sign::Represses),
            _ => is_among(DUAL).then_some(Sign::Dual),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub regulator: usize,
    pub target: usize,
    pub sign: usize,
    /// How many rows stand before the first regulation, the header among them.
    pub first_row: usize,
    pub has_header: bool,
}

impl Layout {
    /// From the first rows of the table.
    pub fn find(rows: &[Vec<String>]) -> Option<Layout> {
        (0..rows.len()).find_map(|row| by_header(rows, row)).or_else(|| by_position(rows))
    }
}

fn has_sign(row: &[String], column: usize) -> bool {
    row.get(column).and_then(|field| Sign::parse(field)).is_some()
}

fn by_header(rows: &[Vec<String>], header: usize) -> Option<Layout> {
    let plain = |field: &String| field.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    let titles: Vec<String> = rows[header].iter().map(plain).collect();
    let titles = &titles;
    let columns = |words: &'static str| {
        words.split(' ').filter_map(move |word| titles.iter().position(|title| title == word))
    };
    let (regulator, target) = (columns(REGULATOR).next()?, columns(TARGET).next()?);
    let below = &rows[header + 1..];
    let others = (0..titles.len()).filter(|&column| column != regulator && column != target);
    let holds_signs = |&column: &usize| below.iter().all(|row| has_sign(row, column));
    // Rows that begin with such words by chance, like `source,gene,+`, have a sign themselves.
    let sign = (columns(SIGN).find(holds_signs))
        .or_else(|| columns(SIGN).next())
        .or_else(|| others.filter(|&column| !has_sign(&rows[header], column)).find(holds_signs))?;
    Some(Layout { regulator, target, sign, first_row: header + 1, has_header: true })
}

/// The sign stands after the two genes, or between them.
fn by_position(rows: &[Vec<String>]) -> Option<Layout> {
    let signed = |column| rows.iter().map(move |row| row.len() > 2 && has_sign(row, column));
    let count = |column| signed(column).filter(|&it| it).count();
    let (sign, target) = if count(1) > count(2) { (1, 2) } else { (2, 1) };
    let first_row = signed(sign).position(|it| it)?;
    Some(Layout { regulator: 0, target, sign, first_row, has_header: false })
}
