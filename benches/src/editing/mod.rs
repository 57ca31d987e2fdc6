//! The language server over real standard input and output, beside Langium's example server.

mod documents;
mod session;

use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::report::{Samples, Table, memory, outcome, time, times};
use crate::setup::{self, Bench};
use crate::verdicts::branching_model;
pub use documents::Document;
use session::Server;
pub use session::Session;

type Generator = fn(usize) -> Document;

const PLACES: [(&str, Generator); 3] = [
    ("a small machine", documents::in_small_machine),
    ("the large arena", documents::in_arena),
    ("one large machine", documents::in_large_machine),
];

pub fn run(bench: &Bench) -> Result<String> {
    let mut load =
        Table::new(&["Under load, 10,000 lines", "Before", "After", "Ratio", "Target", ""]);
    let tables = [against_langium(bench)?, against_opening(bench)?, assertions(bench)?];
    beside_a_verdict(bench, &mut load)?;
    many_edits(bench, &mut load)?;
    Ok(format!("{}\n{}\n{}\n{load}", tables[0], tables[1], tables[2]))
}

pub fn arena_server(bench: &Bench, options: Value) -> Server {
    let mut command = Command::new(&bench.arena);
    command.args(["lsp", "--stdio"]);
    Server { command, language: "arena", path: bench.path("open.arena"), options }
}

fn against_langium(bench: &Bench) -> Result<Table> {
    const LINES: usize = 10_000;
    let measure = |mut server: Server, document, rounds| {
        let mut session = Session::open(&mut server, document)?;
        let keystroke = session.keystrokes(rounds)?.median();
        session.settle()?;
        anyhow::Ok([keystroke, session.open_seconds, session.memory_bytes("VmHWM")])
    };
    let mut command = Command::new("node");
    command.arg(setup::langium()?).arg("--stdio");
    let path = bench.path("open.statemachine");
    let langium = Server { command, language: "statemachine", path, options: Value::Null };
    let peer = measure(langium, documents::for_langium(LINES), 5).context("Langium")?;
    let mut ours = Vec::new();
    for (place, generate) in PLACES {
        ours.push(measure(arena_server(bench, Value::Null), generate(LINES), 25).context(place)?);
    }

    let mut table =
        Table::new(&["10,000 lines", "Typing in", "Arena", "Langium", "Ratio", "Target", ""]);
    let rows = [
        ("Keystroke", time as fn(f64) -> String, 100.0),
        ("Opening", time, 20.0),
        ("Peak memory", memory, 10.0),
    ];
    for (index, (what, show, target)) in rows.into_iter().enumerate() {
        for ((place, _), ours) in PLACES.iter().zip(&ours) {
            let (ours, peer) = (ours[index], peer[index]);
            let (ratio, goal) = (peer / ours, format!("{target}×"));
            table.row(&[
                what,
                place,
                &show(ours),
                &show(peer),
                &times(ratio),
                &goal,
                outcome(ratio >= target),
            ]);
        }
    }
    Ok(table)
}

fn against_opening(bench: &Bench) -> Result<Table> {
    let mut table =
        Table::new(&["100,000 lines", "Typing in", "Time", "Opening", "Share", "Target", ""]);
    for (place, generate) in PLACES {
        let mut session = Session::open(&mut arena_server(bench, Value::Null), generate(100_000))?;
        let keystrokes = session.keystrokes(25).context(place)?;
        let [parted, joined] = session.hovers(11).context(place)?;
        for (what, seconds, target) in [
            ("Keystroke", keystrokes.median(), 10.0),
            ("Keystroke, p95", keystrokes.percentile(95), 10.0),
            ("Keystroke and hover, no twin", parted.median(), 50.0),
            ("Keystroke and hover, a new twin", joined.median(), 50.0),
        ] {
            let share = 100.0 * seconds / session.open_seconds;
            table.row(&[
                what,
                place,
                &time(seconds),
                &time(session.open_seconds),
                &format!("{share:.1}%"),
                &format!("{target}%"),
                outcome(share <= target),
            ]);
        }
    }
    Ok(table)
}

fn assertions(bench: &Bench) -> Result<Table> {
    const TARGET_SECONDS: f64 = 0.020;
    let text = std::fs::read_to_string(setup::root().join("examples/crossing.arena"))?;
    let document = Document::new(text, 0, "when stopped", "arena Crossing");
    let mut session = Session::open(&mut arena_server(bench, Value::Null), document)?;
    let [broken, mended] =
        session.assertion_checks(["stopped", "drive"], "never (drive and walk)", 50);
    let mut table = Table::new(&["In crossing.arena", "Median", "p95", "Target", ""]);
    for (what, times) in [
        ("From `when drive` to `assertion-fails`", broken),
        ("From `when stopped` to no failure", mended),
    ] {
        let (median, slow) = (times.median(), times.percentile(95));
        let is_met = slow <= TARGET_SECONDS;
        table.row(&[what, &time(median), &time(slow), &time(TARGET_SECONDS), outcome(is_met)]);
    }
    Ok(table)
}

fn beside_a_verdict(bench: &Bench, table: &mut Table) -> Result<()> {
    const REQUESTS: [(&str, &str, &str); 2] =
        [("Completion", "completion", "\"b1\""), ("Definition", "definition", "open.arena")];
    // With many more, the first step alone is past the budget, and the verdict gives up at once.
    let text = branching_model(20) + &documents::network(9_700);
    let document = Document::new(text, 10_000, "right -> b1", "node left, right");
    let mut server = arena_server(bench, json!({ "maxStates": 1_000_000_000 }));
    let mut session = Session::open(&mut server, document)?;
    for (name, feature, expected) in REQUESTS {
        let (mut idle, mut busy) = (Samples::default(), Samples::default());
        for _ in 0..10 {
            session.edit(0, 1, "2")?;
            session.settle()?;
            idle.0.extend(session.requests(feature, expected)?.0);
            session.edit(0, 1, "1")?;
            let burst = session.requests(feature, expected)?;
            // A burst counts only if the verdict has outlasted it.
            if session.is_busy() {
                busy.0.extend(burst.0);
            }
        }
        ensure!(!busy.0.is_empty(), "no verdict ran for as long as a burst of requests");
        let (idle, busy) = (idle.median(), busy.median());
        let (what, ratio) = (format!("{name}, idle and while a verdict runs"), busy / idle);
        table.row(&[&what, &time(idle), &time(busy), &times(ratio), "2×", outcome(ratio <= 2.0)]);
    }
    Ok(())
}

/// Every other edit types a name that is new, which a table of names might keep for ever.
fn many_edits(bench: &Bench, table: &mut Table) -> Result<()> {
    let mut session =
        Session::open(&mut arena_server(bench, Value::Null), documents::in_arena(10_000))?;
    let mut memory_after = |edits: std::ops::Range<usize>| {
        for edit in edits.step_by(2) {
            let name = format!("x{edit}");
            session.edit(1, 0, &name)?;
            session.edit(1, name.len(), "")?;
        }
        session.settle()?;
        anyhow::Ok(session.memory_bytes("VmRSS"))
    };
    let (before, after) = (memory_after(0..1_000)?, memory_after(1_000..11_000)?);
    let (what, ratio) = ("Memory, over 10,000 edits in a row", after / before);
    table.row(&[
        what,
        &memory(before),
        &memory(after),
        &format!("{ratio:.2}×"),
        "1.1×",
        outcome(ratio <= 1.1),
    ]);
    Ok(())
}
