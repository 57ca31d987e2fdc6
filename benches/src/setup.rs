//! The programs under test, and a folder for their files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub struct Bench {
    pub arena: PathBuf,
    /// Whether the pages of results are to be updated.
    pub write: bool,
    scratch: TempDir,
}

impl Bench {
    pub fn new(write: bool) -> Result<Bench> {
        ensure!(cfg!(target_os = "linux"), "the benchmarks read /proc, so they need Linux");
        let arena = std::env::var_os("ARENA_BIN").context("ARENA_BIN is not set")?;
        let arena = fs::canonicalize(arena).context("ARENA_BIN names no file")?;
        Ok(Bench { arena, write, scratch: TempDir::new()? })
    }

    pub fn path(&self, name: &str) -> String {
        self.scratch.path().join(name).display().to_string()
    }

    /// Writes a scratch file, and gives its path.
    pub fn file(&self, name: &str, text: &str) -> Result<String> {
        let path = self.path(name);
        fs::write(&path, text)?;
        Ok(path)
    }
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("")
}

/// A folder of other people's files under `ARENA_DATA`, if it is there.
pub fn data(name: &str) -> Option<PathBuf> {
    Some(PathBuf::from(std::env::var_os("ARENA_DATA")?).join(name)).filter(|folder| folder.is_dir())
}

/// Installs NuSMV if need be, and gives its launcher.
pub fn nusmv() -> Result<PathBuf> {
    let launcher = root().join("scripts/nusmv");
    let help = Command::new(&launcher).arg("-help").output()?;
    let said = String::from_utf8_lossy(&help.stderr);
    ensure!(said.contains("This is NuSMV"), "NuSMV could not be installed: {said}");
    Ok(launcher)
}

/// Installs BoolNet if need be, and gives the script that runs it.
pub fn boolnet() -> Result<String> {
    let mut script = Command::new(root().join("scripts/install-debian-package"));
    install(script.args(["The benchmark of gene networks needs BoolNet", "r-cran-boolnet"]))?;
    Ok(root().join("benches/boolnet/attractors.R").display().to_string())
}

/// Builds MERC if need be, and gives its binary.
pub fn merc() -> Result<PathBuf> {
    let target = root().join(".tools/merc");
    let mut build = Command::new("cargo");
    build.args(["build", "--release", "--locked", "--target-dir"]).arg(&target);
    install(build.current_dir(root().join("benches/merc")))?;
    Ok(target.join("release/merc-minimize"))
}

/// Installs Langium's state-machine server if need be, and gives its script.
pub fn langium() -> Result<PathBuf> {
    let folder = root().join(".tools/langium");
    let script = folder.join("node_modules/langium-statemachine-dsl/out/language-server/main.cjs");
    if !script.exists() {
        fs::create_dir_all(&folder)?;
        for name in ["package.json", "package-lock.json"] {
            fs::copy(root().join("benches/langium").join(name), folder.join(name))?;
        }
        install(Command::new("npm").args(["ci", "--no-audit", "--no-fund"]).current_dir(folder))?;
    }
    Ok(script)
}

fn install(command: &mut Command) -> Result<()> {
    let status = command.stdout(std::io::stderr()).status();
    ensure!(
        status.with_context(|| format!("cannot run {command:?}"))?.success(),
        "{command:?} failed"
    );
    Ok(())
}
