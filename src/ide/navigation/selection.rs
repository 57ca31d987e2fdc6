//! The ranges through which a selection grows.

use crate::analysis::File;
use crate::syntax::{Item, Role, Statement, TextRange, TextSize, Token, ast};

/// The protocol nests each range in the one before it, and clients parse JSON only to some depth:
/// 128 levels, for some. So a long chain loses its middle.
const MOST_INNER_RANGES: usize = 48;
const MOST_OUTER_RANGES: usize = 16;

/// Innermost first. Each holds `offset`, and is larger than the one before it.
pub(crate) fn selection_ranges(file: &File, offset: TextSize) -> Vec<TextRange> {
    let tree = file.tree();
    let mut ranges: Vec<TextRange> = tree.comment_at(offset).map(|c| c.range).into_iter().collect();
    let touched = tree.token_at(offset);
    if let Some((_, token)) = touched {
        ranges.extend(inside_quotes(file, token));
        ranges.push(token.range);
    }
    let statement = touched.map(|(statement, _)| statement).or(tree.statement_before(offset));
    if let Some(statement) = statement {
        ranges.extend(parts(statement));
        ranges.extend(clauses(statement));
        ranges.push(statement.range());
        let item = tree.item_at(statement.range().end());
        ranges.extend(body(item).into_iter().flatten());
        ranges.push(item.range());
    }
    ranges.push(TextRange::up_to(offset.max(TextSize::new(file.text().len_bytes() as u32))));

    ranges.retain(|range| range.contains_inclusive(offset));
    ranges.sort_by_key(|range| range.len());
    ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    if ranges.len() > MOST_INNER_RANGES + MOST_OUTER_RANGES {
        ranges.drain(MOST_INNER_RANGES..ranges.len() - MOST_OUTER_RANGES);
    }
    ranges
}

fn inside_quotes(file: &File, token: Token) -> Option<TextRange> {
    let text = file.slice(token.range);
    let content = text.strip_prefix('"')?.strip_suffix('"')?;
    Some(TextRange::at(token.range.start() + TextSize::of('"'), TextSize::of(content)))
}

/// Each list, with its brackets, and with the keyword or the machine that they belong to.
fn parts(statement: Statement<'_>) -> Vec<TextRange> {
    let tokens: Vec<Token> = statement.tokens().collect();
    let span = |first: usize, last: usize| tokens[first].range.cover(tokens[last].range);
    let is_listed = |token: &Token| token.is_name() || token.is_comma();
    let mut parts = Vec::new();
    let mut first = 0;
    for run in tokens.chunk_by(|a, b| is_listed(a) && is_listed(b)) {
        let last = first + run.len() - 1;
        parts.push(span(first, last));
        if matches!(
            run[0].role,
            Role::Symbol | Role::ArenaSymbol | Role::Parameter | Role::Argument
        ) && tokens
            .get(last + 1)
            .is_some_and(|close| matches!(close.role, Role::CloseBrace | Role::CloseParen))
        {
            parts.extend([1, 2].map(|back| span(first.saturating_sub(back), last + 1)));
        }
        first = last + 1;
    }
    parts
}

/// Each subformula, without its brackets and with them, and a `when` or `starts` with its rest.
fn clauses(statement: Statement<'_>) -> Vec<TextRange> {
    let formula = statement.formula();
    let terms = formula.into_iter().flat_map(|formula| formula.terms());
    let guard = statement.cast::<ast::Transition>().and_then(|transition| {
        Some(transition.condition_keyword()?.range.cover(formula?.range()?))
    });
    let start = (statement.cast::<ast::Node>())
        .and_then(|node| Some(node.starts_keyword()?.range.cover(node.start()?.range)));
    terms.flat_map(|term| [term.range, term.outer_range]).chain(guard).chain(start).collect()
}

