//! What users can configure. `docs/editors.md` describes it for them.

use serde_json::Value;

use crate::behavior::DEFAULT_MAX_STATES;

/// The section of the editor's configuration that holds our settings.
pub(crate) const SECTION: &str = "arena";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    /// The budget of one verdict.
    pub max_states: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { max_states: DEFAULT_MAX_STATES }
    }
}

impl Settings {
    pub fn are_in(json: &Value) -> bool {
        max_states(json).is_some()
    }

    /// Reads our section, or an object that holds it. What is missing or null comes from `self`.
    pub fn overridden_by(self, json: &Value) -> Result<Self, String> {
        let Some(value) = max_states(json) else {
            return Ok(self);
        };
        // Lua and JavaScript write large integers such as `1e7` as floats.
        match value.as_f64() {
            Some(states) if states >= 1.0 => Ok(Self { max_states: states as usize }),
            _ => Err(format!("{SECTION}.maxStates must be a number from 1 up, not {value}")),
        }
    }
}

fn max_states(json: &Value) -> Option<&Value> {
    json.get(SECTION).unwrap_or(json).get("maxStates").filter(|value| !value.is_null())
}
