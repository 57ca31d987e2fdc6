//! The states, nodes or parameters of one declaration.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::diagnostics::{Findings, Problem};
use crate::syntax::{Name, Role, Statement, Token};

/// Numbered in order of declaration.
#[derive(Debug, Default)]
pub(in crate::analysis) struct Names {
    pub tokens: Vec<Token>,
    ids: FxHashMap<Name, u32>,
    /// Names in broken statements, which may be declarations once the syntax is mended.
    stray: FxHashSet<Name>,
}

impl Names {
    pub fn with_capacity(capacity: usize) -> Names {
        Names {
            tokens: Vec::with_capacity(capacity),
            ids: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
            stray: FxHashSet::default(),
        }
    }

    /// None for a duplicate, which is reported unless its statement is broken already.
    pub fn declare(
        &mut self,
        token: Token,
        statement: Statement<'_>,
        findings: &mut Findings,
    ) -> Option<u32> {
        match self.ids.entry(token.name) {
            Entry::Vacant(entry) => {
                self.tokens.push(token);
                Some(*entry.insert(self.tokens.len() as u32 - 1))
            }
            Entry::Occupied(first) => {
                if !statement.is_broken() {
                    let problem = Problem::Duplicate { name: token.name, role: token.role };
                    let first = self.tokens[*first.get() as usize].range;
                    findings.add_related(token.range, problem, first);
                }
                None
            }
        }
    }

    pub fn note_strays(&mut self, broken: Statement<'_>) {
        self.stray.extend(broken.all(Role::StrayName).map(|token| token.name));
    }

    pub fn id(&self, name: Name) -> Option<u32> {
        self.ids.get(&name).copied()
    }

    /// Looks a use up, and reports it as `undeclared` unless a syntax error may be the cause.
    pub fn resolve(
        &self,
        token: Token,
        undeclared: fn(Name) -> Problem,
        findings: &mut Findings,
    ) -> Option<u32> {
        let id = self.id(token.name);
        if id.is_none() && !self.stray.contains(&token.name) {
            findings.add(token.range, undeclared(token.name));
        }
        id
    }
}
