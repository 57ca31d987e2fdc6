//! The server's text stays the editor's, whatever the characters, line ends and changes.

use serde_json::{Value, json};

use crate::client::{Client, Document, frame, full_capabilities};
use crate::models::{LAMP, codes, hover_text};

fn clients() -> [Client; 2] {
    ["utf-16", "utf-8"].map(|encoding| {
        let mut capabilities = full_capabilities();
        capabilities["general"] = json!({ "positionEncodings": [encoding] });
        let client = Client::spawn().initialize(json!({ "capabilities": capabilities }));
        assert_eq!(client.offer["capabilities"]["positionEncoding"], encoding);
        client
    })
}

/// The text under each diagnostic.
fn flagged(client: &mut Client, document: &Document) -> Vec<String> {
    let diagnostics = client.diagnostics(document);
    diagnostics.iter().map(|diagnostic| document.slice(&diagnostic["range"]).into()).collect()
}

fn change(start: (u32, u32), end: (u32, u32), text: &str) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "range": { "start": position(start), "end": position(end) }, "text": text })
}

#[test]
fn positions_hold_after_any_character_and_line_end() {
    for mut client in clients() {
        for (index, ends) in
            [["\n"; 3], ["\r\n"; 3], ["\r"; 3], ["\r", "\r\n", "\n"]].iter().enumerate()
        {
            let [a, b, c] = ends;
            let text = format!(
                "\u{feff}{} // 😀\u{2028}\u{c}\u{85}{a}arena A {{{b}node \"😀e\u{301}\": Lamp{c}\"😀é\" -> Nobody }}",
                LAMP.trim_end()
            );
            let mut document = client.open(&format!("{index}.arena"), &text);
            assert_eq!(flagged(&mut client, &document), ["Nobody"]);
            assert!(hover_text(&mut client, &document, "\": $0Lamp").contains("machine"));
            client.replace(&mut document, "\"😀é\" -> Nobody", "\u{c}\"𝔸\" -> \"😀é\"");
            assert_eq!(flagged(&mut client, &document), ["\"𝔸\""]);
        }
    }
}

#[test]
fn a_change_past_the_end_or_backwards_is_clamped() {
    for mut client in clients() {
        let mut document = client.open("a.arena", "arena A {\r\nnode");
        let changes =
            [change((0, 999), (0, 9), " node One"), change((7, 7), (u32::MAX, u32::MAX), " Two }")];
        client.change(&mut document, json!(changes));
        document.text = "arena A { node One\r\nnode Two }".into();
        assert_eq!(flagged(&mut client, &document), ["One", "Two"]);
    }
}

#[test]
fn a_change_may_join_and_part_the_halves_of_a_crlf() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", "arena A {\r \nnode One }");
    client
        .change(&mut document, json!([change((1, 0), (1, 1), ""), change((1, 5), (1, 8), "Two")]));
    document.text = "arena A {\r\nnode Two }".into();
    assert_eq!(flagged(&mut client, &document), ["Two"]);
    // One column past the end of the line would be between CR and LF, and means before both.
    client.change(&mut document, json!([change((0, 10), (0, 10), "node Three\r")]));
    document.text = "arena A {node Three\r\r\nnode Two }".into();
    assert_eq!(flagged(&mut client, &document), ["Three", "Two"]);
}

#[test]
fn a_change_that_splits_a_surrogate_pair_keeps_later_columns_right() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", "arena \"😀\" { node One }");
    document.version += 1;
    let changes = [change((0, 8), (0, 9), "HALF"), change((0, 18), (0, 21), "Two")];
    let params =
        json!({ "textDocument": { "uri": document.uri, "version": 2 }, "contentChanges": changes });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    client.process.write(&frame(message.to_string().replace("HALF", r"\ude01")));
    document.text = "arena \"😁\" { node Two }".into();
    assert_eq!(flagged(&mut client, &document), ["Two"]);
}

#[test]
fn a_whole_new_text_replaces_the_old() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", "");
    // The texts share the first or last bytes of the characters in which they differ.
    for name in ["é", "è", "Ĩ", "ĨĨ", "Ĩ"] {
        document.text = format!("arena A {{ node {name} }}");
        let changes = json!([{ "text": document.text }]);
        client.change(&mut document, changes);
        let diagnostics = client.diagnostics(&document);
        assert_eq!(
            diagnostics[0]["message"],
            format!("no machine `{name}` is declared or imported")
        );
    }
}

