//! The nodes and edges that the statements of a DOT file add up to, by Graphviz's rules.

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::attributes::{Attribute, Attributes};
use crate::formats::ImportError;
use crate::limits::MAX_GROUPED_EDGES;
use crate::text::thousands;

#[derive(Debug, Default)]
pub(super) struct Digraph {
    pub name: String,
    pub line: usize,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Those of the whole graph, at its end.
    pub node_defaults: Attributes,
}

#[derive(Debug)]
pub(super) struct Node {
    pub id: Rc<str>,
    pub attributes: Attributes,
    pub line: usize,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub tail: usize,
    pub head: usize,
    pub attributes: Rc<Attributes>,
    pub line: usize,
    /// Whether a later statement about the same edge gave it another label.
    pub is_relabelled: bool,
}

impl Digraph {
    /// Can be far more than the file has, because one default labels many nodes or edges.
    pub fn text_bytes(&self) -> usize {
        let id = |node: usize| self.nodes[node].id.len() + self.name.len();
        let nodes = self.nodes.iter().enumerate().map(|(at, node)| (&node.attributes, id(at)));
        let edges = self.edges.iter().map(|e| (&*e.attributes, id(e.tail) + id(e.head) + 2));
        (nodes.chain(edges))
            .map(|(attributes, id_bytes)| attributes.expanded_bytes(id_bytes))
            .fold(0, usize::saturating_add)
    }
}

#[derive(Clone, Default)]
pub(super) struct Defaults {
    pub node: Attributes,
    pub edge: Attributes,
}

impl Defaults {
    fn overwrite(&mut self, newer: &Defaults) {
        self.node.overwrite(&newer.node);
        self.edge.overwrite(&newer.edge);
    }
}

/// What stands on one side of an arrow.
pub(super) enum Operand {
    Nodes(Vec<usize>),
    Subgraph(usize),
}

/// A subgraph with a name can be opened again, and then has its defaults and its nodes still.
#[derive(Default)]
struct Subgraph {
    own_defaults: Defaults,
    mentions: Vec<Range<usize>>,
}

/// An open subgraph.
#[derive(Default)]
pub(super) struct Scope {
    subgraph: usize,
    defaults: Defaults,
    first_mention: usize,
}

#[derive(Default)]
pub(super) struct DigraphBuilder {
    digraph: Digraph,
    is_strict: bool,
    scope: Scope,
    subgraphs: Vec<Subgraph>,
    /// By parent and name.
    subgraph_by_name: FxHashMap<(usize, String), usize>,
    node_by_id: FxHashMap<Rc<str>, usize>,
    /// By tail, head and key.
    edge_by_identity: FxHashMap<(usize, usize, Option<Rc<str>>), usize>,
    /// Every mention of a node, in order.
    mentions: Vec<usize>,
    grouped_edges: usize,
}

impl DigraphBuilder {
    pub fn new(name: String, is_strict: bool, line: usize) -> Self {
        let digraph = Digraph { name, line, ..Digraph::default() };
        Self { digraph, is_strict, subgraphs: vec![Subgraph::default()], ..Self::default() }
    }

    pub fn finish(self) -> Digraph {
        Digraph { node_defaults: self.scope.defaults.node, ..self.digraph }
    }

    /// Gives the outer scope, for [`DigraphBuilder::close`].
    pub fn open(&mut self, name: Option<String>) -> Scope {
        let new = self.subgraphs.len();
        let subgraph = name.map_or(new, |name| {
            *self.subgraph_by_name.entry((self.scope.subgraph, name)).or_insert(new)
        });
        self.subgraphs.extend((subgraph == new).then(Subgraph::default));
        let mut defaults = self.scope.defaults.clone();
        defaults.overwrite(&self.subgraphs[subgraph].own_defaults);
        let inner = Scope { subgraph, defaults, first_mention: self.mentions.len() };
        std::mem::replace(&mut self.scope, inner)
    }

