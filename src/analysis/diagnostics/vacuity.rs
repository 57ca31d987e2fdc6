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
        let subject = match role {
            Role::Premise => format!("vacuously, because its premise {part}"),
            Role::Case => format!("vacuously in part, because the case {part} of its premise"),
            Role::Operand(_) => format!("vacuously, because {part}"),
            Role::AvoidablePremise => {
                let implies = show("implies");
                return format!(
                    "whatever follows {implies}, because one moment without its premise {part} is enough"
                );
            }
        };
        let cause = match (role, scope) {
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
        format!("{subject} {cause}{advice}")
    }
}
