//! Puts problems into words.

use super::names::{Ticked, names};
use super::{Alphabet, ClosedFeature, Decision, NamedCause, Outcome, Problem, Severity};
use crate::behavior::Verdict;
use crate::limits::{MAX_DIAGNOSTICS, MAX_FILE_BYTES, MAX_INSTANTIATED_SIZE, MAX_LINKS};
use crate::syntax::ast::Declared;
use crate::text::{Name, excerpt, plural, thousands};

/// Also for a plan or a subgroup, which is proved but carries no verdict.
pub(crate) const PRESERVED_LABEL: &str = "behavior preserved";
/// For a class that a list gives no verdict, since it has only had its share of the budget.
pub(crate) const SKIPPED_LABEL: &str = "skipped: too many classes are hard to check";

/// Why there is no verdict. It reads well after a colon.
pub(crate) const FAILED_REPLAY: &str = "a run that was found failed its replay. This is a bug in Arena; please report it with the model";

/// What titles and messages end with, in brackets.
pub(crate) fn verdict_label(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Preserved(_) => PRESERVED_LABEL,
        Verdict::Changed(_) => "changes behavior",
        Verdict::NotVerified | Verdict::FailedReplay => "behavior not verified",
    }
}

impl NamedCause {
    pub fn text(self, show: impl Fn(Name) -> String) -> String {
        match self {
            NamedCause::Hearing { hearer, source, deaf } => {
                format!("{} hears {}; {} does not", show(hearer), show(source), show(deaf))
            }
            NamedCause::Choice(Some(state)) => {
                format!("two copies can choose differently in state {}", show(state))
            }
            NamedCause::Choice(None) => "two copies can start in different states".into(),
        }
    }
}

