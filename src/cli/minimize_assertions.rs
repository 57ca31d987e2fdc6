//! The check that `arena minimize` has left each assertion with its verdict.

use super::arguments::Minimize;
use super::exit::{Outcome, Status};
use super::model::Model;
use crate::analysis::{ArenaDecl, AssertionDecl, FAILED_REPLAY};
use crate::behavior::closed::Outcome::{FailedReplay, Fails, Holds};
use crate::report::AssertionReport;

/// Says which verdicts `--all` has changed. Without that flag a change is a failure.
pub(super) fn compare(arguments: &Minimize, before: &Model, after: &Model) -> Outcome<Vec<String>> {
    let damaged = || {
        Status::Rejected
            .because("the minimized text has changed an assertion, so nothing was written")
    };
    if !assertions(before)
        .map(AssertionDecl::formula)
        .eq(assertions(after).map(AssertionDecl::formula))
    {
        return Err(damaged());
    }
    let mut lines = Vec::new();
    let arenas = before.file.arenas().zip(after.file.arenas());
    let changed = arenas.filter(|&(old, new)| old.assertions().len() > 0 && has_changed(old, new));
    for (old, new) in changed.flat_map(|(old, new)| old.assertions().zip(new.assertions())) {
        let name = new.arena().name().display();
        let budget = arguments.budget.for_activity(format!("Verifying the assertions of {name}"));
        let outcome = |assertion: AssertionDecl| {
            assertion.outcome(&budget).and_then(Result::ok).ok_or_else(damaged)
        };
        let outcomes = (outcome(old)?, outcome(new)?);
        if let (FailedReplay, _) | (_, FailedReplay) = outcomes {
            return Err(Status::Bug.because(format!("nothing was written: {FAILED_REPLAY}")));
        }
        if let (Holds(_), outcome @ Fails(_)) | (Fails(_), outcome @ Holds(_)) = outcomes {
            if !arguments.all {
                return Err(damaged());
            }
            let report = AssertionReport { assertion: new, outcome };
            lines.push(format!("arena {name}: a verdict has changed to {}", report.headline()));
        }
    }
    Ok(lines)
}

fn assertions(model: &Model) -> impl Iterator<Item = AssertionDecl<'_>> {
    model.file.arenas().flat_map(ArenaDecl::assertions)
}

fn has_changed(old: ArenaDecl, new: ArenaDecl) -> bool {
    let [old, new] = [old, new].map(|arena| Some(arena.model()?.closed()?.to_closed()));
    old != new
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use clap::Parser;

    use super::*;
    use crate::cli::arguments::{Arguments, Command};

    #[test]
    fn a_text_with_other_assertions_or_verdicts_is_stopped() {
        let Command::Minimize(arguments) =
            Arguments::parse_from(["arena", "minimize", "-"]).command
        else {
            panic!()
        };
        let sound = "machine M { initial state s state t emits {x} s -> s t -> t }
                     arena A { inputs {} node M assert never x }";
        let model = |text: &str| Model::analyze(Path::new("-"), text).unwrap();
        let passes =
            |old, new| compare(&arguments, &model(sound), &model(&sound.replace(old, new))).is_ok();
        assert!(passes("t -> t", ""));
        assert!(!passes("s -> s", "s -> t"));
        assert!(!passes("assert never x", ""));
        assert!(!passes("never x", "never stuck"));
    }
}
