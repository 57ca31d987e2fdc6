mod closed;
mod diagnostics;
mod growth;
mod guards;
mod imports;
mod incremental;
mod passes;
mod starts;

use std::fmt::Write;

use expect_test::Expect;

use super::{File, Stage, fixture};
use crate::behavior::Budget;

fn describe(file: &File) -> String {
    describe_within(file, &Budget::default())
}

fn describe_within(file: &File, budget: &Budget) -> String {
    let mut shown = String::new();
    for diagnostic in file.diagnostics(Stage::Verdicts(budget.into())) {
        let line = file.text().byte_to_line(diagnostic.range.start().into()) + 1;
        let (code, text) = (diagnostic.code.as_str(), file.slice(diagnostic.range));
        write!(shown, "{line} [{text}] {code}: {}", diagnostic.message).unwrap();
        if let Some(related) = diagnostic.related {
            let name = related.path.as_ref().and_then(|path| path.file_name()).unwrap_or_default();
            write!(shown, " ({} {}{:?})", related.message, name.display(), related.range).unwrap();
        }
        shown.push('\n');
    }
    shown
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&describe(&fixture::file(text)));
}