/// The statements between the braces, without the braces and with them.
fn body(item: Item<'_>) -> [Option<TextRange>; 2] {
    [
        item.body().map(Statement::range).reduce(TextRange::cover),
        item.open_brace().map(|open| open.range.cover_offset(item.range().end())),
    ]
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::analysis::fixture;

    fn check(text: &str, expected: Expect) {
        let (file, offset) = fixture::file_at(text);
        let ranges = selection_ranges(&file, offset).into_iter();
        let shown: String =
            ranges.map(|range| format!("«{}»\n", file.slice(range).replace('\n', "⏎"))).collect();
        expected.assert_eq(&shown);
    }

    #[test]
    fn a_selection_grows_from_a_name_to_the_file() {
        check(
            "// top\nmachine M { state a; a -> a on {x, \"y $0z\"} }",
            expect![[r#"
            «y z»
            «"y z"»
            «x, "y z"»
            «{x, "y z"}»
            «on {x, "y z"}»
            «a -> a on {x, "y z"}»
            «state a; a -> a on {x, "y z"}»
            «{ state a; a -> a on {x, "y z"} }»
            «machine M { state a; a -> a on {x, "y z"} }»
            «// top⏎machine M { state a; a -> a on {x, "y z"} }»
        "#]],
        );
        check(
            "arena A { node a: M(x$0) }",
            expect![[r#"
            «x»
            «(x)»
            «M(x)»
            «node a: M(x)»
            «{ node a: M(x) }»
            «arena A { node a: M(x) }»
        "#]],
        );
        check(
            "arena A { a, $0b -> c",
            expect![[r#"
            «b»
            «a, b»
            «a, b -> c»
            «{ a, b -> c»
            «arena A { a, b -> c»
        "#]],
        );
    }

    #[test]
    fn a_selection_grows_through_subformulas_and_clauses() {
        check(
            "arena A { assert always (a or not $0b and c) }",
            expect![[r#"
            «b»
            «not b»
            «not b and c»
            «a or not b and c»
            «(a or not b and c)»
            «always (a or not b and c)»
            «assert always (a or not b and c)»
            «{ assert always (a or not b and c) }»
            «arena A { assert always (a or not b and c) }»
        "#]],
        );
        check(
            "machine M { s -> s when ($0a) or b",
            expect![[r#"
            «a»
            «(a)»
            «(a) or b»
            «when (a) or b»
            «s -> s when (a) or b»
            «{ s -> s when (a) or b»
            «machine M { s -> s when (a) or b»
        "#]],
        );
        check(
            "arena A { node M starts $0s",
            expect![[r#"
            «s»
            «starts s»
            «node M starts s»
            «{ node M starts s»
            «arena A { node M starts s»
        "#]],
        );
        check(
            "arena A { inputs {$0a, b}",
            expect![[r#"
            «a»
            «a, b»
            «{a, b}»
            «inputs {a, b}»
            «{ inputs {a, b}»
            «arena A { inputs {a, b}»
        "#]],
        );
    }

    #[test]
    fn a_long_chain_keeps_its_first_operands_and_the_whole() {
        let guard = format!("a{}", " or b".repeat(1_000));
        let (file, offset) = fixture::file_at(&format!("machine M {{ s -> s when $0{guard} }}"));
        let ranges = selection_ranges(&file, offset);
        let selected: Vec<_> = ranges.into_iter().map(|range| file.slice(range)).collect();
        assert_eq!(selected.len(), MOST_INNER_RANGES + MOST_OUTER_RANGES);
        assert_eq!(selected[..2], ["a", "a or b"]);
        assert_eq!(selected[selected.len() - 5..][..2], [guard.clone(), format!("when {guard}")]);
    }

    #[test]
    fn comments_and_gaps_have_ranges_too() {
        check(
            "arena A {\nnode a // no$0te\nnode b\n}\n",
            expect![[r#"
            «// note»
            «node a // note⏎node b»
            «{⏎node a // note⏎node b⏎}»
            «arena A {⏎node a // note⏎node b⏎}»
            «arena A {⏎node a // note⏎node b⏎}⏎»
        "#]],
        );
        check(
            "$0",
            expect![[r#"
            «»
        "#]],
        );
    }
}
