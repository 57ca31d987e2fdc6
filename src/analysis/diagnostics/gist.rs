//! The run of a failing assertion, in one line.

use smallvec::SmallVec;

use super::names::{LISTED_NAMES, names};
use crate::text::{Name, listing, plural, thousands};

/// Step `n` leads to moment `n`, and the start is moment 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gist {
    /// The moment at which the assertion is broken, or from which what it waits for never comes.
    pub fault: usize,
    pub ending: Ending,
    /// The assertion's symbols that hold at that moment, and those that do not.
    pub present: Vec<Name>,
    pub absent: Vec<Name>,
    /// The first steps that have inputs.
    pub inputs: Vec<(usize, SmallVec<[Name; 4]>)>,
    pub steps_with_inputs: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The run need not go on.
    Fault,
    Stuck {
        after: usize,
    },
    /// These steps repeat for ever.
    Loop {
        first: usize,
        last: usize,
    },
}

impl Gist {
    /// Reads well after "fails".
    pub(super) fn text(&self) -> String {
        let moment = |at| match at {
            0 => "at the start".to_owned(),
            _ => format!("after {}", plural(at, "step")),
        };
        let mut text = moment(self.fault);
        let holds = |symbols: &[Name], [one, many]: [&str; 2]| {
            let verb = if symbols.len() == 1 { one } else { many };
            (!symbols.is_empty()).then(|| format!("{} {verb}", names(symbols, symbols.len())))
        };
        let present = holds(&self.present, ["holds", "hold"]);
        let verbs = if present.is_some() {
            ["does not", "do not"]
        } else {
            ["does not hold", "do not hold"]
        };
        let facts: Vec<String> = present.into_iter().chain(holds(&self.absent, verbs)).collect();
        if !facts.is_empty() {
            text += &format!(", where {}", facts.join(" and "));
        }
        text += &match self.ending {
            Ending::Fault => String::new(),
            Ending::Stuck { after } if after <= self.fault => "; it is stuck there".to_owned(),
            Ending::Stuck { after } => format!("; it is stuck {}", moment(after)),
            Ending::Loop { first, last } if first == last => {
                format!("; step {} repeats for ever", thousands(first))
            }
            Ending::Loop { first, last } => {
                format!("; steps {} to {} repeat for ever", thousands(first), thousands(last))
            }
        };
        if !self.inputs.is_empty() {
            let steps = self.inputs.iter().take(LISTED_NAMES).map(|(step, inputs)| {
                format!("{} in step {}", names(inputs, inputs.len()), thousands(step))
            });
            text += &format!(" (inputs: {})", listing(steps, self.steps_with_inputs));
        }
        text
    }
}
