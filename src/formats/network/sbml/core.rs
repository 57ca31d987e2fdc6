//! What a model has beside the qual package: other packages, and the parts of SBML's core.

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::{Fault, attribute, children, is_set, listed};
use crate::formats::notes::{Level, Notes, quoted};

/// Each with how a sentence calls it.
const LEFT_OUT: [(&str, &str); 5] = [
    ("listOfReactions", "the reactions"),
    ("listOfRules", "the rules of SBML's core"),
    ("listOfEvents", "the events"),
    ("listOfInitialAssignments", "the initial assignments"),
    ("listOfConstraints", "the constraints"),
];

/// Each list, its elements, and the attribute with their value.
const QUANTITIES: [[&str; 3]; 2] =
    [["listOfParameters", "parameter", "value"], ["listOfCompartments", "compartment", "size"]];

/// What MathML can name.
pub(super) struct Definitions<'a> {
    /// The `lambda` of each.
    pub functions: FxHashMap<&'a str, Node<'a, 'a>>,
    /// `None` for one whose value is not given, or may change.
    pub numbers: FxHashMap<&'a str, Option<f64>>,
}

impl<'a> Definitions<'a> {
    pub fn of(model: Node<'a, 'a>) -> Self {
        let functions = listed(model, "listOfFunctionDefinitions", "functionDefinition");
        let functions = functions.filter_map(|function| {
            let mut all = children(function, "math").flat_map(|math| math.descendants());
            Some((attribute(function, "id")?, all.find(|it| it.has_tag_name("lambda"))?))
        });
        let assigned: FxHashSet<&str> = (LEFT_OUT.iter())
            .flat_map(|(list, _)| children(model, list).flat_map(|list| list.descendants()))
            .filter_map(|it| attribute(it, "variable").or(attribute(it, "symbol")))
            .collect();
        let has_algebra = listed(model, "listOfRules", "algebraicRule").next().is_some();
        let mut numbers = FxHashMap::default();
        for [list, name, value] in QUANTITIES {
            for element in listed(model, list, name) {
                let Some(id) = attribute(element, "id") else { continue };
                let may_change =
                    assigned.contains(id) || has_algebra && !is_set(element, "constant");
                let value = attribute(element, value).and_then(|it| it.parse().ok());
                numbers.insert(id, value.filter(|_| !may_change));
            }
        }
        Definitions { functions: functions.collect(), numbers }
    }
}

/// A package is required if the model means something else without it.
pub(super) fn refuse_other_packages<'a>(model: Node<'a, 'a>) -> Result<(), Fault<'a>> {
    let root = model.document().root_element();
    let required = root
        .attributes()
        .filter(|it| it.name() == "required" && matches!(it.value().trim(), "true" | "1"));
    // The address of a package ends as in `…/comp/version1`.
    let package = |address: &'a str| {
        let words = address.rsplit('/').filter(|word| !word.is_empty());
        words.into_iter().find(|word| !word.starts_with("version")).unwrap_or(address)
    };
    let names = required.filter_map(|it| it.namespace()).map(package);
    let submodels = listed(model, "listOfSubmodels", "submodel").map(|_| "comp");
    let Some(name) = names.chain(submodels).find(|&name| name != "qual") else { return Ok(()) };
    let remedy = if name == "comp" { "; flatten its submodels first, as libSBML can" } else { "" };
    Err((
        root,
        format!("this model requires the package {}, which is not supported{remedy}", quoted(name)),
    ))
}

pub(super) fn report_left_out(model: Node, notes: &mut Notes) {
    for (list, subject) in LEFT_OUT {
        if children(model, list).any(|list| list.first_element_child().is_some()) {
            notes.each(Level::Warning, subject.to_owned(), "are left out");
        }
    }
}
