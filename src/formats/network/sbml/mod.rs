//! Logical models in SBML with the qual package.

mod core;
mod elements;
mod levels;
mod math;
#[cfg(test)]
mod tests;
mod transition;

use roxmltree::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use self::core::{Definitions, refuse_other_packages, report_left_out};
use self::elements::{
    Fault, attribute, children, inputs, is_set, level, listed, optional_level, outputs, required,
    terms, xml_error,
};
use self::levels::may_overlap;
use self::transition::{conditions, level_terms, report_doubts};
use super::genes::{Allowance, GeneId, Network};
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;
use crate::limits::MAX_LEVEL;
use crate::text::line_after;

/// Whether the text is XML with an element `sbml`.
pub(in crate::formats) fn fits(text: &str) -> bool {
    text.trim_start().starts_with('<') && (text.contains("<sbml") || text.contains(":sbml"))
}

pub(in crate::formats) fn read(text: &str, notes: &mut Notes) -> Result<Network, ImportError> {
    let text = tidied(text);
    let xml = text.trim_start();
    let line = |offset: usize| line_after(&text.as_bytes()[..text.len() - xml.len() + offset]);
    let document = Document::parse(xml).map_err(|error| xml_error(&error, xml, line(0)))?;
    let mut reader = Reader {
        network: Network::new("an SBML-qual model"),
        constants: FxHashSet::default(),
        unbounded: FxHashSet::default(),
        governed: FxHashSet::default(),
        allowance: Allowance::default(),
        notes,
    };
    let read = reader.model(document.root_element());
    read.map_err(|(element, message)| ImportError::at(line(element.range().start), message))?;
    Ok(reader.network)
}

struct Reader<'n> {
    /// Its genes are added by their ids.
    network: Network,
    constants: FxHashSet<GeneId>,
    /// Those without a `maxLevel`.
    unbounded: FxHashSet<GeneId>,
    governed: FxHashSet<GeneId>,
    allowance: Allowance,
    notes: &'n mut Notes,
}

