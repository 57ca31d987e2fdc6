//! The words and symbols of guards and assertions.

use super::context::Logic;
use super::menu::Menu;
use super::{keywords, symbols};
use crate::analysis::File;
use crate::ide::keyword_help;
use crate::syntax::ast::TermKind;
use crate::text::Name;

const OPERANDS: [Name; 9] = [
    Name::ALWAYS,
    Name::NEVER,
    Name::EVENTUALLY,
    Name::POSSIBLY,
    Name::NEXT,
    Name::NOT,
    Name::STUCK,
    Name::TRUE,
    Name::FALSE,
];
const OPERATORS: [Name; 4] = [Name::AND, Name::OR, Name::IMPLIES, Name::UNTIL];

/// A shorter word in a guard, such as `t` or `no`, is more likely a new symbol than half a keyword.
const LETTERS_OF_A_KEYWORD: usize = 3;

pub(super) fn operands<'a>(menu: &mut Menu<'a>, logic: Logic, files: &[&'a File]) {
    let (cursor, typed) = (menu.cursor, menu.cursor.typed());
    menu.quote_where(match logic {
        Logic::Guard => |name| is_word(name, Logic::Guard),
        Logic::Assertion => |name| is_word(name, Logic::Assertion),
    });
    // A guard can end its line with a new symbol, which Enter must not turn into a known one.
    if logic == Logic::Guard {
        menu.match_only_starts();
    }
    let is_short = logic == Logic::Guard && (1..LETTERS_OF_A_KEYWORD).contains(&typed.len());
    let starts_assertion = cursor.previous.is_some_and(|(_, token)| token.name == Name::ASSERT);
    let words_lead = starts_assertion || cursor.word.is_some_and(|(_, word)| word.is_keyword());
    let operands = if is_short { &[][..] } else { &OPERANDS };
    if words_lead {
        words(menu, operands, logic);
    }
    match logic {
        Logic::Guard => symbols::in_guard(menu, files),
        Logic::Assertion => symbols::observable(menu, None),
    }
    if !words_lead {
        words(menu, operands, logic);
    }
}

pub(super) fn operators(menu: &mut Menu<'_>, logic: Logic) {
    words(menu, &OPERATORS, logic);
}

fn words(menu: &mut Menu<'_>, words: &[Name], logic: Logic) {
    for &word in words.iter().filter(|&&word| is_word(word, logic)) {
        let (kind, text) = (TermKind::of_word(word), word.as_str());
        let meaning = keyword_help::of_term(kind, "P", "Q").unwrap_or_default();
        let usage = match kind {
            TermKind::Prefix(_) => format!("{text} Q: "),
            TermKind::Infix(_) => format!("P {text} Q: "),
            TermKind::Symbol | TermKind::Constant(_) | TermKind::Stuck => String::new(),
        };
        keywords::word(menu, text, &(usage + &meaning));
    }
}

fn is_word(name: Name, logic: Logic) -> bool {
    let kind = TermKind::of_word(name);
    kind != TermKind::Symbol && (logic == Logic::Assertion || kind.is_in_guards())
}
