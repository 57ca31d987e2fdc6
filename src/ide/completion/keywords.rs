//! Keywords, which bring the rest of their statement along, and snippets.

use super::menu::{Menu, prose};
use super::{Completion, CompletionKind};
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

const NODE: Keyword = ("node", "node ${1:Name}: $0", "A copy of a machine in this arena.");

const CONTINUATIONS: [Keyword; 3] = [
    STATE,
    ("emits", "emits {$1}", "The symbols that the machine emits while it is in this state."),
    ("on", "on {$1}", "The symbols that this transition reads. Without any it is internal."),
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
    add_keyword(menu, NODE);
    let snippet = "${1:Speaker} -> ${2:Listener}";
    add_snippet(menu, ("link", snippet, "The second node hears what the first emits."));
}

pub(super) fn continuation(menu: &mut Menu<'_>, word: Name) {
    let keyword = CONTINUATIONS.into_iter().find(|keyword| keyword.0 == word.as_str());
    let is_there = menu.cursor.next.is_some_and(|next| next.name == word);
    keyword.into_iter().filter(|_| !is_there).for_each(|keyword| add_keyword(menu, keyword));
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

fn add(menu: &mut Menu<'_>, kind: CompletionKind, (word, snippet, meaning): Keyword) {
    if menu.cursor.is_quoted() {
        return;
    }
    let is_snippet = takes_snippet(menu);
    let text = if is_snippet { snippet } else { word }.to_owned();
    let documentation = Some(prose(meaning, menu.request.format));
    menu.add(Completion { text, is_snippet, documentation, ..Completion::new(kind, word) });
}
