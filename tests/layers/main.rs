//! `src/` keeps to the structure that `docs/dev/architecture.md` describes.

mod cycles;
mod modules;
mod rules;
mod scan;
mod tests;

use std::fs;
use std::path::Path;

use modules::Modules;

#[test]
fn the_crate_keeps_to_its_rules() {
    let modules = Modules::load(&|file| fs::read_to_string(Path::new("src").join(file)).ok());
    let violations = rules::violations(&modules).into_iter();
    let report: String =
        violations.map(|(place, details)| format!("{place}: {details}\n")).collect();
    assert!(report.is_empty(), "\n{report}");
}
