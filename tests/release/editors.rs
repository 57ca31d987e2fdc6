//! The names that the two editors' users have put into their settings and key bindings.

use serde_json::Value;

/// Both without `arena.`, and separated by spaces.
pub fn vs_code_offers(settings: &str, commands: &str) {
    let manifest = include_str!("../../editors/vscode/package.json");
    let offered = &serde_json::from_str::<Value>(manifest).unwrap()["contributes"];
    for name in settings.split_whitespace() {
        assert!(
            offered["configuration"]["properties"][format!("arena.{name}")].is_object(),
            "{name}"
        );
    }
    let entries = offered["commands"].as_array().unwrap();
    for name in commands.split_whitespace() {
        assert!(entries.iter().any(|entry| entry["command"] == format!("arena.{name}")), "{name}");
    }
}

/// Commands and highlight groups, separated by spaces.
pub fn neovim_defines(names: &str) {
    let plugin = include_str!("../../editors/nvim/plugin/arena.lua");
    for name in names.split_whitespace() {
        assert!(plugin.split(|it: char| !it.is_alphanumeric()).any(|word| word == name), "{name}");
    }
}
