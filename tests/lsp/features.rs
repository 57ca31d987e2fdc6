//! Each editor feature, once over the wire. Their cases are tested beside `src/ide`.

use serde_json::{Value, json};

use crate::client::{Client, Document};
use crate::models::*;

const LIBRARY: &str = "/// A *bright* lamp.
machine Lamp(\"é😀\", out) {
  initial state off
  state lit emits {out}
  off -> lit on {\"é😀\"}
  lit -> off
}
";

const ROOM: &str = "import \"lib.arena\"

arena Room {
  node Switch: Lamp(power, press)
  node Desk, Bed: Lamp(press, light)
  Switch -> Desk, Bed
}
";

/// `ROOM` is open, and the library that it imports is only on disk.
fn room_with(overrides: Value) -> (Client, Document, Document) {
    let client = Client::spawn();
    client.write("lib.arena", LIBRARY);
    let mut client = client.initialize(overrides);
    let room = client.open("room.arena", ROOM);
    let library = Document { uri: client.uri("lib.arena"), text: LIBRARY.into(), ..room.clone() };
    (client, room, library)
}

fn room() -> (Client, Document, Document) {
    room_with(json!({}))
}

fn room_in_a_plain_editor() -> (Client, Document, Document) {
    room_with(json!({ "capabilities": {} }))
}

fn list(client: &mut Client, method: &str, params: Value) -> Vec<Value> {
    let result = client.request(method, params);
    result.as_array().unwrap_or_else(|| panic!("{method} gave {result}")).clone()
}

fn with(mut params: Value, name: &str, value: Value) -> Value {
    params[name] = value;
    params
}

fn slices<'a>(document: &'a Document, items: &[Value], pointer: &str) -> Vec<&'a str> {
    items.iter().map(|item| document.slice(item.pointer(pointer).unwrap())).collect()
}

#[test]
fn hover_is_markdown_or_plain_text() {
    for ((mut client, room, _), kind, class) in [
        (room(), "markdown", "Desk, **Bed**."),
        (room_in_a_plain_editor(), "plaintext", "Desk, Bed."),
    ] {
        let hover = client.request("textDocument/hover", room.at("Bed"));
        assert_eq!(
            (&hover["contents"]["kind"], room.slice(&hover["range"])),
            (&json!(kind), "Bed")
        );
        assert!(hover["contents"]["value"].as_str().unwrap().contains(class), "{hover}");
    }
}

#[test]
fn completion_has_snippets_only_for_editors_that_expand_them() {
    for ((mut client, room, _), has_snippets) in [(room(), true), (room_in_a_plain_editor(), false)]
    {
        let mut room = room;
        client.replace(&mut room, "Switch -> Desk, Bed", "node New: La");
        let completions = client.request("textDocument/completion", room.at("New: La$0"));
        let lamp = &completions["items"][0];
        assert!(lamp["label"].as_str().unwrap().starts_with("Lamp"), "{lamp}");
        assert_eq!(room.slice(&lamp["textEdit"]["range"]), "La");
        assert_eq!(lamp["insertTextFormat"] == 2, has_snippets);
        assert_eq!(lamp["textEdit"]["newText"].as_str().unwrap().contains("${1:"), has_snippets);
        assert_eq!(lamp["documentation"]["kind"] == "markdown", has_snippets);
    }
}

#[test]
fn signature_help_marks_the_parameter() {
    for ((mut client, room, _), second) in
        [(room(), json!([12, 15])), (room_in_a_plain_editor(), json!("out"))]
    {
        let help = client.request("textDocument/signatureHelp", room.at("light"));
        assert_eq!(help["signatures"][0]["label"], "Lamp(\"é😀\", out)");
        assert_eq!(
            (&help["activeParameter"], &help["signatures"][0]["parameters"][1]["label"]),
            (&json!(1), &second)
        );
    }
}

#[test]
fn definitions_lead_into_a_closed_file() {
    let (mut client, room, library) = room();
    for (method, at) in
        [("definition", "Lamp"), ("declaration", "Lamp"), ("typeDefinition", "-> $0Desk")]
    {
        let targets = list(&mut client, &format!("textDocument/{method}"), room.at(at));
        assert_eq!(
            (&targets[0]["uri"], slices(&library, &targets, "/range")),
            (&json!(library.uri), vec!["Lamp"])
        );
    }

    let links = json!({ "textDocument": { "definition": { "linkSupport": true } } });
    let (mut client, room, library) = room_with(json!({ "capabilities": links }));
    let link = list(&mut client, "textDocument/definition", room.at("Lamp")).remove(0);
    assert_eq!(room.slice(&link["originSelectionRange"]), "Lamp");
    assert!(library.slice(&link["targetRange"]).ends_with("lit -> off\n}"));
}

