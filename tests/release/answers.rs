//! Compares answers with the released ones. Fields may be added, and prose may be reworded.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};

use crate::release::Release;

/// Fields of which only the type is promised.
const PROSE: [&str; 11] = [
    "cause",
    "conclusion",
    "detail",
    "formula",
    "instead",
    "label",
    "lines",
    "message",
    "note",
    "summary",
    "title",
];

/// A list to which later releases may add anywhere.
pub fn set<'a>(members: impl IntoIterator<Item = &'a str>) -> Value {
    members.into_iter().map(|member| (member, true)).collect()
}

/// Each question, with its answer.
#[derive(Default)]
pub struct Answers(BTreeMap<String, Value>);

impl Answers {
    pub fn add(&mut self, question: impl Into<String>, answer: Value) {
        assert_eq!(self.0.insert(question.into(), answer), None, "a question is asked twice");
    }

    pub fn are_as_in(self, release: Release, topic: &str) {
        let file = release.path(&format!("answers/{topic}.json"));
        if release.recorded_binary().is_some() {
            let line = |(question, answer)| format!("{}: {}", json!(question), promised(answer));
            let lines: Vec<_> = self.0.iter().map(line).collect();
            fs::write(&file, format!("{{\n{}\n}}\n", lines.join(",\n"))).unwrap();
        }
        let released: BTreeMap<String, Value> =
            serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
        assert_eq!(Vec::from_iter(self.0.keys()), Vec::from_iter(released.keys()));
        let broken: String = (self.0.iter().zip(released.values()))
            .filter_map(|((question, now), released)| {
                Some(format!("{question}\n  {}\n", difference(released, now)?))
            })
            .collect();
        assert!(broken.is_empty(), "these answers are not as released:\n{broken}");
    }
}

/// The answer, with a placeholder for each value that may change.
fn promised(answer: &Value) -> Value {
    match answer {
        Value::Array(items) => items.iter().map(promised).collect(),
        Value::Object(fields) => {
            // How loudly to mention a merge that is refuted is a matter of taste.
            let is_refuted = answer["code"] == "mergeable"
                && answer["message"].as_str().is_some_and(|text| text.contains("changes behavior"));
            let field = |(key, value): (&String, &Value)| {
                let is_prose = PROSE.contains(&key.as_str()) && !value.is_object();
                let is_free = is_prose || (is_refuted && key == "severity");
                (key.clone(), if is_free { placeholder(value) } else { promised(value) })
            };
            fields.iter().map(field).collect()
        }
        _ => answer.clone(),
    }
}

fn placeholder(value: &Value) -> Value {
    match value {
        Value::String(_) => json!("<string>"),
        Value::Array(_) => json!("<array>"),
        _ => value.clone(),
    }
}

/// The first place where `now` lacks something of `released`.
fn difference(released: &Value, now: &Value) -> Option<String> {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => {
            released.iter().find_map(|(key, value)| {
                let Some(now) = now.get(key) else { return Some(format!(".{key} is gone")) };
                Some(format!(".{key}{}", difference(value, now)?))
            })
        }
        (Value::Array(released), Value::Array(now)) if released.len() == now.len() => {
            (released.iter().zip(now).enumerate())
                .find_map(|(index, (old, new))| Some(format!("[{index}]{}", difference(old, new)?)))
        }
        _ if released == now || *released == placeholder(now) => None,
        _ => Some(format!(" was {:.600}, and is {:.600}", released.to_string(), now.to_string())),
    }
}

#[test]
fn only_additions_and_rewording_pass() {
    let released = promised(&json!({ "list": [{ "size": 1, "title": "Old" }], "witness": null }));
    let check = |now| difference(&released, &now);
    let later = json!({ "list": [{ "size": 1, "title": "New", "more": 2 }], "witness": null });
    assert_eq!(check(later), None);
    for (now, expected) in [
        (json!({ "list": [{ "size": 2, "title": "" }] }), ".list[0].size was 1, and is 2"),
        (json!({ "list": [{ "size": 1 }] }), ".list[0].title is gone"),
        (json!({ "list": [{ "size": 1, "title": 7 }] }), ".list[0].title was"),
        (json!({ "list": [{ "size": 1, "title": "" }, {}] }), ".list was"),
        (json!({ "list": [{ "size": 1, "title": "" }] }), ".witness is gone"),
    ] {
        assert!(check(now).unwrap().starts_with(expected), "{expected}");
    }
}
