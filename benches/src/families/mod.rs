//! How many classes of large open arenas get a verdict, and how soon.

#[path = "../../../src/behavior/tests/families/generators.rs"]
mod models;

use std::fmt::Write;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, Process};
use crate::report::{Samples, Table, count, outcome, time};
use crate::setup::Bench;
use models::{Outputs, Twins};

type Generator = fn(usize, Outputs, &mut Rng) -> Vec<Twins>;

/// With the verdict that no class can have. Another operon of a regulator can always ask for it
/// in the place of a twin, and only twins show success and failure at once while all others rest.
const FAMILIES: [(&str, Generator, Option<&str>); 3] = [
    ("Operons", models::operons, Some("changed")),
    ("Pools", models::pools, Some("preserved")),
    ("Random", models::random, None),
];
/// Nodes, and how many arenas of that size.
const SIZES: [(usize, u64); 3] = [(30, 10), (100, 10), (1_000, 3)];
const HOVERS: usize = 9;
const CAP_SECONDS: u64 = 60;

pub fn run(bench: &Bench) -> Result<String> {
    let targets = "80%, 10 s and 100 ms";
    let headings =
        ["Family", "Outputs", "Nodes", "Classes", "Verdicts", "Arena", "One class", targets];
    let mut table = Table::new(&headings);
    for (name, generate, impossible) in FAMILIES {
        for (sharing, outputs) in [("shared", Outputs::Shared), ("private", Outputs::Private)] {
            for (nodes, arenas) in SIZES {
                let (mut classes, mut decided, mut slowest, mut hover) = (0, 0, 0.0_f64, 0.0);
                for seed in 0..arenas {
                    let text = model_text(&generate(nodes, outputs, &mut Rng::with_seed(seed)))?;
                    let (seconds, verdicts) = verdicts(bench, &text)?;
                    let wrong = verdicts.iter().find(|it| it["verdict"].as_str() == impossible);
                    ensure!(wrong.is_none(), "a wrong verdict among {name}: {wrong:?}");
                    classes += verdicts.len();
                    decided += verdicts.iter().filter(|it| it["verdict"] != "unverified").count();
                    slowest = slowest.max(seconds);
                    if seed == 0 {
                        hover = hovers(bench, &text, &verdicts)?.median();
                    }
                }
                let share = decided as f64 / classes as f64;
                table.row(&[
                    name,
                    sharing,
                    &count(nodes),
                    &count(classes),
                    &format!("{:.1}%", 100.0 * share),
                    &time(slowest),
                    &time(hover),
                    outcome(share >= 0.8 && slowest <= 10.0 && hover <= 0.1),
                ]);
            }
        }
    }
    Ok(table.to_string())
}

fn verdicts(bench: &Bench, text: &str) -> Result<(f64, Vec<Value>)> {
    let file = bench.file("family.arena", text)?;
    let arguments = ["classes", &file, "--verdicts", "--format", "json"];
    let run = bench.once(&bench.arena, &arguments, CAP_SECONDS)?.successful()?;
    let mut output: Value = serde_json::from_str(&run.stdout)?;
    Ok((run.seconds, serde_json::from_value(output["arenas"][0]["verdicts"].take())?))
}

/// From opening the text in a fresh server, with a class on screen, to a hover with its verdict.
fn hovers(bench: &Bench, text: &str, verdicts: &[Value]) -> Result<Samples> {
    ensure!(!verdicts.is_empty(), "the arena has no class to merge");
    let mut times = Samples::default();
    for entry in verdicts.iter().step_by(verdicts.len().div_ceil(HOVERS)) {
        let node = entry["class"][0].as_str().context("a class without nodes")?;
        let mut command = Command::new(&bench.arena);
        let mut client = Client::over(Process::spawn(command.arg("lsp"))).initialize(json!({}));
        let start = Instant::now();
        let document = client.open("family.arena", text);
        let offset = document.find(&format!("node {node}"));
        let line = document.range(offset..offset + text[offset..].find('\n').unwrap_or_default());
        client.request(
            "textDocument/inlayHint",
            json!({ "textDocument": { "uri": document.uri }, "range": line }),
        );
        let at = document.at(&format!("node $0{node}"));
        loop {
            let hover = client.request("textDocument/hover", at.clone()).to_string();
            ensure!(hover.contains("Merging"), "a hover without a verdict: {hover}");
            if !hover.contains("still running") {
                break;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        times.0.push(start.elapsed().as_secs_f64());
    }
    Ok(times)
}

/// The model, with one arena. The first of some twins called `g7` is the node `g7_0`.
fn model_text(all: &[Twins]) -> Result<String, std::fmt::Error> {
    let nodes = |twins: &Twins| {
        (0..twins.copies)
            .map(|copy| format!("{}_{copy}", twins.name))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let (mut text, mut arena) = (String::new(), String::new());
    for twins in all {
        writeln!(text, "machine M{} {{", twins.name)?;
        for (state, emits) in twins.states.iter().enumerate() {
            let initial = if state == 0 { "initial " } else { "" };
            writeln!(text, "  {initial}state q{state} emits {{{emits}}}")?;
        }
        for (from, to, on) in &twins.transitions {
            writeln!(text, "  q{from} -> q{to} on {{{on}}}")?;
        }
        writeln!(text, "}}")?;
        writeln!(arena, "  node {}: M{}", nodes(twins), twins.name)?;
        for source in all.iter().filter(|source| twins.sources.contains(&source.name)) {
            writeln!(arena, "  {} -> {}", nodes(source), nodes(twins))?;
        }
    }
    Ok(format!("{text}arena Family {{\n{arena}}}\n"))
}
