//! Starting, stopping, and outliving what editors get wrong.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::{Client, Process, eventually, frame};

#[test]
fn shutdown_takes_any_params() {
    for params in [None, Some(Value::Null), Some(json!({}))] {
        let mut client = Client::start();
        let mut shutdown = json!({ "id": 99, "method": "shutdown" });
        shutdown.as_object_mut().unwrap().extend(params.map(|params| ("params".into(), params)));
        client.send(shutdown);
        assert_eq!(client.response(99), Ok(Value::Null));
        assert_eq!(client.refusal("workspace/symbol", json!({ "query": "" }))["code"], -32600);
        // Standard input stays open: `exit` alone must end the process.
        client.notify("exit", json!({}));
        assert_eq!(client.wait_for_exit(), (Some(0), String::new()));
    }
}

#[test]
fn exit_without_shutdown_fails() {
    for mut client in [Client::spawn(), Client::start()] {
        client.notify("exit", Value::Null);
        assert_eq!(client.wait_for_exit().0, Some(1));
    }
}

#[test]
fn the_end_of_input_ends_the_server() {
    let mut client = Client::start();
    client.process.write(b"Content-Length: 100\r\n\r\n{\"half\":");
    client.process.close_input();
    assert_eq!(client.wait_for_exit(), (Some(1), String::new()));

    let mut client = Client::start();
    client.request("shutdown", Value::Null);
    client.process.close_input();
    assert_eq!(client.wait_for_exit().0, Some(0));
}

#[test]
fn a_closed_output_ends_the_server() {
    let mut server =
        Process::command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    drop(server.stdout.take());
    let mut input = server.stdin.take().unwrap();
    // A process that another test is just starting may hold the pipe open for a moment.
    eventually("the server exits", || {
        input.write_all(&frame("not JSON")).ok();
        server.try_wait().unwrap()
    });
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editor() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::spawn().initialize(json!({ "processId": editor.id() }));
    editor.kill().unwrap();
    if cfg!(not(target_os = "linux")) {
        editor.wait().unwrap();
    }
    assert_eq!(client.wait_for_exit().0, Some(1));
    editor.wait().unwrap();
}

#[test]
fn a_whole_session_may_arrive_at_once() {
    let mut client = Client::spawn();
    let initialize = client.ask("initialize", json!({ "capabilities": {} }));
    client.notify("initialized", json!({}));
    let document = client.open("a.arena", "arena Empty {}");
    let symbols = client.ask("textDocument/documentSymbol", document.id());
    let shutdown = client.ask("shutdown", Value::Null);
    client.process.close_input();
    assert_eq!(client.wait_for_exit(), (Some(0), String::new()));
    assert!(client.response(initialize).is_ok() && client.response(shutdown).is_ok());
    assert_eq!(client.response(symbols).unwrap()[0]["name"], "Empty");
    assert_eq!(client.diagnostics(&document).len(), 1);
}

#[test]
fn the_server_ends_although_nobody_reads_its_output() {
    let mut server =
        Process::command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    // Their answers are more than a pipe holds.
    input.write_all(&frame("not JSON").repeat(20_000)).unwrap();
    drop(input);
    eventually("the server exits", || server.try_wait().unwrap());
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn requests_wait_for_initialize_and_it_comes_once() {
    let mut client = Client::spawn();
    assert_eq!(client.refusal("workspace/symbol", json!({ "query": "" }))["code"], -32002);
    let mut client = client.initialize(json!({}));
    assert_eq!(client.offer["serverInfo"]["name"], "arena");
    assert_eq!(client.refusal("initialize", json!({ "capabilities": {} }))["code"], -32600);
}

#[test]
fn initialize_accepts_values_from_newer_editors() {
    let client = Client::spawn().initialize(json!({
        "trace": "compact",
        "rootUri": "",
        "capabilities": {
            "general": { "positionEncodings": ["utf-32", "utf-8"] },
            "textDocument": { "hover": { "contentFormat": ["asciidoc"] } },
        },
    }));
    assert_eq!(client.offer["capabilities"]["positionEncoding"], "utf-8");
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_one_an_answer() {
    let mut client = Client::start();
    let nested = "[".repeat(1_000_000);
    for (bytes, code) in [
        (frame("{\"jsonrpc\": "), -32700),
        (frame(""), -32700),
        (frame(nested), -32700),
        (frame("[1, 2]"), -32600),
        (frame("{}"), -32600),
        (frame(r#"{"id": 1.5, "method": "shutdown"}"#), -32600),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), -32700),
        (b"Content-Length: 3\r\n\r\n{\"too\": \"short\"}".to_vec(), -32700),
    ] {
        client.process.write(&bytes);
        assert_eq!(client.expect(Value::Null)["error"]["code"], code);
        assert_eq!(client.refusal("textDocument/hover", json!({ "position": 1 }))["code"], -32602);
    }
}

#[test]
fn headers_and_ids_come_in_every_form() {
    let mut client = Client::start();
    let body = r#"{"jsonrpc": "2.0", "id": "seven", "method": "$/unknown"}"#;
    let headers = format!(
        "content-type: application/vscode-jsonrpc\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    for byte in [headers.as_bytes(), body.as_bytes()].concat() {
        client.process.write(&[byte]);
    }
    let response = client.expect(Value::Null);
    assert_eq!((&response["id"], &response["error"]["code"]), (&json!("seven"), &json!(-32601)));
}

#[test]
fn stray_replies_and_unknown_notifications_are_ignored() {
    let mut client = Client::start();
    client.send(json!({ "id": 12345, "result": null }));
    client.send(json!({ "id": null, "error": { "code": -32700, "message": "?" } }));
    client.notify("$/cancelRequest", json!({ "id": 12345 }));
    client.notify("unknown/notification", json!([]));
    assert_eq!(client.refusal("unknown/request", json!({}))["code"], -32601);
}

#[cfg(target_os = "linux")]
#[test]
fn a_message_past_the_limit_is_refused_at_once_in_little_memory() {
    let mut client = Client::start();
    client.process.write(b"Content-Length: 99999999999\r\n\r\n");
    let shown = client.expect("window/showMessage");
    assert_eq!(
        shown["params"]["message"],
        "Arena: a message of 99999999999 bytes was skipped: the limit is 1073741824 bytes."
    );
    assert_eq!(client.expect(Value::Null)["error"]["code"], -32600);
    let megabyte = vec![b'x'; 1 << 20];
    for _ in 0..100 {
        client.process.write(&megabyte);
    }
    assert_eq!(client.refusal("unknown/request", json!({}))["code"], -32601);
    assert!(client.process.memory_bytes("VmHWM") < 50 << 20);
}
