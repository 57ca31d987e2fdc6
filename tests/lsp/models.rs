//! Texts that several tests open, and ways to read the answers.

use serde_json::{Value, json};

use crate::client::{Client, Document};

pub const ECOLI: &str = include_str!("../../examples/ecoli.arena");
pub const CROSSING: &str = include_str!("../../examples/crossing.arena");
pub const COINS: &str = include_str!("../../examples/coins.arena");

/// A machine without any diagnostic.
pub const LAMP: &str = "machine Lamp { initial state on emits {light}  on -> on on {light} }\n";
pub const USES_LAMP: &str = "import \"lib.arena\"\narena Room { node Desk: Lamp }\n";

/// Comments that make a file too large to get its classes with its first diagnostics.
pub fn padding() -> String {
    "// padding\n".repeat(10_000)
}

/// The merge of `Left` and `Right` can be decided only by expanding 10^14 states: `Mask` hides
/// that they differ from one coin, and the counters that hear them seldom repeat.
pub fn undecidable() -> String {
    let mut text = COINS[..COINS.find("arena Before").unwrap()].to_owned();
    text += "machine Mask { initial state m emits {heads, tails}  m -> m  m -> m on {nudge} }\n";
    let lengths = [41, 43, 47, 53, 59, 61, 67, 71];
    for length in lengths {
        text += &format!("machine Count{length} {{\n  initial state 0 emits {{lap{length}}}\n");
        text.extend(
            (1..length).map(|state| format!("  state {state}  {} -> {state}\n", state - 1)),
        );
        text += &format!("  {} -> 0 on {{heads, tails}}  0 -> 0\n}}\n", length - 1);
    }
    let counters = lengths.map(|length| format!("Count{length}")).join(", ");
    text += &format!("arena Hard {{\n  node Mask, {counters}\n  node Left, Right: Coin\n");
    text + &format!("  Left, Right, Mask -> {counters}\n}}\n")
}

pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

pub fn has_code(publication: &Value, code: &str) -> bool {
    codes(publication["diagnostics"].as_array().unwrap()).contains(&code)
}

pub fn is_clean(publication: &Value) -> bool {
    publication["diagnostics"] == json!([])
}

/// Waits until the document's current version has a diagnostic that says `text`.
pub fn wait_for_message(client: &mut Client, document: &Document, text: &str) -> Vec<Value> {
    client.published(&document.uri, |publication| {
        publication["version"] == document.version
            && publication["diagnostics"].to_string().contains(text)
    })
}

pub fn hover_text(client: &mut Client, document: &Document, pattern: &str) -> String {
    let hover = client.request("textDocument/hover", document.at(pattern));
    hover["contents"]["value"].as_str().unwrap_or_else(|| panic!("no hover at {pattern}")).into()
}

pub fn action_params(document: &Document, pattern: &str) -> Value {
    let at = document.find(pattern);
    json!({ "textDocument": { "uri": document.uri }, "range": document.range(at..at), "context": { "diagnostics": [] } })
}

pub fn actions_at(client: &mut Client, document: &Document, pattern: &str) -> Vec<Value> {
    let actions = client.request("textDocument/codeAction", action_params(document, pattern));
    actions.as_array().unwrap().clone()
}

/// One field of each element of an array.
pub fn each<'a>(items: impl IntoIterator<Item = &'a Value>, pointer: &str) -> Vec<&'a str> {
    items.into_iter().map(|item| item.pointer(pointer).unwrap().as_str().unwrap()).collect()
}

/// Editors hide the error of an outdated request, so the user must get a message too.
pub fn assert_told_of_change(client: &mut Client) {
    let shown = client.expect("window/showMessage");
    assert!(shown["params"]["message"].as_str().unwrap().contains("has changed"), "{shown}");
}
