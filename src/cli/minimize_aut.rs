//! `arena minimize FILE.aut`

use super::arguments::Minimize;
use super::exit::{Outcome, Status};
use super::{input, output, progress};
use crate::files::TextFile;
use crate::formats::aut;

pub(super) fn run(arguments: &Minimize, file: TextFile) -> Outcome {
    let path = &arguments.selection.file;
    if arguments.selection.arena.is_some() {
        return Err(Status::Unusable.because("`--arena` does not apply to an .aut file"));
    }
    let lts = aut::read(&file.text)
        .map_err(|error| Status::Rejected.because(format!("{}, {error}", input::shown(path))))?;
    // The text is larger than the system, so let it go unless it is needed.
    let original = arguments.write.then_some(file);
    let (states, transitions) = (lts.state_count, lts.transitions.len());
    progress::set(format!("Minimizing {states} states and {transitions} transitions"));
    let quotient = lts.minimize();
    if let Some(original) = original {
        let mut bytes = Vec::new();
        aut::write(&quotient, &mut bytes).map_err(|error| Status::Unusable.because(error))?;
        let text = String::from_utf8_lossy(&bytes).replace('\n', line_end(&original.text));
        input::replace(path, &original, &text)?;
    } else {
        output::print_with(|out| aut::write(&quotient, out))?;
    }
    Ok(Status::Success)
}

fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
