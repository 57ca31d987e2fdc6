//! `arena verify --format junit`: a suite for each file, and a case for each assertion.
//!
//! Whatever makes the exit code other than 0 is a failure or an error here, never a skipped case.

use std::io::{self, Write};

use super::checked::{Checked, Refused, table_and_conclusion};
use crate::behavior::closed::{Outcome, Premises};
use crate::cli::arguments::Verify;
use crate::cli::model::excerpt::Entry;
use crate::report::AssertionReport;
use crate::text::visible;

struct Suite<'a> {
    file: &'a str,
    cases: Vec<Case>,
    /// The warnings that are no cases.
    remarks: Vec<String>,
}

struct Case {
    class: String,
    name: String,
    /// The file and the line.
    place: Option<(String, usize)>,
    fault: Option<Fault>,
}

struct Fault {
    /// `failure` if the model is shown to be wrong, and `error` if there is no answer.
    element: &'static str,
    kind: &'static str,
    message: String,
    details: Vec<String>,
}

pub(super) fn write(
    files: &[Result<Checked, Refused>],
    arguments: &Verify,
    out: &mut dyn Write,
) -> io::Result<()> {
    let suites: Vec<Suite> = files.iter().map(|file| Suite::new(file, arguments)).collect();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let all = counts(suites.iter().flat_map(|suite| &suite.cases));
    writeln!(out, r#"<testsuites name="arena verify" {all}>"#)?;
    for Suite { file, cases, remarks } in &suites {
        writeln!(out, r#"  <testsuite name="{}" {}>"#, escaped(file), counts(cases.iter()))?;
        cases.iter().try_for_each(|case| case.write(out))?;
        if !remarks.is_empty() {
            writeln!(out, "    <system-err>{}</system-err>", escaped_lines(remarks))?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

impl<'a> Suite<'a> {
    fn new(file: &'a Result<Checked, Refused>, arguments: &Verify) -> Suite<'a> {
        let checked = match file {
            Ok(checked) => checked,
            Err(Refused { file, message }) => {
                let fault = Some(Fault::new("error", "not-checked", message.clone()));
                let case =
                    Case { class: file.clone(), name: "can be checked".into(), place: None, fault };
                return Suite { file, cases: vec![case], remarks: Vec::new() };
            }
        };
        let file = &checked.model.name;
        let assertions =
            checked.reports().map(|report| Case::of_assertion(file, &report, arguments));
        let mut suite = Suite { file, cases: assertions.collect(), remarks: Vec::new() };
        for Entry { file, line, column, code, message, .. } in &checked.warnings {
            let name = format!("{file}:{line}:{column}: warning[{code}]");
            if arguments.deny_warnings {
                let fault = Some(Fault::new("failure", code, message.clone()));
                suite.cases.push(Case {
                    class: file.clone(),
                    name,
                    place: Some((file.clone(), *line)),
                    fault,
                });
            } else {
                suite.remarks.push(format!("{name}: {message}"));
            }
        }
        suite
    }
}

impl Case {
    fn of_assertion(file: &str, report: &AssertionReport, arguments: &Verify) -> Case {
        let fault = match report.outcome {
            Outcome::Holds(Premises::Unknown) if arguments.deny_warnings => Some(Fault::new(
                "error",
                "assertion-unverified",
                report.caveat().unwrap_or_default(),
            )),
            Outcome::Holds(_) => None,
            Outcome::Fails(_) => report.run().map(|run| Fault {
                details: table_and_conclusion(&run).collect(),
                ..Fault::new("failure", "assertion-fails", run.conclusion())
            }),
            Outcome::Unverified => {
                let message = format!("The budget ran out. {}", arguments.budget.get().advice());
                Some(Fault::new("error", "assertion-unverified", message))
            }
            Outcome::FailedReplay => {
                Some(Fault::new("error", "internal-error", report.caveat().unwrap_or_default()))
            }
        };
        // Servers tell cases apart by class and name alone.
        let class = format!("{file}.{}", report.assertion.arena().name().as_str());
        let name = report.assertion.text();
        Case { class, name, place: Some((file.to_owned(), report.line())), fault }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let [class, name] = [&self.class, &self.name].map(|text| escaped(text));
        write!(out, r#"    <testcase classname="{class}" name="{name}""#)?;
        if let Some((file, line)) = &self.place {
            write!(out, r#" file="{}" line="{line}""#, escaped(file))?;
        }
        let Some(Fault { element, kind, message, details }) = &self.fault else {
            return writeln!(out, "/>");
        };
        let (message, details) = (escaped(message), escaped_lines(details));
        writeln!(out, ">")?;
        writeln!(
            out,
            r#"      <{element} type="{kind}" message="{message}">{details}</{element}>"#
        )?;
        writeln!(out, "    </testcase>")
    }
}

impl Fault {
    fn new(element: &'static str, kind: &'static str, message: String) -> Fault {
        Fault { element, kind, details: vec![message.clone()], message }
    }
}

fn counts<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let faults = cases.clone().filter_map(|case| case.fault.as_ref());
    let [failures, errors] = ["failure", "error"]
        .map(|element| faults.clone().filter(|it| it.element == element).count());
    format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, cases.count())
}

/// XML cannot hold control characters even as references, so they are spelled out.
fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities
        .iter()
        .fold(visible(text).into_owned(), |text, (char, entity)| text.replace(*char, entity))
}

fn escaped_lines(lines: &[String]) -> String {
    lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("\n")
}
