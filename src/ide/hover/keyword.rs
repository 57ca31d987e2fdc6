//! Hover on the keywords of closed arenas, and on the operators of guards and formulas.

use crate::analysis::File;
use crate::ide::keyword_help;
use crate::ide::markup::Markup;
use crate::syntax::ast::{ArenaStatement, Term, TermKind};
use crate::syntax::{Statement, TextRange, Token};
use crate::text::{Name, excerpt};

/// Returns the range that the sentence is about.
pub(super) fn describe(
    out: &mut Markup,
    file: &File,
    statement: Statement<'_>,
    token: Token,
) -> Option<TextRange> {
    if !token.is_keyword() {
        return None;
    }
    let sentence = match (token.name, statement.in_arena()) {
        (_, Some(ArenaStatement::Inputs(_))) => keyword_help::ARENA_INPUTS,
        (_, Some(ArenaStatement::Outputs(_))) => keyword_help::ARENA_OUTPUTS,
        (Name::ASSERT, _) => keyword_help::ASSERT,
        (Name::STARTS, _) => keyword_help::STARTS,
        (Name::WHEN, _) => keyword_help::WHEN,
        (Name::OTHERWISE, _) => keyword_help::OTHERWISE,
        _ => return operator(out, file, statement, token),
    };
    out.strong(token.name.as_str()).line().text(sentence);
    Some(token.range)
}

/// Names its own operands, so that the sentence shows how far it reaches.
fn operator(
    out: &mut Markup,
    file: &File,
    statement: Statement<'_>,
    token: Token,
) -> Option<TextRange> {
    let (kind, terms) = (token.term_kind()?, statement.formula()?.terms());
    let index = terms.iter().position(|term| term.token == token);
    let text = |term: &Term| {
        excerpt(&file.slice(term.range).split_whitespace().collect::<Vec<_>>().join(" "))
    };
    let left = index.and_then(|index| terms.get(terms[index].left?)).map(text);
    let right = index.and_then(|index| terms.get(index.checked_sub(1)?)).map(text);
    out.strong(token.name.as_str());
    if index.is_none() {
        out.text(match kind {
            TermKind::Infix(_) => ", between P and Q",
            TermKind::Prefix(_) => " Q",
            TermKind::Symbol | TermKind::Constant(_) | TermKind::Stuck => "",
        });
    }
    out.line();
    // The operands stand between line breaks, which no sentence has, to be set as code.
    let [left, right] = [(left, "P"), (right, "Q")]
        .map(|(operand, letter)| operand.map_or(letter.to_owned(), |text| format!("\n{text}\n")));
    for (position, part) in keyword_help::of_term(kind, &left, &right)?.split('\n').enumerate() {
        if position % 2 == 0 {
            out.text(part)
        } else {
            out.code(part)
        };
    }
    Some(index.map_or(token.range, |index| terms[index].range))
}
