//! Logical models in SBML with the qual package.

use std::collections::BTreeMap;

use roxmltree::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::genes::{Allowance, GeneId, Network, Threshold};
use super::levels::{LevelTerms, may_overlap};
use super::mathml::{self, Fault, Quantity};
use super::sbml_elements::{attribute, children, level, listed, required, terms, xml_error};
use crate::formats::ImportError;
use crate::formats::notes::{Notes, quoted};
use crate::formats::tidy::tidied;
use crate::reduction::Guard;
use crate::text::line_after;

pub(in crate::formats) fn read(text: &str, notes: &mut Notes) -> Result<Network, ImportError> {
    let text = tidied(text);
    let xml = text.trim_start();
    let line = |offset: usize| line_after(&text.as_bytes()[..text.len() - xml.len() + offset]);
    let document = Document::parse(xml).map_err(|error| xml_error(&error, xml, line(0)))?;
    let mut reader = Reader {
        network: Network::new("an SBML-qual model"),
        constants: FxHashSet::default(),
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
    governed: FxHashSet<GeneId>,
    allowance: Allowance,
    notes: &'n mut Notes,
}

impl Reader<'_> {
    fn model<'a>(&mut self, root: Node<'a, 'a>) -> Result<(), Fault<'a>> {
        let model = children(root, "model").next().filter(|_| root.tag_name().name() == "sbml");
        let model = model.ok_or((root, "this XML is not an SBML model".to_owned()))?;
        let species: Vec<Node> =
            listed(model, "listOfQualitativeSpecies", "qualitativeSpecies").collect();
        if species.is_empty() {
            let message =
                "this SBML model has no species of the qual package; reactions are not supported";
            return Err((model, message.to_owned()));
        }
        if listed(model, "listOfReactions", "reaction").next().is_some() {
            self.notes.warn(None, || "the reactions".to_owned(), "are left out");
        }
        species.iter().try_for_each(|&species| self.species(species))?;
        let transitions = || listed(model, "listOfTransitions", "transition");
        // A condition needs the range of each gene that it names.
        for transition in transitions() {
            let highest = terms(transition)
                .try_fold(0, |highest, term| Ok(level(term, "resultLevel")?.max(highest)))?;
            for output in listed(transition, "listOfOutputs", "output") {
                let id = self.referent(output)?;
                let gene = &mut self.network.genes[id];
                if highest > gene.max_level && attribute(species[id.index()], "maxLevel").is_some()
                {
                    return Err((
                        transition,
                        format!("this transition takes {} past its `maxLevel`", quoted(&gene.name)),
                    ));
                }
                gene.max_level = gene.max_level.max(highest);
            }
        }
        transitions().try_for_each(|transition| self.transition(transition))?;
        self.use_names(&species);
        Ok(())
    }

    fn species<'a>(&mut self, species: Node<'a, 'a>) -> Result<(), Fault<'a>> {
        let id = required(species, "id")?;
        if self.network.find(id).is_some() {
            return Err((species, format!("two species have the id {}", quoted(id))));
        }
        let gene = self.network.gene(id);
        if attribute(species, "maxLevel").is_some() {
            self.network.genes[gene].max_level = level(species, "maxLevel")?;
        } else {
            let remark = "has no `maxLevel`, and is taken to go as far as its rule does, or to 1";
            self.notes.warn(None, || quoted(id), remark);
        }
        if attribute(species, "initialLevel").is_some() {
            let subject = || format!("the `initialLevel` of {}", quoted(id));
            self.notes.warn(
                None,
                subject,
                "is left out; `--start` and `--set` say how genes start",
            );
        }
        self.constants
            .extend(matches!(attribute(species, "constant"), Some("true" | "1")).then_some(gene));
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

    fn transition<'a>(&mut self, transition: Node<'a, 'a>) -> Result<(), Fault<'a>> {
        let terms = self.level_terms(transition)?;
        for output in listed(transition, "listOfOutputs", "output") {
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

    fn level_terms<'a>(
        &mut self,
        transition: Node<'a, 'a>,
    ) -> Result<Option<LevelTerms>, Fault<'a>> {
        let mut thresholds = FxHashMap::default();
        for input in listed(transition, "listOfInputs", "input") {
            self.referent(input)?;
            if let (Some(id), Some(_)) =
                (attribute(input, "id"), attribute(input, "thresholdLevel"))
            {
                thresholds.insert(id, Quantity::Number(level(input, "thresholdLevel")?.into()));
            }
        }
        let named = |id: &str| match self.network.find(id) {
            Some(gene) => Some(Quantity::Level(gene, self.network.genes[gene].max_level)),
            None => thresholds.get(id).copied(),
        };
        let mut conditions: BTreeMap<u8, Vec<Guard<Threshold>>> = BTreeMap::new();
        let mut default = None;
        for term in terms(transition) {
            let result = level(term, "resultLevel")?;
            if term.tag_name().name() == "defaultTerm" {
                if default.replace(result).is_some_and(|earlier| earlier != result) {
                    return Err((term, "a transition has only one default term".to_owned()));
                }
                continue;
            }
            let math = children(term, "math")
                .next()
                .ok_or((term, "this term has no `math`".to_owned()))?;
            conditions.entry(result).or_default().push(mathml::condition(
                math,
                &named,
                &mut self.allowance,
            )?);
        }
        let conditions: Vec<_> =
            conditions.into_iter().map(|(level, all)| (level, Guard::any(all))).collect();
        Ok((default.is_some() || !conditions.is_empty())
            .then_some(LevelTerms { default, conditions }))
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
