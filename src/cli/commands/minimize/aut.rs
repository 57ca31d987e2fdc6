//! `arena minimize FILE.aut`

use rustc_hash::FxHashSet;

use crate::cli::arguments::Minimize;
use crate::cli::exit::{Outcome, Status};
use crate::cli::input;
use crate::cli::terminal::{output, progress};
use crate::files::{self, TextFile};
use crate::formats::aut::{self, Lts};
use crate::text::{excerpt, first_line_break, is_odd_space};

/// Reads a clean UTF-8 file without holding its text, which is larger than the system.
pub(super) fn stream(arguments: &Minimize) -> Option<Lts> {
    let path = &arguments.selection.file;
    if arguments.write || !files::has_extension(path, "aut") {
        return None;
    }
    progress::set(format!("Reading {}", input::shown(path)));
    let (file, size) = files::open(path).ok()?;
    aut::read_stream(file, size)
}

pub(super) fn run(arguments: &Minimize, file: TextFile) -> Outcome {
    let lts = aut::read(&file.text).map_err(|error| {
        Status::Rejected.because(format!("{}, {error}", input::shown(&arguments.selection.file)))
    })?;
    let replaced = arguments.write.then_some(file);
    reduce(arguments, lts, replaced)
}

/// Prints the quotient, unless there is a file for it to replace.
pub(super) fn reduce(arguments: &Minimize, lts: Lts, replaced: Option<TextFile>) -> Outcome {
    if arguments.selection.arena.is_some() {
        return Err(Status::Unusable.because("--arena does not apply to an .aut file"));
    }
    if let Some(label) = confusable_label(&lts.labels.raw) {
        let (file, label) = (input::shown(&arguments.selection.file), excerpt(&label));
        output::note(&format!(
            "warning: {file} spells `{label}` with different kinds of space, such as non-breaking \
             ones, and each spelling is a label of its own"
        ));
    }
    let (states, transitions) = (lts.state_count, lts.transitions.len());
    progress::set(format!("Minimizing {states} states and {transitions} transitions"));
    let quotient = lts.minimize();
    if let Some(original) = replaced {
        let mut bytes = Vec::new();
        aut::write(&quotient, &mut bytes).map_err(|error| Status::Unusable.because(error))?;
        let text = String::from_utf8_lossy(&bytes).replace(
            '\n',
            first_line_break(&original.text).map_or("\n", |(_, line_break)| line_break),
        );
        input::replace(&arguments.selection.file, &original, &text)?;
    } else {
        output::print_with(|out| aut::write(&quotient, out))?;
    }
    Ok(Status::Success)
}

/// What two of the labels would both be if all spaces were plain.
fn confusable_label(labels: &[String]) -> Option<String> {
    if !labels.iter().any(|label| label.contains(is_odd_space)) {
        return None;
    }
    let mut seen = FxHashSet::default();
    labels.iter().find_map(|label| seen.replace(label.replace(is_odd_space, " ")))
}