impl Reader<'_> {
    fn model<'a>(&mut self, root: Node<'a, 'a>) -> Result<(), Fault<'a>> {
        let model = children(root, "model").next().filter(|_| root.tag_name().name() == "sbml");
        let model = model.ok_or((root, "this XML is not an SBML model".to_owned()))?;
        refuse_other_packages(model)?;
        let species: Vec<Node> =
            listed(model, "listOfQualitativeSpecies", "qualitativeSpecies").collect();
        if species.is_empty() {
            let message =
                "this SBML model has no species of the qual package; reactions are not supported";
            return Err((model, message.to_owned()));
        }
        report_left_out(model, self.notes);
        species.iter().try_for_each(|&species| self.species(species))?;
        let definitions = Definitions::of(model);
        let transitions = || listed(model, "listOfTransitions", "transition");
        // A condition needs the range of each gene that it names.
        let mut allowance = Allowance::default();
        transitions().try_for_each(|it| self.extend_ranges(it, &definitions, &mut allowance))?;
        for (gene, &species) in self.network.genes.indices().zip(&species) {
            self.initial_level(gene, species)?;
        }
        transitions().try_for_each(|transition| self.transition(transition, &definitions))?;
        self.use_names(&species);
        Ok(())
    }

    fn species<'a>(&mut self, species: Node<'a, 'a>) -> Result<(), Fault<'a>> {
        let id = required(species, "id")?;
        if self.network.find(id).is_some() {
            return Err((species, format!("two species have the id {}", quoted(id))));
        }
        let gene = self.network.gene(id);
        self.constants.extend(is_set(species, "constant").then_some(gene));
        if let Some(highest) = optional_level(species, "maxLevel")? {
            self.network.genes[gene].max_level = highest;
            return Ok(());
        }
        let remark = "has no `maxLevel`, and goes to the highest level that the file mentions for \
                      it, or to 1";
        self.notes.warn(None, || quoted(id), remark);
        self.unbounded.insert(gene);
        self.mention(gene, optional_level(species, "initialLevel").ok().flatten().unwrap_or(0));
        Ok(())
    }

    fn mention(&mut self, gene: GeneId, level: u8) {
        if self.unbounded.contains(&gene) {
            let highest = &mut self.network.genes[gene].max_level;
            *highest = level.max(*highest);
        }
    }

    fn extend_ranges<'a>(
        &mut self,
        transition: Node<'a, 'a>,
        definitions: &Definitions<'a>,
        allowance: &mut Allowance,
    ) -> Result<(), Fault<'a>> {
        for input in inputs(transition) {
            let threshold = optional_level(input, "thresholdLevel")?;
            self.mention(self.referent(input)?, threshold.unwrap_or(0));
        }
        let highest = terms(transition)
            .try_fold(0, |highest, term| Ok(level(term, "resultLevel")?.max(highest)))?;
        for output in outputs(transition) {
            let id = self.referent(output)?;
            self.mention(id, highest);
            let gene = &self.network.genes[id];
            if highest > gene.max_level {
                let name = quoted(&gene.name);
                return Err((
                    transition,
                    format!("this transition takes {name} past its `maxLevel`"),
                ));
            }
        }
        if self.unbounded.is_empty() {
            return Ok(());
        }
        let conditions = conditions(transition, &self.network, definitions, allowance)?;
        for (gene, level) in conditions.into_iter().flat_map(|(_, it)| it.mentioned) {
            if level > MAX_LEVEL.into() && self.unbounded.contains(&gene) {
                let name = quoted(&self.network.genes[gene].name);
                let message = format!(
                    "{name} has no `maxLevel`, and is compared with a level past the limit of {MAX_LEVEL}"
                );
                return Err((transition, message));
            }
            self.mention(gene, level as u8);
        }
        Ok(())
    }

    fn initial_level<'a>(&mut self, id: GeneId, species: Node<'a, 'a>) -> Result<(), Fault<'a>> {
        if attribute(species, "initialLevel").is_none() {
            return Ok(());
        }
        let gene = &mut self.network.genes[id];
        let subject = format!("the `initialLevel` of {}", quoted(&gene.name));
        if !self.constants.contains(&id) {
            let remark = "is left out; `--start` and `--set` say how genes start";
            self.notes.warn(None, || subject, remark);
            return Ok(());
        }
        let initial = level(species, "initialLevel")?;
        if initial > gene.max_level {
            return Err((species, format!("{subject} is past its `maxLevel`")));
        }
        // BoolNet gives a knock-out the `maxLevel` 0. It stays a gene, which `--set` can turn on.
        gene.max_level = gene.max_level.max(1);
        self.network.fix(id, initial);
        self.notes.note(None, || subject, "is kept, since the species is constant");
        Ok(())
    }

    fn referent<'a>(&self, element: Node<'a, 'a>) -> Result<GeneId, Fault<'a>> {
        let id = required(element, "qualitativeSpecies")?;
        if let Some(effect @ ("consumption" | "production")) =
            attribute(element, "transitionEffect")
        {
            return Err((element, format!("`{effect}`, as in a Petri net, is not supported")));
        }
        self.network
            .find(id)
            .ok_or_else(|| (element, format!("there is no species {}", quoted(id))))
    }

    fn transition<'a>(
        &mut self,
        transition: Node<'a, 'a>,
        definitions: &Definitions<'a>,
    ) -> Result<(), Fault<'a>> {
        let conditions = conditions(transition, &self.network, definitions, &mut self.allowance)?;
        if let Some(output) = outputs(transition).next() {
            let gene = &self.network.genes[self.referent(output)?];
            let subject = || format!("the transition of {}", quoted(&gene.name));
            conditions.iter().for_each(|(_, it)| report_doubts(it, subject, self.notes));
        }
        let terms = level_terms(transition, conditions)?;
        for output in outputs(transition) {
            let id = self.referent(output)?;
            let gene = &self.network.genes[id];
            let subject = || format!("the transition of {}", quoted(&gene.name));
            if !self.governed.insert(id) {
                return Err((
                    output,
                    format!("several transitions for {} are not supported", quoted(&gene.name)),
                ));
            }
            let Some(terms) = terms.as_ref().filter(|_| !self.constants.contains(&id)) else {
                let remark = match terms {
                    Some(_) => "is left out, since the species is constant",
                    None => "has no terms, so the species is taken for an input",
                };
                self.notes.warn(None, subject, remark);
                continue;
            };
            if terms.default.is_none() {
                self.notes.warn(None, subject, "has no default term; level 0 is assumed");
            }
            if terms.conditions.is_empty() && inputs(transition).next().is_some() {
                let remark = "has regulators but only a default term, so it always heads for that \
                              level; some tools read that its rule is unknown";
                self.notes.warn(None, subject, remark);
            }
            let rule =
                terms.rule(gene.max_level, &mut self.allowance).map_err(|it| (transition, it))?;
            if may_overlap(terms) {
                self.notes.warn(
                    None,
                    subject,
                    "has terms that hold together; the highest level wins",
                );
            }
            self.network.set_rule(id, &rule);
        }
        Ok(())
    }

    /// A species keeps its id if its name is also another's name or id.
    fn use_names(&mut self, species: &[Node]) {
        let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let names: Vec<_> = species.iter().map(|&it| attribute(it, "name").map(one_line)).collect();
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        names.iter().flatten().for_each(|name| *uses.entry(name).or_default() += 1);
        for (id, name) in self.network.genes.indices().zip(&names) {
            let is_free = |name: &&String| {
                uses[name.as_str()] == 1 && self.network.find(name).is_none_or(|it| it == id)
            };
            let free = name.as_ref().filter(is_free);
            let gene = &mut self.network.genes[id];
            if let (Some(name), None) = (name, free) {
                let subject = || {
                    format!("{}, whose name {} is not its alone,", quoted(&gene.name), quoted(name))
                };
                self.notes.note(None, subject, "goes by its id");
            }
            gene.name = one_line(free.unwrap_or(&gene.name));
        }
    }
}
