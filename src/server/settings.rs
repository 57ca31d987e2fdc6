//! What users can configure. `docs/editors.md` describes it for them.

use serde_json::Value;

/// The section of the editor's configuration that holds our settings.
pub(super) const SECTION: &str = "arena";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Settings {
    /// The budget of one verdict, if the user chose one.
    pub(super) max_states: Option<usize>,
}

impl Settings {
    /// Reads our section, or an object that holds it. What is missing or null comes from `self`.
    pub(super) fn overridden_by(self, json: &Value) -> Result<Self, String> {
        let section = json.get(SECTION).unwrap_or(json);
        let Some(value) = section.get("maxStates").filter(|value| !value.is_null()) else {
            return Ok(self);
        };
        // Lua and JavaScript write large integers such as `1e7` as floats.
        match value.as_f64() {
            Some(states) if states >= 1.0 => Ok(Self { max_states: Some(states as usize) }),
            _ => Err(format!("{SECTION}.maxStates must be a number from 1 up, not {value}")),
        }
    }
}
