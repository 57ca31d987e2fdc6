//! An editor for tests and benchmarks, which talks to the real binary over its standard input and output.
//!
//! It keeps the diagnostics, and answers refreshes and progress as an editor does. Any other
//! message that a test does not ask for fails that test, and so does anything on standard error.

mod document;
mod process;
#[cfg(target_os = "linux")]
mod usage;

use std::collections::{HashMap, VecDeque};
use std::path::{Path, PathBuf};

use lsp_types::Url;
use serde_json::{Value, json};
use tempfile::TempDir;

pub use document::Document;
pub use process::{Process, eventually, frame};

pub struct Client {
    pub process: Process,
    /// The result of `initialize`.
    pub offer: Value,
    /// Every `publishDiagnostics` so far, oldest first.
    pub publications: Vec<Value>,
    /// The methods of the refresh requests so far, and the kinds of the progress notifications.
    pub signals: Vec<String>,
    folder: TempDir,
    last_id: i64,
    responses: HashMap<i64, Value>,
    unclaimed: VecDeque<Value>,
    exited: bool,
}

/// The capabilities of an editor that has every feature, but watches no files.
pub fn full_capabilities() -> Value {
    let markdown = json!(["markdown", "plaintext"]);
    json!({
        "window": { "workDoneProgress": true },
        "workspace": {
            "applyEdit": true,
            "workspaceEdit": { "documentChanges": true },
            "codeLens": { "refreshSupport": true },
            "inlayHint": { "refreshSupport": true },
            "semanticTokens": { "refreshSupport": true },
        },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "hover": { "contentFormat": markdown },
            "completion": {
                "completionItem": { "snippetSupport": true, "labelDetailsSupport": true, "documentationFormat": markdown },
            },
            "signatureHelp": {
                "signatureInformation": {
                    "documentationFormat": markdown,
                    "parameterInformation": { "labelOffsetSupport": true },
                },
            },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix", "refactor"] } },
                "isPreferredSupport": true,
                "dataSupport": true,
                "resolveSupport": { "properties": ["edit"] },
            },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
        },
    })
}

