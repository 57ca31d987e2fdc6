//! The declarations of one file, as a tree.

use crate::analysis::{ArenaDecl, File, MachineDecl};
use crate::ide::signature;
use crate::syntax::{TextRange, Token, ast};
use crate::text::{Name, excerpt, listing, plural};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Machine,
    Arena,
    State,
    Node,
    Parameter,
    Assertion,
}

#[derive(Debug)]
pub(crate) struct DocumentSymbol {
    /// Never blank, which editors refuse.
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<DocumentSymbol>,
}

impl DocumentSymbol {
    fn new(kind: SymbolKind, name: Token, range: TextRange, detail: Option<String>) -> Self {
        let (name, name_range) = (name.name.display(), name.range);
        DocumentSymbol { name, detail, kind, range, name_range, children: Vec::new() }
    }
}

pub(crate) fn document_symbols(file: &File) -> Vec<DocumentSymbol> {
    let mut symbols: Vec<_> =
        file.machines().map(of_machine).chain(file.arenas().map(of_arena)).collect();
    symbols.sort_by_key(|symbol| symbol.range.start());
    symbols
}

fn of_machine(machine: MachineDecl<'_>) -> DocumentSymbol {
    let parameters =
        machine.parameters().map(|p| DocumentSymbol::new(SymbolKind::Parameter, p, p.range, None));
    let states = machine.item().all::<ast::State>().filter_map(|statement| {
        let (name, range) = (statement.name()?, statement.range());
        Some(DocumentSymbol::new(SymbolKind::State, name, range, state_summary(statement)))
    });
    let (range, size) = (machine.item().range(), plural(machine.states().len(), "state"));
    DocumentSymbol {
        children: parameters.chain(states).collect(),
        ..DocumentSymbol::new(SymbolKind::Machine, machine.name_token(), range, Some(size))
    }
}

fn of_arena(arena: ArenaDecl<'_>) -> DocumentSymbol {
    let mut children = Vec::new();
    for statement in arena.item().all::<ast::Node>() {
        // Nodes of one list cannot all claim the statement, or the cursor would be in each.
        let is_alone = statement.nodes().iter().nth(1).is_none();
        children.extend(statement.nodes().iter().map(|name| {
            let range = if is_alone { statement.range() } else { name.range };
            let detail = arena.node_id(name.name).and_then(|id| signature::of_instance(arena, id));
            let detail = detail.map(|call| call + &signature::of_start(statement));
            DocumentSymbol::new(SymbolKind::Node, name, range, detail)
        }));
    }
    children.extend(arena.item().sound::<ast::Assertion>().map(|assertion| DocumentSymbol {
        name: format!("assert {}", excerpt(&assertion.formula().spelling())),
        ..DocumentSymbol::new(SymbolKind::Assertion, assertion.keyword(), assertion.range(), None)
    }));
    children.sort_by_key(|child| child.range.start());
    let (range, size) = (arena.item().range(), plural(arena.nodes().len(), "node"));
    DocumentSymbol {
        children,
        ..DocumentSymbol::new(SymbolKind::Arena, arena.name_token(), range, Some(size))
    }
}

/// `initial, emits {a, b}`, or None if a state's statement says neither.
pub(in crate::ide) fn state_summary(statement: ast::State<'_>) -> Option<String> {
    const LISTED: usize = 8;
    let symbols = statement.emits().names();
    let emits = match symbols.clone().count() {
        0 => None,
        all => Some(format!("emits {{{}}}", listing(symbols.take(LISTED).map(Name::display), all))),
    };
    let initial = statement.initial_keyword().map(|_| "initial".to_owned());
    initial.into_iter().chain(emits).reduce(|initial, emits| format!("{initial}, {emits}"))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;

    #[test]
    fn assertions_and_starts_are_in_the_outline() {
        let file = fixture::file(
            "machine M { state s }\narena A {\nassert never (a // why\n and b)\nnode M starts s\nassert\n}",
        );
        let children = document_symbols(&file).remove(1).children;
        let shown = children.iter().map(|child| format!("{} {:?}\n", child.name, child.detail));
        expect![[r#"
            assert never (a and b) None
            M Some("M starts s")
        "#]]
        .assert_eq(&shown.collect::<String>());
    }

    #[test]
    fn the_outline_survives_errors() {
        let file = fixture::file(
            "arena A {\n  node a, \" \": M(x)\n  node b: Missing\n  a ->\n}\nmachine {}\n\
             machine M(p) {\n  initial state s emits {p, q*}\n  state t\n  state\n",
        );
        let mut shown = String::new();
        for parent in document_symbols(&file) {
            shown += &format!("{:?} {} {:?}\n", parent.kind, parent.name, parent.detail);
            for DocumentSymbol { kind, name, detail, range, .. } in parent.children {
                shown += &format!("  {kind:?} {name} {detail:?} «{}»\n", file.slice(range));
            }
        }
        expect![[r#"
            Arena A Some("3 nodes")
              Node a Some("M(x)") «a»
              Node " " Some("M(x)") «" "»
              Node b None «node b: Missing»
            Machine M Some("2 states")
              Parameter p None «p»
              State s Some("initial, emits {p, q*}") «initial state s emits {p, q*}»
              State t None «state t»
        "#]]
        .assert_eq(&shown);
    }
}
