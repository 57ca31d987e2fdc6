//! `arena minimize FILE.aut` against MERC, as whole processes that read, reduce and write.

mod families;
mod system;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::process::Run;
use crate::report::{Samples, Table, count, memory, outcome, time, times};
use crate::setup::{self, Bench};
use families::FAMILIES;
use system::{Shape, System};

const STATES: u32 = 1_000_000;
const MERC_CAP_SECONDS: u64 = 30;

/// Files of the VLTS suite, with the states and transitions of their quotients.
const VLTS: [(&str, usize, usize); 6] = [
    ("vasy_0_1", 9, 20),
    ("cwi_1_2", 1_132, 1_432),
    ("vasy_5_9", 145, 284),
    ("vasy_8_24", 416, 1_193),
    ("vasy_18_73", 4_087, 16_444),
    ("vasy_25_25", 25_217, 25_216),
];

pub fn run(bench: &Bench) -> Result<String> {
    let mut race = Race::new(bench)?;
    let mut note = "";
    if let Some(folder) = std::env::var_os("VLTS_DIR").map(PathBuf::from).or(setup::data("lts")) {
        for (name, states, transitions) in VLTS {
            let file = folder.join(name).with_extension("aut").display().to_string();
            let (_, shape) = race.enter(&format!("`{name}`"), &file, None)?;
            ensure!(
                (shape.states, shape.transitions) == (states, transitions),
                "{name}: {shape:?}"
            );
        }
    } else {
        note = "\nThe VLTS files were skipped, because they are absent.\n";
    }

    // No generated system has entered yet.
    let on_vlts = (!race.speedups.0.is_empty()).then(|| race.speedups.geometric_mean());

    let sizes = [STATES / 10, STATES].map(|states| format!("{} states", count(states as usize)));
    let mut scaling = Table::new(&["Family", &sizes[0], &sizes[1], "Growth", "At most 20×"]);
    for family in FAMILIES {
        let generate = |states| {
            let known = family.quotient.map(|quotient| quotient(states).shape());
            anyhow::Ok((bench.file("system.aut", &(family.system)(states).text())?, known))
        };
        let (file, known) = generate(STATES / 10)?;
        let expected = match known {
            Some(shape) => shape,
            None => shape_of(&race.merc(&file)?.successful()?)?,
        };
        let small = bench.arena(&["minimize", &file])?;
        ensure!(shape_of(&small)? == expected, "{}: a wrong quotient at a tenth", family.name);

        let (file, known) = generate(STATES)?;
        let (seconds, _) = race.enter(family.name, &file, known)?;
        let growth = seconds / small.seconds;
        let (small, large) = (time(small.seconds), time(seconds));
        scaling.row(&[family.name, &small, &large, &times(growth), outcome(growth <= 20.0)]);
    }
    Ok(format!("{}\n{}{note}\n{scaling}", race.targets(on_vlts), race.table))
}

fn shape_of(run: &Run) -> Result<Shape> {
    Ok(System::parse(&run.stdout).context("the output is not an Aldebaran file")?.shape())
}

struct Race<'a> {
    bench: &'a Bench,
    merc: PathBuf,
    table: Table,
    /// MERC's figures over ours, where it finished.
    speedups: Samples,
    savings: Samples,
    least_speedup: f64,
}

impl<'a> Race<'a> {
    fn new(bench: &'a Bench) -> Result<Self> {
        let headings =
            ["System", "Quotient", "Arena", "MERC", "Faster", "Arena's memory", "MERC's"];
        Ok(Race {
            bench,
            merc: setup::merc()?,
            table: Table::new(&headings),
            speedups: Samples::default(),
            savings: Samples::default(),
            least_speedup: f64::INFINITY,
        })
    }

    fn merc(&self, file: &str) -> Result<Run> {
        self.bench.measure(&self.merc, &[file], MERC_CAP_SECONDS)
    }

    /// Checks our quotient against MERC's and the known one. Gives our time and its shape.
    fn enter(&mut self, name: &str, file: &str, known: Option<Shape>) -> Result<(f64, Shape)> {
        let ours = self.bench.arena(&["minimize", file])?;
        let shape = shape_of(&ours)?;
        ensure!(known.is_none_or(|known| known == shape), "{name}: {shape:?} is not {known:?}");

        let mut peer = self.merc(file)?;
        let speedup = peer.seconds / ours.seconds;
        self.least_speedup = self.least_speedup.min(speedup);
        let capped = peer.exit_code.is_none();
        if capped {
            ensure!(known.is_some(), "{name}: MERC did not finish, so nothing checks the result");
        } else {
            peer = peer.successful()?;
            ensure!(shape_of(&peer)? == shape, "{name}: the quotient differs from MERC's");
            self.speedups.0.push(speedup);
            self.savings.0.push(peer.peak_bytes / ours.peak_bytes);
        }
        let over = if capped { "over " } else { "" };
        self.table.row(&[
            name,
            &format!("{} / {}", count(shape.states), count(shape.transitions)),
            &time(ours.seconds),
            &format!("{over}{}", time(peer.seconds)),
            &format!("{over}{}", times(speedup)),
            &memory(ours.peak_bytes),
            &memory(peer.peak_bytes),
        ]);
        Ok((ours.seconds, shape))
    }

    fn targets(&self, on_vlts: Option<f64>) -> Table {
        let mut table = Table::new(&["Against MERC", "Measured", "Target", ""]);
        for (what, ratio, target) in [
            ("Faster, geometric mean", Some(self.speedups.geometric_mean()), Some(2.0)),
            ("Faster on the VLTS files alone, geometric mean", on_vlts, None),
            ("Faster, at the least", Some(self.least_speedup), Some(1.0)),
            ("Less peak memory, geometric mean", Some(self.savings.geometric_mean()), Some(1.0)),
        ] {
            let Some(ratio) = ratio else { continue };
            let (target, verdict) = target
                .map(|target| (format!("{target}×"), outcome(ratio >= target)))
                .unwrap_or_default();
            table.row(&[what, &times(ratio), &target, verdict]);
        }
        table
    }
}
