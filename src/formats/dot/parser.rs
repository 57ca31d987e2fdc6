//! From DOT text to nodes and edges, with the few attributes that matter to an automaton.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Place, Token};
use crate::formats::ImportError;
use crate::text::excerpt;

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes {
    pub label: Option<Rc<str>>,
    pub shape: Option<Rc<str>>,
    pub invisible: bool,
    pub double_border: bool,
    /// The exact set behind a label, in a diagram that we wrote.
    pub symbols: Option<Rc<str>>,
}

#[derive(Debug)]
pub(super) struct Node<'a> {
    pub id: String,
    pub attributes: Attributes,
    pub place: Place<'a>,
}

#[derive(Debug)]
pub(super) struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub place: Place<'a>,
}

#[derive(Debug)]
pub(super) struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge<'a>>,
    pub place: Place<'a>,
}

impl Graph<'_> {
    /// Can be far more than the text has, because one default labels many nodes or edges.
    pub fn label_bytes(&self) -> usize {
        let nodes = self.nodes.iter().map(|node| &node.attributes);
        (nodes.chain(self.edges.iter().map(|edge| &edge.attributes)))
            .flat_map(|attributes| attributes.label.iter().chain(&attributes.symbols))
            .fold(0, |sum, text| sum.saturating_add(text.len()))
    }
}

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    place: Place<'a>,
    graph: Graph<'a>,
    node_by_id: FxHashMap<String, usize>,
    defaults: Defaults,
}

const MAX_NESTING: usize = 1_000;

pub(super) fn parse(text: &str) -> Result<Graph<'_>, ImportError> {
    let mut lexer = Lexer::new(text);
    let (token, place) = lexer.next_token()?;
    let mut parser = Parser {
        lexer,
        token,
        place,
        graph: Graph { nodes: Vec::new(), edges: Vec::new(), place },
        node_by_id: FxHashMap::default(),
        defaults: Defaults::default(),
    };
    parser.file()?;
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Result<(), ImportError> {
        self.eat_keyword("strict")?;
        if !self.eat_keyword("digraph")? {
            return Err(self.expected("`digraph`"));
        }
        self.open_graph()?;
        let mut outer_defaults = Vec::new();
        loop {
            if self.eat('}')? {
                let Some(defaults) = outer_defaults.pop() else { break };
                self.defaults = defaults;
                if self.token == Token::Arrow {
                    return Err(self.group_as_edge_end());
                }
            } else if self.token == Token::Mark('{') || self.eat_keyword("subgraph")? {
                if outer_defaults.len() == MAX_NESTING {
                    let limit = format!("subgraphs nest deeper than the limit of {MAX_NESTING}");
                    return Err(self.place.error(limit));
                }
                self.open_graph()?;
                outer_defaults.push(self.defaults.clone());
            } else if !self.eat(';')? && !self.eat(',')? {
                self.statement()?;
            }
        }
        self.eat(';')?;
        match self.token {
            Token::End => Ok(()),
            _ => Err(self.expected("the end of the file after one graph")),
        }
    }

    fn open_graph(&mut self) -> Result<(), ImportError> {
        if !self.eat('{')? {
            self.id("`{`")?;
            self.expect('{')?;
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<(), ImportError> {
        if self.eat_keyword("node")? {
            self.defaults.node = self.attributes(self.defaults.node.clone())?;
        } else if self.eat_keyword("edge")? {
            self.defaults.edge = self.attributes(self.defaults.edge.clone())?;
        } else if self.eat_keyword("graph")? {
            self.attributes(Attributes::default())?;
        } else {
            let place = self.place;
            let id = self.id("a node, an edge or `}`")?;
            if self.eat('=')? {
                self.id("a value")?;
                return Ok(());
            }
            let mut path = vec![self.node(id, place)?];
            while self.token == Token::Arrow {
                self.advance()?;
                if self.token == Token::Mark('{') || self.eat_keyword("subgraph")? {
                    return Err(self.group_as_edge_end());
                }
                let id = self.id("a node after `->`")?;
                path.push(self.node(id, place)?);
            }
            if let [node] = path[..] {
                let attributes = self.attributes(self.graph.nodes[node].attributes.clone())?;
                self.graph.nodes[node].attributes = attributes;
                self.graph.nodes[node].place = place;
            } else {
                let attributes = self.attributes(self.defaults.edge.clone())?;
                for &[from, to] in path.array_windows() {
                    self.graph.edges.push(Edge { from, to, attributes: attributes.clone(), place });
                }
            }
        }
        Ok(())
    }

    /// Declares the node if it is new, and skips the port that may follow its id.
    fn node(&mut self, id: String, place: Place<'a>) -> Result<usize, ImportError> {
        while self.eat(':')? {
            self.id("a port")?;
        }
        Ok(*self.node_by_id.entry(id).or_insert_with_key(|id| {
            let attributes = self.defaults.node.clone();
            self.graph.nodes.push(Node { id: id.clone(), attributes, place });
            self.graph.nodes.len() - 1
        }))
    }

    fn attributes(&mut self, mut attributes: Attributes) -> Result<Attributes, ImportError> {
        while self.eat('[')? {
            while !self.eat(']')? {
                let key = self.id("an attribute or `]`")?;
                self.expect('=')?;
                let value = self.id("a value")?;
                match key.to_ascii_lowercase().as_str() {
                    // `\N` is Graphviz's own default, the node's id.
                    "label" => attributes.label = (value != "\\N").then(|| value.into()),
                    "shape" => attributes.shape = Some(value.to_ascii_lowercase().into()),
                    "style" => attributes.invisible = value.contains("invis"),
                    "peripheries" => attributes.double_border = value == "2",
                    "symbols" => attributes.symbols = Some(value.into()),
                    _ => {}
                }
                while self.eat(',')? || self.eat(';')? {}
            }
        }
        Ok(attributes)
    }

    fn advance(&mut self) -> Result<(), ImportError> {
        (self.token, self.place) = self.lexer.next_token()?;
        Ok(())
    }

    fn advance_if(&mut self, found: bool) -> Result<bool, ImportError> {
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn eat(&mut self, mark: char) -> Result<bool, ImportError> {
        self.advance_if(self.token == Token::Mark(mark))
    }

    fn eat_keyword(&mut self, keyword: &str) -> Result<bool, ImportError> {
        let found = matches!(&self.token, Token::Word(word) if word.eq_ignore_ascii_case(keyword));
        self.advance_if(found)
    }

    fn expect(&mut self, mark: char) -> Result<(), ImportError> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn id(&mut self, expected: &str) -> Result<String, ImportError> {
        let (Token::Word(id) | Token::Quoted(id)) = &mut self.token else {
            return Err(self.expected(expected));
        };
        let id = std::mem::take(id);
        self.advance()?;
        Ok(id)
    }

    fn expected(&self, what: &str) -> ImportError {
        let found = match &self.token {
            Token::Word(text) | Token::Quoted(text) => format!("`{}`", excerpt(text)),
            Token::Arrow => "`->`".to_owned(),
            Token::Mark('“' | '”') => "a curly quote".to_owned(),
            Token::Mark(mark) => format!("`{mark}`"),
            Token::End => "the end of the file".to_owned(),
        };
        self.place.error(format!("expected {what}, found {found}"))
    }

    fn group_as_edge_end(&self) -> ImportError {
        self.place.error("an edge cannot end in a group of nodes; write one edge for each")
    }
}