#[test]
fn references_and_highlights_find_each_use() {
    let (mut client, room, library) = room();
    let references = list(
        &mut client,
        "textDocument/references",
        with(room.at("Lamp"), "context", json!({ "includeDeclaration": true })),
    );
    let mut uris = each(&references, "/uri");
    uris.sort();
    assert_eq!(uris, [&library.uri, &room.uri, &room.uri]);

    let highlights = list(&mut client, "textDocument/documentHighlight", room.at("Bed"));
    assert_eq!(slices(&room, &highlights, "/range"), ["Bed", "Bed"]);
    assert_eq!([&highlights[0]["kind"], &highlights[1]["kind"]], [3, 2]);
}

#[test]
fn symbols_are_nested_or_flat() {
    let (mut client, room, library) = self::room();
    let symbols = list(&mut client, "textDocument/documentSymbol", room.id());
    assert_eq!(
        slices(&room, symbols[0]["children"].as_array().unwrap(), "/selectionRange"),
        ["Switch", "Desk", "Bed"]
    );
    let found = list(&mut client, "workspace/symbol", json!({ "query": "lamp" }));
    assert_eq!(
        (&found[0]["name"], &found[0]["location"]["uri"]),
        (&json!("Lamp"), &json!(library.uri))
    );

    let (mut client, room, _) = room_in_a_plain_editor();
    let symbols = list(&mut client, "textDocument/documentSymbol", room.id());
    assert_eq!(each(&symbols, "/name"), ["Room", "Switch", "Desk", "Bed"]);
    assert_eq!(
        (&symbols[1]["containerName"], &symbols[1]["location"]["uri"]),
        (&json!("Room"), &json!(room.uri))
    );
}

#[test]
fn links_folds_and_selections_follow_the_structure() {
    let (mut client, room, library) = room();
    let links = list(&mut client, "textDocument/documentLink", room.id());
    assert_eq!(each(&links, "/target"), [&library.uri]);

    let folds = list(&mut client, "textDocument/foldingRange", room.id());
    assert_eq!((folds.len(), &folds[0]["startLine"]), (1, &json!(2)));

    let positions = json!([room.position(room.find("Bed")), { "line": 99, "character": 0 }]);
    let selections =
        list(&mut client, "textDocument/selectionRange", with(room.id(), "positions", positions));
    let growing = std::iter::successors(selections.first(), |selection| selection.get("parent"));
    let growing: Vec<_> = growing.map(|selection| room.slice(&selection["range"])).collect();
    assert_eq!((selections.len(), growing[0]), (2, "Bed"));
    assert!(growing.contains(&"node Desk, Bed: Lamp(press, light)"), "{growing:?}");
}

#[test]
fn the_call_hierarchy_shows_who_hears_whom() {
    let (mut client, room, _) = room();
    let switch =
        list(&mut client, "textDocument/prepareCallHierarchy", room.at("Switch")).remove(0);
    let outgoing = list(&mut client, "callHierarchy/outgoingCalls", json!({ "item": switch }));
    assert_eq!(each(&outgoing, "/to/name"), ["Desk", "Bed"]);
    let incoming =
        list(&mut client, "callHierarchy/incomingCalls", json!({ "item": outgoing[1]["to"] }));
    assert_eq!(slices(&room, &incoming, "/from/selectionRange"), ["Switch"]);
}

#[test]
fn rename_reaches_files_that_were_never_opened_or_noticed() {
    let (mut client, room, library) = room();
    let prepared = client.request("textDocument/prepareRename", room.at("Lamp"));
    assert_eq!(
        (room.slice(&prepared["range"]), &prepared["placeholder"]),
        ("Lamp", &json!("Lamp"))
    );

    let library = Document { text: format!("// Saved a moment ago.\n{LIBRARY}"), ..library };
    client.write("lib.arena", &library.text);
    client.write("hall.arena", ROOM);
    let hall = Document { uri: client.uri("hall.arena"), ..room.clone() };
    let edit =
        client.request("textDocument/rename", with(room.at("Lamp"), "newName", json!("Desk lamp")));
    assert_eq!(room.after(&edit), ROOM.replace("Lamp", "\"Desk lamp\""));
    for closed in [library, hall] {
        let changes = edit["documentChanges"].as_array().unwrap();
        let change =
            changes.iter().find(|change| change["textDocument"]["uri"] == closed.uri).unwrap();
        assert_eq!(change["textDocument"]["version"], Value::Null);
        assert_eq!(closed.edited(&change["edits"]), closed.text.replace("Lamp", "\"Desk lamp\""));
    }

    let refusal =
        client.refusal("textDocument/rename", with(room.at("Bed"), "newName", json!("Desk")));
    assert_eq!(refusal["code"], -32803);
    assert!(refusal["message"].as_str().unwrap().contains("Desk"));
}

