//! The released commands, flags, exit codes and JSON, on the released files.

use super::RELEASE;
use crate::commands::Warnings;

fn check(topic: &str, lines: impl IntoIterator<Item = impl AsRef<str>>) {
    RELEASE.check(topic, Warnings::Counted, lines);
}

/// Asks all that shows how a model was read.
fn readings(file: &str) -> Vec<String> {
    let text = RELEASE.read(file);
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
    let files =
        [RELEASE.files_in("examples"), vec!["choices.arena".into(), "imports.arena".into()]];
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
    RELEASE.check_layouts("keywords.arena");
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
    let models = RELEASE.files_in("exported").into_iter().filter(|file| file.ends_with(".arena"));
    lines.extend(models.flat_map(|file| readings(&file)));
    check("exported", lines);
}

#[test]
fn each_diagnostic_keeps_its_code_its_level_and_its_place() {
    let files = RELEASE.files_in("diagnostics").into_iter();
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
    RELEASE.check_printed(&[
        "arena minimize examples/ecoli.arena",
        "arena minimize examples/ring.arena",
        "arena minimize examples/coins.arena --all",
        "arena minimize diagnostics/redundant-states.arena --states",
        "arena minimize automata/plain.aut",
        "arena expand imports.arena --format aut",
        "arena fmt - <diagnostics/missing-link.arena",
    ]);
}

#[test]
fn the_help_lists_each_command_and_flag() {
    RELEASE.check_flags("check classes minimize expand equiv fmt graph import completions lsp");
}
