//! Generates the manual's page on diagnostics, and checks its examples.

use std::fmt::Write;

use expect_test::expect_file;

use super::Code;
use crate::analysis::{Stage, fixture};
use crate::behavior::Budget;

const INTRODUCTION: &str = "\
# Diagnostics

<!-- Generated from src/analysis/diagnostics/code.rs by `UPDATE_EXPECT=1 cargo test manual`. -->

The editor and `arena check` show the same diagnostics, and their codes never change. One mistake
gives one diagnostic. A machine or arena with an error has no classes until it is mended, nor has
an arena that runs such a machine; all others are analysed as usual. An error in an assertion takes
only its own verdict away.

A file shows at most 1,000 diagnostics, the most severe first, and then one that counts the rest.
Past that limit the codes share it equally, so that many of one code never hide the few of another.
";

#[test]
fn the_page_is_current_and_each_example_shows_its_code_alone() {
    let mut page = INTRODUCTION.to_owned();
    for (code, lines) in Code::DOCUMENTED {
        let lines = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
        let mut text = lines.collect::<Vec<_>>().join("\n");
        if let Some(example) =
            text.split("```").nth(1).and_then(|block| block.strip_prefix("arena\n"))
        {
            let shown =
                fixture::file(example).diagnostics(Stage::Verdicts((&Budget::default()).into()));
            assert_eq!(shown.iter().map(|d| d.code).collect::<Vec<_>>(), [*code], "{example}");
            if *code != Code::UnresolvedImport {
                text = text.replace("}\n```", &format!("}}\n```\n\n> {}", shown[0].message));
            }
        }
        let (name, level) = (code.as_str(), code.severity().as_str());
        write!(page, "\n## `{name}`\n\nLevel: {level}.\n\n{text}\n").unwrap();
    }
    expect_file!["../../../docs/diagnostics.md"].assert_eq(&page);
}
