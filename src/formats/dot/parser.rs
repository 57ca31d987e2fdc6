//! The statements of the DOT language.

use super::attributes::{Attribute, Attributes, Value};
use super::digraph::{Defaults, Digraph, DigraphBuilder, Operand};
use super::lexer::{Lexer, Token};
use super::tlc;
use crate::formats::ImportError;
use crate::formats::notes::quoted;

const MAX_NESTING: usize = 1_000;

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    line: usize,
}

/// Whether the text starts as a graph does, directed or not.
pub(in crate::formats) fn fits(text: &str) -> bool {
    let starts_graph = || {
        let mut parser = Parser::new(text)?;
        parser.eat_keyword("strict")?;
        let has_keyword = parser.eat_keyword("digraph")? || parser.eat_keyword("graph")?;
        parser.name_and_brace().map(|_| has_keyword)
    };
    starts_graph() == Ok(true)
}

pub(super) fn parse(text: &str) -> Result<Digraph, ImportError> {
    let mut parser = Parser::new(text)?;
    let line = parser.line;
    let is_strict = parser.eat_keyword("strict")?;
    if !parser.eat_keyword("digraph")? {
        return Err(parser.expected("`digraph`"));
    }
    let name = parser.name_and_brace()?.unwrap_or_default();
    let is_strict = is_strict && name != tlc::GRAPH_NAME;
    let mut builder = DigraphBuilder::new(name, is_strict, line);
    parser.statements(&mut builder)?;
    parser.eat(';')?;
    match parser.token {
        Token::End => Ok(builder.finish()),
        _ => Err(parser.expected("the end of the file after one graph")),
    }
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self, ImportError> {
        let mut lexer = Lexer::new(text);
        let (token, line) = lexer.next_token()?;
        Ok(Parser { lexer, token, line })
    }

    /// Up to the graph's closing brace. A subgraph can stand beside an arrow, so the statement
    /// around it waits in `unfinished`.
    fn statements(&mut self, builder: &mut DigraphBuilder) -> Result<(), ImportError> {
        let mut unfinished = Vec::new();
        let (mut operands, mut line) = (Vec::new(), self.line);
        loop {
            let at_start = operands.is_empty();
            if at_start {
                line = self.line;
                if self.eat(';')? || self.eat(',')? || self.defaults(builder)? {
                    continue;
                }
            }
            if self.token == Token::Mark('{') || self.eat_keyword("subgraph")? {
                if unfinished.len() == MAX_NESTING {
                    let limit = format!("subgraphs nest deeper than the limit of {MAX_NESTING}");
                    return Err(ImportError::at(self.line, limit));
                }
                let outer = builder.open(self.name_and_brace()?);
                unfinished.push((outer, std::mem::take(&mut operands), line));
                continue;
            }
            if at_start && self.eat('}')? {
                let Some((outer, before, first_line)) = unfinished.pop() else { return Ok(()) };
                (operands, line) = (before, first_line);
                operands.push(builder.close(outer));
            } else {
                let wanted = if at_start { "a node, an edge or `}`" } else { "a node after `->`" };
                let id = self.id(wanted)?;
                if at_start && self.eat('=')? {
                    self.id("a value")?;
                    continue;
                }
                operands.push(self.node_list(id, builder, line)?);
            }
            if !self.advance_if(self.token == Token::Arrow)? {
                builder.statement(std::mem::take(&mut operands), &self.attributes()?, line)?;
            }
        }
    }

    fn name_and_brace(&mut self) -> Result<Option<String>, ImportError> {
        let name = if self.token == Token::Mark('{') { None } else { Some(self.id("`{`")?) };
        self.expect('{')?;
        Ok(name)
    }

    /// Whether there was a statement such as `node [shape=box]`.
    fn defaults(&mut self, builder: &mut DigraphBuilder) -> Result<bool, ImportError> {
        let mut defaults = Defaults::default();
        if self.eat_keyword("node")? {
            defaults.node = self.attributes()?;
        } else if self.eat_keyword("edge")? {
            defaults.edge = self.attributes()?;
        } else if self.eat_keyword("graph")? {
            self.attributes()?;
        } else {
            return Ok(false);
        }
        builder.set_defaults(&defaults);
        Ok(true)
    }

    fn node_list(
        &mut self,
        mut id: String,
        builder: &mut DigraphBuilder,
        line: usize,
    ) -> Result<Operand, ImportError> {
        let mut nodes = Vec::new();
        loop {
            nodes.push(builder.mention(&id, line));
            while self.eat(':')? {
                self.id("a port")?;
            }
            // Unlike Graphviz, we let a comma end a statement where no node follows.
            if !self.eat(',')? || !self.is_at_node() {
                return Ok(Operand::Nodes(nodes));
            }
            id = self.id("a node")?;
        }
    }

    fn is_at_node(&self) -> bool {
        matches!(self.token, Token::Word(_) | Token::Quoted(_) | Token::Html(_))
            && !["node", "edge", "graph", "subgraph"].iter().any(|word| self.is_at_keyword(word))
    }

    fn attributes(&mut self) -> Result<Attributes, ImportError> {
        let mut attributes = Attributes::default();
        while self.eat('[')? {
            while !self.eat(']')? {
                let name = self.id("an attribute or `]`")?;
                self.expect('=')?;
                let is_html = matches!(self.token, Token::Html(_));
                let text = self.id("a value")?;
                if let Some(attribute) = Attribute::named(&name) {
                    attributes.set(attribute, Value::new(text, is_html));
                }
                while self.eat(',')? || self.eat(';')? {}
            }
        }
        Ok(attributes)
    }

    fn advance_if(&mut self, found: bool) -> Result<bool, ImportError> {
        if found {
            (self.token, self.line) = self.lexer.next_token()?;
        }
        Ok(found)
    }

    fn eat(&mut self, mark: char) -> Result<bool, ImportError> {
        self.advance_if(self.token == Token::Mark(mark))
    }

    fn is_at_keyword(&self, keyword: &str) -> bool {
        matches!(&self.token, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    fn eat_keyword(&mut self, keyword: &str) -> Result<bool, ImportError> {
        self.advance_if(self.is_at_keyword(keyword))
    }

    fn expect(&mut self, mark: char) -> Result<(), ImportError> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn id(&mut self, expected: &str) -> Result<String, ImportError> {
        let (Token::Word(id) | Token::Quoted(id) | Token::Html(id)) = &mut self.token else {
            return Err(self.expected(expected));
        };
        let id = std::mem::take(id);
        self.advance_if(true)?;
        Ok(id)
    }

    fn expected(&self, what: &str) -> ImportError {
        let found = match &self.token {
            Token::Word(text) | Token::Quoted(text) | Token::Html(text) => quoted(text),
            Token::Arrow => "`->`".to_owned(),
            Token::Mark('“' | '”') => "a curly quote".to_owned(),
            Token::Mark(mark) => format!("`{mark}`"),
            Token::End => "the end of the file".to_owned(),
        };
        ImportError::at(self.line, format!("expected {what}, found {found}"))
    }
}
