//! `arena import`

use std::path::Path;

use super::arguments::Import;
use super::exit::{Failure, Outcome, Status};
use super::{input, output, progress};
use crate::formats::{ImportError, UniqueNames, aut_machine, dot};
use crate::limits::MAX_FILE_BYTES;

pub(super) fn run(arguments: &Import) -> Outcome {
    let mut names = UniqueNames::default();
    let mut model = String::new();
    let mut status = Status::Success;
    for path in &arguments.files {
        match machine(path, &names.claim(stem(path))) {
            Ok(text) => model.extend([if model.is_empty() { "" } else { "\n" }, &text]),
            Err(failure) => status = status.max(failure.report()),
        }
        if model.len() > MAX_FILE_BYTES {
            return Err(failure(path, ImportError::too_large()));
        }
    }
    if status == Status::Success {
        output::print(&model)?;
    }
    Ok(status)
}

fn machine(path: &Path, name: &str) -> Outcome<String> {
    let text = input::read(path)?.text;
    progress::set(format!("Importing {}", input::shown(path)));
    let import = if input::is_aut(path, &text) { aut_machine::import } else { dot::import };
    import(&text).and_then(|automaton| automaton.text(name)).map_err(|error| failure(path, error))
}

fn failure(path: &Path, error: ImportError) -> Failure {
    let line = error.line.map(|line| format!(", line {line}")).unwrap_or_default();
    Status::Rejected.because(format!("{}{line}: {}", input::shown(path), error.message))
}

fn stem(path: &Path) -> String {
    match path.file_stem().filter(|_| !input::is_standard_input(path)) {
        Some(stem) => stem.to_string_lossy().replace(['\n', '\r'], " "),
        None => "stdin".to_owned(),
    }
}
