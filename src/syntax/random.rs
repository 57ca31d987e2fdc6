//! Seeded random source texts for tests.

use fastrand::Rng;

use super::{TextRange, TextSize};

/// Keywords among them, and spellings that differ although the names are equal.
const NAMES: [&str; 20] = [
    "a",
    "b",
    "\"a\"",
    "CRP*",
    "7",
    "é'",
    "e\u{301}'",
    "\"x y\"",
    "\"\\\"😀\"",
    "import",
    "machine",
    "arena",
    "inputs",
    "outputs",
    "initial",
    "state",
    "emits",
    "on",
    "node",
    "\"node\"",
];

/// The keywords of closed arenas. The first thirteen are those of formulas, and the first five of
/// them those of guards.
#[rustfmt::skip]
pub(super) const CLOSED_WORDS: [&str; 17] = [
    "true", "false", "not", "and", "or",
    "stuck", "always", "never", "eventually", "possibly", "next", "until", "implies",
    "when", "otherwise", "starts", "assert",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grammar {
    /// That of version 0.1, in which the [`CLOSED_WORDS`] are only names.
    Open,
    Whole,
}

const FRAGMENTS: [&str; 47] = [
    "{",
    "}",
    "(",
    ")",
    ",",
    ":",
    ";",
    "->",
    "-",
    ">",
    "=>",
    "→",
    "\"",
    "“",
    "”",
    "\\",
    "/",
    "//",
    "///",
    "#",
    " ",
    "\n",
    "\r",
    "\r\n",
    "\u{2028}",
    "*",
    "stat ",
    "machine M {",
    "arena A {",
    "}\n",
    "\n  a -> b",
    "\n  node a, b: M(x)",
    "\n  state s emits {x}",
    "import \"a\"",
    " when ",
    " and ",
    " or (",
    " not ",
    " otherwise",
    " starts ",
    "\n  assert ",
    "\n  assert never (a and b)",
    "&&",
    "|",
    "!",
    "[1..3]",
    "[",
];

pub(crate) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn name(rng: &mut Rng) -> &'static str {
    if rng.u8(..4) == 0 { pick(rng, &CLOSED_WORDS) } else { pick(rng, &NAMES) }
}

/// The words of each statement of a text that follows the grammar. Its names need not resolve.
pub(crate) fn grammatical_statements(rng: &mut Rng) -> Vec<Vec<String>> {
    statements_of(rng, Grammar::Whole)
}

pub(super) fn statements_of(rng: &mut Rng, grammar: Grammar) -> Vec<Vec<String>> {
    let mut statements = Vec::new();
    for _ in 0..rng.usize(..5) {
        let (keyword, body): (_, fn(&mut Rng, Grammar) -> Vec<&'static str>) = match rng.u8(..5) {
            0 => {
                statements.push(ended(rng, vec!["import", "\"lib.arena\""]));
                continue;
            }
            1 | 2 => ("machine", machine_statement),
            _ => ("arena", arena_statement),
        };
        let mut header = vec![keyword, name(rng)];
        if keyword == "machine" && rng.bool() {
            header.extend(brackets(rng, "(", 1, ")"));
        }
        statements.push([header, vec!["{"]].concat());
        for _ in 0..rng.usize(..9) {
            let words = body(rng, grammar);
            statements.push(ended(rng, words));
        }
        statements.push(ended(rng, vec!["}"]));
    }
    statements.into_iter().map(|words| words.into_iter().map(String::from).collect()).collect()
}

fn machine_statement(rng: &mut Rng, grammar: Grammar) -> Vec<&'static str> {
    let (mut words, keyword) = match rng.u8(..6) {
        0 => return [vec![pick(rng, &["inputs", "outputs"])], brackets(rng, "{", 0, "}")].concat(),
        1 => (vec!["initial", "state", name(rng)], "emits"),
        2 => (vec!["state", name(rng)], "emits"),
        _ => (vec![name(rng), "->", name(rng)], "on"),
    };
    if grammar == Grammar::Whole && keyword == "on" && rng.bool() {
        words.extend(match rng.u8(..4) {
            0 => vec!["otherwise"],
            _ => [vec!["when"], formula(rng, true)].concat(),
        });
    } else if rng.bool() {
        words.push(keyword);
        words.extend(brackets(rng, "{", 0, "}"));
    }
    words
}

