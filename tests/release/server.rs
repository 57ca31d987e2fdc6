//! Asks the server about a release's files.

use std::process::Command;

use serde_json::{Value, json};

use crate::answers::Answers;
use crate::client::{Client, Document, Process};
use crate::release::Release;

impl Release {
    pub fn start(self, overrides: Value) -> Client {
        let mut command = Command::new(self.binary());
        command.arg("lsp");
        Client::over(Process::spawn(command)).initialize(overrides)
    }

    pub fn open(self, client: &mut Client, file: &str) -> Document {
        client.open(file, &self.read(file))
    }

    /// Compares the diagnostic after which each file in `diagnostics/` is named.
    pub fn check_published(self) {
        let mut answers = Answers::default();
        let mut client = self.start(json!({}));
        for file in self.files_in("diagnostics") {
            let document = self.open(&mut client, &file);
            let has_code = |found: &Value| {
                file == format!("diagnostics/{}.arena", found["code"].as_str().unwrap())
            };
            let all = client.published(&document.uri, |publication| {
                // A class is a hint until its verdict is there.
                !publication.to_string().contains("checking behavior")
                    && publication["diagnostics"].as_array().unwrap().iter().any(has_code)
            });
            let mut found = all.into_iter().find(has_code).unwrap();
            let fields = found.as_object_mut().unwrap();
            fields.retain(|key, _| key != "relatedInformation" && key != "data");
            answers.add(&file, found);
        }
        answers.are_as_in(self, "published");
    }
}

pub fn actions(client: &mut Client, document: &Document, pattern: &str) -> Vec<Value> {
    let (mut params, offset) = (document.id(), document.find(pattern));
    params["range"] = document.range(offset..offset);
    params["context"] = json!({ "diagnostics": [] });
    client.request("textDocument/codeAction", params).as_array().unwrap().clone()
}

/// The question that `arena/METHOD` at the pattern `at` is, with `more` parameters, and its answer.
pub fn extension(
    client: &mut Client,
    method: &str,
    document: &Document,
    at: &str,
    more: Value,
) -> (String, Value) {
    let mut params = document.at(at);
    params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    let file = document.uri.rsplit('/').next().unwrap();
    let question = format!("arena/{method} at {at} in {file} with {more}");
    (question, client.request(&format!("arena/{method}"), params))
}
