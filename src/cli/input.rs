//! The files that a command was given.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::exit::{Failure, Outcome, Status};
use super::terminal::{output, progress};
use crate::files::{self, Encoding, ReadError, TextFile};
use crate::text::{plural, visible};

/// The extensions of other tools' files, but for `.aut`.
const IMPORTED: [&str; 8] = ["dot", "gv", "bnet", "sbml", "xml", "csv", "tsv", "sif"];

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn is_folder(path: &Path) -> bool {
    !is_standard_input(path) && path.is_dir()
}

pub(super) fn name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// The path for a message.
pub(super) fn shown(path: &Path) -> String {
    visible(&name(path)).into_owned()
}

pub(super) fn read(path: &Path) -> Outcome<TextFile> {
    let file = read_quietly(path)?;
    // Unlike the others this encoding is a guess, since nothing tells code pages apart.
    if file.encoding == Encoding::Windows1252 {
        output::note(&format!("note: {} is not UTF-8, and was read as Windows-1252", shown(path)));
    }
    Ok(file)
}

fn read_quietly(path: &Path) -> Outcome<TextFile> {
    progress::set(format!("Reading {}", shown(path)));
    let file = if is_standard_input(path) {
        progress::pause(files::read_standard_input)
    } else {
        files::read(path)
    };
    file.map_err(|error| {
        let is_stream = matches!(error, ReadError::NotAFile(_)) && !path.is_dir();
        let hint = if is_stream { "; use `-` to read standard input" } else { "" };
        Status::Unusable.because(format!("cannot read {}: {error}{hint}", shown(path)))
    })
}

pub(super) fn read_model(path: &Path) -> Outcome<TextFile> {
    let file = read(path)?;
    require_model(path, &file.text)?;
    Ok(file)
}

/// Turns away what `arena import` is for, which would otherwise be a heap of syntax errors.
pub(super) fn require_model(path: &Path, text: &str) -> Outcome<()> {
    if is_aut(path, text) || IMPORTED.iter().any(|other| files::has_extension(path, other)) {
        let message = format!("{} is not a model; convert it with `arena import`", shown(path));
        return Err(Status::Unusable.because(message));
    }
    Ok(())
}

/// By the extension or, since standard input has none, by the header.
pub(super) fn is_aut(path: &Path, text: &str) -> bool {
    let after_keyword = text.trim_start().strip_prefix("des");
    let has_header = after_keyword.is_some_and(|rest| rest.trim_start().starts_with('('));
    files::has_extension(path, "aut") || has_header && !files::is_model(path)
}

/// Replaces a file that held `original`, unless someone has changed it since.
pub(super) fn replace(path: &Path, original: &TextFile, text: &str) -> Outcome<()> {
    let refusal =
        |cause| Status::Unusable.because(format!("cannot write {}: {cause}", shown(path)));
    if read_quietly(path)? != *original {
        return Err(refusal("it has changed since it was read".to_owned()));
    }
    progress::set(format!("Writing {}", shown(path)));
    files::write(path, text, original.encoding).map_err(|error| refusal(error.to_string()))
}

/// What the paths of a call lead to.
pub(super) enum Found<'a> {
    Model(PathBuf),
    /// A folder without any, and what to tell the user.
    Nothing(&'a Path, String),
    Unsearchable(&'a Path, Failure),
}

/// Each file, and each model in a folder, once.
pub(super) fn find_models(paths: &[PathBuf]) -> impl Iterator<Item = Found<'_>> {
    let mut seen = FxHashSet::default();
    let all = paths.iter().flat_map(|path| {
        if !is_folder(path) {
            return vec![Found::Model(path.clone())];
        }
        let unsearchable = |error| {
            Found::Unsearchable(path, Status::Unusable.because(format!("cannot search {error}")))
        };
        let found: Vec<Found> = files::models_under(path)
            .map(|it| it.map_or_else(unsearchable, Found::Model))
            .collect();
        if found.is_empty() { vec![Found::Nothing(path, no_models(path))] } else { found }
    });
    all.filter(move |found| match found {
        Found::Model(model) => seen.insert(model.canonicalize().unwrap_or(model.clone())),
        _ => true,
    })
}

/// Runs `command` on each, going on after a failure.
pub(super) fn for_each_model(
    paths: &[PathBuf],
    mut command: impl FnMut(&Path) -> Outcome,
) -> Status {
    let statuses = find_models(paths).map(|found| match found {
        Found::Model(model) => command(&model).unwrap_or_else(Failure::report),
        Found::Unsearchable(_, failure) => failure.report(),
        Found::Nothing(_, message) => {
            output::note(&format!("warning: {message}"));
            Status::Success
        }
    });
    statuses.fold(Status::Success, Status::max)
}

fn no_models(folder: &Path) -> String {
    let mut ignored = files::models_even_if_ignored(folder, None);
    match ignored.next() {
        None => format!("no .arena files in {}", shown(folder)),
        Some(first) => format!(
            "skipped {} in {} that git ignores; name a file, such as {}, to have it read",
            plural(1 + ignored.count(), ".arena file"),
            shown(folder),
            shown(&first),
        ),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_that_was_saved_in_the_meantime_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.arena");
        fs::write(&path, "// old").unwrap();
        let original = read(&path).unwrap();
        fs::write(&path, "// the user's").unwrap();
        assert!(replace(&path, &original, "// ours").is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "// the user's");
    }
}
