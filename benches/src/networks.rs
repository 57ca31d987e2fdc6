//! Published gene networks: their attractors against BoolNet's, and E. coli's minimization.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::report::{Samples, Table, count, outcome, time, times};
use crate::setup::{self, Bench};

const CAP_SECONDS: u64 = 10;
const LEAST_COMPLETE: usize = 128;
/// Quicker searches are left out of the comparison.
const LEAST_PEER_SECONDS: f64 = 0.1;
const ECOLI_NODES: usize = 476;

pub fn run(bench: &Bench) -> Result<String> {
    let Some(folder) = setup::data("networks") else {
        return Ok("The networks were skipped, because they are absent.\n".to_owned());
    };
    let mut table = Table::new(&["Task", "Measured", "Target", ""]);
    ecoli(bench, &folder, &mut table)?;

    let script = setup::boolnet()?;
    let expected = std::fs::read_to_string(folder.join("expected.csv"))?;
    let (mut total, mut complete, mut confirmed, mut speedups) = (0, 0, 0, Samples::default());
    for row in expected.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let file = folder.join("bnet").join(cells[0]).with_extension("bnet").display().to_string();
        let (seconds, sizes) = attractors(bench, &file)?;
        total += 1;
        complete += usize::from(sizes.is_some());
        // The list has no sizes where BoolNet fails or takes longer than the cap.
        let known = sorted_numbers(cells[cells.len() - 1])?;
        if known.is_empty() {
            continue;
        }
        ensure!(sizes.as_ref() == Some(&known), "{file}: attractors of {sizes:?}, not {known:?}");
        let peer =
            bench.once(Path::new("Rscript"), &[&script, &file], 6 * CAP_SECONDS)?.successful()?;
        let (peer_seconds, peer_sizes) =
            peer.stdout.split_once('\n').context("no answer from BoolNet")?;
        ensure!(sorted_numbers(peer_sizes)? == known, "{file}: BoolNet finds {peer_sizes}");
        confirmed += 1;
        let peer_seconds: f64 = peer_seconds.trim().parse()?;
        speedups.0.extend((peer_seconds > LEAST_PEER_SECONDS).then_some(peer_seconds / seconds));
    }
    table.row(&[
        "Networks whose attractors Arena calls complete within 10 s, with `--inputs off`",
        &format!("{complete} of {total}"),
        &count(LEAST_COMPLETE),
        outcome(complete >= LEAST_COMPLETE),
    ]);
    table.row(&["Of these, the lists whose sizes BoolNet confirms", &count(confirmed), "", ""]);
    table.row(&[
        &format!(
            "Faster than BoolNet on the {} that take it over 0.1 s, geometric mean",
            speedups.0.len()
        ),
        &format!(
            "{}, at the least {}",
            times(speedups.geometric_mean()),
            times(speedups.percentile(0))
        ),
        "10×",
        outcome(speedups.geometric_mean() >= 10.0),
    ]);
    Ok(table.to_string())
}

fn ecoli(bench: &Bench, folder: &Path, table: &mut Table) -> Result<()> {
    let imported = bench.arena(&[
        "import",
        &folder.join("ecoli.csv").display().to_string(),
        "--start",
        "off",
    ])?;
    let minimized = bench.arena(&["minimize", &bench.file("ecoli.arena", &imported.stdout)?])?;
    let [before, after] = [&imported, &minimized].map(|run| bench.node_count(&run.stdout));
    let (before, after, seconds) = (before?, after?, imported.seconds + minimized.seconds);
    table.row(&[
        "*E. coli*, imported and minimized with proof",
        &format!("{before} → {after} nodes in {}", time(seconds)),
        &format!("{ECOLI_NODES} nodes in 0.5 s"),
        outcome(after <= ECOLI_NODES && seconds < 0.5),
    ]);
    Ok(())
}

/// The time to import and to search, and the attractors' sizes if the list is whole by the cap.
fn attractors(bench: &Bench, file: &str) -> Result<(f64, Option<Vec<u64>>)> {
    let imported = bench
        .once(&bench.arena, &["import", file, "--inputs", "off"], CAP_SECONDS)?
        .successful()?;
    let model = bench.file("network.arena", &imported.stdout)?;
    let arguments = ["attractors", &model, "--limit", "100000", "--format", "json"];
    let search = bench.once(&bench.arena, &arguments, CAP_SECONDS)?;
    let seconds = imported.seconds + search.seconds;
    if search.exit_code != Some(0) || seconds > CAP_SECONDS as f64 {
        ensure!(matches!(search.exit_code, None | Some(0 | 3)), "{file}: {}", search.stderr);
        return Ok((seconds, None));
    }
    let output: Value = serde_json::from_str(&search.stdout)?;
    let listed = output["attractors"].as_array().context("no attractors")?;
    let mut sizes: Vec<u64> =
        listed.iter().filter_map(|attractor| attractor["size"].as_u64()).collect();
    sizes.sort_unstable();
    Ok((seconds, Some(sizes)))
}

fn sorted_numbers(text: &str) -> Result<Vec<u64>> {
    let mut numbers = text.split_whitespace().map(str::parse).collect::<Result<Vec<u64>, _>>()?;
    numbers.sort_unstable();
    Ok(numbers)
}
