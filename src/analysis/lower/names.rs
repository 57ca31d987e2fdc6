//! The states, nodes or parameters of one declaration.

use index_vec::{Idx, IndexVec};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::analysis::diagnostics::{Findings, Problem};
use crate::analysis::name_index::NameIndex;
use crate::syntax::{Statement, TextSize, Token, ast};
use crate::text::Name;

/// Numbered in order of declaration.
#[derive(Debug, Default)]
pub(in crate::analysis) struct Names<I: Idx> {
    pub tokens: IndexVec<I, Token>,
    ids: NameIndex,
    /// Names in broken statements, which may be declarations once the syntax is mended.
    stray: FxHashSet<Name>,
}

impl<I: Idx> Names<I> {
    pub fn with_capacity(capacity: usize) -> Self {
        Names {
            tokens: IndexVec::with_capacity(capacity),
            ids: NameIndex::with_capacity(capacity),
            stray: FxHashSet::default(),
        }
    }

    /// None for a duplicate, which is reported unless its statement is broken already.
    #[inline]
    pub fn declare(&mut self, token: Token, is_broken: bool, findings: &mut Findings) -> Option<I> {
        let (id, is_new) = self.ids.insert(token.name);
        let id = I::from_usize(id as usize);
        if is_new {
            self.tokens.push(token);
        } else if !is_broken {
            let problem = Problem::Duplicate { name: token.name, later: token.declared() };
            findings.add_related(token.range, problem, self.tokens[id].range);
        }
        is_new.then_some(id)
    }

    pub fn note_strays(&mut self, broken: Statement<'_>) {
        self.stray.extend(broken.stray_names().map(|token| token.name));
    }

    pub fn id(&self, name: Name) -> Option<I> {
        self.ids.get(name).map(|id| I::from_usize(id as usize))
    }

    pub fn shifted(&self, by: TextSize) -> impl ExactSizeIterator<Item = Token> + Clone {
        self.tokens.iter().map(move |token| token.shifted(by))
    }

    pub fn names(&self) -> Vec<Name> {
        self.tokens.iter().map(|token| token.name).collect()
    }

    /// Whether mending a syntax error may declare it.
    pub fn is_stray(&self, name: Name) -> bool {
        self.stray.contains(&name)
    }
}

pub(super) fn check_repeated_members(list: ast::List<'_>, findings: &mut Findings) {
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
