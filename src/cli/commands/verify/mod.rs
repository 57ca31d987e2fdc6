//! `arena verify`

mod checked;
mod json;
mod junit;

use std::path::Path;

use self::checked::{Checked, Refused, SeenWarnings};
use crate::analysis::ArenaDecl;
use crate::behavior::closed;
use crate::cli::arguments::{Verify, VerifyFormat};
use crate::cli::exit::{Outcome, Status};
use crate::cli::input;
use crate::cli::input::Found;
use crate::cli::model::Model;
use crate::cli::terminal::output;
use crate::text::{Name, plural, thousands};

pub(crate) fn run(arguments: &Verify) -> Outcome {
    let is_single = matches!(&arguments.paths[..], [path] if !input::is_folder(path));
    let (mut tally, mut seen) = (Tally::default(), SeenWarnings::default());
    let mut files: Vec<Result<Checked, Refused>> = Vec::new();
    let mut status = Status::Success;
    for found in input::find_models(&arguments.paths) {
        let (path, checked) = match found {
            Found::Model(path) => {
                (input::name(&path), check(arguments, &path, is_single, &mut seen))
            }
            Found::Unsearchable(folder, failure) => (input::name(folder), Err(failure)),
            Found::Nothing(folder, message) if arguments.deny_warnings => {
                (input::name(folder), Err(Status::Rejected.because(message)))
            }
            Found::Nothing(_, message) => {
                output::note(&format!("warning: {message}"));
                tally.warnings += 1;
                continue;
            }
        };
        match checked {
            Ok(checked) => {
                tally.add(&checked);
                // Text is printed already, and a model may be large.
                files.extend((arguments.format != VerifyFormat::Text).then_some(Ok(checked)));
            }
            Err(failure) => {
                files.push(Err(Refused { file: path, message: failure.message.clone() }));
                status = status.max(failure.report());
            }
        }
    }
    tally.refused = files.iter().filter(|file| file.is_err()).count();
    if status == Status::Success && tally.assertions == 0 {
        // So that a gate which is pointed at the wrong files never passes for a proof.
        let message = nothing_to_verify(arguments, &tally);
        if tally.closed_arenas == 0 {
            status = Status::Unusable.because(&message).report();
        } else if arguments.deny_warnings {
            status = Status::Rejected.because(&message).report();
        } else if !is_single {
            output::note(&format!("warning: {message}"));
        }
        let file = input::name(&arguments.paths[0]);
        files.extend((status != Status::Success).then_some(Err(Refused { file, message })));
    }
    match arguments.format {
        VerifyFormat::Junit => output::print_with(|out| junit::write(&files, arguments, out))?,
        _ if tally.files == 0 => {}
        VerifyFormat::Json => json::print(&files)?,
        VerifyFormat::Text => output::note(&tally.summary(is_single)),
    }
    let is_unsettled = tally.unverified > 0 || arguments.deny_warnings && tally.perhaps_vacuous > 0;
    if is_unsettled {
        output::note(&arguments.budget.get().advice());
    }
    let is_rejected = tally.failed > 0 || arguments.deny_warnings && tally.warnings > 0;
    Ok(match status.max(if is_rejected { Status::Rejected } else { Status::Success }) {
        _ if tally.failed_replays > 0 => Status::Bug,
        Status::Success if is_unsettled => Status::OutOfBudget,
        status => status,
    })
}

/// Among several files, one may well have only machines, or lack the arena that is asked for.
fn check(
    arguments: &Verify,
    path: &Path,
    is_single: bool,
    seen: &mut SeenWarnings,
) -> Outcome<Checked> {
    let (model, name) = (Model::load(path)?, arguments.arena.as_deref());
    let arenas: Vec<ArenaDecl> = match name {
        Some(name) if !is_single && model.file.arena_named(Name::new(name)).is_none() => Vec::new(),
        _ => model.arenas(name)?.into_iter().map(|(arena, _)| arena).collect(),
    };
    if is_single && !arenas.iter().any(|arena| arena.is_closed()) {
        model.closed_arena(name)?;
    }
    if is_single && arenas.iter().all(|arena| arena.assertions().len() == 0) {
        let owner = name.map_or(model.shown(), |_| format!("arena {}", arenas[0].name().display()));
        output::note(&format!("{owner} has no assertions. Add one, such as `assert never stuck`"));
    }
    Checked::new(&model, &arenas, arguments, is_single, seen)
}

fn nothing_to_verify(arguments: &Verify, tally: &Tally) -> String {
    let cause = match arguments.arena.as_deref() {
        _ if tally.closed_arenas > 0 => "assertion".to_owned(),
        Some(name) => format!("closed arena named {}", Name::new(name).display()),
        None => "closed arena".to_owned(),
    };
    format!("nothing was verified: there is no {cause} in {}", plural(tally.files, "file"))
}

#[derive(Default)]
struct Tally {
    files: usize,
    /// The files that could not be read, or have errors.
    refused: usize,
    closed_arenas: usize,
    assertions: usize,
    held: usize,
    /// Of those, the ones whose premises are not known to be met.
    perhaps_vacuous: usize,
    failed: usize,
    unverified: usize,
    failed_replays: usize,
    warnings: usize,
}

impl Tally {
    fn add(&mut self, checked: &Checked) {
        self.files += 1;
        self.closed_arenas += checked.closed_arenas;
        self.warnings += checked.warnings.len();
        for report in checked.reports() {
            self.assertions += 1;
            self.perhaps_vacuous +=
                usize::from(report.outcome == closed::Outcome::Holds(closed::Premises::Unknown));
            *match report.outcome {
                closed::Outcome::Holds(_) => &mut self.held,
                closed::Outcome::Fails(_) => &mut self.failed,
                closed::Outcome::Unverified => &mut self.unverified,
                closed::Outcome::FailedReplay => &mut self.failed_replays,
            } += 1;
        }
    }

    fn summary(&self, is_single: bool) -> String {
        let mut summary = format!("Checked {}", plural(self.assertions, "assertion"));
        if !is_single {
            summary += &format!(" in {}", plural(self.files, "file"));
        }
        summary +=
            &format!(": {} proved, {} refuted", thousands(self.held), thousands(self.failed));
        let unverified = self.unverified + self.failed_replays;
        let others = [
            (unverified, format!(", {} unverified", thousands(unverified))),
            (
                self.perhaps_vacuous,
                format!(", {} perhaps vacuous", thousands(self.perhaps_vacuous)),
            ),
            (self.warnings, format!(", {}", plural(self.warnings, "warning"))),
            (self.refused, format!("; {} could not be checked", plural(self.refused, "path"))),
        ];
        summary.extend(others.into_iter().filter(|it| it.0 > 0).map(|it| it.1));
        summary
    }
}
