//! `arena verify --format json`

use serde::Serialize;

use super::checked::{Checked, Refused};
use crate::cli::exit::Outcome;
use crate::cli::model::excerpt::Entry;
use crate::cli::terminal::output;
use crate::report::AssertionReport;

#[derive(Default, Serialize)]
struct Report<'a> {
    assertions: Vec<Assertion<'a>>,
    warnings: Vec<&'a Entry>,
    errors: Vec<&'a Refused>,
}

#[derive(Serialize)]
struct Assertion<'a> {
    file: &'a str,
    #[serde(flatten)]
    report: AssertionReport<'a>,
}

pub(super) fn print(files: &[Result<Checked, Refused>]) -> Outcome<()> {
    let mut all = Report::default();
    for file in files {
        match file {
            Ok(checked) => {
                let file = &checked.model.name;
                all.assertions.extend(checked.reports().map(|report| Assertion { file, report }));
                all.warnings.extend(&checked.warnings);
            }
            Err(refused) => all.errors.push(refused),
        }
    }
    output::print_json(&all)
}
