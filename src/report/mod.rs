//! Verdicts, witnesses and runs as words and as JSON, for the editor and the command line alike.
//!
//! All text is plain, with names made safe to show. Hover turns it into Markdown.

mod assertion;
mod attractors;
mod comparison;
mod count;
mod detail;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod verdict;
mod witness;

pub(crate) use assertion::{AssertionReport, RunReport};
pub(crate) use attractors::AttractorReport;
pub(crate) use comparison::{ComparisonReport, RefinementReport};
pub(crate) use count::{ExactCount, size_text};
pub(crate) use detail::Detail;
pub(crate) use verdict::{plan_report, verdict_lines};
pub(crate) use witness::Explanation;
