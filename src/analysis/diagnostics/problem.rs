//! The facts behind each diagnostic.

use std::sync::Arc;

use smallvec::SmallVec;

use super::gist::Gist;
use super::{Code, NamedVacuity, Severity};
use crate::syntax::ast::Declared;
use crate::syntax::{SyntaxError, TextSize};
use crate::text::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    Inputs,
    Outputs,
}

/// What only a closed arena may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClosedFeature {
    /// A node that runs this machine, which says `when` or `otherwise`.
    Guards(Name),
    Outputs,
    Assertion,
}

/// Unless a variant says otherwise, its diagnostic lies on the token of its first name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    Syntax(Box<SyntaxError>),
    /// On the link's target.
    SelfLoop(Name),
    UndeclaredMachine(Name),
    ArenaAsMachine(Name),
    UndeclaredNode(Name),
    UndeclaredState(Name),
    UndeclaredSymbol(Name, Alphabet),
    /// After `starts`.
    UndeclaredStart {
        state: Name,
        machine: Name,
    },
    /// In an arena's `assert` or `outputs`.
    UndeclaredArenaSymbol(Name),
    /// `symbols` are those that its nodes read and hear from nobody, in alphabetical order.
    NeedsInputs {
        arena: Name,
        feature: ClosedFeature,
        symbols: Box<[Name]>,
    },
    /// On the statement, whose formula is `text`.
    AssertionFails {
        text: Box<str>,
        run: Box<Gist>,
    },
    /// Likewise.
    AssertionUnverified {
        text: Box<str>,
        max_states: usize,
    },
    /// Likewise.
    VacuousAssertion {
        text: Box<str>,
        vacuity: Box<NamedVacuity>,
    },
    /// Likewise, or without `text` on the second member of a class.
    FailedReplay {
        text: Option<Box<str>>,
    },
    /// On the node's declaration. `emitter` is the first other node that emits the symbol.
    UnheardSymbol {
        node: Name,
        symbol: Name,
        emitter: Option<Name>,
    },
    /// From the operator to the end of the brackets around it, or of the formula. Both offsets
    /// count from there.
    UnclearScope {
        operator: Name,
        infix: Name,
        /// Where its reach ends as it is written.
        scope: TextSize,
        /// Where a bracket must open to make it reach to the end.
        operand: TextSize,
    },
    /// On the state's declaration, or on the node's if the machine is imported.
    CanBlock {
        node: Name,
        machine: Name,
        state: Name,
        is_imported: bool,
        /// A label under which it does. None if the arena has no inputs.
        inputs: Option<Box<[Name]>>,
        /// What the outside is kept from doing there: supplying the first, and not the second.
        ruled_out: Box<[Vec<Name>; 2]>,
        /// False if it is not known whether the node gets there.
        is_reached: bool,
        /// Whether it halts the arena by an oversight that no assertion would show.
        halts_unnoticed: bool,
    },
    /// On the later transition, or on the node's declaration if the machine is imported.
    OverlappingGuards {
        node: Name,
        state: Name,
        targets: [Name; 2],
        is_imported: bool,
        /// The symbols of the two guards that are present in some such step.
        present: Box<[Name]>,
    },
    /// On the statement.
    NeverTaken,
    /// `later` is None if the later declaration comes with an import.
    Duplicate {
        name: Name,
        later: Option<Declared>,
    },
    ArgumentCount {
        machine: Name,
        expected: usize,
        found: usize,
    },
    EmptyMachine(Name),
    EmptyArena(Name),
    UnresolvedImport {
        path: Name,
        reason: Arc<str>,
    },
    FileTooLarge,
    /// On the statement that passes the limit, with the number of links that it asks for.
    TooManyLinks(usize),
    InstancesTooLarge(Name),
    /// With the number of diagnostics that are not shown.
    TooManyDiagnostics(usize),
    NoInitialState(Name),
    UnreachableState(Name),
    /// In a set, or in one list of a link.
    RepeatedMember(Name),
    /// On the statement.
    RepeatedTransition,
    /// Inside the later statement, like [`Problem::DeadLink`].
    RepeatedLink {
        from: Name,
        to: Name,
    },
    RepeatedImport(Name),
    /// On the end that tells the link from the others of its statement, or on both.
    DeadLink {
        from: Name,
        to: Name,
    },
    ConfusableSymbol {
        symbol: Name,
        first: Name,
    },
    DeadEnd(Name),
    /// On the second member. `first` is the start of the class, and `outcome` ends the message.
    Mergeable {
        first: SmallVec<[Name; 4]>,
        count: usize,
        outcome: Outcome,
        part: Option<Box<NamedPart>>,
    },
    RedundantStates {
        machine: Name,
        states: usize,
        minimum: usize,
    },
    EquivalentMachines {
        machine: Name,
        earlier: Name,
    },
    /// On the declaration of `to`.
    MissingLink {
        from: Name,
        to: Name,
        symbols: SmallVec<[Name; 4]>,
    },
}

