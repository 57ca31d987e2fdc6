//! A machine's declared `inputs` or `outputs`.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::analysis::diagnostics::{Alphabet, Findings, Problem};
use crate::analysis::model::TemplateSymbol;
use crate::reduction::{Machine, SetId};
use crate::syntax::{TextRange, Token, ast};
use crate::text::Name;

/// The union of all statements of one kind.
#[derive(Default)]
pub(super) struct DeclaredAlphabet {
    keyword: Option<TextRange>,
    symbols: FxHashSet<Name>,
    is_broken: bool,
}

impl DeclaredAlphabet {
    /// Returns the statement's symbols.
    pub fn add<'a>(&mut self, statement: ast::Alphabet<'a>) -> ast::List<'a> {
        self.keyword.get_or_insert(statement.keyword().range);
        self.symbols.extend(statement.symbols().names());
        self.is_broken |= statement.is_broken();
        statement.symbols()
    }

    pub fn is_known(&self) -> bool {
        self.keyword.is_some() && !self.is_broken
    }

    /// For each of the machine's sets.
    pub fn allows(
        &self,
        machine: &Machine<TemplateSymbol>,
        parameters: &[Name],
    ) -> IndexVec<SetId, bool> {
        let has = |symbol: &TemplateSymbol| self.symbols.contains(&symbol.name(parameters));
        machine.sets.iter().map(|set| !self.is_known() || set.iter().all(has)).collect()
    }

    pub fn check(
        &self,
        used: impl Iterator<Item = Token>,
        alphabet: Alphabet,
        findings: &mut Findings,
    ) {
        let Some(keyword) = self.keyword.filter(|_| !self.is_broken) else { return };
        for symbol in used.filter(|s| !self.symbols.contains(&s.name)) {
            findings.add_related(
                symbol.range,
                Problem::UndeclaredSymbol(symbol.name, alphabet),
                keyword,
            );
        }
    }
}
