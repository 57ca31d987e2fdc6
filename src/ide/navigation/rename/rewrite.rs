//! The edits of a rename in one file.

use rustc_hash::FxHashSet;

use super::Refusal;
use super::conflicts::file_name;
use crate::analysis::Module;
use crate::ide::editor::Editor;
use crate::ide::navigation::FileEdits;
use crate::ide::navigation::entity::Occurrence;
use crate::syntax::ast::{self, Declared, NameKind, Referent};
use crate::syntax::{Statement, TextRange, TextSize, Token, Tree, apply_edits};
use crate::text::{Name, is_line_break, is_space};

/// `occurrences` are in one file, in order, and there is at least one.
pub(super) fn rewrite<'a>(
    occurrences: &[Occurrence<'a>],
    is_machine: bool,
    new: Name,
) -> Result<FileEdits<'a>, Refusal> {
    let module = occurrences[0].module;
    let mut rewriter = Rewriter { module, editor: Editor::new(module), is_machine, new };
    for in_statement in occurrences.chunk_by(|a, b| a.statement.range() == b.statement.range()) {
        rewriter.statement(in_statement);
    }
    let edits = rewriter.editor.finish();

    // The parser recovers from an error by looking for keywords, which a name can come to resemble.
    let renamed: FxHashSet<TextRange> = occurrences.iter().map(|at| at.token.range).collect();
    let intended = reading(module.tree(), |token, kind| {
        let names_other =
            token.declared() == Some(Declared::Node) && is_machine != (kind == MACHINE);
        if renamed.contains(&token.range) && !names_other { new } else { token.name }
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

const MACHINE: Option<NameKind> = Some(NameKind::Reference(Referent::Machine));

/// What each word of a text does, with `node M` read as `node M: M`.
fn reading(
    tree: &Tree,
    name_as: impl Fn(Token, Option<NameKind>) -> Name,
) -> Vec<(Option<NameKind>, Name)> {
    let mut words = Vec::new();
    for statement in tree.statements() {
        let is_shorthand = statement.cast().is_some_and(ast::Node::is_shorthand);
        for token in statement.tokens() {
            if token.is_name() || token.is_keyword() && token.name != Name::NODE {
                words.push((token.name_kind(), name_as(token, token.name_kind())));
            }
            if is_shorthand && token.declared() == Some(Declared::Node) {
                words.push((MACHINE, name_as(token, MACHINE)));
            }
        }
    }
    words
}

struct Rewriter<'a> {
    module: &'a Module,
    editor: Editor<'a>,
    is_machine: bool,
    new: Name,
}

impl Rewriter<'_> {
    fn statement(&mut self, occurrences: &[Occurrence<'_>]) {
        let first = occurrences[0];
        if first.is_shorthand() {
            self.expand(first.statement, occurrences);
        } else if !self.contract(first) {
            occurrences.iter().for_each(|found| self.editor.replace(found.token, self.new));
        }
    }

    /// Spells out `node M`. In a list, the node gets a statement of its own, and all nodes keep
    /// their order, which decides the one that a merge keeps.
    fn expand(&mut self, statement: Statement<'_>, occurrences: &[Occurrence<'_>]) {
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
        let separator = self.separator(statement);
        let tokens: Vec<Token> = statement.tokens().collect();
        for &[before, comma, after] in tokens.array_windows() {
            if comma.is_comma() && is_renamed(before).or(is_renamed(after)).is_ok() {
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
