//! In editors whose lines end only at LF, an edit is right or is refused.

use serde_json::{Value, json};

use crate::client::Client;

const MACHINE: &str = "machine Old { state s }\n";

fn neovim() -> Client {
    Client::spawn().initialize(json!({ "clientInfo": { "name": "Neovim" } }))
}

fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

fn rename(uri: &str) -> Value {
    let position = json!({ "line": 0, "character": 8 });
    json!({ "textDocument": { "uri": uri }, "position": position, "newName": "New" })
}

/// The line and column at which each edit to `uri` starts.
fn starts(edit: &Value, uri: &str) -> Vec<(u64, u64)> {
    let mut changes = edit["documentChanges"].as_array().unwrap().iter();
    let edits = &changes.find(|change| change["textDocument"]["uri"] == uri).unwrap()["edits"];
    let start = |edit: &Value, part| edit["range"]["start"][part].as_u64().unwrap();
    edits.as_array().unwrap().iter().map(|it| (start(it, "line"), start(it, "character"))).collect()
}

#[test]
fn a_cr_inside_a_joined_line_is_a_column() {
    let mut client = neovim();
    let text = format!("{MACHINE}arena A {{\nnode x: Old\r\nnode y: Old\nnode z: Old\n}}\n");
    let mut document = client.open("a.arena", &text);
    // What `J` sends: the line ends after its `^M`.
    client.change(&mut document, json!([{ "range": range((2, 12), (3, 0)), "text": " " }]));
    let edit = client.request("textDocument/rename", rename(&document.uri));
    assert_eq!(starts(&edit, &document.uri), [(0, 8), (2, 8), (2, 21), (3, 8)]);
    let folds = client.request("textDocument/foldingRange", document.id());
    assert_eq!(folds, json!([{ "startLine": 1, "endLine": 4 }]));

    client.change(&mut document, json!([{ "range": range((2, 11), (2, 13)), "text": "\n" }]));
    let edit = client.request("textDocument/rename", rename(&document.uri));
    assert_eq!(starts(&edit, &document.uri), [(0, 8), (2, 8), (3, 8), (4, 8)]);
}

#[test]
fn a_closed_importer_is_edited_as_the_editor_will_load_it() {
    for (mut client, expected) in [(neovim(), (1, 18)), (Client::start(), (2, 8))] {
        client.write("user.arena", "import \"a.arena\"\narena A {\rnode x: Old }\n");
        let document = client.open("a.arena", MACHINE);
        let edit = client.request("textDocument/rename", rename(&document.uri));
        assert_eq!(starts(&edit, &client.uri("user.arena")), [expected]);
    }
}

#[test]
fn no_edit_touches_a_text_that_has_only_crs() {
    let mut client = neovim();
    let refused = |client: &mut Client, method: &str, params: Value| {
        let error = client.refusal(method, params);
        assert_eq!(error["code"], -32803);
        assert!(error["message"].as_str().unwrap().starts_with("user.arena has CR line ends"));
    };
    let text = "import \"a.arena\"\rarena  A { node x: Old }\r";
    client.write("user.arena", text);
    let library = client.open("a.arena", MACHINE);
    refused(&mut client, "textDocument/rename", rename(&library.uri));
    let moved = json!({ "files": [{ "oldUri": library.uri, "newUri": client.uri("b.arena") }] });
    refused(&mut client, "workspace/willRenameFiles", moved);

    // An LF that comes later does not say where the changes before it were meant to go.
    let mut user = client.open("user.arena", text);
    client.change(&mut user, json!([{ "range": range((0, 0), (0, 0)), "text": "\n" }]));
    refused(&mut client, "textDocument/formatting", user.id());
    let user = client.open("user.arena", &text.replace('\r', "\n"));
    assert_ne!(client.request("textDocument/formatting", user.id()), json!([]));
}