/// What merging a class would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The class is two nodes that link to each other.
    RemovesNothing,
    /// The verdict is still being computed.
    Pending,
    /// It is computed only if it is asked for.
    Skipped,
    Decided(Decision),
}

/// Some nodes of a class that are safe to merge, where the whole class is not known to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedPart {
    pub first: SmallVec<[Name; 4]>,
    pub count: usize,
    /// How many nodes the class has after that merge.
    pub remaining: usize,
}

/// A verdict without its evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decision {
    Preserved,
    Changed(Option<NamedCause>),
    NotVerified,
}

/// A [`Cause`](crate::behavior::Cause) in the model's own names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NamedCause {
    Hearing {
        hearer: Name,
        source: Name,
        deaf: Name,
    },
    /// In this state, or else at the start.
    Choice(Option<Name>),
}

impl Problem {
    pub fn severity(&self) -> Severity {
        match self {
            Problem::Mergeable {
                outcome: Outcome::Pending | Outcome::Decided(Decision::Changed(_)),
                ..
            } => Severity::Hint,
            Problem::CanBlock { ruled_out, halts_unnoticed, is_reached, .. }
                if *halts_unnoticed || !is_reached || ruled_out.iter().any(|it| !it.is_empty()) =>
            {
                Severity::Warning
            }
            _ => self.code().severity(),
        }
    }

    /// The formula of the assertion whose check found it.
    pub fn checked_assertion(&self) -> Option<&str> {
        match self {
            Problem::AssertionFails { text, .. }
            | Problem::AssertionUnverified { text, .. }
            | Problem::VacuousAssertion { text, .. }
            | Problem::FailedReplay { text: Some(text) } => Some(text),
            _ => None,
        }
    }

    pub fn code(&self) -> Code {
        use Problem as P;
        match self {
            P::Syntax(_) => Code::Syntax,
            P::SelfLoop(_) => Code::SelfLoop,
            P::UndeclaredMachine(_) | P::ArenaAsMachine(_) | P::UndeclaredNode(_) => {
                Code::UndeclaredMachine
            }
            P::UndeclaredState(_) | P::UndeclaredStart { .. } => Code::UndeclaredState,
            P::UndeclaredSymbol(..) | P::UndeclaredArenaSymbol(_) => Code::UndeclaredSymbol,
            P::NeedsInputs { .. } => Code::NeedsInputs,
            P::AssertionFails { .. } => Code::AssertionFails,
            P::AssertionUnverified { .. } => Code::AssertionUnverified,
            P::VacuousAssertion { .. } => Code::VacuousAssertion,
            P::FailedReplay { .. } => Code::InternalError,
            P::OverlappingGuards { .. } => Code::OverlappingGuards,
            P::UnheardSymbol { .. } => Code::UnheardSymbol,
            P::UnclearScope { .. } => Code::UnclearScope,
            P::CanBlock { .. } => Code::CanBlock,
            P::NeverTaken => Code::NeverTaken,
            P::Duplicate { .. } => Code::DuplicateName,
            P::ArgumentCount { .. } => Code::ArgumentCount,
            P::EmptyMachine(_) | P::EmptyArena(_) => Code::Empty,
            P::UnresolvedImport { .. } => Code::UnresolvedImport,
            P::FileTooLarge
            | P::TooManyLinks(_)
            | P::InstancesTooLarge(_)
            | P::TooManyDiagnostics(_) => Code::Limit,
            P::NoInitialState(_) => Code::NoInitialState,
            P::UnreachableState(_) => Code::UnreachableState,
            P::RepeatedMember(_)
            | P::RepeatedTransition
            | P::RepeatedLink { .. }
            | P::RepeatedImport(_) => Code::Repeated,
            P::DeadLink { .. } => Code::DeadLink,
            P::ConfusableSymbol { .. } => Code::ConfusableSymbol,
            P::DeadEnd(_) => Code::DeadEnd,
            P::Mergeable { .. } => Code::Mergeable,
            P::RedundantStates { .. } => Code::RedundantStates,
            P::EquivalentMachines { .. } => Code::EquivalentMachines,
            P::MissingLink { .. } => Code::MissingLink,
        }
    }
}