#[test]
fn moving_a_file_updates_its_importers() {
    let (mut client, room, library) = room();
    let moves =
        json!({ "files": [{ "oldUri": library.uri, "newUri": client.uri("parts/lamp.arena") }] });
    let edit = client.request("workspace/willRenameFiles", moves.clone());
    assert_eq!(room.after(&edit), ROOM.replace("lib.arena", "parts/lamp.arena"));

    std::fs::remove_file(client.path("lib.arena")).unwrap();
    client.notify("workspace/didRenameFiles", moves);
    wait_for_message(&mut client, &room, "cannot read `lib.arena`");
}

#[test]
fn semantic_tokens_cover_the_names() {
    let (mut client, _, _) = room();
    let document = client.open("lib.arena", LIBRARY);
    let legend =
        client.offer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let decode = |tokens: Value| {
        let data: Vec<u64> = serde_json::from_value(tokens["data"].clone()).unwrap();
        let (mut line, mut column) = (0, 0);
        let tokens = data.chunks(5).map(|token| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let [start, end] =
                [column, column + token[2]].map(|at| json!({ "line": line, "character": at }));
            format!(
                "{} {}",
                document.slice(&json!({ "start": start, "end": end })),
                legend[token[3] as usize].as_str().unwrap()
            )
        });
        tokens.collect::<Vec<_>>()
    };
    let all = decode(client.request("textDocument/semanticTokens/full", document.id()));
    assert!(
        all.contains(&"Lamp class".into()) && all.iter().any(|token| token.starts_with("\"é😀\" ")),
        "{all:?}"
    );
    let last_line = document.range(document.find("lit -> off")..LIBRARY.len());
    let last = decode(
        client
            .request("textDocument/semanticTokens/range", with(document.id(), "range", last_line)),
    );
    assert!(
        last.len() < all.len() && all.ends_with(&last) && last.contains(&"lit enumMember".into()),
        "{last:?}"
    );
}

#[test]
fn inlay_hints_show_classes_and_argument_names() {
    let (mut client, room, library) = room();
    let line = room.range(room.find("node Desk")..room.find("Switch ->"));
    let hints = list(&mut client, "textDocument/inlayHint", with(room.id(), "range", line));
    assert_eq!(each(&hints, "/label/0/value"), ["≅ Desk", "\"é😀\":", "out:"]);
    assert_eq!(room.offset(&hints[0]["position"]), room.find("Bed$0"));
    assert_eq!(library.slice(&hints[2]["label"][0]["location"]["range"]), "out");
}

#[test]
fn formatting_covers_a_document_or_a_range() {
    let mut client = Client::start();
    let document = client.open("a.arena", "machine M {\r\nstate   a // é😀\r\na->a\r\n}\r\n");
    let params = with(document.id(), "options", json!({ "tabSize": 8, "insertSpaces": false }));
    let edits = client.request("textDocument/formatting", params.clone());
    assert_eq!(document.edited(&edits), "machine M {\r\n  state a // é😀\r\n  a -> a\r\n}\r\n");
    let range = document.range(document.find("a->a")..document.find("a->a$0"));
    let edits = client.request("textDocument/rangeFormatting", with(params, "range", range));
    assert_eq!(document.edited(&edits), "machine M {\r\nstate   a // é😀\r\n  a -> a\r\n}\r\n");
}

/// The text after the action whose title has `words` in it.
fn after_action(client: &mut Client, document: &Document, at: &str, words: &str) -> String {
    let actions = actions_at(client, document, at);
    let action = actions.iter().find(|action| action["title"].as_str().unwrap().contains(words));
    let action =
        action.unwrap_or_else(|| panic!("no {words:?} among {:?}", each(&actions, "/title")));
    document.after(&client.request("codeAction/resolve", action.clone())["edit"])
}

#[test]
fn quick_fixes_mend_a_name_and_add_an_import() {
    let (mut client, mut room, _) = room();
    client.replace(&mut room, "-> Desk", "-> Deks");
    assert_eq!(after_action(&mut client, &room, "Deks", "Desk"), ROOM);
    client.replace(&mut room, "import \"lib.arena\"\n\n", "");
    assert!(
        after_action(&mut client, &room, "Lamp", "lib.arena").starts_with("import \"lib.arena\"\n")
    );
}

#[test]
fn an_arena_expands_into_a_machine() {
    let mut client = Client::start();
    let document = client.open("coins.arena", COINS);
    let expanded = after_action(&mut client, &document, "Before", "Expand into a machine");
    assert_eq!(expanded.matches("machine ").count(), 2);
    let expanded = client.open("expanded.arena", &expanded);
    assert!(client.diagnostics(&expanded).iter().all(|diagnostic| diagnostic["severity"] != 1));
}
