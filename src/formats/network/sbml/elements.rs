//! The elements and attributes of an SBML file.

use roxmltree::Node;

use crate::formats::ImportError;
use crate::formats::notes::quoted;
use crate::limits::MAX_LEVEL;
use crate::text::{excerpt, line_after};

/// An element, and what is wrong with it.
pub(super) type Fault<'a> = (Node<'a, 'a>, String);

pub(super) fn xml_error(error: &roxmltree::Error, xml: &str, first_line: usize) -> ImportError {
    use roxmltree::Error::{DtdDetected, NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    let line_at = |offset: usize| first_line - 1 + line_after(&xml.as_bytes()[..offset]);
    match error {
        DtdDetected => ImportError::at(
            line_at(xml.find("<!DOCTYPE").unwrap_or(0)),
            "a DOCTYPE, with the entities that it may declare, is not supported",
        ),
        NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => {
            ImportError::at(line_at(xml.trim_end().len()), "the XML ends too early")
        }
        _ => ImportError::at(
            first_line - 1 + error.pos().row as usize,
            format!(
                "this is not well-formed XML: {}",
                excerpt(&error.to_string().replace(&format!(" at {}", error.pos()), ""))
            ),
        ),
    }
}

/// Tools differ in the namespaces that they give elements and attributes, so only names count.
pub(super) fn children<'a>(
    parent: Node<'a, 'a>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.is_element() && child.tag_name().name() == name)
}

pub(super) fn listed<'a>(
    parent: Node<'a, 'a>,
    list: &'static str,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'a>> {
    children(parent, list).flat_map(move |list| children(list, name))
}

pub(super) fn attribute<'a>(element: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    element
        .attributes()
        .find(|it| it.name() == name)
        .map(|it| it.value().trim())
        .filter(|it| !it.is_empty())
}

pub(super) fn required<'a>(element: Node<'a, 'a>, name: &str) -> Result<&'a str, Fault<'a>> {
    attribute(element, name)
        .ok_or_else(|| (element, format!("this `{}` has no `{name}`", element.tag_name().name())))
}

pub(super) fn level<'a>(element: Node<'a, 'a>, name: &str) -> Result<u8, Fault<'a>> {
    let text = required(element, name)?;
    let level = text
        .parse()
        .ok()
        .filter(|it: &f64| it.fract() == 0.0 && (0.0..=MAX_LEVEL.into()).contains(it));
    level.map(|it| it as u8).ok_or_else(|| {
        (
            element,
            format!(
                "`{name}` is {}, but a level is from 0 to the limit of {MAX_LEVEL}",
                quoted(text)
            ),
        )
    })
}

pub(super) fn optional_level<'a>(
    element: Node<'a, 'a>,
    name: &str,
) -> Result<Option<u8>, Fault<'a>> {
    attribute(element, name).map(|_| level(element, name)).transpose()
}

pub(super) fn is_set(element: Node, name: &str) -> bool {
    matches!(attribute(element, name), Some("true" | "1"))
}

pub(super) fn inputs<'a>(transition: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    listed(transition, "listOfInputs", "input")
}

pub(super) fn outputs<'a>(transition: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    listed(transition, "listOfOutputs", "output")
}

pub(super) fn terms<'a>(transition: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    ["defaultTerm", "functionTerm"]
        .into_iter()
        .flat_map(move |name| listed(transition, "listOfFunctionTerms", name))
}
