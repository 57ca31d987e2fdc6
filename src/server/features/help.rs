//! Hover, completion and signature help.

use std::sync::Arc;

use lsp_types::*;

use crate::analysis::{Effort, File};
use crate::ide::completion::{self, Completion, CompletionKind};
use crate::ide::markup::Format;
use crate::server::snapshot::{At, Snapshot};

pub(crate) fn hover(doc: &Snapshot, &At { position }: &At, effort: Effort<'_>) -> Option<Hover> {
    let is_markdown = doc.view.editor.markdown_hover;
    let hover =
        crate::ide::hover::hover(&doc.file, doc.offset(position), format(is_markdown), effort)?;
    let contents = HoverContents::Markup(markup(is_markdown, hover.text));
    Some(Hover { contents, range: Some(doc.range(hover.range)) })
}

pub(crate) fn completion(
    doc: &Snapshot,
    params: CompletionParams,
    files: Vec<Arc<File>>,
) -> CompletionResponse {
    if doc.positions.is_uncertain {
        return CompletionList::default().into();
    }
    let editor = doc.view.editor;
    let trigger = params.context.as_ref().map(|context| context.trigger_kind);
    let request = completion::Request {
        snippets: editor.snippets,
        format: format(editor.markdown_completion),
        is_triggered: trigger == Some(CompletionTriggerKind::TRIGGER_CHARACTER),
    };
    let position = params.text_document_position.position;
    let found = completion::completions(&doc.file, doc.offset(position), &files, request);
    let range = doc.range(found.range);
    let items = found
        .items
        .into_iter()
        .enumerate()
        .map(|(rank, item)| completion_item(doc, range, rank, item));
    CompletionList { is_incomplete: found.is_incomplete, items: items.collect() }.into()
}

fn completion_item(doc: &Snapshot, range: Range, rank: usize, item: Completion) -> CompletionItem {
    let editor = doc.view.editor;
    let description = item.detail.clone().filter(|_| editor.label_details);
    CompletionItem {
        filter_text: (item.filter_text != item.label).then_some(item.filter_text),
        label: item.label,
        label_details: description
            .map(|text| CompletionItemLabelDetails { detail: None, description: Some(text) }),
        kind: Some(completion_kind(item.kind)),
        detail: item.detail,
        documentation: item
            .documentation
            .map(|text| documentation(editor.markdown_completion, text)),
        sort_text: Some(format!("{rank:05}")),
        insert_text_format: item.is_snippet.then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, item.text).into()),
        additional_text_edits: item
            .import
            .map(|import| vec![doc.positions.edit(import.range, import.text)]),
        ..Default::default()
    }
}

fn completion_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        CompletionKind::Machine => CompletionItemKind::CLASS,
        CompletionKind::State => CompletionItemKind::ENUM_MEMBER,
        CompletionKind::Node => CompletionItemKind::VARIABLE,
        CompletionKind::Parameter => CompletionItemKind::TYPE_PARAMETER,
        CompletionKind::Symbol => CompletionItemKind::EVENT,
        CompletionKind::File => CompletionItemKind::FILE,
        CompletionKind::Folder => CompletionItemKind::FOLDER,
    }
}

pub(crate) fn signature_help(doc: &Snapshot, At { position }: At) -> Option<SignatureHelp> {
    let editor = doc.view.editor;
    let help = completion::signature_help(
        &doc.file,
        doc.offset(position),
        format(editor.markdown_signature),
    )?;
    let parameters = help.parameters.iter().filter_map(|range| {
        // Offsets into a label count UTF-16 units, whichever encoding positions have.
        let units = |end| Some(help.label.get(..usize::from(end))?.encode_utf16().count() as u32);
        let label = if editor.parameter_offsets {
            ParameterLabel::LabelOffsets([units(range.start())?, units(range.end())?])
        } else {
            ParameterLabel::Simple(help.label.get(std::ops::Range::<usize>::from(*range))?.into())
        };
        Some(ParameterInformation { label, documentation: None })
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: help.label,
        documentation: help
            .documentation
            .map(|text| documentation(editor.markdown_signature, text)),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}

fn format(is_markdown: bool) -> Format {
    if is_markdown { Format::Markdown } else { Format::PlainText }
}

fn markup(is_markdown: bool, value: String) -> MarkupContent {
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value }
}

fn documentation(is_markdown: bool, text: String) -> Documentation {
    if is_markdown {
        Documentation::MarkupContent(markup(true, text))
    } else {
        Documentation::String(text)
    }
}
