//! After 10,000 random edits and requests, the server answers as a fresh one does.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, Document, full_capabilities};
use crate::models::*;

const STEPS: usize = 10_000;
const STEPS_BETWEEN_COMPARISONS: usize = 1_000;

const PIECES: &[&str] = &[
    " ",
    "\n",
    "\r\n",
    "\r",
    "{",
    "}",
    "(",
    ")",
    ",",
    ":",
    ";",
    " -> ",
    "\"",
    "// é😀",
    "/// doc\n",
    "*",
    "e\u{301}",
    "\u{2028}",
    "machine ",
    "arena ",
    "node ",
    "state ",
    "initial ",
    " on ",
    " emits ",
    "Lamp",
    "Coin",
    "Desk",
    "air",
    "\nnode New: Coin\n",
    "\nLeft -> Right\n",
    "\nstate extra emits {light}\n",
    "\nimport \"lib.arena\"\n",
];

const AT_A_POSITION: &[&str] = &[
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "typeDefinition",
    "references",
    "documentHighlight",
    "prepareCallHierarchy",
    "prepareRename",
    "rename",
    "codeAction",
    "selectionRange",
    "rangeFormatting",
    "inlayHint",
];
const OF_A_DOCUMENT: &[&str] = &[
    "documentSymbol",
    "documentLink",
    "foldingRange",
    "semanticTokens/full",
    "codeLens",
    "formatting",
];

/// An offset that a position can name, before the filler that makes one file large.
fn place(rng: &mut Rng, text: &str) -> usize {
    snap(text, rng.usize(..=text.find("xxxx").unwrap_or(text.len())))
}

fn snap(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

/// Parameters that suit every request.
fn params(rng: &mut Rng, document: &Document) -> Value {
    let start = place(rng, &document.text);
    let end = snap(&document.text, start + rng.usize(..40));
    json!({
        "textDocument": { "uri": document.uri },
        "position": document.position(start),
        "positions": [document.position(start)],
        "range": document.range(start..end),
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
        "options": { "tabSize": 2, "insertSpaces": true },
        "newName": "Renamed",
    })
}

/// Mostly small damage, and often enough a repair that there are classes and verdicts too.
fn edit(rng: &mut Rng, client: &mut Client, document: &mut Document, original: &str) {
    let text = &document.text;
    let start = place(rng, text);
    match rng.u8(..8) {
        0..3 => client.splice(document, start..start, rng.choice(PIECES).unwrap()),
        3..5 => client.splice(document, start..snap(text, start + rng.usize(..12)), ""),
        5 => client.splice(document, 0..text.len(), original),
        _ => {
            document.text = original.into();
            client.change(document, json!([{ "text": original }]));
        }
    }
}

/// The answer without its tickets, which name the process and its count of revisions.
fn answer(client: &mut Client, method: &str, params: &Value) -> Result<Value, Value> {
    let id = client.ask(&format!("textDocument/{method}"), params.clone());
    let mut answer = client.response(id);
    assert!(
        answer.as_ref().err().is_none_or(|error| error["code"] == -32803),
        "{method}: {answer:?}"
    );
    for item in answer.iter_mut().flat_map(Value::as_array_mut).flatten() {
        for ticket in ["/data/revision", "/data/server", "/command/arguments"] {
            item.pointer_mut(ticket).map(Value::take);
        }
    }
    answer
}

fn start(capabilities: &Value) -> Client {
    Client::spawn().initialize(json!({ "capabilities": capabilities, "workspaceFolders": null }))
}

fn compare_with_a_fresh_server(
    rng: &mut Rng,
    client: &mut Client,
    capabilities: &Value,
    documents: &[Document],
) {
    let mut fresh = start(capabilities);
    for Document { uri, text, version, .. } in documents {
        let item = json!({ "uri": uri, "languageId": "arena", "version": version, "text": text });
        fresh.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }
    for document in documents {
        // Stages arrive in their own time, and hover in a large file does not wait for them.
        crate::client::eventually("both servers have published the same", || {
            let [old, new] = [&mut *client, &mut fresh].map(|client| {
                answer(client, "documentLink", &document.id()).ok();
                client.diagnostics(document)
            });
            let methods =
                AT_A_POSITION.iter().cycle().take(3 * AT_A_POSITION.len()).chain(OF_A_DOCUMENT);
            for method in methods {
                let params = params(rng, document);
                assert_eq!(
                    answer(client, method, &params),
                    answer(&mut fresh, method, &params),
                    "{method} {params} in {:?}",
                    document.text
                );
            }
            (old == new && !json!(old).to_string().contains("checking behavior")).then_some(())
        });
    }
}

fn soak(seed: u64, encoding: &str) {
    let rng = &mut Rng::with_seed(seed);
    let mut capabilities = full_capabilities();
    capabilities["general"] = json!({ "positionEncodings": [encoding] });
    let mut client = start(&capabilities);
    let room = "import \"lib.arena\"\r\narena Room {\r\n  node Desk, Bed, \"😀\": Lamp\r\n  \"😀\" -> Desk, Bed\r\n}\r\n";
    let large = format!("{COINS}// {}\n", "x".repeat(66_000));
    let originals =
        [("lib", LAMP), ("room", room), ("ecoli", ECOLI), ("coins", COINS), ("large", &large)];
    let mut documents = originals.map(|(name, text)| client.open(&format!("{name}.arena"), text));
    for step in 1..=STEPS {
        let index = rng.usize(..documents.len());
        let document = &mut documents[index];
        match rng.u8(..10) {
            0..6 => edit(rng, &mut client, document, originals[index].1),
            6..9 => drop(answer(
                &mut client,
                rng.choice(AT_A_POSITION).unwrap(),
                &params(rng, document),
            )),
            _ => drop(answer(
                &mut client,
                rng.choice(OF_A_DOCUMENT).unwrap(),
                &params(rng, document),
            )),
        }
        if step % STEPS_BETWEEN_COMPARISONS == 0 {
            compare_with_a_fresh_server(rng, &mut client, &capabilities, &documents);
        }
    }
}

#[test]
fn a_long_session_in_utf16_leaves_no_trace() {
    soak(1, "utf-16");
}

#[test]
fn a_long_session_in_utf8_leaves_no_trace() {
    soak(2, "utf-8");
}
