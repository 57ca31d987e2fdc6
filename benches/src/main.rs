//! Runs Arena beside its peers, checks the results that are known, and prints the tables.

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

/// The parts that race a peer. The first table of each is its headline.
const WITH_HEADLINE: [&str; 4] = ["editing", "core", "assertions", "networks"];
const HEADLINES: &str = "docs/performance.md";
const FULL_TABLES: &str = "benches/README.md";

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
            let origin = format!("`benches/run {name}` on {}.\n", report::hardware()?);
            println!("## {name}\n\n{tables}\n{origin}");
            if write {
                write_tables(name, &tables, &origin)?;
            }
        }
    }
    Ok(())
}

fn write_tables(name: &str, tables: &str, origin: &str) -> Result<()> {
    let (headline, rest) = if WITH_HEADLINE.contains(&name) {
        tables.split_once("\n\n").unwrap_or((tables, ""))
    } else {
        ("", tables)
    };
    for (page, tables) in [(HEADLINES, headline), (FULL_TABLES, rest)] {
        if !tables.is_empty() {
            let (page, section) =
                (setup::root().join(page), format!("{}\n\n{origin}", tables.trim_end()));
            fs::write(&page, report::replace(&fs::read_to_string(&page)?, name, &section)?)?;
        }
    }
    Ok(())
}

fn usage() -> String {
    let parts: String = PARTS.iter().map(|p| format!("  {:12}{}\n", p.name, p.about)).collect();
    format!(
        "Usage: benches/run [--write] [PART]...\n\nRuns the named parts, or all:\n{parts}\n\
         --write also puts the headlines into {HEADLINES}, and the other tables into {FULL_TABLES}."
    )
}
