//! Verdicts against expansion, and on arenas that nothing could expand.

use anyhow::{Context, Result, ensure};

use crate::arenas;
use crate::report::{MIB, Table, memory, outcome, time, times};
use crate::setup::{self, Bench};

const PRESERVED: &str = "behavior preserved";
const NOT_VERIFIED: &str = "not verified";

pub fn run(bench: &Bench) -> Result<String> {
    let mut table = Table::new(&["Task", "Time", "Compared with", "Target", ""]);
    let ecoli = std::fs::read_to_string(setup::root().join("examples/ecoli.arena"))?;
    against_expansion(bench, &ecoli, &mut table)?;
    with_more_copies(bench, &ecoli, &mut table)?;
    choice_free(bench, &mut table)?;
    branching(bench, &mut table)?;
    Ok(table.to_string())
}

fn against_expansion(bench: &Bench, ecoli: &str, table: &mut Table) -> Result<()> {
    let original = bench.file("ecoli.arena", ecoli)?;
    let verdict = bench.arena(&["minimize", "--all", &original])?;
    ensure!(verdict.stderr.contains(PRESERVED), "E. coli: {}", verdict.stderr);
    let quotient = bench.file("quotient.arena", &verdict.stdout)?;

    let mut seconds = 0.0;
    let mut expand = |file: &str, name: &str| {
        let run = bench.arena(&["expand", file, "--minimize", "--format", "arena"])?;
        seconds += run.seconds;
        let machine = run.stdout.lines().find_map(|line| line.strip_prefix("machine "));
        let machine = machine.context("no machine")?.trim_end_matches(" {").to_owned();
        anyhow::Ok((bench.file(name, &run.stdout)?, machine))
    };
    let (left, right) = (expand(&original, "left.arena")?, expand(&quotient, "right.arena")?);
    seconds += bench.arena(&["equiv", &left.0, &left.1, &right.1, "--with", &right.0])?.seconds;

    let speedup = seconds / verdict.seconds;
    table.row(&[
        "E. coli's quotient, with its verdict",
        &time(verdict.seconds),
        &format!("{} to expand and compare both: {}", time(seconds), times(speedup)),
        "20× faster",
        outcome(speedup >= 20.0),
    ]);
    Ok(())
}

fn with_more_copies(bench: &Bench, ecoli: &str, table: &mut Table) -> Result<()> {
    let copies: String = (0..60).map(|copy| format!("AraE{copy}, ")).collect();
    let file = bench.file("copies.arena", &ecoli.replace("AraF, ", &format!("{copies}AraF, ")))?;
    let run = bench.arena(&["minimize", &file])?;
    let proved = run.stderr.contains(PRESERVED) && bench.node_count(&run.stdout)? == 9;
    let task = "E. coli with 60 more copies of AraE";
    table.row(&[task, &time(run.seconds), "", "proved, 9 nodes", outcome(proved)]);
    Ok(())
}

fn choice_free(bench: &Bench, table: &mut Table) -> Result<()> {
    let ring = arenas::ring(20_000);
    let file = bench.file("ring.arena", &ring.text())?;
    let classes = bench.arena(&["classes", &file, "--format", "json"])?;
    ring.check_classes(&classes.stdout)?;
    let minimized = bench.arena(&["minimize", &file])?;
    ring.check_quotient(&minimized.stdout)?;
    let ratio = minimized.seconds / classes.seconds;
    table.row(&[
        "A ring of 20,000 choice-free nodes, minimized with proof",
        &time(minimized.seconds),
        &format!("{} for its classes: {}", time(classes.seconds), times(ratio)),
        "at most 2×",
        outcome(ratio <= 2.0),
    ]);
    Ok(())
}

/// Different machines in a ring that each choose in the first step, and two twins that
/// choose as well. One more node emits all that the twins can, so merging them changes nothing,
/// but nearly all machines hear them, and a proof has to take them all in. `right` is in a class
/// with `left` while it talks to `b1`.
pub fn branching_model(machines: usize) -> String {
    let machine = |name: &str, heads: &str, tails: &str| {
        format!(
            "machine {name} {{\n  initial state air emits {{toss}}\n  state heads emits {{{heads}}}\n  \
             state tails emits {{{tails}}}\n  air -> heads on {{toss}}\n  air -> tails on {{toss}}\n  \
             heads -> air on {{head, tail}}\n  tails -> air\n}}\n"
        )
    };
    let mut text =
        machine("Twin", "head", "tail") + &machine("Mask", "head, tail, a", "head, tail, b");
    let mut body = String::from("  node left, right: Twin\n  node Mask\n");
    for id in 0..machines {
        text += &machine(&format!("B{id}"), &format!("head{id}"), &format!("tail{id}"));
        body += &format!("  node b{id}: B{id}\n  b{id} -> b{}\n", (id + 1) % machines);
        body += &format!("  {}Mask -> b{id}\n", if id > 2 { "left, right, " } else { "" });
    }
    format!(
        "{text}arena Branching {{\n{body}  b0 -> left, right\n  left -> b1\n  right -> b1\n}}\n"
    )
}

fn branching(bench: &Bench, table: &mut Table) -> Result<()> {
    let file = bench.file("branching.arena", &branching_model(60))?;
    let run = bench.try_arena(&["minimize", "--all", &file])?;
    let verdict = [PRESERVED, NOT_VERIFIED].into_iter().find(|words| run.stderr.contains(words));
    let verdict = verdict.with_context(|| format!("a wrong verdict: {}", run.stderr))?;
    table.row(&[
        &format!("Twins among 60 different branching machines: {verdict}"),
        &format!("{}, {}", time(run.seconds), memory(run.peak_bytes)),
        "",
        "ends within 1 GiB",
        outcome(run.peak_bytes <= 1024.0 * MIB),
    ]);
    Ok(())
}
