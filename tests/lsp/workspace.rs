//! Closed files, importers, and changes on disk.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities, uri_of};
use crate::models::*;

const BROKEN: &str = "arena Empty {}\n";

fn started_with(files: &[(&str, &str)]) -> Client {
    let client = Client::spawn();
    files.iter().for_each(|(name, text)| client.write(name, text));
    client.initialize(json!({}))
}

fn wait_for_code(client: &mut Client, name: &str, code: &str) -> Vec<Value> {
    client.published(&client.uri(name), |publication| has_code(publication, code))
}

fn wait_until_clean(client: &mut Client, name: &str) {
    client.published(&client.uri(name), is_clean);
}

#[test]
fn closed_files_are_checked_with_their_verdicts() {
    let mut client = started_with(&[
        (".hidden/a.arena", BROKEN),
        ("a.txt", BROKEN),
        ("deep/b.arena", BROKEN),
        ("coins.arena", COINS),
        ("fine.arena", LAMP),
    ]);
    wait_for_code(&mut client, "deep/b.arena", "empty");
    client.published(&client.uri("coins.arena"), |publication| {
        publication.to_string().contains("merging them changes behavior")
    });
    let mut uris = each(&client.publications, "/uri");
    uris.sort();
    uris.dedup();
    assert_eq!(uris, [client.uri("coins.arena"), client.uri("deep/b.arena")]);
}

#[test]
fn a_buffer_wins_over_the_disk_until_it_is_closed() {
    let mut client = started_with(&[("lib.arena", LAMP), ("closed.arena", USES_LAMP)]);
    let user = client.open("open.arena", USES_LAMP);
    assert!(client.diagnostics(&user).is_empty());

    let mut library = client.open("lib.arena", LAMP);
    client.replace(&mut library, "Lamp", "Torch");
    wait_for_code(&mut client, "open.arena", "undeclared-machine");
    wait_for_code(&mut client, "closed.arena", "undeclared-machine");
    for feature in ["codeLens", "inlayHint", "semanticTokens"] {
        let refresh = format!("workspace/{feature}/refresh");
        client.wait(|client| client.signals.contains(&refresh).then_some(()));
    }

    client.notify("textDocument/didClose", library.id());
    wait_until_clean(&mut client, "open.arena");
    wait_until_clean(&mut client, "closed.arena");
}

#[test]
fn closing_a_buffer_leaves_the_diagnostics_of_the_disk() {
    let mut client = started_with(&[("saved.arena", BROKEN)]);
    wait_for_code(&mut client, "saved.arena", "empty");
    for name in ["saved.arena", "unsaved.arena"] {
        let document = client.open(name, "arena {");
        wait_for_code(&mut client, name, "syntax");
        client.notify("textDocument/didClose", document.id());
    }
    wait_for_code(&mut client, "saved.arena", "empty");
    wait_until_clean(&mut client, "unsaved.arena");
}

#[test]
fn changes_on_disk_are_noticed_without_being_told() {
    let mut client = started_with(&[("closed.arena", USES_LAMP)]);
    client.open("open.arena", USES_LAMP);
    let expect = |client: &mut Client, code: Option<&str>| {
        for name in ["open.arena", "closed.arena"] {
            match code {
                Some(code) => drop(wait_for_code(client, name, code)),
                None => wait_until_clean(client, name),
            }
        }
    };
    expect(&mut client, Some("unresolved-import"));
    client.write("lib.arena", LAMP);
    expect(&mut client, None);
    // In place, and with the same length.
    fs::write(client.path("lib.arena"), LAMP.replace("Lamp", "Bulb")).unwrap();
    expect(&mut client, Some("undeclared-machine"));
    fs::remove_file(client.path("lib.arena")).unwrap();
    expect(&mut client, Some("unresolved-import"));
}

#[test]
fn diagnostics_follow_a_moved_file_and_go_with_a_deleted_one() {
    let mut client = started_with(&[("old/a.arena", BROKEN)]);
    wait_for_code(&mut client, "old/a.arena", "empty");
    fs::rename(client.path("old"), client.path("new")).unwrap();
    wait_for_code(&mut client, "new/a.arena", "empty");
    wait_until_clean(&mut client, "old/a.arena");
    fs::remove_dir_all(client.path("new")).unwrap();
    wait_until_clean(&mut client, "new/a.arena");
}

#[test]
fn an_editor_that_watches_files_is_believed_at_once() {
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["didChangeWatchedFiles"] = json!({ "dynamicRegistration": true });
    let mut client = Client::spawn().initialize(json!({ "capabilities": capabilities }));
    let registration = client.expect("client/registerCapability");
    assert_eq!(
        registration["params"]["registrations"][0]["registerOptions"]["watchers"][0]["globPattern"],
        "**/*.arena"
    );
    client.reply(&registration, Value::Null);

    let user = client.open("a.arena", USES_LAMP);
    client.diagnostics(&user);
    client.write("lib.arena", format!("/// Shines.\n{LAMP}"));
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": client.uri("lib.arena"), "type": 1 }] }),
    );
    assert!(hover_text(&mut client, &user, "Lamp").contains("Shines."));
}

