//! What the editor draws on the text: semantic tokens, inlay hints and code lenses.

use lsp_types::*;
use serde::de::IgnoredAny;
use text_size::TextRange;

use super::action_ref::ActionRef;
use crate::analysis::Effort;
use crate::ide::decorations::{self, HintKind};
use crate::server::snapshot::{Snapshot, Within};

pub(crate) fn semantic_tokens(doc: &Snapshot, Within { range }: Within) -> SemanticTokens {
    let mut previous = Position::default();
    let tokens = decorations::semantic_tokens(&doc.file, doc.text_range(range)).map(|token| {
        let Range { start, end } = doc.range(token.range);
        let column = if start.line == previous.line { previous.character } else { 0 };
        let delta_line = start.line.saturating_sub(previous.line);
        previous = start;
        SemanticToken {
            delta_line,
            delta_start: start.character.saturating_sub(column),
            length: end.character.saturating_sub(start.character),
            token_type: token.kind as u32,
            token_modifiers_bitset: token.modifiers,
        }
    });
    SemanticTokens { result_id: None, data: tokens.collect() }
}

pub(crate) fn inlay_hints(doc: &Snapshot, Within { range }: Within) -> Vec<InlayHint> {
    let hints =
        decorations::inlay_hints(&doc.file, doc.text_range(range)).into_iter().map(|hint| {
            let is_argument = hint.kind == HintKind::Argument;
            let location =
                hint.target.and_then(|target| doc.view.location(target.module, target.range));
            let label = InlayHintLabelPart { value: hint.label, location, ..Default::default() };
            InlayHint {
                position: doc.positions.position(hint.offset),
                label: vec![label].into(),
                kind: is_argument.then_some(InlayHintKind::PARAMETER),
                text_edits: None,
                tooltip: hint.tooltip.map(InlayHintTooltip::String),
                padding_left: Some(!is_argument),
                padding_right: Some(is_argument),
                data: None,
            }
        });
    hints.collect()
}

pub(crate) fn code_lenses(doc: &Snapshot, _: &IgnoredAny, effort: Effort<'_>) -> Vec<CodeLens> {
    let lenses = decorations::code_lenses(&doc.file, effort).into_iter().map(|lens| CodeLens {
        range: doc.range(lens.range),
        command: Some(action_of(doc, lens.range, lens.action).command(lens.title)),
        data: None,
    });
    lenses.collect()
}

/// What the lens of the declaration with this name does now.
pub(crate) fn lens_action(doc: &Snapshot, name: &str) -> Option<ActionRef> {
    let mut lenses = decorations::code_lenses(&doc.file, doc.cached()).into_iter();
    let lens = lenses.find(|lens| doc.file.slice(lens.range) == name)?;
    Some(action_of(doc, lens.range, lens.action))
}

fn action_of(doc: &Snapshot, name: TextRange, id: Option<&str>) -> ActionRef {
    let mut action = ActionRef::new(doc, name, id);
    action.lens_of = Some(doc.file.slice(name).into());
    action
}
