//! Finds declarations by name in all files.

use std::sync::Arc;

use super::{Location, Query, SymbolKind};
use crate::analysis::{File, Module};
use crate::syntax::Token;
use crate::text::Name;

const MAX_RESULTS: usize = 256;

#[derive(Debug)]
pub(crate) struct WorkspaceSymbol<'a> {
    pub name: String,
    pub kind: SymbolKind,
    /// The machine of a state, or the arena of a node.
    pub container: Option<String>,
    pub location: Location<'a>,
}

/// The best matches first, and among equal ones machines and arenas before their members.
pub(crate) fn workspace_symbols<'a>(
    files: &'a [Arc<File>],
    query: &str,
) -> Vec<WorkspaceSymbol<'a>> {
    let mut query = Query::new(query.trim());
    let mut files: Vec<&File> = files.iter().map(Arc::as_ref).collect();
    files.sort_by_key(|&file| file.path());
    let mut found = Vec::new();
    for file in files {
        let module: &Module = file;
        let mut offer = |token: Token, kind: SymbolKind, container: Option<Name>| {
            if let Some(quality) = query.compare(token.name.as_str()) {
                let rank = (quality, container.is_some(), found.len());
                found.push((rank, module, token, kind, container));
            }
        };
        for machine in file.machines() {
            offer(machine.name_token(), SymbolKind::Machine, None);
            machine.states().for_each(|s| offer(s, SymbolKind::State, Some(machine.name())));
        }
        for arena in file.arenas() {
            offer(arena.name_token(), SymbolKind::Arena, None);
            arena.nodes().for_each(|node| offer(node, SymbolKind::Node, Some(arena.name())));
        }
    }
    found.sort_unstable_by_key(|&(rank, ..)| rank);
    (found.into_iter().take(MAX_RESULTS))
        .map(|(_, module, token, kind, container)| WorkspaceSymbol {
            name: token.name.display(),
            kind,
            container: container.map(Name::display),
            location: Location { module, range: token.range },
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;

    #[test]
    fn better_matches_come_first_from_any_file() {
        let files = fixture::files(
            "machine Relax_c { state \"no lac\" state other }\narena A { node LacY, lac: M }\n\
             //- lib.arena\nmachine LacI { state LÄC",
        );
        let show = |query| -> String {
            (workspace_symbols(&files, query).into_iter())
                .map(|s| format!("{:?} {} in {:?}\n", s.kind, s.name, s.container))
                .collect()
        };
        expect![[r#"
            Node lac in Some("A")
            Machine LacI in None
            Node LacY in Some("A")
            State "no lac" in Some("Relax_c")
            Machine Relax_c in None
        "#]]
        .assert_eq(&show("lac"));
        expect![[r#"
            State LÄC in Some("LacI")
        "#]]
        .assert_eq(&show("lä"));
    }

    #[test]
    fn the_list_is_bounded_and_keeps_the_best() {
        let states: String = (0..1_000).map(|index| format!("state s{index}\n")).collect();
        let files = fixture::files(&format!("machine M {{\n{states}state s\n}}"));
        let found = workspace_symbols(&files, "s");
        assert_eq!((found.len(), found[0].name.as_str()), (MAX_RESULTS, "s"));
    }
}
