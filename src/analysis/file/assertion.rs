//! An assertion as features see it: at its place in a file, with its verdict.

use super::{ArenaDecl, File};
use crate::analysis::lower::LoweredAssertion;
use crate::analysis::{Effort, NamedVacuity, Pending};
use crate::behavior::closed::{Assertion, Operator, Outcome, Premises};
use crate::syntax::{TextRange, TextSize, ast};
use crate::text::NameKey;

#[derive(Clone, Copy, Debug)]
pub(crate) struct AssertionDecl<'a> {
    arena: ArenaDecl<'a>,
    lowered: &'a LoweredAssertion,
}

impl<'a> AssertionDecl<'a> {
    pub fn arena(self) -> ArenaDecl<'a> {
        self.arena
    }

    /// Of the statement.
    pub fn range(self) -> TextRange {
        self.lowered.range + self.arena.start()
    }

    /// The formula on one line, without comments.
    pub fn text(self) -> String {
        self.syntax().map(ast::Formula::spelling).unwrap_or_default()
    }

    /// The part that leaves it nothing to say, if `premises`, which are from its outcome, name one.
    pub fn vacuity(self, premises: Premises) -> Option<NamedVacuity> {
        let Premises::Unmet(vacuity) = premises else { return None };
        let (syntax, terms) = self.syntax().map(|it| (it, it.terms()))?;
        let range = terms.get(vacuity.part)?.range;
        let is_temporal =
            terms.iter().any(|it| it.kind.is_temporal() && range.contains_range(it.range));
        Some(NamedVacuity { vacuity, part: syntax.spelling_of(range).into(), is_temporal })
    }

    fn syntax(self) -> Option<ast::Formula<'a>> {
        let statement = self.arena.item().statements_from(self.range().end()).next()?;
        Some(statement.cast::<ast::Assertion>()?.formula())
    }

    /// None if it has a syntax error, or names a symbol that is undeclared.
    pub fn formula(self) -> Option<&'a Assertion<NameKey>> {
        let undeclared = &self.arena.checked().bound.undeclared;
        let is_undeclared = |it: &Operator<NameKey>| matches!(it, Operator::Symbol(key) if undeclared.contains(&key.name()));
        self.lowered.formula.as_deref().filter(|it| !it.operators().iter().any(is_undeclared))
    }

    /// None if it or its arena has an error.
    pub fn outcome<'e>(self, effort: impl Into<Effort<'e>>) -> Option<Result<Outcome, Pending>> {
        Some(self.arena.model()?.closed()?.verify(self.formula()?, effort))
    }
}

impl<'a> ArenaDecl<'a> {
    /// In order, with those that have an error.
    pub fn assertions(self) -> impl ExactSizeIterator<Item = AssertionDecl<'a>> + Clone {
        let assertions = self.lowered().specification.assertions.iter();
        assertions.map(move |lowered| AssertionDecl { arena: self, lowered })
    }

    /// Whether it has assertions, and none of them asks about `stuck`.
    pub(in crate::analysis) fn overlooks_halts(self) -> bool {
        let mut formulas = self.assertions().filter_map(AssertionDecl::formula).peekable();
        formulas.peek().is_some() && formulas.all(|it| !it.operators().contains(&Operator::Stuck))
    }
}

impl File {
    /// The assertion whose statement a cursor at `offset` touches.
    pub fn assertion_at(&self, offset: TextSize) -> Option<AssertionDecl<'_>> {
        self.arena_at(offset)?
            .assertions()
            .filter(|it| it.range().contains_inclusive(offset))
            .last()
    }

    /// Whether [`Stage::Assertions`](crate::analysis::Stage) has no assertion left to check with a
    /// budget of this size. It checks none itself.
    pub fn has_outcomes<'e>(&self, effort: impl Into<Effort<'e>>) -> bool {
        let cached = effort.into().cached();
        let mut assertions = self.arenas().flat_map(ArenaDecl::assertions);
        assertions.all(|assertion| assertion.outcome(cached) != Some(Err(Pending)))
    }

    /// Likewise for what `can-block`, `overlapping-guards` and `never-taken` need.
    pub fn has_coverage<'e>(&self, effort: impl Into<Effort<'e>>) -> bool {
        let cached = effort.into().cached();
        let mut closed = self.arenas().filter_map(|arena| arena.model()?.closed());
        closed.all(|closed| closed.coverage(cached).is_ok())
    }
}
