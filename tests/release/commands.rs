//! The released commands, flags, exit codes and JSON, on the released files.

use std::fs;

use serde_json::{Deserializer, Map, Value, json};

use crate::answers::{Answers, binary, path, set};
use crate::folder::{Folder, Run};

/// Runs a line of shell in a copy of `files/`.
fn run(line: &str) -> Run {
    let (arena, files) = (binary(), path("files"));
    Folder::new().shell(&format!(
        "set -o pipefail; arena() {{ {arena:?} \"$@\"; }}; cp -R {files:?} files; cd files; {line}"
    ))
}

/// The exit code, and whatever JSON is printed.
fn answer(line: &str) -> Value {
    let run = run(line);
    if !line.contains("--format json") {
        return json!({ "exit": run.code });
    }
    let printed = Deserializer::from_str(&run.stdout).into_iter().map(Result::unwrap);
    let printed = printed.map(|value| match value {
        Value::Array(diagnostics) => by_place(diagnostics),
        other => other,
    });
    json!({ "exit": run.code, "json": Vec::from_iter(printed) })
}

/// Later releases may add hints, but nothing that would fail a check that passed.
fn by_place(diagnostics: Vec<Value>) -> Value {
    let count = |level| diagnostics.iter().filter(|found| found["severity"] == level).count();
    let mut all = Map::new();
    all.insert("errors and warnings".into(), json!([count("error"), count("warning")]));
    for found in diagnostics {
        let code = found["code"].as_str().unwrap();
        all.insert(format!("{}:{} {code}", found["line"], found["column"]), found);
    }
    all.into()
}

fn check(topic: &str, lines: impl IntoIterator<Item = impl AsRef<str>>) {
    let mut answers = Answers::default();
    for line in lines {
        answers.add(line.as_ref(), answer(line.as_ref()));
    }
    answers.are_as_released(topic);
}

pub fn files_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(path("files").join(folder)).unwrap();
    entries.map(|entry| format!("{folder}/{}", entry.unwrap().file_name().display())).collect()
}

/// Asks all that shows how a model was read.
fn readings(file: &str) -> Vec<String> {
    let text = fs::read_to_string(path("files").join(file)).unwrap();
    let arenas = text.lines().filter_map(|line| line.strip_prefix("arena ")?.split(' ').next());
    // Its 73,746 states are slow to expand without optimization. `exported/` has its quotient.
    let expanded = arenas.filter(|_| !file.contains("ecoli"));
    let mut lines = vec![
        format!("arena check {file} --format json"),
        format!("arena classes {file} --format json"),
        format!("arena fmt {file} --check"),
    ];
    lines.extend(expanded.map(|name| format!("arena expand {file} --arena {name} --format json")));
    lines
}

#[test]
fn the_examples_read_as_before() {
    let files = [files_in("examples"), vec!["choices.arena".into(), "imports.arena".into()]];
    check("examples", files.concat().iter().flat_map(|file| readings(file)));
}

#[test]
fn words_that_become_keywords_stay_names() {
    let arenas =
        ["check", "classes"].map(|verb| format!("arena {verb} keyword-arenas.arena --format json"));
    check("keywords", readings("keywords.arena").into_iter().chain(arenas));
}

#[test]
fn line_breaks_do_not_decide_what_is_a_keyword() {
    let statements = |line: &str| run(&format!("{line} | grep .")).ok();
    let written = statements("cat keywords.arena");
    for layout in [r"tr '\n' ' '", r"tr -s ' ' '\n'"] {
        assert!(
            statements(&format!("{layout} <keywords.arena | arena fmt -")) == written,
            "{layout}"
        );
    }
}

#[test]
fn exported_files_read_as_before() {
    let mut lines = Vec::new();
    for (name, source) in [
        ("Before", "examples/coins.arena"),
        ("Mixed", "imports.arena"),
        ("Short_when", "keywords.arena"),
    ] {
        let compare = format!("arena equiv - {name} {name} --with {source} --format json");
        lines.push(format!("{compare} <exported/{name}.arena"));
        for format in ["aut", "dot"] {
            lines.push(format!("arena import exported/{name}.{format} | {compare}"));
        }
    }
    for name in ["accepting", "mealy", "moore", "plain"] {
        let compare = format!("arena equiv - {name} {name} --with exported/imported.arena");
        lines.push(format!("arena import automata/{name}.* | {compare} --format json"));
    }
    let models = files_in("exported").into_iter().filter(|file| file.ends_with(".arena"));
    lines.extend(models.flat_map(|file| readings(&file)));
    check("exported", lines);
}

#[test]
fn each_diagnostic_keeps_its_code_its_level_and_its_place() {
    let files = files_in("diagnostics").into_iter();
    let mut lines: Vec<_> = files.map(|file| format!("arena check {file} --format json")).collect();
    lines.push(
        "a=$(seq -s, 5000) b=$(seq -s, 5001 10000); \
         echo \"machine M { initial state s  s -> s } arena A { node $a, $b: M  $a -> $b }\" \
         | arena check - --format json"
            .into(),
    );
    check("diagnostics", lines);
}

#[test]
fn each_flag_and_each_exit_code_means_what_it_did() {
    check("calls", include_str!("calls.txt").lines());
}

#[test]
fn printed_models_and_systems_stay_the_same() {
    let mut answers = Answers::default();
    for line in [
        "arena minimize examples/ecoli.arena",
        "arena minimize examples/ring.arena",
        "arena minimize examples/coins.arena --all",
        "arena minimize diagnostics/redundant-states.arena --states",
        "arena minimize automata/plain.aut",
        "arena expand imports.arena --format aut",
        "arena fmt - <diagnostics/missing-link.arena",
    ] {
        answers.add(line, run(line).ok().into());
    }
    answers.are_as_released("printed");
}

#[test]
fn the_help_lists_each_command_and_flag() {
    let mut answers = Answers::default();
    let commands = "check classes minimize expand equiv fmt graph import completions lsp";
    for command in commands.split(' ').chain([""]) {
        let help = run(&format!("arena {command} -h")).ok();
        let (_, options) = help.split_once("Options:").unwrap();
        let options = options.lines().map(str::trim).filter(|line| line.starts_with('-'));
        let words = options.flat_map(|line| line.split([' ', ',']).take(3));
        let flags = words.filter(|word| word.starts_with('-'));
        answers.add(format!("arena {command}").trim(), set(flags));
    }
    answers.are_as_released("flags");
}
