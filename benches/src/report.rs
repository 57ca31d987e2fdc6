//! Statistics and Markdown.

use std::fmt::Display;

use anyhow::{Context, Result};

pub const MIB: f64 = (1 << 20) as f64;

#[derive(Default)]
pub struct Samples(pub Vec<f64>);

impl Samples {
    pub fn median(&self) -> f64 {
        self.percentile(50)
    }

    pub fn percentile(&self, percent: usize) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[sorted.len() * percent / 100]
    }

    pub fn geometric_mean(&self) -> f64 {
        (self.0.iter().map(|sample| sample.ln()).sum::<f64>() / self.0.len() as f64).exp()
    }
}

pub struct Table(String);

impl Table {
    pub fn new(headings: &[&str]) -> Table {
        Table(format!("| {} |\n|{}\n", headings.join(" | "), " --- |".repeat(headings.len())))
    }

    /// Also shows the row on standard error, as progress.
    pub fn row(&mut self, cells: &[&str]) {
        let row = format!("| {} |\n", cells.join(" | "));
        eprint!("{row}");
        self.0 += &row;
    }
}

impl Display for Table {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

pub fn outcome(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
}

pub fn time(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{} ms", rounded(seconds * 1e3))
    } else {
        format!("{} s", rounded(seconds))
    }
}

pub fn memory(bytes: f64) -> String {
    format!("{} MiB", rounded(bytes / MIB))
}

pub fn times(ratio: f64) -> String {
    format!("{}×", rounded(ratio))
}

fn rounded(value: f64) -> String {
    match value {
        ..1.0 => format!("{value:.2}"),
        ..20.0 => format!("{value:.1}"),
        _ => count(value.round() as usize),
    }
}

pub fn count(number: usize) -> String {
    match number {
        ..1_000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1_000), number % 1_000),
    }
}

/// The value of a line `name: value` in a file of /proc.
pub fn proc_field(file: &str, name: &str) -> Result<String> {
    let text = std::fs::read_to_string(format!("/proc/{file}"))?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    let field = fields.find(|(key, _)| key.trim() == name);
    Ok(field.with_context(|| format!("/proc/{file} has no {name}"))?.1.trim().to_owned())
}

fn proc_bytes(file: &str, name: &str) -> Result<f64> {
    Ok(proc_field(file, name)?.trim_end_matches(" kB").parse::<f64>()? * 1024.0)
}

pub fn hardware() -> Result<String> {
    let model = proc_field("cpuinfo", "model name").unwrap_or(std::env::consts::ARCH.to_owned());
    let gib = proc_bytes("meminfo", "MemTotal")? / MIB / 1024.0;
    let cores = std::thread::available_parallelism()?;
    let averages = std::fs::read_to_string("/proc/loadavg")?;
    let load = averages.split(' ').next().unwrap_or_default();
    Ok(format!("{model}, {cores} cores, {gib:.0} GiB, Linux, at a load average of {load}"))
}

/// The page with `section` between the markers of the part `name`.
pub fn replace(page: &str, name: &str, section: &str) -> Result<String> {
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let (before, rest) =
        page.split_once(&open).with_context(|| format!("the page lacks {open}"))?;
    let (_, after) = rest.split_once(&close).with_context(|| format!("the page lacks {close}"))?;
    Ok(format!("{before}{open}{section}{close}{after}"))
}
