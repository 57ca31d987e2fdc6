//! The states and transitions of one run of statements, in a fraction of the size of its tokens.
//!
//! Lowering passes over a whole machine at each keystroke in it. Digests are kept from one
//! keystroke to the next, so that this pass reads flat arrays and not the tree.

use std::sync::Arc;

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::runs::with_earlier;
use crate::analysis::diagnostics::{Findings, Problem};
use crate::analysis::work::Work;
use crate::reduction::{SetId, SetTable, SymbolSet};
use crate::syntax::{Item, Role, Run, Statement, StatementKind, TextRange, TextSize, Token};
use crate::text::{Name, NameKey};

/// Ranges count from the start of the run.
#[derive(Debug)]
pub(super) struct Digest {
    pub run: Run,
    /// Parameters are still names here.
    pub sets: IndexVec<SetId, SymbolSet<NameKey>>,
    pub states: Vec<StateDigest>,
    /// Those without a syntax error.
    pub transitions: Vec<([Name; 2], SetId)>,
    pub transition_ranges: Vec<TextRange>,
    pub findings: Findings,
    /// Whether the run has a header, an alphabet or a broken statement, which are not digested.
    pub has_more: bool,
}

#[derive(Debug)]
pub(super) struct StateDigest {
    pub name: Token,
    pub output: SetId,
    pub is_initial: bool,
    pub is_broken: bool,
}

/// Each digest with the offset of its run.
pub(super) type Digests = Vec<(TextSize, Arc<Digest>)>;

/// Takes what it can from `old`.
pub(super) fn digest(item: Item<'_>, old: &[(TextSize, Arc<Digest>)]) -> Digests {
    with_earlier(item, old, |(_, digest)| &digest.run)
        .map(|(start, run, earlier)| {
            (start, earlier.map_or_else(|| Arc::new(Digest::new(run)), |(_, old)| Arc::clone(old)))
        })
        .collect()
}

impl Digest {
    fn new(run: Run) -> Digest {
        Work::ReadRun.record();
        let (mut states, mut transitions, mut transition_ranges) =
            (Vec::new(), Vec::new(), Vec::new());
        let (mut sets, mut findings, mut has_more) =
            (SetTable::default(), Findings::default(), false);
        for statement in run.statements(TextSize::new(0)) {
            let (kind, is_broken) = (statement.kind(), statement.is_broken());
            let set = sets.intern(statement.all(Role::Symbol).map(|token| token.name.key()));
            if !is_broken {
                check_repeated_members(statement, &mut findings);
            }
            if kind == StatementKind::Transition && !is_broken {
                transitions.push(([statement.token(0).name, statement.token(2).name], set));
                transition_ranges.push(statement.range());
            } else if let Some(name) = statement.first(Role::StateName) {
                let is_initial = statement.token(0).name == Name::INITIAL;
                states.push(StateDigest { name, output: set, is_initial, is_broken });
            }
            has_more |=
                is_broken || !matches!(kind, StatementKind::State | StatementKind::Transition);
        }
        Digest {
            run,
            sets: sets.into_sets(),
            states,
            transitions,
            transition_ranges,
            findings,
            has_more,
        }
    }
}

fn check_repeated_members(statement: Statement<'_>, findings: &mut Findings) {
    if statement.all(Role::Symbol).nth(1).is_none() {
        return;
    }
    let mut members: SmallVec<[Token; 8]> = statement.all(Role::Symbol).collect();
    members.sort_by_key(|member| member.name.key());
    for equal in members.chunk_by(|a, b| a.name == b.name) {
        for repeat in &equal[1..] {
            findings.add_related(
                repeat.range,
                Problem::RepeatedMember(repeat.name),
                equal[0].range,
            );
        }
    }
}
