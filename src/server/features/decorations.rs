//! What the editor draws on the text: semantic tokens, inlay hints and code lenses.

use lsp_types::*;
use serde::de::IgnoredAny;
use text_size::TextRange;

use super::action_ref::ActionRef;
use super::assertions::{marked, replay};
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

/// What to draw, and whether that will change once the checks that it needs are done.
pub(crate) struct Drawn<T> {
    pub items: Vec<T>,
    pub is_pending: bool,
}

pub(crate) fn inlay_hints(doc: &Snapshot, within: &Within, effort: Effort<'_>) -> Drawn<InlayHint> {
    let range = doc.text_range(within.range);
    doc.work.set_on_screen(range);
    let mut assertions = marked(doc, range, effort);
    assertions.retain(|assertion| range.contains_inclusive(assertion.decl.range().end()));
    let in_step = decorations::in_step_hints(&doc.file, range, effort);
    let is_pending = in_step.is_err() || assertions.iter().any(|assertion| assertion.is_pending());
    let hints = decorations::inlay_hints(&doc.file, range).into_iter();
    let hints = hints.chain(in_step.unwrap_or_default());
    let mut items: Vec<_> = hints.map(|hint| inlay_hint(doc, hint, None)).collect();
    items.extend(
        assertions.iter().filter_map(|it| Some(inlay_hint(doc, it.hint()?, replay(doc, it)))),
    );
    items.sort_by_key(|hint| hint.position);
    Drawn { items, is_pending }
}

fn inlay_hint(
    doc: &Snapshot,
    hint: decorations::InlayHint<'_>,
    command: Option<Command>,
) -> InlayHint {
    let is_argument = hint.kind == HintKind::Argument;
    let location = hint.target.and_then(|target| doc.view.location(target.module, target.range));
    let label = InlayHintLabelPart { value: hint.label, location, command, tooltip: None };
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
}

pub(crate) fn code_lenses(doc: &Snapshot, _: &IgnoredAny, effort: Effort<'_>) -> Drawn<CodeLens> {
    let shows_runs = doc.view.editor.shows_runs;
    let assertions =
        if shows_runs { marked(doc, doc.text_range(None), effort) } else { Vec::new() };
    let lenses = decorations::code_lenses(&doc.file, effort);
    let is_pending =
        lenses.iter().any(|it| it.is_pending) || assertions.iter().any(|it| it.is_pending());
    let commands = (lenses.into_iter())
        .map(|lens| (lens.range, action_of(doc, lens.range, lens.action).command(lens.title)))
        .chain(assertions.iter().filter_map(|it| Some((it.decl.range(), replay(doc, it)?))));
    let lens = |(range, command): (TextRange, Command)| {
        // The protocol wants a lens on one line, and an assertion may take several.
        let range = range.intersect(doc.file.line_at(range.start())).unwrap_or(range);
        CodeLens { range: doc.range(range), command: Some(command), data: None }
    };
    let mut items: Vec<_> = commands.map(lens).collect();
    items.sort_by_key(|lens| lens.range.start);
    Drawn { items, is_pending }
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
