//! The time and peak memory of whole processes.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use nix::libc::SIGKILL;
use nix::sys::resource::{Resource, UsageWho, getrusage, setrlimit};

use crate::report::Samples;
use crate::setup::Bench;

/// The hidden first argument that makes this program [`launch`] another.
pub const LAUNCH: &str = "--launch";

const ARENA_CAP_SECONDS: u64 = 300;
/// A command is repeated until its runs add up to this time, within these counts.
const REPEAT_SECONDS: f64 = 2.0;
const MIN_RUNS: usize = 3;
const MAX_RUNS: usize = 31;
/// Runs that have taken this long together vary too little to be worth another.
const LONG_SECONDS: f64 = 10.0;

pub struct Run {
    /// The median of the wall-clock times.
    pub seconds: f64,
    pub peak_bytes: f64,
    /// `None` if the cap on processor time ended it.
    pub exit_code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn successful(self) -> Result<Run> {
        ensure!(self.exit_code == Some(0), "exit code {:?}: {}", self.exit_code, self.stderr);
        Ok(self)
    }
}

impl Bench {
    /// Measures a command of Arena's that must succeed.
    pub fn arena(&self, arguments: &[&str]) -> Result<Run> {
        self.try_arena(arguments)?.successful().with_context(|| arguments.join(" "))
    }

    pub fn try_arena(&self, arguments: &[&str]) -> Result<Run> {
        self.measure(&self.arena, arguments, ARENA_CAP_SECONDS)
    }

    /// Repeats a command for as long as it succeeds.
    pub fn measure(&self, program: &Path, arguments: &[&str], cap_seconds: u64) -> Result<Run> {
        self.measure_ending_in(0, program, arguments, cap_seconds)
    }

    /// Repeats a command for as long as it exits with `code`.
    pub fn measure_ending_in(
        &self,
        code: i32,
        program: &Path,
        arguments: &[&str],
        cap_seconds: u64,
    ) -> Result<Run> {
        let (mut times, mut peak_bytes) = (Samples::default(), 0.0_f64);
        loop {
            let run = self.once(program, arguments, cap_seconds)?;
            times.0.push(run.seconds);
            peak_bytes = peak_bytes.max(run.peak_bytes);

            let total: f64 = times.0.iter().sum();
            let enough =
                times.0.len() >= MIN_RUNS && total >= REPEAT_SECONDS || total >= LONG_SECONDS;
            if enough || times.0.len() == MAX_RUNS || run.exit_code != Some(code) {
                return Ok(Run { seconds: times.median(), peak_bytes, ..run });
            }
        }
    }

    pub fn once(&self, program: &Path, arguments: &[&str], cap_seconds: u64) -> Result<Run> {
        let output = self.path("stdout");
        let mut launcher = Command::new(std::env::current_exe()?);
        launcher.args([LAUNCH, &cap_seconds.to_string(), &output]).arg(program).args(arguments);
        let report = launcher.output()?;
        let stderr = String::from_utf8(report.stderr)?;
        let (seconds, peak_bytes, exit_code): (f64, f64, Option<i32>) =
            serde_json::from_slice(&report.stdout).with_context(|| stderr.clone())?;
        Ok(Run { seconds, peak_bytes, exit_code, stdout: fs::read_to_string(&output)?, stderr })
    }

    /// The nodes of a model's first arena.
    pub fn node_count(&self, model: &str) -> Result<usize> {
        let file = self.file("counted.arena", model)?;
        let classes =
            self.once(&self.arena, &["classes", &file, "--format", "json"], ARENA_CAP_SECONDS)?;
        let mut output: serde_json::Value = serde_json::from_str(&classes.successful()?.stdout)?;
        let classes: Vec<Vec<String>> =
            serde_json::from_value(output["arenas"][0]["classes"].take())?;
        Ok(classes.concat().len())
    }
}

/// Runs one command and prints its time, peak memory and exit code.
///
/// A child's peak memory starts at its parent's, so the parent must be a fresh, small process.
pub fn launch(arguments: &[String]) -> Result<()> {
    let [cap, output, program, arguments @ ..] = arguments else { bail!("no command") };
    setrlimit(Resource::RLIMIT_CPU, cap.parse()?, cap.parse()?)?;
    let mut command = Command::new(program);
    command.args(arguments).stdout(File::create(output)?);
    let start = Instant::now();
    let status = command.status()?;
    let seconds = start.elapsed().as_secs_f64();
    if let Some(signal) = status.signal() {
        ensure!(signal == SIGKILL, "{program} crashed with signal {signal}");
    }
    let peak_bytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * 1024;
    println!("{}", serde_json::json!([seconds, peak_bytes, status.code()]));
    Ok(())
}
