//! The diagnostic codes. `docs/diagnostics.md` is generated from these declarations.

/// The most severe is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
            Severity::Hint => "hint",
        }
    }
}

macro_rules! declare_codes {
    ($($(#[doc = $doc:literal])+ $variant:ident = $text:literal, $severity:ident;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Code {
            $($(#[doc = $doc])+ $variant,)+
        }

        impl Code {
            /// Each code with the lines of its documentation.
            #[cfg(test)]
            pub(super) const DOCUMENTED: &[(Code, &[&str])] = &[$((Code::$variant, &[$($doc),+])),+];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $text,)+
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)+
                }
            }
        }
    };
}

impl Code {
    /// Whether it comes only with [`Stage::Classes`](crate::analysis::Stage) or later.
    pub fn needs_classes(self) -> bool {
        matches!(
            self,
            Code::Mergeable
                | Code::RedundantStates
                | Code::EquivalentMachines
                | Code::AssertionFails
                | Code::AssertionUnverified
                | Code::VacuousAssertion
                | Code::InternalError
                | Code::CanBlock
                | Code::OverlappingGuards
                | Code::NeverTaken
        )
    }

    /// Whether editors should fade its text out.
    pub fn is_faded(self) -> bool {
        matches!(self, Code::UnreachableState | Code::NeverTaken)
    }
}