pub fn uri_of(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

impl Client {
    /// An initialized server for a full-featured editor, in an empty workspace folder.
    pub fn start() -> Self {
        Self::spawn().initialize(json!({}))
    }

    /// A server that has received nothing yet.
    pub fn spawn() -> Self {
        Self::over(Process::spawn(Process::command()))
    }

    pub fn over(process: Process) -> Self {
        Self {
            process,
            offer: Value::Null,
            publications: Vec::new(),
            signals: Vec::new(),
            folder: tempfile::Builder::new().prefix("arena").tempdir().unwrap(),
            last_id: 0,
            responses: HashMap::new(),
            unclaimed: VecDeque::new(),
            exited: false,
        }
    }

    /// Initializes as [`Self::start`] does, but for the parameters in `overrides`.
    pub fn initialize(mut self, overrides: Value) -> Self {
        let mut params = json!({
            "capabilities": full_capabilities(),
            "workspaceFolders": [{ "uri": uri_of(self.folder.path()), "name": "test" }],
        });
        params.as_object_mut().unwrap().extend(overrides.as_object().unwrap().clone());
        self.offer = self.request("initialize", params);
        self.notify("initialized", json!({}));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        uri_of(&self.path(name))
    }

    /// Writes a file into the workspace folder, without telling the server.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let (path, draft) = (self.path(name), self.path(".draft"));
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&draft, content).unwrap();
        std::fs::rename(draft, path).unwrap();
    }

    /// Opens a buffer in the workspace folder, without writing it to disk.
    pub fn open(&mut self, name: &str, text: &str) -> Document {
        self.open_uri(&self.uri(name), text)
    }

    pub fn open_uri(&mut self, uri: &str, text: &str) -> Document {
        let item = json!({ "uri": uri, "languageId": "arena", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
        let utf8 = self.offer["capabilities"]["positionEncoding"] == "utf-8";
        Document { uri: uri.into(), text: text.into(), version: 1, utf8 }
    }

    /// Replaces the first occurrence of `old`.
    pub fn replace(&mut self, document: &mut Document, old: &str, new: &str) {
        let start = document.find(old);
        self.splice(document, start..start + old.len(), new);
    }

    pub fn splice(&mut self, document: &mut Document, bytes: std::ops::Range<usize>, new: &str) {
        self.change(document, json!([{ "range": document.range(bytes.clone()), "text": new }]));
        document.text.replace_range(bytes, new);
    }

    /// Sends changes as the next version. The caller keeps the document's text in step.
    pub fn change(&mut self, document: &mut Document, changes: Value) {
        document.version += 1;
        let id = json!({ "uri": document.uri, "version": document.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": id, "contentChanges": changes }),
        );
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.process.write(&frame(message.to_string()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Sends a request, and returns the id for [`Self::response`].
    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    /// The result or the error.
    pub fn response(&mut self, id: i64) -> Result<Value, Value> {
        let mut response = self.wait(|client| client.responses.remove(&id));
        match response.get_mut("result") {
            Some(result) => Ok(result.take()),
            None => Err(response["error"].take()),
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.response(id).unwrap_or_else(|error| panic!("{method} failed: {error}"))
    }

    /// The error of a request that must fail.
    pub fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.response(id).expect_err("the request is refused")
    }

    /// Claims the next message that is none of the routine ones, which must have this method.
    pub fn expect(&mut self, method: impl Into<Value>) -> Value {
        let message = self.wait(|client| client.unclaimed.pop_front());
        assert_eq!(message["method"], method.into(), "unexpected: {message}");
        message
    }

    pub fn reply(&mut self, request: &Value, result: Value) {
        self.send(json!({ "id": request["id"], "result": result }));
    }

    /// Waits for diagnostics of the document's current version.
    pub fn diagnostics(&mut self, document: &Document) -> Vec<Value> {
        self.published(&document.uri, |publication| publication["version"] == document.version)
    }

    /// Waits until the latest publication for `uri` is `wanted`, and returns its diagnostics.
    pub fn published(&mut self, uri: &str, wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        self.wait(|client| {
            let latest =
                client.publications.iter().rfind(|publication| publication["uri"] == uri)?;
            wanted(latest).then(|| latest["diagnostics"].as_array().unwrap().clone())
        })
    }

    /// Reads messages until `check` finds what it looks for.
    pub fn wait<T>(&mut self, mut check: impl FnMut(&mut Self) -> Option<T>) -> T {
        loop {
            if let Some(found) = check(self) {
                return found;
            }
            let message = self.process.read().expect("the server is running");
            self.file(message);
        }
    }

    /// Waits for the server to end. Returns its exit code and its standard error.
    pub fn wait_for_exit(&mut self) -> (Option<i32>, String) {
        self.exited = true;
        while let Some(message) = self.process.read() {
            self.file(message);
        }
        self.process.wait()
    }

    /// Has the drop kill the server, and check nothing about what it sent.
    pub fn abandon(&mut self) {
        self.exited = true;
        self.unclaimed.clear();
        self.responses.clear();
    }

    /// Shuts the server down, and returns its standard error.
    pub fn stop(&mut self) -> String {
        assert_eq!(self.request("shutdown", Value::Null), Value::Null);
        self.notify("exit", Value::Null);
        let (code, log) = self.wait_for_exit();
        assert_eq!(code, Some(0));
        log
    }

    fn file(&mut self, mut message: Value) {
        assert_eq!(message["jsonrpc"], "2.0");
        match (message["method"].as_str(), message["id"].as_i64()) {
            (None, Some(id)) => assert_eq!(self.responses.insert(id, message), None),
            (Some("textDocument/publishDiagnostics"), _) => {
                self.publications.push(message["params"].take())
            }
            (Some("$/progress"), _) => {
                self.signals.push(message["params"]["value"]["kind"].as_str().unwrap().into())
            }
            (Some(method), _)
                if method.ends_with("/refresh") || method.ends_with("Progress/create") =>
            {
                self.signals.push(method.into());
                if !self.exited {
                    self.reply(&message, Value::Null);
                }
            }
            _ => self.unclaimed.push_back(message),
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        if !self.exited {
            assert_eq!(self.stop(), "", "the server logged an error");
        }
        assert!(self.unclaimed.is_empty(), "unexpected messages: {:?}", self.unclaimed);
        assert!(self.responses.is_empty(), "unexpected responses: {:?}", self.responses);
    }
}
