//! The structure of files: symbols, folds and selections.
//!
//! Symbols have types of their own here, because those of `lsp-types` cannot be built without
//! naming a deprecated field.

use lsp_types::{
    FoldingRange, FoldingRangeKind, Location, Position, Range, SelectionRange,
    SelectionRangeParams, SymbolKind, WorkspaceSymbolParams,
};
use serde::Serialize;
use serde::de::IgnoredAny;
use text_size::TextSize;

use crate::ide::navigation::{self, DocumentSymbol, FoldKind};
use crate::server::snapshot::{Snapshot, View};
use crate::server::state::Scan;
use crate::server::transport::Result;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(crate) enum Symbol {
    Nested {
        name: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        detail: Option<String>,
        kind: SymbolKind,
        range: Range,
        selection_range: Range,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        children: Vec<Symbol>,
    },
    Flat {
        name: String,
        kind: SymbolKind,
        location: Location,
        #[serde(skip_serializing_if = "Option::is_none")]
        container_name: Option<String>,
    },
}

pub(crate) fn document_symbols(doc: &Snapshot, _: IgnoredAny) -> Vec<Symbol> {
    let symbols = navigation::document_symbols(&doc.file);
    if doc.view.editor.nested_symbols {
        return nested(doc, symbols);
    }
    let flat = |symbol: &DocumentSymbol, container: Option<&DocumentSymbol>| Symbol::Flat {
        name: symbol.name.clone(),
        kind: kind(symbol.kind),
        location: Location::new(doc.uri.clone(), doc.range(symbol.range)),
        container_name: container.map(|container| container.name.clone()),
    };
    let families = symbols.iter().flat_map(|parent| {
        let children = parent.children.iter().map(move |child| flat(child, Some(parent)));
        std::iter::once(flat(parent, None)).chain(children)
    });
    families.collect()
}

fn nested(doc: &Snapshot, symbols: Vec<DocumentSymbol>) -> Vec<Symbol> {
    let symbols = symbols.into_iter().map(|symbol| Symbol::Nested {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind(symbol.kind),
        range: doc.range(symbol.range),
        selection_range: doc.range(symbol.name_range),
        children: nested(doc, symbol.children),
    });
    symbols.collect()
}

pub(crate) fn workspace_symbols(
    view: &View,
    params: WorkspaceSymbolParams,
    scan: Scan,
) -> Result<Vec<Symbol>> {
    let files = scan.files();
    let symbols =
        navigation::workspace_symbols(&files, &params.query).into_iter().filter_map(|symbol| {
            let location = view.location(symbol.location.module, symbol.location.range)?;
            Some(Symbol::Flat {
                name: symbol.name,
                kind: kind(symbol.kind),
                location,
                container_name: symbol.container,
            })
        });
    Ok(symbols.collect())
}

fn kind(kind: navigation::SymbolKind) -> SymbolKind {
    match kind {
        navigation::SymbolKind::Machine => SymbolKind::CLASS,
        navigation::SymbolKind::Arena => SymbolKind::MODULE,
        navigation::SymbolKind::State => SymbolKind::ENUM_MEMBER,
        navigation::SymbolKind::Node => SymbolKind::VARIABLE,
        navigation::SymbolKind::Parameter => SymbolKind::TYPE_PARAMETER,
        navigation::SymbolKind::Assertion => SymbolKind::BOOLEAN,
    }
}

pub(crate) fn folds(doc: &Snapshot, _: IgnoredAny) -> Vec<FoldingRange> {
    let folds = navigation::folds(&doc.file)
        .into_iter()
        .take(doc.view.editor.max_folds.unwrap_or(usize::MAX));
    // The editor may count lines differently.
    let line = |line: u32| {
        let start = doc.file.text().try_line_to_byte(line as usize).unwrap_or_default();
        doc.positions.position(TextSize::new(start as u32)).line
    };
    let folds = folds.map(|fold| FoldingRange {
        start_line: line(fold.first_line),
        end_line: line(fold.last_line),
        kind: match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Region => Some(FoldingRangeKind::Region),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        },
        ..Default::default()
    });
    folds.collect()
}

pub(crate) fn selections(doc: &Snapshot, params: SelectionRangeParams) -> Vec<SelectionRange> {
    params.positions.into_iter().map(|position| selection(doc, position)).collect()
}

fn selection(doc: &Snapshot, position: Position) -> SelectionRange {
    let outermost_first =
        navigation::selection_ranges(&doc.file, doc.offset(position)).into_iter().rev();
    let innermost = outermost_first.fold(None, |parent: Option<SelectionRange>, range| {
        Some(SelectionRange { range: doc.range(range), parent: parent.map(Box::new) })
    });
    innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
}
