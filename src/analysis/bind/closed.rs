//! Checks that what needs a closed arena has one, and that the symbols it names exist.

use super::links::unheard_symbols;
use super::{Binding, BoundArena};
use crate::analysis::diagnostics::{ClosedFeature, Problem};
use crate::analysis::lower::LoweredArena;
use crate::syntax::{TextRange, Token};

/// The first thing in an open arena that only a closed one may have.
pub(super) fn misplaced_feature(
    arena: &LoweredArena,
    bindings: &[Binding],
) -> Option<(TextRange, ClosedFeature)> {
    let specification = &arena.specification;
    if specification.inputs.is_some() {
        return None;
    }
    let is_guarded = |binding: &Binding| matches!(binding, Binding::Machine(it) if it.has_guards);
    let guards = bindings.iter().position(is_guarded).and_then(|machine| {
        let mut uses = arena.uses.iter();
        let (range, _) = uses.find(|&&(_, it)| arena.instances[it].machine as usize == machine)?;
        Some((*range, ClosedFeature::Guards(arena.machines[machine])))
    });
    let assertion = specification.assertions.iter().find(|it| it.formula.is_some());
    guards
        .or(specification.outputs_keyword.map(|range| (range, ClosedFeature::Outputs)))
        .or(assertion.map(|assertion| (assertion.range, ClosedFeature::Assertion)))
}

/// Both are for an arena that is sound so far: any other error could be the cause of theirs.
impl BoundArena {
    pub(super) fn report_misplaced(&mut self, (related, feature): (TextRange, ClosedFeature)) {
        let Token { name: arena, range, .. } = self.lowered.name;
        let symbols = unheard_symbols(self).into();
        self.errors.add_related(range, Problem::NeedsInputs { arena, feature, symbols }, related);
        self.is_sound = false;
    }

    /// An undeclared symbol in an assertion takes only that assertion's verdict away.
    pub(super) fn check_symbols(&mut self) {
        let specification = &self.lowered.specification;
        let (outputs, asserted) = (&specification.output_tokens, &specification.asserted_tokens);
        if outputs.is_empty() && asserted.is_empty() || !self.symbol_use().is_complete {
            return;
        }
        let is_undeclared =
            |token: &&Token| !specification.has_input(token.name) && !self.emits(token.name);
        let has_undeclared_output = outputs.iter().any(|token| is_undeclared(&token));
        let undeclared: Vec<&Token> =
            outputs.iter().chain(asserted).filter(is_undeclared).collect();
        for token in undeclared {
            self.errors.add(token.range, Problem::UndeclaredArenaSymbol(token.name));
            self.undeclared.insert(token.name);
        }
        self.is_sound &= !has_undeclared_output;
    }
}
