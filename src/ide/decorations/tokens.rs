//! Colors by meaning. Unlike a grammar, it tells a parameter from a symbol.

use crate::analysis::File;
use crate::ide::navigation::parameter_names;
use crate::syntax::ast::{Declared, NameKind, Referent};
use crate::syntax::{CommentKind, Item, Role, TextRange, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Keyword,
    Operator,
    Comment,
    Path,
    Machine,
    Arena,
    State,
    Node,
    Parameter,
    Symbol,
}

/// What themes call each [`TokenKind`], in its order.
pub(crate) const TOKEN_KINDS: [&str; 10] = [
    "keyword",
    "operator",
    "comment",
    "string",
    "class",
    "namespace",
    "enumMember",
    "variable",
    "parameter",
    "event",
];

/// What themes call each bit of [`SemanticToken::modifiers`], from the lowest.
pub(crate) const TOKEN_MODIFIERS: [&str; 2] = ["declaration", "documentation"];
const DECLARATION: u32 = 1 << 0;
const DOCUMENTATION: u32 = 1 << 1;

/// Never spans a line break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SemanticToken {
    pub range: TextRange,
    pub kind: TokenKind,
    pub modifiers: u32,
}

/// Those that overlap `range`, in order.
pub(crate) fn semantic_tokens(
    file: &File,
    range: TextRange,
) -> impl Iterator<Item = SemanticToken> {
    let tree = file.tree();
    let [first, last] = [range.start(), range.end()].map(|offset| tree.item_index_at(offset));
    (first..=last).flat_map(move |index| in_item(tree.item(index), range))
}

fn in_item(item: Item<'_>, range: TextRange) -> Vec<SemanticToken> {
    let parameters = parameter_names(item);
    let words = (item.statements_from(range.start()))
        .take_while(|statement| statement.range().start() < range.end())
        .flat_map(|statement| statement.tokens())
        .filter_map(|token| {
            let is_parameter =
                token.referent() == Some(Referent::Symbol) && parameters.contains(&token.name);
            let kind = if is_parameter { TokenKind::Parameter } else { kind_of(token)? };
            let modifiers = if token.declared().is_some() { DECLARATION } else { 0 };
            Some(SemanticToken { range: token.range, kind, modifiers })
        });
    let comments = item.comments().map(|comment| {
        let modifiers = if comment.kind == CommentKind::Doc { DOCUMENTATION } else { 0 };
        SemanticToken { range: comment.range, kind: TokenKind::Comment, modifiers }
    });
    let overlaps = |token: &SemanticToken| {
        token.range.start() < range.end() && range.start() < token.range.end()
    };
    let mut tokens: Vec<_> = words.chain(comments).filter(overlaps).collect();
    tokens.sort_by_key(|token| token.range.start());
    tokens
}

fn kind_of(token: Token) -> Option<TokenKind> {
    use NameKind::{Declaration, Reference};
    Some(match token.name_kind() {
        None if token.is_keyword() => TokenKind::Keyword,
        None if token.role == Role::Arrow => TokenKind::Operator,
        None | Some(NameKind::Stray) => return None,
        Some(NameKind::Path) => TokenKind::Path,
        Some(Declaration(Declared::Machine) | Reference(Referent::Machine)) => TokenKind::Machine,
        Some(Declaration(Declared::Arena)) => TokenKind::Arena,
        Some(
            Declaration(Declared::State) | Reference(Referent::State(_) | Referent::StartState),
        ) => TokenKind::State,
        Some(Declaration(Declared::Node) | Reference(Referent::Node(_))) => TokenKind::Node,
        Some(Declaration(Declared::Parameter)) => TokenKind::Parameter,
        Some(Reference(Referent::Symbol | Referent::Argument | Referent::ArenaSymbol)) => {
            TokenKind::Symbol
        }
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;
    use crate::ide::navigation::testing::{show_marks, whole};

    fn show(file: &File, range: TextRange) -> String {
        let marks = semantic_tokens(file, range).map(|token| {
            let modifiers =
                (0..).zip(TOKEN_MODIFIERS).filter(|(bit, _)| token.modifiers >> bit & 1 == 1);
            let words =
                [TOKEN_KINDS[token.kind as usize]].into_iter().chain(modifiers.map(|m| m.1));
            (token.range, words.collect::<Vec<_>>().join("."))
        });
        show_marks(file, marks)
    }

    const TEXT: &str = "import \"a\"\n/// Doc\nmachine M(p) {\nstate state\n\
        state -> on on {p, on} // note\n? junk\n}\narena A {\nnode a: M(p)\na ->\n";

    #[test]
    fn words_are_colored_by_what_they_mean() {
        let file = fixture::file(TEXT);
        expect![[r#"
            «import|keyword» «"a"|string»
            «/// Doc|comment.documentation»
            «machine|keyword» «M|class.declaration»(«p|parameter.declaration») {
            «state|keyword» «state|enumMember.declaration»
            «state|enumMember» «->|operator» «on|enumMember» «on|keyword» {«p|parameter», «on|event»} «// note|comment»
            «arena|keyword» «A|namespace.declaration» {
            «node|keyword» «a|variable.declaration»: «M|class»(«p|event»)
            «a|variable» «->|operator»
        "#]].assert_eq(&show(&file, whole(&file)));
    }

    #[test]
    fn the_words_of_guards_and_formulas_differ_from_their_symbols() {
        let file = fixture::file(
            "machine M(p) {\ns -> s when not p or next\ns -> s otherwise\n}\narena A {\ninputs {p}\n\
             node M starts s\nassert next (\"next\" until stuck)\n}",
        );
        expect![[r#"
            «machine|keyword» «M|class.declaration»(«p|parameter.declaration») {
            «s|enumMember» «->|operator» «s|enumMember» «when|keyword» «not|keyword» «p|parameter» «or|keyword» «next|event»
            «s|enumMember» «->|operator» «s|enumMember» «otherwise|keyword»
            «arena|keyword» «A|namespace.declaration» {
            «inputs|keyword» {«p|event»}
            «node|keyword» «M|variable.declaration» «starts|keyword» «s|enumMember»
            «assert|keyword» «next|keyword» («"next"|event» «until|keyword» «stuck|keyword»)
        "#]].assert_eq(&show(&file, whole(&file)));
    }

    #[test]
    fn a_range_gets_only_its_own() {
        let (file, offset) = fixture::file_at(&TEXT.replace("{p", "{$0p"));
        expect![[r#"
            state -> on on {«p|parameter», «on|event»} «// note|comment»
        "#]]
        .assert_eq(&show(&file, TextRange::at(offset, 9.into())));
    }
}
