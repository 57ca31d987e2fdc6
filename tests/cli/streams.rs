//! Pipes, devices and terminals.

use std::process::{Command, Stdio};

use crate::folder::{Folder, Run};
use crate::import::SYSTEM;

const PRINTERS: [&str; 10] = [
    "--help",
    "completions bash",
    "check ecoli.arena",
    "classes ecoli.arena --format json",
    "minimize ecoli.arena",
    "minimize a.aut",
    "expand norm.arena --format aut",
    "equiv coins.arena After Coin",
    "graph ecoli.arena",
    "import a.aut",
];

#[test]
fn a_closed_pipe_does_not_change_the_exit_code() {
    let folder = Folder::new();
    folder.write("a.aut", SYSTEM);
    let failing = [("equiv coins.arena Before After", 1), ("check missing.arena", 2)];
    for (arguments, code) in PRINTERS.map(|arguments| (arguments, 0)).into_iter().chain(failing) {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_arena"));
        command.args(arguments.split(' ')).current_dir(folder.path("")).stdin(Stdio::null());
        let status = command.stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
}

#[test]
fn output_to_a_full_disk_is_an_error() {
    let folder = Folder::new();
    folder.write("a.aut", SYSTEM);
    for arguments in &PRINTERS[1..] {
        folder.shell(&format!("\"$ARENA\" {arguments} > /dev/full")).refuses(2, "no space left");
    }
}

#[test]
fn what_is_not_a_file_is_an_error_and_no_hang() {
    let folder = Folder::new();
    folder.shell("mkfifo pipe.arena && mkdir folder.arena").ok();
    let specials =
        [("pipe.arena", "named pipe"), ("/dev/zero", "device"), ("folder.arena", "folder")];
    for (path, kind) in specials {
        folder.run(&format!("classes {path}")).refuses(2, kind);
        folder.run(&format!("import {path}")).refuses(2, kind);
        let run = folder.pipe(format!("import \"{path}\""), "check - --format json").exits(1);
        assert_eq!(run.codes(), ["unresolved-import"]);
        assert!(run.stdout.contains(kind));
    }
}

/// Both output streams go to a terminal, whose screen is the run's standard output.
fn on_terminal(folder: &Folder, arguments: &str) -> Run {
    folder.shell(&format!("TERM=xterm NO_COLOR=1 script -qec '\"$ARENA\" {arguments}' /dev/null"))
}

#[test]
fn names_never_drive_the_terminal() {
    let folder = Folder::new();
    let evil = "\u{1b}]0;x\u{7}\u{9b}2J\u{202e}\u{8}";
    let model = folder.read("coins.arena").replace("Right", &format!("\"{evil}\""));
    let model = model.replace("{heads}", &format!("{{\"{evil}\"}}"));
    folder.write("a.arena", &model).write(&format!("bad/{evil}.arena"), format!("{evil} {model}"));
    folder
        .write("a.aut", SYSTEM.replace("café", evil))
        .write("a.dot", format!("digraph {{ {evil}"));
    let is_harmless = |text: &str| !text.contains(['\u{7}', '\u{9b}', '\u{202e}', '\u{8}']);
    for arguments in [
        "check bad",
        "classes a.arena",
        "equiv a.arena Before After",
        "fmt bad --check",
        "graph a.arena --arena Before",
        "graph a.arena --machine Coin --format mermaid",
        "expand a.arena --arena Before --format aut",
        "import a.dot",
    ] {
        let run = folder.run(arguments);
        let shown = run.stdout + &run.stderr;
        assert!(!shown.is_empty() && is_harmless(&shown), "{arguments}: {shown:?}");
    }
    for arguments in [
        "minimize a.arena --all",
        "minimize a.aut",
        "import a.aut",
        "classes a.arena --format json",
    ] {
        assert!(folder.run(arguments).ok().contains('\u{202e}'), "{arguments} loses nothing");
        let screen = on_terminal(&folder, arguments).ok();
        assert!(screen.contains("\\u202e") && is_harmless(&screen), "{arguments}: {screen:?}");
    }
}

#[test]
fn a_long_command_shows_progress_on_a_terminal() {
    // Ends the expansion, which has billions of states to go, as soon as the line has been seen.
    let script = r#"
        mkfifo screen; ulimit -t 60 -d 2000000
        expand='"$ARENA" expand ecoli.arena --all-states --max-states 4000000000'
        TERM=xterm script -qc "stty cols 100; echo \$\$ > pid; exec $expand" /dev/null > screen &
        read -r -d % line < screen; kill $(cat pid); wait; echo "$line"
    "#;
    let screen = Folder::new().shell(script).stdout;
    assert!(screen.contains("Expanding EColi: "), "{screen}");
}

#[test]
fn a_huge_line_is_cut_on_a_terminal_and_nowhere_else() {
    let folder = Folder::new();
    let model = format!("// {}\n", "x".repeat(1 << 20));
    assert_eq!(folder.write("a.arena", &model).run("minimize a.arena").ok(), model);
    let screen = on_terminal(&folder, "minimize a.arena").ok();
    assert!(screen.len() < 20_000 && screen.contains("(cut;"));
}
