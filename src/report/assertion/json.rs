//! An assertion for programs. Its run may be very long, so each moment is named as it is written.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{AssertionReport, RunReport};
use crate::behavior::closed::{Outcome, Premises};
use crate::reduction::Symbol;

struct Moments<'a>(&'a RunReport<'a>);

#[derive(Serialize)]
struct NamedMoment<'a> {
    inputs: Vec<&'static str>,
    outputs: Vec<&'static str>,
    states: States<'a>,
}

/// Of one moment, in the order of the nodes.
struct States<'a>(&'a RunReport<'a>, usize);

impl Serialize for AssertionReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Assertion", 6)?;
        fields.serialize_field("arena", self.assertion.arena().name().as_str())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("text", &self.assertion.text())?;
        fields.serialize_field("verdict", self.verdict())?;
        let is_vacuous = match self.outcome {
            Outcome::Holds(Premises::Unknown) => None,
            _ => Some(matches!(self.outcome, Outcome::Holds(Premises::Unmet(_)))),
        };
        fields.serialize_field("holds_vacuously", &is_vacuous)?;
        fields.serialize_field("run", &self.run())?;
        fields.end()
    }
}

impl Serialize for RunReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Run", 2)?;
        fields.serialize_field("moments", &Moments(self))?;
        fields.serialize_field("loop", &self.run.loop_start)?;
        fields.end()
    }
}

impl Serialize for Moments<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Moments(report) = self;
        let names =
            |set: &[Symbol]| set.iter().map(|&it| report.symbol_name(it).as_str()).collect();
        serializer.collect_seq(report.run.moments.iter().enumerate().map(|(index, moment)| {
            NamedMoment {
                inputs: names(&moment.inputs),
                outputs: names(&report.emitted(index)),
                states: States(report, index),
            }
        }))
    }
}

impl Serialize for States<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &States(report, moment) = self;
        let states = report.run.moments[moment].states.iter_enumerated();
        let names = states.map(|(node, &state)| report.names(node, state));
        serializer.collect_map(names.map(|(node, state)| (node.as_str(), state.as_str())))
    }
}
