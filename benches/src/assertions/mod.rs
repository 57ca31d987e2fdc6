//! `arena verify` against NuSMV on the exported model, as whole processes.

mod families;
mod hard;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::Run;
use crate::report::{MIB, Samples, Table, count, memory, outcome, time, times};
use crate::setup::{self, Bench};
use families::{FAMILIES, Family};

const NUSMV_CAP_SECONDS: u64 = 20;
const LARGE_SECONDS: f64 = 10.0;
const LARGE_BYTES: f64 = 2048.0 * MIB;

pub fn run(bench: &Bench) -> Result<String> {
    let nusmv = setup::nusmv()?;
    let mut race =
        Table::new(&["Family", "Size", "Arena", "NuSMV", "Faster", "Arena's memory", "NuSMV's"]);
    let mut large = Table::new(&["Family", "Size", "Arena", "Memory", "Within 10 s and 2 GiB"]);
    let mut speedups = Samples::default();
    for family in &FAMILIES {
        for &size in family.compared {
            let (file, ours) = verify(bench, family, size)?;
            let peer = check_with_nusmv(bench, &nusmv, &file, family)?;
            let (speedup, over) =
                (peer.seconds / ours.seconds, if peer.exit_code.is_none() { "over " } else { "" });
            speedups.0.push(speedup);
            race.row(&[
                family.name,
                &count(size),
                &time(ours.seconds),
                &format!("{over}{}", time(peer.seconds)),
                &format!("{over}{}", times(speedup)),
                &memory(ours.peak_bytes),
                &memory(peer.peak_bytes),
            ]);
        }
        if let Some(size) = family.large {
            let Run { seconds, peak_bytes, .. } = verify(bench, family, size)?.1;
            let is_met = seconds <= LARGE_SECONDS && peak_bytes <= LARGE_BYTES;
            large.row(&[
                family.name,
                &count(size),
                &time(seconds),
                &memory(peak_bytes),
                outcome(is_met),
            ]);
        }
    }
    let mut targets = Table::new(&["Against NuSMV, on our own families", "Measured", "Target", ""]);
    for (what, ratio, target) in [
        ("Faster, geometric mean", speedups.geometric_mean(), 3.0),
        ("Faster, at the least", speedups.percentile(0), 1.0),
    ] {
        targets.row(&[what, &times(ratio), &format!("{target}×"), outcome(ratio >= target)]);
    }
    Ok(format!("{targets}\n{race}\n{large}\n{}", hard::table(bench)?))
}

fn verify(bench: &Bench, family: &Family, size: usize) -> Result<(String, Run)> {
    let file = bench.file("closed.arena", &(family.model)(size))?;
    let run =
        bench.measure_ending_in(1, &bench.arena, &["verify", &file, "--format", "json"], 60)?;
    let output: Value = serde_json::from_str(&run.stdout).with_context(|| run.stderr.clone())?;
    let verdicts = output["assertions"].as_array().into_iter().flatten().map(|it| &it["verdict"]);
    let expected = family.verdicts.map(|holds| if holds { "holds" } else { "fails" });
    ensure!(verdicts.eq(&expected), "{} at {size}: the verdicts are not {expected:?}", family.name);
    Ok((file, run))
}

/// The better of a run with and without dynamic reordering. Both start from the export's own order,
/// which has each input beside its reader.
fn check_with_nusmv(bench: &Bench, nusmv: &Path, file: &str, family: &Family) -> Result<Run> {
    let model = bench.arena(&["export", file, "--format", "smv"])?.stdout;
    let declared =
        model.lines().filter_map(|line| line.strip_prefix("VAR ").or(line.strip_prefix("IVAR ")));
    let order: String =
        declared.filter_map(|rest| Some(format!("{}\n", rest.split_once(' ')?.0))).collect();
    ensure!(!order.is_empty(), "the export declares no variables");
    let formulas: Vec<String> =
        model.lines().filter_map(|line| Some(line.strip_prefix("CTLSPEC ")?.to_owned())).collect();
    ensure!(formulas.len() == family.verdicts.len(), "the export lacks an assertion");
    let (model, order) = (bench.file("closed.smv", &model)?, bench.file("closed.ord", &order)?);

    let fixed = bench.measure(nusmv, &["-i", &order, &model], NUSMV_CAP_SECONDS)?;
    let cap = NUSMV_CAP_SECONDS.min(fixed.seconds.ceil() as u64);
    let dynamic = bench.measure(nusmv, &["-i", &order, "-dynamic", &model], cap)?;
    let best = if dynamic.exit_code.is_some() && dynamic.seconds < fixed.seconds {
        dynamic
    } else {
        fixed
    };
    if best.exit_code.is_some() {
        // NuSMV checks them in an order of its own.
        for (formula, holds) in formulas.iter().zip(family.verdicts) {
            let verdict = words(&format!("specification {formula} is {holds}"));
            let is_given = best.stdout.lines().any(|line| words(line) == verdict);
            ensure!(is_given, "{}: NuSMV does not say `{verdict}`: {}", family.name, best.stderr);
        }
    }
    Ok(best)
}

/// Without brackets and operators, which NuSMV lays out anew.
fn words(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
