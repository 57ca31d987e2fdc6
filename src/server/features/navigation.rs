//! From a name to its declaration, its uses and its neighbors.

use std::sync::Arc;

use lsp_types::*;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::analysis::File;
use crate::ide::navigation::{self, Access, Call, CallItem, Definition, DefinitionSite, NodeKey};
use crate::server::snapshot::{At, Snapshot};
use crate::server::state::Scan;

pub(crate) fn definition(
    doc: &Snapshot,
    at: At,
    files: Vec<Arc<File>>,
) -> Option<GotoDefinitionResponse> {
    let found = navigation::definition(&doc.file, doc.offset(at.position), &files)?;
    Some(targets(doc, &found, doc.view.editor.definition_links))
}

pub(crate) fn declaration(
    doc: &Snapshot,
    at: At,
    files: Vec<Arc<File>>,
) -> Option<GotoDefinitionResponse> {
    let found = navigation::definition(&doc.file, doc.offset(at.position), &files)?;
    Some(targets(doc, &found, doc.view.editor.declaration_links))
}

pub(crate) fn type_definition(
    doc: &Snapshot,
    At { position }: At,
) -> Option<GotoDefinitionResponse> {
    let machine = navigation::type_definition(&doc.file, doc.offset(position))?;
    Some(targets(doc, &machine, doc.view.editor.type_definition_links))
}

/// With `as_links`, the editor also learns the whole name and the whole declaration.
fn targets(doc: &Snapshot, definition: &Definition<'_>, as_links: bool) -> GotoDefinitionResponse {
    let location = |place: &DefinitionSite<'_>| doc.view.location(place.module, place.name_range);
    let link = |place: &DefinitionSite<'_>| {
        let Location { uri, range } = location(place)?;
        Some(LocationLink {
            origin_selection_range: Some(doc.range(definition.origin)),
            target_uri: uri,
            target_range: doc.view.positions(place.module).range(place.range),
            target_selection_range: range,
        })
    };
    if as_links {
        GotoDefinitionResponse::Link(definition.targets.iter().filter_map(link).collect())
    } else {
        GotoDefinitionResponse::Array(definition.targets.iter().filter_map(location).collect())
    }
}

pub(crate) fn references(doc: &Snapshot, params: ReferenceParams, scan: Scan) -> Vec<Location> {
    let offset = doc.offset(params.text_document_position.position);
    let files = scan.files();
    let found =
        navigation::references(&doc.file, offset, &files, params.context.include_declaration);
    found.iter().filter_map(|found| doc.view.location(found.module, found.range)).collect()
}

pub(crate) fn highlights(doc: &Snapshot, At { position }: At) -> Vec<DocumentHighlight> {
    let highlights =
        navigation::highlights(&doc.file, doc.offset(position)).into_iter().map(|highlight| {
            let kind = match highlight.access {
                Access::Write => DocumentHighlightKind::WRITE,
                Access::Read => DocumentHighlightKind::READ,
            };
            DocumentHighlight { range: doc.range(highlight.range), kind: Some(kind) }
        });
    highlights.collect()
}

pub(crate) fn import_links(doc: &Snapshot, _: IgnoredAny) -> Vec<DocumentLink> {
    let links = navigation::import_links(&doc.file).into_iter().map(|link| DocumentLink {
        range: doc.range(link.range),
        target: doc.view.uris.uri(link.path),
        tooltip: None,
        data: None,
    });
    links.collect()
}

pub(crate) fn call_item(doc: &Snapshot, At { position }: At) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![hierarchy_item(doc, navigation::call_item(&doc.file, doc.offset(position))?)])
}

pub(crate) fn incoming_calls(
    doc: &Snapshot,
    params: CallHierarchyIncomingCallsParams,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = navigation::incoming_calls(&doc.file, &node_key(&params.item)?).into_iter();
    let calls = calls.map(|one| call(doc, one));
    Some(calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect())
}

pub(crate) fn outgoing_calls(
    doc: &Snapshot,
    params: CallHierarchyOutgoingCallsParams,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = navigation::outgoing_calls(&doc.file, &node_key(&params.item)?).into_iter();
    let calls = calls.map(|one| call(doc, one));
    Some(calls.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect())
}

fn call(doc: &Snapshot, call: Call) -> (CallHierarchyItem, Vec<Range>) {
    let ranges = call.ranges.into_iter().map(|range| doc.range(range));
    (hierarchy_item(doc, call.item), ranges.collect())
}

fn node_key(item: &CallHierarchyItem) -> Option<NodeKey> {
    NodeKey::deserialize(item.data.as_ref()?).ok()
}

fn hierarchy_item(doc: &Snapshot, item: CallItem) -> CallHierarchyItem {
    CallHierarchyItem {
        name: item.name,
        kind: SymbolKind::VARIABLE,
        tags: None,
        detail: item.detail,
        uri: doc.uri.clone(),
        range: doc.range(item.range),
        selection_range: doc.range(item.name_range),
        data: serde_json::to_value(item.key).ok(),
    }
}
