//! `arena import`

#[cfg(test)]
mod tests;

use std::path::Path;

use crate::cli::arguments::Import;
use crate::cli::exit::{Failure, Outcome, Status};
use crate::cli::input;
use crate::cli::terminal::{output, progress};
use crate::formats::{
    ImportError, ImportOptions, Imported, Level, Notes, UniqueNames, import_text,
};
use crate::limits::MAX_FILE_BYTES;

pub(crate) fn run(arguments: &Import) -> Outcome {
    let mut names = UniqueNames::default();
    let mut model = String::new();
    let mut reports = Vec::new();
    let mut status = Status::Success;
    for path in &arguments.files {
        match import(path, &mut names, &arguments.options) {
            Ok(Imported { declarations, notes }) => {
                model.extend([if model.is_empty() { "" } else { "\n" }, &declarations]);
                reports.push((path, notes));
            }
            Err(failure) => status = status.max(failure.report()),
        }
        if model.len() > MAX_FILE_BYTES {
            return Err(failure(path, ImportError::too_large()));
        }
    }
    if status == Status::Success {
        output::print(&model)?;
        // After the model, which would push them off a terminal.
        for (path, notes) in reports {
            report(path, &notes);
        }
    }
    Ok(status)
}

fn import(path: &Path, names: &mut UniqueNames, options: &ImportOptions) -> Outcome<Imported> {
    let text = input::read(path)?.text;
    progress::set(format!("Importing {}", input::shown(path)));
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    import_text(&extension, &text, &stem(path), names, options)
        .map_err(|error| failure(path, error))
}

pub(crate) fn report(path: &Path, notes: &Notes) {
    for note in notes.iter() {
        let level = match note.level {
            Level::Note => "note",
            Level::Warning => "warning",
        };
        output::note(&format!("{level}: {}: {}", location(path, note.line), note.message()));
    }
}

fn failure(path: &Path, error: ImportError) -> Failure {
    let status = if error.is_wrong_call { Status::Unusable } else { Status::Rejected };
    status.because(format!("{}: {}", location(path, error.line), error.message))
}

fn location(path: &Path, line: Option<usize>) -> String {
    input::shown(path) + &line.map(|line| format!(", line {line}")).unwrap_or_default()
}

fn stem(path: &Path) -> String {
    match path.file_stem().filter(|_| !input::is_standard_input(path)) {
        Some(stem) => stem.to_string_lossy().replace(['\n', '\r'], " "),
        None => "stdin".to_owned(),
    }
}
