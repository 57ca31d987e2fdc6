//! Writes diagnostics straight to JSON: this runs for up to a thousand of them on each keystroke.

use std::borrow::Cow;

use lsp_types::notification::{Notification, PublishDiagnostics};
use lsp_types::{DiagnosticSeverity, DiagnosticTag, PublishDiagnosticsParams, Range, Url};
use serde::Serialize;

use super::report::Report;
use crate::analysis::{Code, Diagnostic, File, Related, Severity};
use crate::server::editor::uri::is_virtual;
use crate::server::positions::Positions;
use crate::server::snapshot::View;
use crate::server::transport::Client;

const SOURCE: &str = "arena";

#[derive(Serialize)]
struct Params<'a> {
    uri: &'a Url,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i32>,
    diagnostics: Vec<Item<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Item<'a> {
    range: Range,
    severity: DiagnosticSeverity,
    code: &'static str,
    source: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[DiagnosticTag; 1]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    related_information: Option<[RelatedItem<'a>; 1]>,
}

#[derive(Serialize)]
struct RelatedItem<'a> {
    location: Location<'a>,
    message: &'static str,
}

#[derive(Serialize)]
struct Location<'a> {
    uri: Cow<'a, Url>,
    range: Range,
}

pub(crate) struct Publisher<'a> {
    pub client: &'a Client,
    pub view: View,
}

impl Publisher<'_> {
    pub fn publish(&self, uri: &Url, version: Option<i32>, report: &Report) {
        let (positions, is_virtual) = (self.view.positions(&report.file), is_virtual(uri));
        let items = (report.diagnostics.iter())
            .filter(|diagnostic| !is_virtual || diagnostic.code != Code::UnresolvedImport)
            .map(|diagnostic| self.item(uri, &report.file, &positions, diagnostic));
        let params = Params { uri, version, diagnostics: items.collect() };
        self.client.notify_with(PublishDiagnostics::METHOD, params);
    }

    pub fn publish_unreadable(&self, uri: &Url, reason: &str) {
        let diagnostic = lsp_types::Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some(SOURCE.into()),
            message: format!("cannot read this file: {reason}"),
            ..Default::default()
        };
        let params = PublishDiagnosticsParams::new(uri.clone(), vec![diagnostic], None);
        self.client.notify::<PublishDiagnostics>(&params);
    }

    fn item<'a>(
        &self,
        uri: &'a Url,
        file: &File,
        positions: &Positions,
        diagnostic: &'a Diagnostic,
    ) -> Item<'a> {
        let is_faded = self.view.editor.diagnostic_tags && diagnostic.code.is_faded();
        let related = diagnostic.related.as_ref().filter(|_| self.view.editor.related_information);
        Item {
            range: positions.range(diagnostic.range),
            severity: severity(diagnostic.severity),
            code: diagnostic.code.as_str(),
            source: SOURCE,
            message: &diagnostic.message,
            tags: is_faded.then_some([DiagnosticTag::UNNECESSARY]),
            related_information: related
                .and_then(|related| Some([self.related(uri, file, related)?])),
        }
    }

    fn related<'a>(&self, uri: &'a Url, file: &File, related: &Related) -> Option<RelatedItem<'a>> {
        let (uri, module) = match &related.path {
            None => (Cow::Borrowed(uri), &**file),
            Some(path) => {
                let module = file.imported_modules().find(|module| module.path() == path)?;
                (Cow::Owned(self.view.uris.uri(path)?), module)
            }
        };
        let range = self.view.positions(module).range(related.range);
        Some(RelatedItem { location: Location { uri, range }, message: related.message })
    }
}

pub(crate) fn clear(client: &Client, uri: Url) {
    client.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri, Vec::new(), None));
}

/// The diagnostic as a code action names it.
pub(crate) fn summary(diagnostic: &Diagnostic, range: Range) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        range,
        severity: Some(severity(diagnostic.severity)),
        code: Some(lsp_types::NumberOrString::String(diagnostic.code.as_str().into())),
        source: Some(SOURCE.into()),
        message: diagnostic.message.clone(),
        ..Default::default()
    }
}

fn severity(severity: Severity) -> DiagnosticSeverity {
    match severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Information => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    }
}
