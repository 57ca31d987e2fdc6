//! Every command.

use crate::folder::Folder;
use crate::{DEPTH, MAX_STATES, models, small_stack};

/// `$BUDGET` is the flag for it.
const CALLS: &[&str] = &[
    "check deep.arena $BUDGET",
    "check deep.arena $BUDGET --format json",
    "verify deep.arena $BUDGET",
    "verify deep.arena $BUDGET --format json",
    "verify deep.arena $BUDGET --format junit",
    "attractors deep.arena $BUDGET",
    "refines deep.arena Cell Cell $BUDGET",
    "classes deep.arena --verdicts $BUDGET",
    "minimize deep.arena --states $BUDGET",
    "expand deep.arena --minimize --format arena $BUDGET",
    "expand deep.arena --format dot $BUDGET",
    "equiv deep.arena Cell Cell $BUDGET",
    "fmt - <deep.arena",
    "graph deep.arena --machine Gene",
    "graph deep.arena --format mermaid",
    "export deep.arena --format smv",
    "export deep.arena --format bnet",
];

#[test]
fn no_command_overflows_its_stack() {
    let folder = Folder::new();
    for model in models::all() {
        folder.write("deep.arena", &model.text);
        for call in CALLS {
            let budget = format!("BUDGET='--max-states {MAX_STATES}'");
            let run = folder.shell(&format!("{}; {budget}; exec \"$ARENA\" {call}", small_stack()));
            let place = format!("`arena {call}` on {}: {:.500}", model.shape, run.stderr);
            let may_fail = call.starts_with("check") || call.starts_with("verify");
            match run.code {
                Some(1) => assert!(may_fail || !model.is_sound, "{place}"),
                Some(0 | 3) => assert!(model.is_sound, "{place}"),
                _ => panic!("{place}"),
            }
            if call.ends_with("json") && model.is_sound {
                run.json();
            }
        }
    }
}

#[test]
fn no_import_overflows_its_stack() {
    let folder = Folder::new();
    for (before, after) in [("", " & B | A"), ("!(", ")"), ("B & (A | (", "))"), ("any(B, ", ")")] {
        let rule = format!("{}C{}", before.repeat(DEPTH), after.repeat(DEPTH));
        folder.write("deep.bnet", format!("targets, factors\nA, {rule}\n"));
        let line = "set -o pipefail; \"$ARENA\" import deep.bnet | \"$ARENA\" attractors -";
        folder.shell(&format!("{}; {line}", small_stack())).exits(0);
    }
}

#[test]
fn no_command_is_left_out() {
    let help = Folder::new().run("--help").ok();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    let is_called = |command: &&str| CALLS.iter().any(|call| call.starts_with(command));
    let others: Vec<_> = commands.into_iter().filter(|command| !is_called(command)).collect();
    assert_eq!(others, ["import", "completions", "lsp", "help"]);
}
