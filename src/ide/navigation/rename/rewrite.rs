//! The edits of a rename in one file.

use rustc_hash::FxHashSet;

use super::Refusal;
use crate::analysis::Module;
use crate::ide::editor::Editor;
use crate::ide::machine_uses::{file_name, shares_start};
use crate::ide::navigation::FileEdits;
use crate::ide::navigation::entity::{Entity, Occurrence};
use crate::syntax::ast::{self, Declared, NameKind, Referent};
use crate::syntax::{Statement, TextRange, TextSize, Token, Tree, apply_edits};
use crate::text::{Name, is_line_break, is_space};

/// `occurrences` are in one file, in order, and there is at least one.
pub(super) fn rewrite<'a>(
    occurrences: &[Occurrence<'a>],
    entity: Entity<'_>,
    new: Name,
) -> Result<FileEdits<'a>, Refusal> {
    let module = occurrences[0].module;
    let is_machine = matches!(entity, Entity::Machine(_));
    let state_of = match entity {
        Entity::Member(member) => member.machine.map(|machine| machine.name()),
        Entity::Machine(_) | Entity::Arena(_) | Entity::Symbol(_) => None,
    };
    let mut rewriter = Rewriter { module, editor: Editor::new(module), is_machine, state_of, new };
    for in_statement in occurrences.chunk_by(|a, b| a.statement.range() == b.statement.range()) {
        rewriter.statement(in_statement);
    }
    let edits = rewriter.editor.finish();

    // The parser recovers from an error by looking for keywords, which a name can come to resemble.
    let renamed: FxHashSet<TextRange> = occurrences.iter().map(|at| at.token.range).collect();
    let intended = reading(module.tree(), |token, reading| {
        let is_meant = match reading {
            Reading::Plain => token.declared() != Some(Declared::Node) || !is_machine,
            Reading::Machine => is_machine,
            Reading::StartIn(machine) => machine == state_of,
        };
        if is_meant && renamed.contains(&token.range) { new } else { token.name }
    });
    let tree = Tree::parse(&apply_edits(module.flat_text(), &edits));
    if reading(&tree, |token, _| token.name) != intended {
        return Err(format!(
            "Fix the syntax errors in {} first: `{}` would change how the text near them is read.",
            file_name(module),
            new.display(),
        ));
    }
    Ok(FileEdits { module, edits })
}

/// One token of a node statement can do several things.
#[derive(Clone, Copy)]
enum Reading {
    Plain,
    /// The second `M`, if `node M` is spelled out.
    Machine,
    /// The start of one node, which runs this machine.
    StartIn(Option<Name>),
}

/// What each word of a text does, with `node M` read as `node M: M`, and a start for each node.
fn reading(tree: &Tree, name_as: impl Fn(Token, Reading) -> Name) -> Vec<(Option<NameKind>, Name)> {
    let mut words = Vec::new();
    for statement in tree.statements() {
        let nodes = statement.cast::<ast::Node>();
        let start = nodes.and_then(ast::Node::start);
        let is_word = |token: &Token| match nodes {
            Some(_) => token.is_name() && Some(*token) != start,
            None => token.is_name() || token.is_keyword(),
        };
        for token in statement.tokens().filter(is_word) {
            words.push((token.name_kind(), name_as(token, Reading::Plain)));
            let Some(nodes) = nodes.filter(|_| token.declared().is_some()) else { continue };
            if let Some(start) = start {
                let machine = nodes.machine_of(token).map(|machine| machine.name);
                words.push((start.name_kind(), name_as(start, Reading::StartIn(machine))));
            }
            if nodes.is_shorthand() {
                let kind = NameKind::Reference(Referent::Machine);
                words.push((Some(kind), name_as(token, Reading::Machine)));
            }
        }
    }
    words
}

struct Rewriter<'a> {
    module: &'a Module,
    editor: Editor<'a>,
    is_machine: bool,
    /// The machine of the state that is renamed.
    state_of: Option<Name>,
    new: Name,
}

