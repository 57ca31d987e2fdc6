//! Keywords, which bring the rest of their statement along, and snippets.

use super::menu::{Menu, prose};
use super::{Completion, CompletionKind};
use crate::ide::keyword_help;
use crate::text::Name;

/// A keyword, the snippet that starts with it, and what it means.
type Keyword = (&'static str, &'static str, &'static str);

const DECLARATIONS: [Keyword; 3] = [
    (
        "machine",
        "machine ${1:Name} {\n\tinitial state ${2:idle}$0\n}",
        "A state machine. Its states emit symbols, and its transitions read them.",
    ),
    (
        "arena",
        "arena ${1:Name} {\n\tnode $0\n}",
        "A network of machines. A link lets one node hear what another emits.",
    ),
    ("import", "import \"$1\"", "Brings in the machines that another file declares."),
];

const STATE: Keyword = ("state", "state ${1:name}", "A state of this machine.");

const MACHINE_STATEMENTS: [Keyword; 4] = [
    STATE,
    ("initial state", "initial state ${1:name}", "A state that the machine can start in."),
    ("inputs", "inputs {$1}", "The only symbols that transitions may read."),
    ("outputs", "outputs {$1}", "The only symbols that states may emit."),
];

const ARENA_STATEMENTS: [Keyword; 4] = [
    ("node", "node ${1:Name}: $0", "A copy of a machine in this arena."),
    ("inputs", "inputs {$1}", keyword_help::ARENA_INPUTS),
    ("outputs", "outputs {$1}", keyword_help::ARENA_OUTPUTS),
    ("assert", "assert $0", keyword_help::ASSERT),
];

const ARENA_SNIPPETS: [Keyword; 3] = [
    ("link", "${1:Speaker} -> ${2:Listener}", "The second node hears what the first emits."),
    ("assert never both", "assert never (${1:a} and ${2:b})", "The two never hold together."),
    (
        "assert a response",
        "assert always (${1:request} implies eventually ${2:response})",
        "Whenever the first holds, every run gets to the second.",
    ),
];

const CONTINUATIONS: [Keyword; 6] = [
    STATE,
    ("emits", "emits {$1}", "The symbols that the machine emits while it is in this state."),
    ("on", "on {$1}", "The symbols that this transition reads. Without any it is internal."),
    ("when", "when", keyword_help::WHEN),
    ("otherwise", "otherwise", keyword_help::OTHERWISE),
    ("starts", "starts", keyword_help::STARTS),
];

pub(super) fn declarations(menu: &mut Menu<'_>) {
    DECLARATIONS.into_iter().for_each(|keyword| add_keyword(menu, keyword));
    add_snippet(
        menu,
        (
            "machine with parameters",
            "machine ${1:Name}(${2:input}, ${3:output}) {\n\tinitial state ${4:idle}\n\t\
             state ${5:active} emits {$3}\n\t$4 -> $5 on {$2}\n\t$5 -> $4$0\n}",
            "A machine whose symbols each node chooses with its arguments.",
        ),
    );
}

pub(super) fn machine_statements(menu: &mut Menu<'_>) {
    MACHINE_STATEMENTS.into_iter().for_each(|keyword| add_keyword(menu, keyword));
    let snippet = "${1:from} -> ${2:to} on {$3}";
    add_snippet(menu, ("transition", snippet, "A step from one state to another."));
}

pub(super) fn arena_statements(menu: &mut Menu<'_>) {
    ARENA_STATEMENTS.into_iter().for_each(|keyword| add_keyword(menu, keyword));
    ARENA_SNIPPETS.into_iter().for_each(|snippet| add_snippet(menu, snippet));
}

/// None if one of them follows already.
pub(super) fn continuations(menu: &mut Menu<'_>, words: &[Name]) {
    if !menu.cursor.next.is_some_and(|next| words.contains(&next.name)) {
        let is_wanted = |keyword: &Keyword| words.iter().any(|word| word.as_str() == keyword.0);
        CONTINUATIONS.into_iter().filter(is_wanted).for_each(|keyword| add_keyword(menu, keyword));
    }
}

/// A keyword that brings nothing along.
pub(super) fn word(menu: &mut Menu<'_>, word: &str, meaning: &str) {
    add(menu, CompletionKind::Keyword, (word, word, meaning));
}

pub(super) fn arrow(menu: &mut Menu<'_>) {
    if !menu.cursor.is_followed_by("->") {
        menu.add(Completion::new(CompletionKind::Keyword, "->"));
    }
}

fn add_keyword(menu: &mut Menu<'_>, keyword: Keyword) {
    add(menu, CompletionKind::Keyword, keyword);
}

fn add_snippet(menu: &mut Menu<'_>, snippet: Keyword) {
    if takes_snippet(menu) {
        add(menu, CompletionKind::Snippet, snippet);
    }
}

fn takes_snippet(menu: &Menu<'_>) -> bool {
    menu.request.snippets && !menu.cursor.is_followed()
}

fn add(menu: &mut Menu<'_>, kind: CompletionKind, (word, snippet, meaning): (&str, &str, &str)) {
    if menu.cursor.is_quoted() {
        return;
    }
    let is_snippet = takes_snippet(menu) && snippet != word;
    let text = if is_snippet { snippet } else { word }.to_owned();
    let documentation = Some(prose(meaning, menu.request.format));
    menu.add(Completion { text, is_snippet, documentation, ..Completion::new(kind, word) });
}
