//! What clients send.

use lsp_types::Position;
use serde::Deserialize;

use crate::ide::diagram;
use crate::text::Name;

#[derive(Deserialize)]
pub(crate) struct DiagramParams {
    pub position: Position,
    pub fallback: Option<Position>,
    #[serde(default)]
    pub quotient: bool,
}

/// A search that starts at a position.
#[derive(Deserialize)]
pub(crate) struct SearchParams {
    pub position: Position,
    /// Whether the client takes an error of the model for an answer.
    #[serde(default)]
    pub errors: bool,
}

#[derive(Deserialize)]
pub(crate) struct StepParams {
    pub position: Position,
    pub arena: Option<String>,
    pub focus: Option<Position>,
    #[serde(default)]
    pub quotient: bool,
    #[serde(default)]
    pub run: Picks,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Picks {
    start: Vec<Pick>,
    steps: Vec<Vec<Pick>>,
    next: Vec<Pick>,
    prefer: Option<Preference>,
    inputs: Vec<Vec<String>>,
    next_inputs: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Preference {
    Links,
}

#[derive(Deserialize)]
struct Pick {
    node: String,
    state: String,
    #[serde(default)]
    on: Vec<String>,
}

impl From<Picks> for diagram::Picks {
    fn from(run: Picks) -> Self {
        let names = |names: &[String]| names.iter().map(|name| Name::new(name)).collect();
        let pick = |pick: Pick| diagram::Pick {
            node: Name::new(&pick.node),
            state: Name::new(&pick.state),
            on: names(&pick.on),
        };
        let picks = |picks: Vec<Pick>| picks.into_iter().map(pick).collect();
        let steps = run.steps.into_iter().map(picks).collect();
        let prefer = match run.prefer {
            None => diagram::Preference::First,
            Some(Preference::Links) => diagram::Preference::Links,
        };
        diagram::Picks {
            start: picks(run.start),
            steps,
            next: picks(run.next),
            prefer,
            inputs: run.inputs.iter().map(|inputs| names(inputs)).collect(),
            next_inputs: names(&run.next_inputs),
        }
    }
}
