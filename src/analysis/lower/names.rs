//! The states, nodes or parameters of one declaration.

use index_vec::{Idx, IndexVec};
use rustc_hash::FxHashSet;

use super::index::NameIndex;
use crate::analysis::diagnostics::{Findings, Problem};
use crate::syntax::{Statement, Token};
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

    /// Looks a use up, and reports it as `undeclared` unless a syntax error may be the cause.
    #[inline]
    pub fn resolve(
        &self,
        token: Token,
        undeclared: fn(Name) -> Problem,
        findings: &mut Findings,
    ) -> Option<I> {
        let id = self.id(token.name);
        if id.is_none() && !self.stray.contains(&token.name) {
            findings.add(token.range, undeclared(token.name));
        }
        id
    }
}