#[test]
fn a_burst_is_applied_in_order_and_each_request_sees_its_own_moment() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", "machine M { initial state s0 }");
    let mut hovers = Vec::new();
    for step in 1..=500 {
        client.replace(&mut document, &format!("s{} ", step - 1), &format!("s{step} "));
        hovers.push((step, client.ask("textDocument/hover", document.at("state $0"))));
    }
    for (step, id) in hovers {
        let hover = client.response(id).unwrap();
        assert!(
            hover["contents"]["value"].as_str().unwrap().contains(&format!("s{step}")),
            "{hover}"
        );
    }
    assert_eq!(flagged(&mut client, &document), ["s500"]);
    assert!(
        client.publications.iter().map(|publication| publication["version"].as_i64()).is_sorted()
    );
}

#[test]
fn whole_document_requests_do_not_pile_up_behind_edits() {
    let mut client = Client::start();
    let nodes: String = (0..10_000).map(|i| format!("node n{i}: Lamp\n")).collect();
    let mut document = client.open("a.arena", &format!("{LAMP}arena A {{\n{nodes}}}"));
    let mut params = document.id();
    params["range"] = document.range(0..document.text.len());
    let requests = [(); 20].map(|()| {
        client.change(&mut document, json!([change((1, 6), (1, 7), "A")]));
        client.ask("textDocument/inlayHint", params.clone())
    });
    let [outdated @ .., latest] =
        requests.map(|id| client.response(id).map_err(|error| error["code"].clone()));
    assert!(outdated.contains(&Err(json!(-32801))));
    assert_eq!(latest.unwrap().as_array().unwrap().len(), 9_999);
}

#[test]
fn a_document_that_missed_a_change_gets_no_more_answers() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", "arena A { node One }");
    client.write("a.arena", &document.text);
    client.diagnostics(&document);
    client.change(&mut document, json!([{ "range": { "start": -1 }, "text": "x" }]));
    let shown = client.expect("window/showMessage");
    assert!(shown["params"]["message"].as_str().unwrap().contains("Close and reopen"));
    client.splice(&mut document, 0..0, "arena B {}");
    assert_eq!(client.request("textDocument/documentSymbol", document.id()), Value::Null);
    assert!(client.diagnostics(&document).is_empty());

    client.change(&mut document, json!([{ "text": "arena A {}" }]));
    assert_eq!(codes(&client.diagnostics(&document)), ["empty"]);
}

#[test]
fn a_change_that_is_not_json_puts_its_document_out_of_step_or_else_all() {
    let start = r#"{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"#;
    for (names_it, is_framed) in [(true, true), (false, true), (true, false)] {
        let mut client = Client::start();
        let documents = ["a.arena", "b.arena"].map(|name| client.open(name, LAMP));
        let id = json!({ "uri": documents[0].uri });
        let body = format!(
            "{start}{}",
            if names_it { format!(r#""textDocument":{id}"#) } else { "".into() }
        );
        let unframed = format!("Content-Length: many\r\n\r\n{body}").into_bytes();
        client.process.write(&if is_framed { frame(body) } else { unframed });
        let lost = if names_it && is_framed { 1 } else { 2 };
        for (index, document) in documents.iter().enumerate() {
            let symbols = client.request("textDocument/documentSymbol", document.id());
            assert_eq!(symbols.is_null(), index < lost);
        }
        if !is_framed {
            assert_eq!(client.expect(Value::Null)["error"]["code"], -32700);
        }
        for document in &documents[..lost] {
            let shown = client.expect("window/showMessage")["params"]["message"].to_string();
            assert!(shown.contains(&format!("Close and reopen {}", document.uri)), "{shown}");
        }
        if is_framed {
            assert_eq!(client.expect(Value::Null)["error"]["code"], -32700);
        }
    }
}

#[test]
fn messages_about_unknown_documents_do_no_harm() {
    let mut client = Client::start();
    let mut document =
        Document { uri: client.uri("none.arena"), text: "x".into(), version: 1, utf8: false };
    client.replace(&mut document, "x", "y");
    client.notify("textDocument/didClose", document.id());
    assert_eq!(client.request("textDocument/hover", document.at("y")), Value::Null);
    assert_eq!(client.publications, [] as [Value; 0]);
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_fails_one_request_and_nothing_else() {
    let mut client = Client::start();
    let mut document = client.open("a.arena", "arena A { node One }");
    for (uri, place) in
        [(document.uri.clone(), "on a worker"), ("untitled:none".into(), "on the loop")]
    {
        let error = client.refusal("$/panic", json!({ "textDocument": { "uri": uri } }));
        assert_eq!(
            error,
            json!({ "code": -32603, "message": format!("internal error in Arena: {place}") })
        );
    }
    client.replace(&mut document, "One", "Two");
    assert_eq!(flagged(&mut client, &document), ["Two"]);
    assert!(client.stop().contains("panicked"));
}