    pub fn close(&mut self, outer: Scope) -> Operand {
        let inner = std::mem::replace(&mut self.scope, outer);
        let mentions = inner.first_mention..self.mentions.len();
        self.subgraphs[inner.subgraph].mentions.extend((!mentions.is_empty()).then_some(mentions));
        Operand::Subgraph(inner.subgraph)
    }

    pub fn set_defaults(&mut self, defaults: &Defaults) {
        self.scope.defaults.overwrite(defaults);
        self.subgraphs[self.scope.subgraph].own_defaults.overwrite(defaults);
    }

    /// Declares the node if it is new.
    pub fn mention(&mut self, id: &str, line: usize) -> usize {
        let node = self.node_by_id.get(id).copied().unwrap_or_else(|| {
            let (id, node) = (Rc::<str>::from(id), self.digraph.nodes.len());
            self.node_by_id.insert(id.clone(), node);
            self.digraph.nodes.push(Node {
                id,
                attributes: self.scope.defaults.node.clone(),
                line,
            });
            node
        });
        self.mentions.push(node);
        node
    }

    /// Operands joined by arrows, or just one, and the attributes after them.
    pub fn statement(
        &mut self,
        operands: Vec<Operand>,
        own: &Attributes,
        line: usize,
    ) -> Result<(), ImportError> {
        if let [operand] = &operands[..] {
            // Attributes after a subgraph apply to nothing.
            let Operand::Nodes(nodes) = operand else { return Ok(()) };
            for &node in nodes {
                self.digraph.nodes[node].attributes.overwrite(own);
                self.digraph.nodes[node].line = line;
            }
            return Ok(());
        }
        let groups = operands.into_iter().map(|operand| self.members(operand, line));
        let groups = groups.collect::<Result<Vec<_>, _>>()?;
        let mut all = self.scope.defaults.edge.clone();
        all.overwrite(own);
        let attributes = Rc::new(all);
        for [tails, heads] in groups.array_windows() {
            self.count_grouped(tails.len().saturating_mul(heads.len()).saturating_sub(1), line)?;
            for &tail in tails {
                for &head in heads {
                    let attributes = attributes.clone();
                    self.add_edge(Edge { tail, head, attributes, line, is_relabelled: false }, own);
                }
            }
        }
        Ok(())
    }

    fn members(&mut self, operand: Operand, line: usize) -> Result<Vec<usize>, ImportError> {
        let mut nodes: Vec<usize> = match operand {
            Operand::Nodes(nodes) => return Ok(nodes),
            Operand::Subgraph(subgraph) => (self.subgraphs[subgraph].mentions.iter())
                .flat_map(|range| self.mentions[range.clone()].iter().copied())
                .collect(),
        };
        self.count_grouped(nodes.len(), line)?;
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn count_grouped(&mut self, edges: usize, line: usize) -> Result<(), ImportError> {
        self.grouped_edges = self.grouped_edges.saturating_add(edges);
        if self.grouped_edges <= MAX_GROUPED_EDGES {
            return Ok(());
        }
        let limit = thousands(MAX_GROUPED_EDGES);
        let message = format!("groups of nodes stand for more edges than the limit of {limit}");
        Err(ImportError::at(line, message))
    }

    fn add_edge(&mut self, edge: Edge, own: &Attributes) {
        let key = own.get(Attribute::Key).filter(|_| !self.is_strict).map(|key| key.text.clone());
        if self.is_strict || key.is_some() {
            match self.edge_by_identity.entry((edge.tail, edge.head, key)) {
                Entry::Vacant(entry) => _ = entry.insert(self.digraph.edges.len()),
                Entry::Occupied(entry) => {
                    let old = &mut self.digraph.edges[*entry.get()];
                    let [label, new_label] =
                        [&old.attributes, &edge.attributes].map(|a| a.get(Attribute::Label));
                    if label != new_label {
                        (old.is_relabelled, old.line) = (true, edge.line);
                    }
                    return Rc::make_mut(&mut old.attributes).overwrite(own);
                }
            }
        }
        self.digraph.edges.push(edge);
    }
}
