//! The commands, flags, exit codes and JSON of closed arenas, and each kind of import.

use std::collections::BTreeMap;

use serde_json::json;

use super::RELEASE;
use crate::answers::{Answers, set};
use crate::commands::Warnings;

/// The names of what a formatted model declares with this keyword.
fn declared<'a>(text: &'a str, keyword: &'a str) -> impl Iterator<Item = &'a str> {
    let headers =
        text.lines().filter_map(move |line| line.strip_prefix(keyword)?.strip_prefix(' '));
    headers.filter_map(|header| Some(header.strip_suffix(" {")?.trim_matches('"')))
}

#[test]
fn the_examples_read_as_before() {
    let lines = RELEASE.files_in("examples").into_iter().flat_map(|file| {
        let verbs = ["check", "classes", "verify", "attractors", "expand"];
        let lines = verbs.map(|verb| format!("arena {verb} {file} --format json"));
        lines.into_iter().chain([format!("arena fmt {file} --check")])
    });
    RELEASE.check("examples", Warnings::Counted, lines);
}

#[test]
fn words_that_become_keywords_stay_names() {
    let mut answers = Answers::default();
    for file in ["words.arena", "word-arenas.arena", "phrases.arena"] {
        for line in [format!("arena check {file}"), format!("arena fmt {file} --check")] {
            answers.add(&line, RELEASE.run(&line).code.into());
        }
        let ask = |verb| RELEASE.run(&format!("arena {verb} {file} --format json")).exits(0).json();
        let mut verdicts: BTreeMap<String, Vec<_>> = BTreeMap::new();
        for found in ask("verify")["assertions"].as_array().unwrap() {
            let arena = found["arena"].as_str().unwrap();
            verdicts.entry(arena.into()).or_default().push(found["verdict"].clone());
        }
        for arena in ask("classes")["arenas"].as_array().unwrap() {
            let name = arena["name"].as_str().unwrap();
            let found = json!([arena["classes"], verdicts.remove(name)]);
            answers.add(format!("classes and verdicts of {name} in {file}"), found);
        }
    }
    answers.are_as_in(RELEASE, "words");
}

#[test]
fn words_in_guards_keep_their_meaning() {
    let (words, phrases) = (RELEASE.read("words.arena"), RELEASE.read("phrases.arena"));
    let arenas = declared(&phrases, "arena").map(|name| ("cat phrases.arena".into(), name));
    // Each word's declarations end with its `Short_` arena, and need only the first machine.
    let of_words = declared(&words, "arena").filter(|name| name.starts_with("Short_"));
    let of_words = of_words.enumerate().map(|(index, name)| {
        let (first, last) = (2 + 6 * index, 7 + 6 * index);
        (format!("awk -v RS= 'NR == 1 || NR >= {first} && NR <= {last}' words.arena"), name)
    });
    let lines = arenas.chain(of_words).map(|(model, name): (String, _)| {
        format!("{model} | arena expand - --arena \"{name}\" --format json")
    });
    RELEASE.check("word-sizes", Warnings::MayBeAdded, lines);
}

#[test]
fn line_breaks_do_not_decide_what_is_a_keyword() {
    RELEASE.check_layouts("words.arena");
    RELEASE.check_layouts("phrases.arena");
}

/// Each line of `imports.txt` has the name of the model that the release made, and the arguments.
#[test]
fn each_import_gives_a_model_that_behaves_as_before() {
    let mut lines = Vec::new();
    for (name, arguments) in include_str!("imports.txt").lines().flat_map(|it| it.split_once(' ')) {
        let (file, import) =
            (format!("imported/{name}.arena"), format!("arena import {arguments}"));
        let text = RELEASE.read(&file);
        let network = declared(&text, "arena").next();
        let model = network.or(declared(&text, "machine").next()).unwrap();
        lines.push(format!("{import} | arena equiv - {model} {model} --with {file} --format json"));
        lines.extend(network.map(|_| format!("{import} | arena classes - --format json")));
        lines.extend(network.map(|_| format!("arena attractors {file} --format json")));
    }
    RELEASE.check("imports", Warnings::MayBeAdded, lines);
}

#[test]
fn each_diagnostic_keeps_its_code_its_level_and_its_place() {
    let files = RELEASE.files_in("diagnostics").into_iter();
    let files = files.chain(["counter.arena --max-states 1".into()]);
    let lines = files.map(|file| format!("arena check {file} --format json"));
    RELEASE.check("diagnostics", Warnings::MayBeAdded, lines);
}

#[test]
fn each_flag_and_each_exit_code_means_what_it_did() {
    RELEASE.check("calls", Warnings::MayBeAdded, include_str!("calls.txt").lines());
}

#[test]
fn printed_models_and_systems_stay_the_same() {
    RELEASE.check_printed(&[
        "arena minimize examples/operon.arena",
        "arena minimize twins.arena --all",
        "arena expand twins.arena --arena Coins --format aut",
        "arena export examples/repressilator.arena --format bnet | grep -v '^#'",
        "arena fmt - <diagnostics/assertion-fails.arena",
    ]);
}

/// Users add specifications of their own to an export.
#[test]
fn an_export_for_nusmv_keeps_its_names() {
    let mut answers = Answers::default();
    for file in RELEASE.files_in("examples") {
        let smv = RELEASE.run(&format!("arena export {file} --format smv")).ok();
        let words = smv.split(|it: char| !it.is_alphanumeric() && !"_$".contains(it));
        let is_named = |word: &&str| {
            ["node_", "at_", "emits_", "input_"].iter().any(|prefix| word.starts_with(prefix))
        };
        let specifications = smv.lines().filter(|line| line.starts_with("CTLSPEC")).count();
        answers.add(file, json!([set(words.filter(is_named)), specifications]));
    }
    answers.are_as_in(RELEASE, "smv");
}

#[test]
fn the_help_lists_each_command_and_flag() {
    RELEASE.check_flags("verify attractors refines classes import export");
}
