//! `arena fmt`

use std::path::Path;

use crate::cli::arguments::Fmt;
use crate::cli::exit::{Outcome, Status};
use crate::cli::input;
use crate::cli::terminal::{output, progress};
use crate::syntax::{Item, Tree, apply_edits, format};
use crate::text::line_after;

pub(crate) fn run(arguments: &Fmt) -> Outcome {
    Ok(input::for_each_model(&arguments.paths, |path| format_file(path, arguments.check)))
}

fn format_file(path: &Path, only_check: bool) -> Outcome {
    let original = input::read_model(path)?;
    let (name, text) = (input::shown(path), &original.text);
    progress::set(format!("Formatting {name}"));
    let tree = Tree::parse(text);
    let edits = format::edits(text, &tree);
    let mut status = Status::Success;
    if only_check {
        if !edits.is_empty() {
            output::print(&format!("{name}\n"))?;
            status = Status::Rejected;
        }
    } else if input::is_standard_input(path) {
        output::print(&apply_edits(text, &edits))?;
    } else if !edits.is_empty() {
        input::replace(path, &original, &apply_edits(text, &edits))?;
    }

    let Some(error) = tree.items().flat_map(Item::errors).next() else { return Ok(status) };
    // The line is that of the text which the user now has.
    let moved: Vec<_> = (edits.into_iter())
        .take_while(|edit| !only_check && edit.range.end() <= error.range.start())
        .collect();
    let line = line_after(apply_edits(&text[..error.range.start().into()], &moved).as_bytes());
    let message =
        format!("{name}, line {line}: {}; broken statements stay as they are", error.message);
    Err(Status::Rejected.because(message))
}
