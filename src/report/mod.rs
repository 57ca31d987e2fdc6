//! Verdicts, witnesses and expansions in words and with names, for editors and the command line.
//!
//! All text is plain, with names made safe to show. Hover turns it into Markdown.

mod expansion;
mod explanation;
mod formula;
mod instead;
mod subject;
mod table;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use expansion::NamedExpansion;
pub(crate) use explanation::{Detail, Explanation};
pub(crate) use subject::{Behavior, Subject};
pub(crate) use verdict::{plan_report, verdict_lines};