#[test]
fn without_a_folder_only_buffers_are_checked_but_their_imports_are_followed() {
    let client = Client::spawn();
    client.write("other.arena", BROKEN);
    let mut client = client.initialize(json!({ "workspaceFolders": null, "rootUri": null }));
    let user = client.open("a.arena", USES_LAMP);
    wait_for_code(&mut client, "a.arena", "unresolved-import");
    client.write("lib.arena", LAMP);
    wait_until_clean(&mut client, "a.arena");
    assert!(client.publications.iter().all(|publication| publication["uri"] == user.uri));
}

#[test]
fn folders_come_and_go() {
    let client = Client::spawn();
    let [one, two, three] = ["one", "two", "three"].map(|name| {
        client.write(&format!("{name}/a.arena"), BROKEN);
        json!({ "uri": uri_of(&client.path(name)), "name": name })
    });
    let mut client = client.initialize(json!({ "workspaceFolders": [one, two] }));
    wait_for_code(&mut client, "one/a.arena", "empty");
    wait_for_code(&mut client, "two/a.arena", "empty");
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": [three], "removed": [one] } }),
    );
    wait_for_code(&mut client, "three/a.arena", "empty");
    wait_until_clean(&mut client, "one/a.arena");
    wait_for_code(&mut client, "two/a.arena", "empty");
}

#[test]
fn an_older_editor_names_its_folder_as_the_root() {
    let client = Client::spawn();
    client.write("a.arena", BROKEN);
    let root = client.uri("");
    let mut client = client.initialize(json!({ "workspaceFolders": null, "rootUri": root }));
    wait_for_code(&mut client, "a.arena", "empty");
}

#[test]
fn an_import_in_another_encoding_is_read_and_pointed_into() {
    let mut client = Client::start();
    let text = format!("\u{feff}// é\r\n{}", LAMP.replace("Lamp", "Lamp(x)"));
    client.write("lib.arena", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    client.open("a.arena", USES_LAMP);
    let diagnostics = wait_for_code(&mut client, "a.arena", "argument-count");
    let location = &diagnostics[0]["relatedInformation"][0]["location"];
    assert_eq!(location["uri"], client.uri("lib.arena"));
    assert_eq!(location["range"]["start"], json!({ "line": 1, "character": 8 }));
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_an_error_and_not_a_hang() {
    let client = Client::spawn();
    assert!(
        std::process::Command::new("mkfifo")
            .arg(client.path("lib.arena"))
            .status()
            .unwrap()
            .success()
    );
    let mut client = client.initialize(json!({}));
    let user = client.open("a.arena", USES_LAMP);
    wait_for_message(&mut client, &user, "it is a named pipe");
    let own = client.published(&client.uri("lib.arena"), |_| true);
    assert_eq!(own[0]["message"], "cannot read this file: it is a named pipe, not a file");
}

#[test]
fn an_import_is_read_beside_the_loop_and_never_shown_as_missing() {
    let client = Client::spawn();
    let machines = (0..10_000).map(|index| LAMP.replace("Lamp", &format!("Lamp{index}")));
    client.write("lib.arena", machines.chain([LAMP.into()]).collect::<String>());
    let mut client = client.initialize(json!({ "workspaceFolders": null }));
    let mut user = client.open("a.arena", USES_LAMP);
    client.replace(&mut user, "Desk", "Desk, Bed");
    let actions = client.ask("textDocument/codeAction", action_params(&user, "Bed"));
    let other = client.open("b.arena", BROKEN);
    client.diagnostics(&user);
    assert_eq!(client.publications[0]["uri"], other.uri);
    assert!(!client.publications.iter().any(|it| has_code(it, "unresolved-import")));

    // What was asked meanwhile is about the same revision as what is asked afterwards.
    let merge = client.response(actions).unwrap()[0].take();
    assert_eq!(user.after(&client.request("codeAction/resolve", merge)["edit"]), USES_LAMP);
}

#[test]
fn a_rename_finds_the_importers_that_the_search_of_the_folders_leaves_out() {
    let deep = USES_LAMP.replace("lib.arena", "../lib.arena");
    let renamed = |folder: &str, overrides: Value| {
        let client = Client::spawn();
        client.write(".git/HEAD", "");
        client.write(".gitignore", "scratch/\nloose/*.arena\n");
        for (name, text) in [("lib", LAMP), ("beside", USES_LAMP), ("deep/below", &deep)] {
            client.write(&format!("{folder}/{name}.arena"), text);
        }
        let mut client = client.initialize(overrides);
        let mut params = client.open(&format!("{folder}/lib.arena"), LAMP).at("Lamp");
        params["newName"] = "Torch".into();
        let edit = client.request("textDocument/rename", params);
        let uris = each(edit["documentChanges"].as_array().unwrap(), "/textDocument/uri");
        let mut names: Vec<_> = uris.iter().map(|uri| uri.rsplit('/').next().unwrap()).collect();
        names.sort();
        names.join(" ")
    };
    for folder in ["scratch", "scratch/inner", ".hidden", "loose"] {
        assert_eq!(renamed(folder, json!({})), "below.arena beside.arena lib.arena", "{folder}");
    }
    assert_eq!(renamed("scratch", json!({ "workspaceFolders": null })), "beside.arena lib.arena");
}