impl Rewriter<'_> {
    fn statement(&mut self, occurrences: &[Occurrence<'_>]) {
        let first = occurrences[0];
        let nodes = first.statement.cast::<ast::Node>();
        if let Some(nodes) = nodes.filter(|_| first.is_shorthand()) {
            self.expand(nodes, occurrences);
        } else if let Some(nodes) = nodes.filter(|_| self.state_of.is_some()) {
            self.restart(nodes, first.token);
        } else if !self.contract(first) {
            occurrences.iter().for_each(|found| self.editor.replace(found.token, self.new));
        }
    }

    /// Spells out `node M`. In a list, the node gets a statement of its own, and all nodes keep
    /// their order, which decides the one that a merge keeps.
    fn expand(&mut self, statement: ast::Node<'_>, occurrences: &[Occurrence<'_>]) {
        for &Occurrence { token, .. } in occurrences {
            let machine = if self.is_machine { self.new } else { token.name };
            if !self.is_machine {
                self.editor.replace(token, self.new);
            }
            self.editor.insert(token.range.end(), format!(": {}", machine.spelling()));
        }
        let is_renamed = |token: Token| {
            occurrences.binary_search_by_key(&token.range.start(), |at| at.token.range.start())
        };
        let start = statement.start().map(|start| start.name);
        self.set_apart(statement, |node| is_renamed(node).is_ok(), |_| start);
    }

    /// Renames the state after `starts`. In `node M, N starts s`, only one of the two may change.
    fn restart(&mut self, statement: ast::Node<'_>, start: Token) {
        let (machine, new) = (self.state_of, self.new);
        let is_meant = |node: Token| statement.machine_of(node).map(|m| m.name) == machine;
        if shares_start(statement) {
            self.set_apart(statement, is_meant, |node| {
                Some(if is_meant(node) { new } else { start.name })
            });
        }
        if statement.nodes().iter().next_back().is_some_and(is_meant) {
            self.editor.replace(start, new);
        }
    }

    /// Gives some nodes statements of their own. The last statement keeps the written `starts`.
    fn set_apart(
        &mut self,
        statement: ast::Node<'_>,
        is_apart: impl Fn(Token) -> bool,
        start_of: impl Fn(Token) -> Option<Name>,
    ) {
        let separator = self.separator(*statement);
        let tokens: Vec<Token> = statement.nodes().with_commas().collect();
        for &[before, comma, after] in tokens.array_windows() {
            if comma.is_comma() && (is_apart(before) || is_apart(after)) {
                if let Some(start) = start_of(before) {
                    self.editor.insert(before.range.end(), format!(" starts {}", start.spelling()));
                }
                self.split(comma, after, &separator);
            }
        }
    }

    /// Ends a statement at `comma`, and starts another with `next`.
    fn split(&mut self, comma: Token, next: Token, separator: &str) {
        let gap = self.module.slice(TextRange::new(comma.range.end(), next.range.start()));
        let rest_of_line = gap.split(is_line_break).next().unwrap_or_default();
        self.editor.delete(comma);
        if !rest_of_line.chars().all(is_space) {
            self.editor.insert(comma.range.start(), " ");
        }
        let line_start = self.module.line_at(next.range.start()).start();
        let separator = if line_start < comma.range.start() { separator } else { "" };
        self.editor.insert(next.range.start(), format!("{separator}node "));
    }

    /// What goes between the statements that one is split into.
    fn separator(&self, statement: Statement<'_>) -> String {
        let start = statement.range().start();
        let indent = self.module.indent_at(start);
        if self.module.line_at(start).start() + TextSize::of(&indent) == start {
            self.module.line_break_at(start).to_owned() + &indent
        } else {
            "; ".to_owned()
        }
    }

    /// Writes `node M` where the rename would give `node M: M`. Returns whether it did.
    fn contract(&mut self, Occurrence { statement, token, .. }: Occurrence<'_>) -> bool {
        let Some(statement) = statement.cast::<ast::Node>() else { return false };
        let parts = (statement.nodes().iter().next(), statement.colon(), statement.machine());
        let (Some(node), Some(colon), Some(machine)) = parts else { return false };
        let other = if token == node { machine } else { node };
        let is_blank = |a: Token, b: Token| {
            self.module.slice(TextRange::new(a.range.end(), b.range.start())).chars().all(is_space)
        };
        let contracts = other.name == self.new
            && statement.arguments().open().is_none()
            && !statement.is_broken()
            && is_blank(node, colon)
            && is_blank(colon, machine);
        if contracts {
            self.editor.replace(Token { range: node.range.cover(machine.range), ..node }, self.new);
        }
        contracts
    }
}
