//! A release's folder, and the binary that must answer as the release did.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The name of its folder.
#[derive(Clone, Copy)]
pub struct Release(pub &'static str);

impl Release {
    /// The released binary, while the script `record` runs for this release.
    pub fn recorded_binary(self) -> Option<String> {
        env::var(format!("ARENA_RECORD_{}", self.0.to_uppercase())).ok()
    }

    pub fn binary(self) -> String {
        self.recorded_binary().unwrap_or_else(|| env!("CARGO_BIN_EXE_arena").into())
    }

    pub fn path(self, name: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(self.0).join(name)
    }

    pub fn read(self, file: &str) -> String {
        fs::read_to_string(self.path("files").join(file)).unwrap()
    }

    pub fn files_in(self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path("files").join(folder)).unwrap();
        entries.map(|entry| format!("{folder}/{}", entry.unwrap().file_name().display())).collect()
    }
}
