//! A machine's declared `inputs` or `outputs`.

use rustc_hash::FxHashSet;

use crate::analysis::diagnostics::{Alphabet, Findings, Problem};
use crate::syntax::{TextRange, Token, ast};
use crate::text::{Name, NameKey};

/// The union of all statements of one kind.
#[derive(Default)]
pub(super) struct DeclaredAlphabet {
    keyword: Option<TextRange>,
    symbols: FxHashSet<NameKey>,
    is_broken: bool,
}

impl DeclaredAlphabet {
    pub fn add(&mut self, statement: ast::Alphabet<'_>) {
        self.keyword.get_or_insert(statement.keyword().range);
        self.symbols.extend(statement.symbols().names().map(Name::key));
        self.is_broken |= statement.is_broken();
    }

    pub fn allows<'a>(&self, mut sets: impl Iterator<Item = &'a [NameKey]>) -> bool {
        self.keyword.is_none()
            || sets.all(|set| set.iter().all(|symbol| self.symbols.contains(symbol)))
    }

    pub fn check(
        &self,
        used: impl Iterator<Item = Token>,
        alphabet: Alphabet,
        findings: &mut Findings,
    ) {
        let Some(keyword) = self.keyword.filter(|_| !self.is_broken) else { return };
        for symbol in used.filter(|s| !self.symbols.contains(&s.name.key())) {
            findings.add_related(
                symbol.range,
                Problem::UndeclaredSymbol(symbol.name, alphabet),
                keyword,
            );
        }
    }
}
