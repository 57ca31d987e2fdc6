//! Arenas that are too hard for the budget: giving up, typing meanwhile, and stopping at an edit.

use std::time::Duration;

use anyhow::{Result, ensure};
use serde_json::json;

use super::families::{counter, each, list};
use crate::editing::{Document, Session, arena_server};
use crate::report::{Table, memory, outcome, time};
use crate::setup::Bench;

const STOP_SECONDS: f64 = 0.1;
/// Far apart, so that each engine is caught at its turn.
const STOPPED_AFTER_MS: [u64; 8] = [30, 100, 200, 400, 800, 1_600, 3_200, 6_400];

pub fn table(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(&[
        "Too hard",
        "`verify` gives up in",
        "Keystroke",
        "Without the assertion",
        "Longest time to stop",
        "Within 100 ms",
    ]);
    for (name, text, edited) in [
        ("Counter of 40 bits", counter(40), "B0 -> B1"),
        ("41 pigeons in 40 holes", pigeons(40), "Hole0 -> Judge\n  Hole1"),
    ] {
        let file = bench.file("hard.arena", &text)?;
        let run = bench.once(&bench.arena, &["verify", &file], 300)?;
        ensure!(run.exit_code == Some(3), "{name} is not unverified: {}", run.stdout);
        let open = |text: String| {
            let mut server = arena_server(bench, json!({ "maxStates": 1_000_000_000 }));
            Session::open(&mut server, Document::new(text, 0, edited, "arena A"))
        };
        let idle = open(text.replace("assert", "// assert"))?.typos(50)?.median();
        let mut session = open(text)?;
        let busy = session.typos(50)?.median();
        let mut stop = 0.0_f64;
        for delay in STOPPED_AFTER_MS {
            stop = stop.max(session.work_after_a_typo(Duration::from_millis(delay))?);
        }
        table.row(&[
            name,
            &format!("{}, {}", time(run.seconds), memory(run.peak_bytes)),
            &time(busy),
            &time(idle),
            &time(stop),
            outcome(stop <= STOP_SECONDS),
        ]);
    }
    Ok(table)
}

/// Inputs say which pigeon sits where. That they never all fit has no short proof by resolution,
/// and takes large BDDs.
fn pigeons(holes: usize) -> String {
    let (pigeons, sits) = (holes + 1, |pigeon: usize, hole: usize| format!("p{pigeon}h{hole}"));
    let node = |name: String, guard: String| {
        format!(
            "machine {name} {{\n  initial state no\n  state yes emits {{ok{name}}}\n  \
             no -> yes when {guard}\n  no -> no otherwise\n  yes -> no\n}}\n"
        )
    };
    let seated = |pigeon| list(holes, " or ", |hole| sits(pigeon, hole));
    let unshared = |hole| {
        list(holes, " and ", |last| {
            let earlier = list(last + 1, " or ", |pigeon| sits(pigeon, hole));
            format!("not ({} and ({earlier}))", sits(last + 1, hole))
        })
    };
    let names: Vec<String> = ((0..holes).map(|hole| format!("Hole{hole}")))
        .chain((0..pigeons).map(|pigeon| format!("Pigeon{pigeon}")))
        .collect();
    let machines = each(holes, |hole| node(format!("Hole{hole}"), unshared(hole)))
        + &each(pigeons, |pigeon| node(format!("Pigeon{pigeon}"), seated(pigeon)))
        + &node("Judge".to_owned(), list(names.len(), " and ", |i| format!("ok{}", names[i])));
    format!(
        "{machines}arena A {{\n  inputs {{{}}}\n  node Judge, {}\n{}  assert never okJudge\n}}\n",
        list(pigeons * holes, ", ", |i| sits(i / holes, i % holes)),
        names.join(", "),
        each(names.len(), |i| format!("  {} -> Judge\n", names[i])),
    )
}
