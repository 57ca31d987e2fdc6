//! Why an assertion that holds says less than it seems to.

use crate::behavior::closed::{PremiseRole as Role, PremiseScope as Scope, Vacuity};
use crate::text::excerpt;

/// A [`Vacuity`], with its part as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedVacuity {
    pub vacuity: Vacuity,
    pub part: Box<str>,
    /// Whether the part has a temporal operator.
    pub is_temporal: bool,
}

impl NamedVacuity {
    /// Reads well after "holds". `show` marks up a part of a formula.
    pub fn text(&self, show: impl Fn(&str) -> String) -> String {
        let (Vacuity { role, scope, .. }, part) = (self.vacuity, show(&excerpt(&self.part)));
        let subject = if role == Role::Premise { format!("its premise {part}") } else { part };
        let cause = match (role, scope) {
            (Role::AvoidablePremise, _) => {
                return format!(
                    "whatever follows {}, because one moment without its premise {subject} is enough",
                    show("implies")
                );
            }
            (Role::Operand(true), _) => "always holds",
            (_, Scope::Start) if self.is_temporal => "never holds at the start",
            (_, Scope::Start) => "never holds at the start, the one moment that it speaks of",
            (_, Scope::Everywhere) => "never holds",
            (_, Scope::Selected) => "never holds where it is asked for",
        };
        let advice = match scope {
            _ if self.is_temporal && role == Role::Premise => {
                ". A premise is a claim about the model too, and does not pick out some of its runs"
                    .to_owned()
            }
            Scope::Start if !self.is_temporal => format!(". Is {} missing?", show("always")),
            _ => String::new(),
        };
        format!("only because {subject} {cause}{advice}")
    }
}
