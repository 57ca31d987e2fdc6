//! Runs Arena beside its peers, checks every result, and prints the tables of the manual.

mod arenas;
mod assertions;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/lsp/client/mod.rs"]
mod client;
mod curve;
mod editing;
mod families;
mod networks;
mod process;
mod reduce;
mod report;
mod setup;
mod verdicts;

use std::fs;

use anyhow::{Context, Result, bail};

use setup::Bench;

struct Part {
    name: &'static str,
    about: &'static str,
    /// Gives the part's tables, in Markdown.
    run: fn(&Bench) -> Result<String>,
}

const PARTS: [Part; 8] = [
    Part { name: "editing", about: "the language server against Langium's", run: editing::run },
    Part { name: "core", about: "`arena minimize FILE.aut` against MERC", run: reduce::run },
    Part { name: "arenas", about: "arenas of a million nodes", run: arenas::run },
    Part { name: "verdicts", about: "verdicts against expansion", run: verdicts::run },
    Part { name: "families", about: "verdicts in large open arenas", run: families::run },
    Part { name: "assertions", about: "`arena verify` against NuSMV", run: assertions::run },
    Part { name: "networks", about: "gene networks against BoolNet", run: networks::run },
    Part { name: "curve", about: "classes against expansion as nodes are added", run: curve::run },
];

const PAGE: &str = "docs/performance.md";

fn main() -> Result<()> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == process::LAUNCH) {
        return process::launch(&arguments[1..]);
    }
    if arguments.iter().any(|argument| argument == "--help") {
        println!("{}", usage());
        return Ok(());
    }
    let write = arguments.extract_if(.., |argument| argument == "--write").count() > 0;
    if let Some(unknown) = arguments.iter().find(|&name| PARTS.iter().all(|p| p.name != name)) {
        bail!("there is no part `{unknown}`\n\n{}", usage());
    }

    let bench = Bench::new(write)?;
    for Part { name, run, .. } in PARTS {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            let tables = run(&bench).with_context(|| format!("the part `{name}` failed"))?;
            let section = format!("{tables}\n`benches/run {name}` on {}.\n", report::hardware()?);
            println!("## {name}\n\n{section}");
            if write {
                let page = setup::root().join(PAGE);
                fs::write(&page, report::replace(&fs::read_to_string(&page)?, name, &section)?)?;
            }
        }
    }
    Ok(())
}

fn usage() -> String {
    let parts: String = PARTS.iter().map(|p| format!("  {:12}{}\n", p.name, p.about)).collect();
    format!(
        "Usage: benches/run [--write] [PART]...\n\nRuns the named parts, or all:\n{parts}\n\
         --write also puts the tables into {PAGE}."
    )
}
