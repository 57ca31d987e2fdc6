//! The check that a minimization has left each assertion with its verdict.

use super::host::{Host, Refusal, Request};
use crate::analysis::{ArenaDecl, AssertionDecl, File};
use crate::behavior::closed::Outcome::{FailedReplay, Fails, Holds};
use crate::report::AssertionReport;

/// Says which verdicts have changed. Unless all classes are to be merged, a change is refused.
pub(super) fn compare(
    before: &File,
    after: &File,
    request: Request,
    host: &dyn Host,
) -> Result<Vec<String>, Refusal> {
    let damaged = || {
        Refusal::Damage(
            "the minimized text has changed an assertion, so nothing was written".into(),
        )
    };
    if !assertions(before)
        .map(AssertionDecl::formula)
        .eq(assertions(after).map(AssertionDecl::formula))
    {
        return Err(damaged());
    }
    let mut lines = Vec::new();
    let arenas = before.arenas().zip(after.arenas());
    let changed = arenas.filter(|&(old, new)| old.assertions().len() > 0 && has_changed(old, new));
    for (old, new) in changed.flat_map(|(old, new)| old.assertions().zip(new.assertions())) {
        let name = new.arena().name().display();
        let budget = host.begin(format!("Verifying the assertions of {name}"));
        let outcome = |assertion: AssertionDecl| {
            assertion.outcome(&budget).and_then(Result::ok).ok_or_else(damaged)
        };
        let outcomes = (outcome(old)?, outcome(new)?);
        if let (FailedReplay, _) | (_, FailedReplay) = outcomes {
            return Err(Refusal::FailedReplay);
        }
        if let (Holds(_), outcome @ Fails(_)) | (Fails(_), outcome @ Holds(_)) = outcomes {
            if !request.all {
                return Err(damaged());
            }
            let report = AssertionReport { assertion: new, outcome };
            lines.push(format!("arena {name}: a verdict has changed to {}", report.headline()));
        }
    }
    Ok(lines)
}

fn assertions(file: &File) -> impl Iterator<Item = AssertionDecl<'_>> {
    file.arenas().flat_map(ArenaDecl::assertions)
}

fn has_changed(old: ArenaDecl, new: ArenaDecl) -> bool {
    let [old, new] = [old, new].map(|arena| Some(arena.model()?.closed()?.to_closed()));
    old != new
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::fixture::file;
    use crate::ide::minimize::host::TestHost;

    #[test]
    fn a_text_with_other_assertions_or_verdicts_is_stopped() {
        let sound = "machine M { initial state s state t emits {x} s -> s t -> t }
                     arena A { inputs {} node M assert never x }";
        let passes = |old, new| {
            compare(&file(sound), &file(&sound.replace(old, new)), Request::default(), &TestHost)
                .is_ok()
        };
        assert!(passes("t -> t", ""));
        assert!(!passes("s -> s", "s -> t"));
        assert!(!passes("assert never x", ""));
        assert!(!passes("never x", "never stuck"));
    }
}
