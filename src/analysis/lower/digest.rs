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
use crate::syntax::ast::{self, MachineStatement};
use crate::syntax::{Chunk, Item, TextRange, TextSize, Token};
use crate::text::{Name, NameKey};

/// Ranges count from the start of the run.
#[derive(Debug)]
pub(super) struct Digest {
    pub run: Chunk,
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
    fn new(run: Chunk) -> Digest {
        Work::ReadRun.record();
        let (mut states, mut transitions, mut transition_ranges) =
            (Vec::new(), Vec::new(), Vec::new());
        let (mut sets, mut findings, mut has_more) =
            (SetTable::default(), Findings::default(), false);
        for statement in run.statements(TextSize::new(0)) {
            let is_broken = statement.is_broken();
            let mut intern = |list: ast::List<'_>| {
                if !is_broken {
                    check_repeated_members(list, &mut findings);
                }
                sets.intern(list.names().map(Name::key))
            };
            has_more |= is_broken;
            match statement.in_machine() {
                Some(MachineStatement::Transition(transition)) => {
                    if let Some(target) = transition.target().filter(|_| !is_broken) {
                        transitions.push((
                            [transition.source().name, target.name],
                            intern(transition.on()),
                        ));
                        transition_ranges.push(statement.range());
                    }
                }
                Some(MachineStatement::State(state)) => {
                    let (output, is_initial) =
                        (intern(state.emits()), state.initial_keyword().is_some());
                    states.extend(state.name().map(|name| StateDigest {
                        name,
                        output,
                        is_initial,
                        is_broken,
                    }));
                }
                Some(MachineStatement::Inputs(alphabet) | MachineStatement::Outputs(alphabet)) => {
                    intern(alphabet.symbols());
                    has_more = true;
                }
                None => has_more = true,
            }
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

fn check_repeated_members(list: ast::List<'_>, findings: &mut Findings) {
    if list.iter().nth(1).is_none() {
        return;
    }
    let mut members: SmallVec<[Token; 8]> = list.iter().collect();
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