fn arena_statement(rng: &mut Rng, grammar: Grammar) -> Vec<&'static str> {
    let is_whole = grammar == Grammar::Whole;
    let machine = match rng.u8(..if is_whole { 8 } else { 5 }) {
        0 => vec![],
        1 => vec![":", name(rng)],
        2 => [vec![":", name(rng)], brackets(rng, "(", 1, ")")].concat(),
        3 | 4 => return [list(rng, 1), vec!["->"], list(rng, 1)].concat(),
        5 => return [vec![pick(rng, &["inputs", "outputs"])], brackets(rng, "{", 0, "}")].concat(),
        _ => return [vec!["assert"], formula(rng, false)].concat(),
    };
    let start = if is_whole && rng.u8(..3) == 0 { vec!["starts", name(rng)] } else { vec![] };
    [vec!["node"], list(rng, 1), machine, start].concat()
}

/// The words of a guard, or else of an assertion's formula.
pub(super) fn formula(rng: &mut Rng, is_guard: bool) -> Vec<&'static str> {
    let (keywords, prefixes, infixes): (_, &[_], &[_]) = match is_guard {
        true => (&CLOSED_WORDS[..5], &["not", "("], &["and", "or"]),
        false => (
            &CLOSED_WORDS[..13],
            &["not", "always", "never", "eventually", "possibly", "next", "(", "(", "("],
            &["and", "or", "until", "implies"],
        ),
    };
    let (mut words, mut depth) = (Vec::new(), 0);
    for operands_left in (0..pick(rng, &[1, 1, 2, 3, 4, 8])).rev() {
        while rng.u8(..5) < 2 {
            words.push(pick(rng, prefixes));
            depth += usize::from(words.ends_with(&["("]));
        }
        words.push(match name(rng) {
            operand @ ("true" | "false" | "stuck") => operand,
            keyword if keywords.contains(&keyword) => "\"not\"",
            symbol => symbol,
        });
        let closed = if operands_left == 0 { depth } else { rng.usize(..=depth) };
        words.extend(std::iter::repeat_n(")", closed));
        depth -= closed;
        words.extend((operands_left > 0).then(|| pick(rng, infixes)));
    }
    words
}

fn list(rng: &mut Rng, at_least: usize) -> Vec<&'static str> {
    (0..rng.usize(at_least..4)).flat_map(|_| [",", name(rng)]).skip(1).collect()
}

fn brackets(
    rng: &mut Rng,
    open: &'static str,
    at_least: usize,
    close: &'static str,
) -> Vec<&'static str> {
    let mut names = list(rng, at_least);
    if !names.is_empty() && rng.u8(..5) == 0 {
        names.push(",");
    }
    [vec![open], names, vec![close]].concat()
}

fn ended(rng: &mut Rng, mut words: Vec<&'static str>) -> Vec<&'static str> {
    if rng.u8(..6) == 0 {
        words.push(";");
    }
    words
}

/// Joins statements with random white space and comments. The comments' texts are all different.
pub(crate) fn lay_out(rng: &mut Rng, statements: &[Vec<String>]) -> String {
    let line_end = pick(rng, &["\n", "\n", "\r\n", "\r"]);
    let wildness = pick(rng, &[0, 5, 40]);
    let mut text = String::new();
    for words in statements {
        for (index, word) in words.iter().enumerate() {
            let is_wild = rng.u8(..100) < wildness;
            let breaks_line = if is_wild { rng.bool() } else { index == 0 };
            if breaks_line {
                for _ in 0..pick(rng, &[1, 1, 1, 1, 2]) {
                    if rng.u8(..4) == 0 {
                        let marker = pick(rng, &[" //", "//", " ///"]);
                        text += &format!("{marker} note {} -> {{é}}.", text.len());
                    }
                    text += line_end;
                }
                text += pick(rng, &["  ", "  ", "\t", ""]);
            } else if is_wild {
                let is_punctuation = |char: char| "{}(),:;->".contains(char);
                let may_touch = text.ends_with(is_punctuation) || word.starts_with(is_punctuation);
                text += if may_touch { "" } else { pick(rng, &["  ", "\u{a0}", "\t"]) };
            } else if !matches!(word.as_str(), "," | ";" | ":" | "(" | ")") {
                text += " ";
            }
            text += word;
        }
    }
    text + pick(rng, &["", line_end, " // the end"])
}

pub(crate) fn grammatical_text(rng: &mut Rng) -> String {
    let statements = grammatical_statements(rng);
    lay_out(rng, &statements)
}

/// A change to `text` like those that typing makes: the replaced range and what replaces it.
pub(crate) fn random_change(rng: &mut Rng, text: &str) -> (TextRange, String) {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    let end = text.floor_char_boundary(start + pick(rng, &[0, 0, 0, 1, 2, 5, 40]));
    let inserted = (0..pick(rng, &[0, 1, 1, 1, 2, 3]))
        .map(|_| if rng.u8(..4) == 0 { name(rng) } else { pick(rng, &FRAGMENTS) })
        .collect();
    (TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)), inserted)
}
