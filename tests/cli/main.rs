//! The command line, tested through the real binary.

mod assertions;
mod behavior;
mod check;
mod closed;
mod encodings;
mod export;
mod figures;
mod folder;
mod gate;
mod import;
mod in_step;
#[cfg(target_os = "linux")]
mod limits;
mod merge;
#[cfg(target_os = "linux")]
mod streams;
mod usage;
#[cfg(unix)]
mod writing;