impl Problem {
    pub fn message(&self) -> String {
        use {Problem as P, Ticked as T};
        match *self {
            P::Syntax(ref error) => error.message.clone(),
            P::SelfLoop(node) => format!("node {} links to itself", T(node)),
            P::UndeclaredMachine(name) => format!("no machine {} is declared or imported", T(name)),
            P::ArenaAsMachine(name) => {
                format!("{} is an arena, and a node needs a machine", T(name))
            }
            P::UndeclaredNode(name) => format!("{} is not a node of this arena", T(name)),
            P::UndeclaredState(name) => format!("{} is not a state of this machine", T(name)),
            P::UndeclaredSymbol(name, alphabet) => {
                let alphabet = if alphabet == Alphabet::Inputs { "inputs" } else { "outputs" };
                format!("{} is not among this machine's {alphabet}", T(name))
            }
            P::UndeclaredStart { state, machine } => {
                format!("{} is not a state of {}", T(state), T(machine))
            }
            P::UndeclaredArenaSymbol(name) => {
                format!("{} is not an input of this arena, and no node emits it", T(name))
            }
            P::NeedsInputs { arena, feature, ref symbols } => {
                let cause = match feature {
                    ClosedFeature::Guards(machine) => {
                        format!("run {}, which has guards", T(machine))
                    }
                    ClosedFeature::Outputs => "have `outputs`".to_owned(),
                    ClosedFeature::Assertion => "have assertions".to_owned(),
                };
                let hint = match symbols.len() {
                    0 => "`inputs {}` will do".to_owned(),
                    count => format!(
                        "its nodes read {} and hear that from nobody",
                        names(symbols, count)
                    ),
                };
                format!("arena {} must declare its `inputs` to {cause}: {hint}", T(arena))
            }
            P::AssertionFails { ref text, ref run } => {
                format!("`{}` fails {}", excerpt(text), run.text())
            }
            P::AssertionUnverified { ref text, max_states } => format!(
                "`{}` is not verified within a budget of {}: raise `arena.maxStates`, or `--max-states`",
                excerpt(text),
                plural(max_states, "state"),
            ),
            P::VacuousAssertion { ref text, ref vacuity } => {
                format!("`{}` holds {}", excerpt(text), vacuity.text(|part| format!("`{part}`")))
            }
            P::FailedReplay { text: None } => format!("this merge has no verdict: {FAILED_REPLAY}"),
            P::FailedReplay { text: Some(ref text) } => {
                format!("`{}` has no verdict: {FAILED_REPLAY}", excerpt(text))
            }
            P::UnheardSymbol {
                node,
                symbol: symbol @ (Name::TRUE | Name::FALSE),
                emitter: None,
            } => {
                format!(
                    "{} reads a symbol called {}, which never comes: an argument is always a symbol, and never the constant",
                    T(node),
                    T(symbol)
                )
            }
            P::UnheardSymbol { node, symbol, emitter } => {
                let (node, symbol) = (T(node), T(symbol));
                match emitter.map(T) {
                    Some(from) => format!(
                        "{node} reads {symbol}, which is no input, and does not hear {from}, which emits it"
                    ),
                    None => format!(
                        "{node} reads {symbol}, which is no input, and which no other node emits"
                    ),
                }
            }
            P::UnclearScope { operator, infix, .. } => format!(
                "{} applies only to what stands before {}: add brackets to say which is meant",
                T(operator),
                T(infix)
            ),
            P::CanBlock { node, state, halts_unnoticed: true, .. } => format!(
                "in state {}, node {} can be left without a transition. That halts the whole arena, and no assertion sees what would come next. Is an `otherwise` missing?",
                T(state),
                T(node)
            ),
            P::CanBlock { node, state, ref ruled_out, is_reached: false, .. }
                if ruled_out.iter().all(Vec::is_empty) =>
            {
                format!(
                    "in state {}, node {} may have no transition under some inputs: the budget did not settle that. An `otherwise` would",
                    T(state),
                    T(node)
                )
            }
            P::CanBlock { node, state, ref ruled_out, is_reached, .. }
                if self.severity() == Severity::Warning =>
            {
                let [with, without] = ruled_out.each_ref().map(|it| names(it, it.len()));
                let (case, effect) = match ruled_out.each_ref().map(Vec::len) {
                    [0, 1] => (format!("without {without}"), "forces that input to come"),
                    [0, _] => (format!("without any of {without}"), "forces one of them to come"),
                    [1, 0] => (format!("on {with}"), "forces that input to stay away"),
                    [_, 0] => (format!("on {with} together"), "forces one of them to stay away"),
                    _ => (format!("on {with} without {without}"), "forces other inputs to come"),
                };
                let doubt = if is_reached { "" } else { " if it gets there" };
                format!(
                    "in state {}, node {} has no transition {case}, which {effect}{doubt}. Is an `otherwise` missing?",
                    T(state),
                    T(node)
                )
            }
            P::OverlappingGuards { node, state, targets, ref present, .. } => {
                let case = match present.len() {
                    0 => "when none of their symbols is present".to_owned(),
                    count => format!("on {}", names(present, count)),
                };
                let [node, state, first, second] = [node, state, targets[0], targets[1]].map(T);
                format!(
                    "in state {state}, two guards hold at once {case}, so node {node} may go to {first} or to {second}"
                )
            }
            P::CanBlock { node, state, ref inputs, .. } => {
                let example = match inputs.as_deref() {
                    None => String::new(),
                    Some([]) => " when no input comes".to_owned(),
                    Some(inputs) => format!(" on {}", names(inputs, inputs.len())),
                };
                format!(
                    "in state {}, node {} can be left without a transition{example}",
                    T(state),
                    T(node)
                )
            }
            P::NeverTaken => "no node ever takes this transition".to_owned(),
            P::Duplicate { name, later } => match later {
                None => format!("machine {} comes with an earlier import too", T(name)),
                Some(Declared::Parameter) => format!("parameter {} is declared twice", T(name)),
                Some(Declared::State) => format!("state {} is declared twice", T(name)),
                Some(Declared::Node) => format!("node {} is declared twice", T(name)),
                Some(Declared::Machine | Declared::Arena) => {
                    format!("{} is already the name of a machine or an arena", T(name))
                }
            },
            P::ArgumentCount { machine, expected, found } => {
                format!("{} takes {}, but gets {found}", T(machine), plural(expected, "argument"))
            }
            P::EmptyMachine(name) => format!("machine {} has no states", T(name)),
            P::EmptyArena(name) => format!("arena {} has no nodes", T(name)),
            P::UnresolvedImport { path, ref reason } => {
                format!("cannot read `{}`: {reason}", excerpt(path.as_str()))
            }
            P::FileTooLarge => {
                format!("the file is past the limit of {} MiB", MAX_FILE_BYTES >> 20)
            }
            P::TooManyLinks(count) => format!(
                "with the {} of this statement, the file is past the limit of {}",
                plural(count, "link"),
                plural(MAX_LINKS, "link"),
            ),
            P::InstancesTooLarge(name) => format!(
                "with their arguments filled in, the machines of {} are past the limit of {} states, transitions and symbols for a file",
                T(name),
                thousands(MAX_INSTANTIATED_SIZE),
            ),
            P::TooManyDiagnostics(count) => format!(
                "{} not shown: the limit is {} for a file",
                plural(count, "more diagnostic"),
                thousands(MAX_DIAGNOSTICS),
            ),
            P::NoInitialState(name) => {
                format!("no state of {} is marked `initial`, so all are", T(name))
            }
            P::UnreachableState(name) => format!("state {} is unreachable", T(name)),
            P::RepeatedMember(name) => format!("{} is listed twice", T(name)),
            P::RepeatedTransition => "this transition is repeated".to_owned(),
            P::RepeatedLink { from, to } => {
                format!("the link from {} to {} is repeated", T(from), T(to))
            }
            P::RepeatedImport(_) => "this file is already imported".to_owned(),
            P::DeadLink { from, to } => format!("{} emits nothing that {} reads", T(from), T(to)),
            P::ConfusableSymbol { symbol, first } => format!(
                "{} and {} are different symbols: one has another kind of space",
                T(symbol),
                T(first)
            ),
            P::DeadEnd(name) => {
                format!("state {} has no transition, so reaching it halts the whole arena", T(name))
            }
            P::Mergeable { ref first, count, outcome, ref part } => {
                let class = names(first, count);
                let part = part.as_ref().map_or(String::new(), |part| {
                    let (nodes, remaining) = (names(&part.first, part.count), thousands(part.remaining));
                    let count = thousands(count);
                    format!(". Merging only {nodes} preserves behavior, and leaves {remaining} of the {count}")
                });
                match outcome {
                    Outcome::RemovesNothing => format!(
                        "{class} are in one class, but link to each other, so both must stay"
                    ),
                    Outcome::Pending => format!("{class} look alike (checking behavior…)"),
                    Outcome::Skipped => format!("{class} look alike ({SKIPPED_LABEL}){part}"),
                    Outcome::Decided(Decision::Preserved) => {
                        format!("{class} can be merged ({PRESERVED_LABEL})")
                    }
                    Outcome::Decided(Decision::Changed(cause)) => {
                        let cause = cause.map(|cause| cause.text(|name| T(name).to_string()));
                        let cause = cause.map_or(String::new(), |cause| format!(": {cause}"));
                        format!(
                            "{class} look alike, but merging them changes behavior{cause}{part}"
                        )
                    }
                    Outcome::Decided(Decision::NotVerified) => format!(
                        "{class} look alike, and may or may not be safe to merge (behavior not verified){part}"
                    ),
                }
            }
            P::RedundantStates { machine, states, minimum } => format!(
                "machine {} has bisimilar states: {} would do for its {}",
                T(machine),
                thousands(minimum),
                thousands(states),
            ),
            P::EquivalentMachines { machine, earlier } => {
                format!("machine {} is bisimilar to {}", T(machine), T(earlier))
            }
            P::MissingLink { from, to, ref symbols } => {
                let mut symbols = symbols.clone();
                symbols.sort_by_cached_key(|symbol| symbol.as_str());
                let symbols = names(&symbols, symbols.len());
                format!("{} reads {symbols}, which {} emits, but does not hear it", T(to), T(from))
            }
        }
    }

    /// What the related location shows.
    pub(in crate::analysis) fn related_message(&self) -> &'static str {
        match self {
            Problem::SelfLoop(_) => "the link starts here",
            Problem::UndeclaredSymbol(..) => "the alphabet is declared here",
            Problem::NeedsInputs { .. } => "this needs a closed arena",
            Problem::CanBlock { is_imported: true, .. } => "the state is declared here",
            Problem::CanBlock { .. } => "the node is declared here",
            Problem::OverlappingGuards { is_imported: true, .. } => {
                "the later of the two transitions"
            }
            Problem::OverlappingGuards { .. } => "the other transition",
            Problem::Duplicate { .. } => "first declared here",
            Problem::ArgumentCount { .. } => "the machine is declared here",
            Problem::Mergeable { .. } => "the first node of the class",
            Problem::EquivalentMachines { .. } => "the bisimilar machine",
            Problem::MissingLink { .. } => "emitted by this node",
            _ => "first written here",
        }
    }
}
