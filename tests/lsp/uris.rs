//! However a URI is spelled, it means the right file, and comes back as the editor spelled it.

use serde_json::json;

use crate::client::{Client, Document};
use crate::models::*;

#[test]
fn a_buffer_that_is_no_file_has_everything_but_imports() {
    let mut client = Client::start();
    for uri in [
        "untitled:Untitled-1",
        "vscode-vfs://host/a.arena",
        "git:/a.arena?%7B%22ref%22:1%7D",
        "fugitive:///repo/.git//0/a.arena",
    ] {
        let mut document = client.open_uri(uri, COINS);
        let action = actions_at(&mut client, &document, "Right").remove(0);
        let edit = &client.request("codeAction/resolve", action)["edit"];
        assert!(!document.after(edit).contains("Right"));
        let whole = 0..document.text.len();
        client.splice(&mut document, whole, USES_LAMP);
        if uri.starts_with("untitled:") {
            wait_for_message(&mut client, &document, "no folder");
        } else {
            assert!(client.diagnostics(&document).is_empty(), "{uri}");
        }
        client.splice(&mut document, 0..0, "arena Empty {}");
        wait_for_message(&mut client, &document, "empty");
        client.notify("textDocument/didClose", document.id());
        client.published(uri, is_clean);
    }
}

#[test]
fn a_folder_that_is_no_folder_leaves_the_others_alone() {
    let client = Client::spawn();
    let [one, two] = ["one", "two"].map(|name| {
        client.write(&format!("{name}/a.arena"), "arena Empty {}");
        json!({ "uri": client.uri(name), "name": name })
    });
    let odd = json!({ "uri": "file://fugitive:///repo/.git//0", "name": "0" });
    let mut client = client.initialize(json!({ "workspaceFolders": [odd, one] }));
    client.published(&client.uri("one/a.arena"), |publication| has_code(publication, "empty"));
    let event = json!({ "added": [odd, two], "removed": [odd] });
    client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    client.published(&client.uri("two/a.arena"), |publication| has_code(publication, "empty"));
}

#[test]
fn spaces_accents_and_escapes_name_the_same_file() {
    let mut client = Client::start();
    client.write("mes modèles/lib.arena", "");
    let folder = client.uri("mes modèles");
    let library =
        client.open_uri(&format!("{}/%6Cib.arena", folder.replace("%C3%A8", "%c3%a8")), LAMP);
    let user = client.open("a#1?.arena", &USES_LAMP.replace("lib", "mes modèles/lib"));
    assert!(client.diagnostics(&user).is_empty());
    assert!(client.diagnostics(&library).is_empty());
}

#[test]
fn both_spellings_of_a_drive_are_one_document() {
    let mut client = Client::start();
    let library = client.open_uri("file:///c%3A/models/lib.arena", LAMP);
    let user = client.open_uri("file:///C:/models/a.arena", USES_LAMP);
    assert!(client.diagnostics(&user).is_empty());

    let mut respelled = Document { uri: "file:///C:/models/lib.arena".into(), ..library.clone() };
    client.replace(&mut respelled, "Lamp", "Torch");
    client.published(&library.uri, |publication| publication["version"] == 2);
    wait_for_message(&mut client, &user, "no machine `Lamp`");
}

#[cfg(unix)]
#[test]
fn a_folder_behind_a_link_keeps_its_name() {
    let client = Client::spawn();
    client.write("real/closed.arena", USES_LAMP);
    client.write("real/lib.arena", "");
    std::os::unix::fs::symlink("real", client.path("link")).unwrap();
    let folders = json!([{ "uri": client.uri("link"), "name": "link" }]);
    let mut client = client.initialize(json!({ "workspaceFolders": folders }));
    let closed = client.uri("link/closed.arena");
    client.published(&closed, |publication| has_code(publication, "undeclared-machine"));
    client.open("link/lib.arena", LAMP);
    client.published(&closed, is_clean);
    assert!(!json!(client.publications).to_string().contains("/real/"));
}

#[cfg(unix)]
#[test]
fn a_file_that_is_open_under_two_names_has_two_texts() {
    let mut client = Client::start();
    client.write("lib.arena", "");
    std::os::unix::fs::symlink("lib.arena", client.path("link.arena")).unwrap();
    let user = client.open("a.arena", USES_LAMP);
    let first = client.open("lib.arena", LAMP);
    let mut second = client.open("link.arena", LAMP);
    client.replace(&mut second, "Lamp", "Lamp(x)");
    assert!(hover_text(&mut client, &second, "Lamp").contains("Lamp(x)"));
    assert!(!hover_text(&mut client, &first, "Lamp").contains("Lamp(x)"));
    assert!(client.diagnostics(&user).is_empty());

    client.notify("textDocument/didClose", first.id());
    wait_for_message(&mut client, &user, "takes 1 argument");
}