declare_codes! {
    /// The text does not follow the grammar. The message says what was expected, and the
    /// statements after it are read as usual.
    ///
    /// ```arena
    /// machine M { initial state a  a => a }
    /// ```
    ///
    /// Quick fix: the obvious spelling, where there is one, as for `=>`, `→`, curly quotes, a `#`
    /// comment, a set without braces, a missing comma, a misspelled keyword, or `&&` and `if` in a guard.
    Syntax = "syntax", Error;

    /// A node links to itself, perhaps because it stands in both lists of a link. A transition
    /// from a state to itself is fine.
    ///
    /// ```arena
    /// machine M { initial state a emits {x}  a -> a on {x} }
    /// arena A { node M  M -> M }
    /// ```
    ///
    /// Quick fix: remove that one link, and keep the others of its statement.
    SelfLoop = "self-loop", Error;

    /// A node runs a machine that is neither declared nor imported, or a link names something that
    /// is not a node of its arena. While an import fails, unknown machines are not reported.
    ///
    /// ```arena
    /// arena A { node Sensor }
    /// ```
    ///
    /// Quick fixes: use the nearest name, add the node, create the machine, or import the file that
    /// declares it.
    UndeclaredMachine = "undeclared-machine", Error;

    /// A transition starts or ends at a name that is not a state of its machine, or `starts` names
    /// one.
    ///
    /// ```arena
    /// machine M { initial state idle  idle -> busy }
    /// ```
    ///
    /// Quick fixes: use the nearest name, or declare the state.
    UndeclaredState = "undeclared-state", Error;

    /// A transition reads a symbol outside the machine's `inputs`, or a state emits one outside its
    /// `outputs`. A machine that declares no such alphabet may use any symbol.
    ///
    /// It is also for a symbol in an arena's `assert` or `outputs` that is no input and that no node
    /// emits, so that a typo never makes `never` hold. The arena's other assertions are still checked.
    ///
    /// ```arena
    /// machine M { inputs {tick}  initial state a  a -> a on {tock} }
    /// ```
    ///
    /// Quick fixes: use the nearest name, or add the symbol to the alphabet.
    UndeclaredSymbol = "undeclared-symbol", Error;

    /// A machine, arena, parameter, state or node is declared twice. A file's machines, its arenas
    /// and the machines that it imports share one namespace.
    ///
    /// ```arena
    /// machine M { initial state a  state a  a -> a }
    /// ```
    DuplicateName = "duplicate-name", Error;

    /// A node gives its machine more or fewer arguments than it has parameters.
    ///
    /// ```arena
    /// machine M(x) { initial state a  a -> a on {x} }
    /// arena A { node N: M(tick, tock) }
    /// ```
    ArgumentCount = "argument-count", Error;

    /// A machine has no states, or an arena has no nodes.
    ///
    /// ```arena
    /// arena A {}
    /// ```
    Empty = "empty", Error;

    /// An imported file cannot be read. The message says why. The path counts from the folder of
    /// the importing file.
    ///
    /// ```arena
    /// import "nowhere.arena"
    /// ```
    UnresolvedImport = "unresolved-import", Error;

    /// An arena without `inputs` has `assert` or `outputs`, or runs a machine that says `when` or
    /// `otherwise`. These need a [closed arena](language.md#closed-arenas).
    ///
    /// ```arena
    /// machine M { initial state a  a -> a when not stop }
    /// arena A { node M }
    /// ```
    ///
    /// Quick fix: declare what its nodes read and hear from nobody.
    NeedsInputs = "needs-inputs", Error;

    /// An [assertion](language.md#assertions) does not hold. The message gives the gist of a run that
    /// shows it: the moment of the fault, which of the assertion's symbols hold then, any loop, and
    /// the first inputs. The model stays sound, so classes, merges and all commands still work.
    ///
    /// ```arena
    /// machine M { initial state a  state b emits {alarm}  a -> b when go  a -> a otherwise  b -> a }
    /// arena A { inputs {go}  node M  assert never alarm }
    /// ```
    AssertionFails = "assertion-fails", Error;

    /// The file is past one of the [limits](limits.md), which the message names. The diagnostic that
    /// counts those that were not shown has this code too, but is an error only if one of them is.
    Limit = "limit", Error;

    /// A run that was to refute an assertion or a merge did not survive its [replay](dev/proofs.md), so
    /// there is no verdict. That is a bug in Arena and no fault of the model. Please report it.
    InternalError = "internal-error", Error;

    /// An assertion holds, but [for want of a case](semantics.md#vacuity) to speak of: a premise is
    /// never met, or one operand of `never (a and b)` or of `always (a or b)` settles it alone. The
    /// verdict stays.
    ///
    /// ```arena
    /// machine M { initial state idle emits {ready}  state busy emits {work}  idle -> busy  busy -> idle }
    /// arena A { inputs {}  node M  assert always (ready and work implies next ready) }
    /// ```
    VacuousAssertion = "vacuous-assertion", Warning;

    /// The [budget](semantics.md#the-budget) ran out before an assertion was proved or refuted.
    AssertionUnverified = "assertion-unverified", Warning;

    /// A node of a closed arena reads a symbol that is no input, and that no node that it hears
    /// emits. For that node the symbol is never present.
    ///
    /// ```arena
    /// machine M { initial state a  a -> a when not stop }
    /// arena A { inputs {}  node M }
    /// ```
    ///
    /// Quick fixes: add the link, or the input.
    UnheardSymbol = "unheard-symbol", Warning;

    /// `always`, `never`, `eventually`, `possibly` or `next` reaches less far than it seems to:
    /// `never a and b` is `(never a) and b`. Nothing is said of a list such as `never a and never b`,
    /// nor of `always (a or b) and eventually c`.
    ///
    /// ```arena
    /// machine M { initial state s emits {b}  s -> s }
    /// arena A { inputs {a}  node M  assert possibly a and b }
    /// ```
    ///
    /// Quick fixes: either bracketing.
    UnclearScope = "unclear-scope", Warning;

    /// No state is marked `initial`, so the machine may start in any of them.
    ///
    /// ```arena
    /// machine M { state a  a -> a }
    /// ```
    ///
    /// Quick fix: mark the first state.
    NoInitialState = "no-initial-state", Warning;

    /// No run from an initial state gets to this state, nor from a state that a `starts` in the same
    /// file names. Editors fade it out.
    ///
    /// ```arena
    /// machine M { initial state a  state b  a -> a  b -> a }
    /// ```
    ///
    /// Quick fix: remove the state and its transitions.
    UnreachableState = "unreachable-state", Warning;

    /// A transition, a link, a member of a list or an import is written twice. It counts once.
    ///
    /// ```arena
    /// machine M { initial state a  a -> a on {x, x} }
    /// ```
    ///
    /// Quick fix: remove the repeat.
    Repeated = "repeated", Warning;

    /// The source of a link emits nothing that its target reads, so the link has no effect on
    /// behavior. It still counts for classes.
    ///
    /// ```arena
    /// machine Clock { initial state a emits {tick}  a -> a }
    /// machine Door { initial state a  a -> a on {push} }
    /// arena A { node Clock, Door  Clock -> Door }
    /// ```
    ///
    /// Quick fix: remove the link.
    DeadLink = "dead-link", Warning;

    /// Two symbols differ only in the kind of a space, such as a non-breaking one that came with
    /// pasted text. They are different symbols, which is rarely meant.
    ///
    /// Quick fix: use the spelling that came first.
    ConfusableSymbol = "confusable-symbol", Warning;

    /// A reachable state has no transition. Every node must move in every step, so a node in this
    /// state halts its whole arena.
    ///
    /// ```arena
    /// machine M { initial state a  state done  a -> done }
    /// ```
    DeadEnd = "dead-end", Information;

    /// In a reachable state of a closed arena, a node has no transition under some inputs, so there is
    /// no step with them. It is shown once for each state of a machine, or on the node if the machine
    /// is imported.
    ///
    /// It is a **warning** if other inputs do give a step. The missing transition then forces an input
    /// to come, or to stay away, and no assertion is checked on the runs in which it does not. It is one
    /// too if no input gives a step although the state has transitions, in an arena that has assertions,
    /// none of which names `stuck`: whatever must never happen then holds because nothing happens.
    ///
    /// In an arena that takes more than a small part of the budget, only the first warning is given, and
    /// for any state that the node's own machine can reach.
    ///
    /// ```arena
    /// machine M { initial state a  a -> a when go }
    /// arena A { inputs {go}  node M }
    /// ```
    ///
    /// Quick fix: add `a -> a otherwise`.
    CanBlock = "can-block", Information;

    /// Two or more nodes are in one class. It is shown once, on the second of them, and gives the
    /// [verdict](semantics.md) on merging them. Nodes whose merge changes behavior only look alike:
    /// then it is a hint, and names the cause. It is one too until the verdict is there. Two nodes
    /// that link to each other must both stay, and the message says so. Where only a part of the class is
    /// proved safe to merge, it names that part.
    ///
    /// ```arena
    /// machine M { initial state a  a -> a }
    /// arena A { node Left, Right: M }
    /// ```
    ///
    /// Quick fix: merge them.
    Mergeable = "mergeable", Information;

    /// Some reachable states of a machine are bisimilar, whatever its arguments.
    ///
    /// ```arena
    /// machine M { initial state a  state b  a -> b  b -> a }
    /// ```
    ///
    /// Quick fix: minimize the machine, which never changes behavior.
    RedundantStates = "redundant-states", Information;

    /// A machine is bisimilar to an earlier or an imported one. Parameters are matched by position.
    ///
    /// ```arena
    /// machine First { initial state a  a -> a on {x} }
    /// machine Second { initial state b  b -> b on {x} }
    /// ```
    ///
    /// Quick fix: use the one machine for both.
    EquivalentMachines = "equivalent-machines", Hint;

    /// A node reads a symbol that another node emits, but no node that it hears does. As it stands,
    /// the symbol must come from outside the arena. In a closed arena that is said only of inputs.
    ///
    /// ```arena
    /// machine Clock { initial state a emits {tick}  a -> a }
    /// machine Counter { initial state a  a -> a on {tick} }
    /// arena A { node Clock, Counter }
    /// ```
    ///
    /// Quick fix: add the link.
    MissingLink = "missing-link", Hint;

    /// In a reachable step of a closed arena, two guards of one state hold at once and lead to
    /// different states, so the node may take either. Transitions without a guard, or with the same
    /// one, are a choice on purpose and get no hint. It is shown once for each state of a machine, or on
    /// the node if the machine is imported, and not in an arena that takes more than a small part of
    /// the budget.
    ///
    /// ```arena
    /// machine M { initial state a  state b emits {x}  a -> b when up  a -> a when down  a -> a otherwise  b -> a }
    /// arena A { inputs {up, down}  node M }
    /// ```
    ///
    /// Quick fixes: let either transition win.
    OverlappingGuards = "overlapping-guards", Hint;

    /// No node of the file's closed arenas ever takes this transition. Editors fade it out. Nothing is
    /// said of a machine that an open arena of the file runs too, or an arena that takes more than a
    /// small part of the budget, nor of a transition from an unreachable state.
    ///
    /// ```arena
    /// machine M { initial state a  a -> a when go or not go  a -> a otherwise }
    /// arena A { inputs {go}  node M }
    /// ```
    NeverTaken = "never-taken", Hint;
}
