//! Lowers an arena's `inputs`, `outputs` and assertions.

use std::sync::Arc;

use super::scope::check_scopes;
use super::{ArenaLowering, LoweredArena};
use crate::analysis::lower::chunks::Replay;
use crate::analysis::lower::names::check_repeated_members;
use crate::behavior::closed::{Assertion, Operator};
use crate::syntax::ast::{self, Infix, Prefix, TermKind};
use crate::syntax::{TextRange, Token};
use crate::text::{Name, NameKey};

/// What only a closed arena may have.
#[derive(Debug, Default)]
pub(in crate::analysis) struct Specification {
    /// Sorted, without repeats. With them, the arena is closed.
    pub inputs: Option<Vec<NameKey>>,
    /// Likewise sorted.
    pub outputs: Option<Vec<NameKey>>,
    /// The keyword of the first `outputs`.
    pub outputs_keyword: Option<TextRange>,
    /// Each symbol in `outputs`.
    pub output_tokens: Vec<Token>,
    /// Broken ones too.
    pub assertions: Vec<LoweredAssertion>,
    /// Each symbol in an assertion without a syntax error.
    pub asserted_tokens: Vec<Token>,
    /// The symbols of the others.
    pub half_asserted: Vec<Name>,
}

#[derive(Debug)]
pub(in crate::analysis) struct LoweredAssertion {
    /// Of the statement.
    pub range: TextRange,
    /// None if it has a syntax error.
    pub formula: Option<Arc<Assertion<NameKey>>>,
}

impl Specification {
    pub(super) fn sort(&mut self) {
        for symbols in [&mut self.inputs, &mut self.outputs].into_iter().flatten() {
            symbols.sort_unstable();
            symbols.dedup();
        }
    }

    pub fn has_input(&self, symbol: Name) -> bool {
        self.inputs.as_ref().is_some_and(|inputs| inputs.binary_search(&symbol.key()).is_ok())
    }
}

impl ArenaLowering {
    pub(super) fn read_alphabet(&mut self, statement: ast::Alphabet<'_>) {
        let (specification, symbols) = (&mut self.specification, statement.symbols());
        let alphabet = if statement.is_inputs() {
            &mut specification.inputs
        } else {
            specification.outputs_keyword.get_or_insert(statement.keyword().range);
            specification.output_tokens.extend(symbols.iter());
            &mut specification.outputs
        };
        alphabet.get_or_insert_default().extend(symbols.names().map(Name::key));
        if !statement.is_broken() {
            check_repeated_members(symbols, &mut self.body.findings);
        }
    }

    pub(super) fn read_assertion(&mut self, statement: ast::Assertion<'_>) {
        let (specification, symbols) = (&mut self.specification, statement.formula().symbols());
        let formula = if statement.is_broken() {
            specification.half_asserted.extend(symbols.map(|symbol| symbol.name));
            None
        } else {
            specification.asserted_tokens.extend(symbols);
            let terms = statement.formula().terms();
            check_scopes(&terms, &mut self.body.findings);
            Some(Arc::new(Assertion::from_postfix(terms.iter().map(operator).collect())))
        };
        specification.assertions.push(LoweredAssertion { range: statement.range(), formula });
    }

    pub(super) fn replay_assertions(&mut self, replay: &Replay<'_, LoweredArena>) {
        let (old, new) = (&replay.old.specification, &mut self.specification);
        for LoweredAssertion { range, formula } in replay.select(&old.assertions, |it| it.range) {
            let (range, formula) = (replay.moved(*range), formula.clone());
            new.assertions.push(LoweredAssertion { range, formula });
        }
        let tokens = replay.select(&old.asserted_tokens, |token| token.range);
        new.asserted_tokens.extend(tokens.map(|&token| replay.moved_token(token)));
    }

    /// A broken assertion leaves its arena sound, unless it may have swallowed another statement.
    /// One that declares shows by its keyword, and a link by a node among the skipped names.
    pub(super) fn tolerates_assertion(&mut self, statement: ast::Assertion<'_>) -> bool {
        self.skipped.extend(statement.stray_names().map(|token| token.name));
        !statement.tokens().any(|it| matches!(it.name, Name::NODE | Name::INPUTS | Name::OUTPUTS))
    }
}

fn operator(term: &ast::Term) -> Operator<NameKey> {
    match term.kind {
        TermKind::Symbol => Operator::Symbol(term.token.name.key()),
        TermKind::Constant(value) => Operator::Constant(value),
        TermKind::Stuck => Operator::Stuck,
        TermKind::Prefix(Prefix::Not) => Operator::Not,
        TermKind::Prefix(Prefix::Always) => Operator::Always,
        TermKind::Prefix(Prefix::Never) => Operator::Never,
        TermKind::Prefix(Prefix::Eventually) => Operator::Eventually,
        TermKind::Prefix(Prefix::Possibly) => Operator::Possibly,
        TermKind::Prefix(Prefix::Next) => Operator::Next,
        TermKind::Infix(Infix::And) => Operator::And,
        TermKind::Infix(Infix::Or) => Operator::Or,
        TermKind::Infix(Infix::Implies) => Operator::Implies,
        TermKind::Infix(Infix::Until) => Operator::Until,
    }
}
