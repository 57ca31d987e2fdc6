//! From a name to where it comes from.

use std::sync::Arc;

use super::entity::{Entity, Occurrence, with_workspace};
use super::references::Emissions;
use crate::analysis::{File, MachineDecl, Module, Target};
use crate::ide::machine_uses::machines_of;
use crate::syntax::ast::{MachineStatement, Node, Referent};
use crate::syntax::{TextRange, TextSize, Token};
use crate::text::Name;

/// A symbol can be emitted in every line of a file.
const MAX_TARGETS: usize = 100;

#[derive(Debug)]
pub(crate) struct Definition<'a> {
    /// The name under the cursor.
    pub origin: TextRange,
    pub targets: Vec<DefinitionSite<'a>>,
}

#[derive(Debug)]
pub(crate) struct DefinitionSite<'a> {
    pub module: &'a Module,
    /// The whole declaration or statement.
    pub range: TextRange,
    pub name_range: TextRange,
}

pub(crate) fn definition<'a>(
    file: &'a File,
    offset: TextSize,
    files: &'a [Arc<File>],
) -> Option<Definition<'a>> {
    if let Some(definition) = of_start(file, offset) {
        return Some(definition);
    }
    let (token, target) = file.target_at(offset)?;
    let targets = match target {
        Target::Import(import) => {
            let (range, name_range) = Default::default();
            vec![DefinitionSite { module: import.module.as_ref().ok()?, range, name_range }]
        }
        Target::Machine(machine) => vec![of_machine(machine)],
        Target::Arena(arena) => {
            vec![DefinitionSite {
                module: file,
                range: arena.item().range(),
                name_range: token.range,
            }]
        }
        Target::Parameter(machine, index) => {
            vec![in_statement(file, machine.parameters().nth(index)?)?]
        }
        Target::State(machine, state) => vec![in_statement(file, machine.state(state))?],
        Target::Node(arena, node) => {
            let statement = file.tree().statement_before(token.range.end())?;
            let is_shorthand = Occurrence { module: file, statement, token }.is_shorthand();
            match file.machine_named(token.name).filter(|_| is_shorthand) {
                Some(machine) => vec![of_machine(machine)],
                None => vec![in_statement(file, arena.node(node))?],
            }
        }
        Target::Symbol(name) => sources(name, &with_workspace(file, files)),
    };
    (!targets.is_empty()).then_some(Definition { origin: token.range, targets })
}

/// In `node M, N starts s`, the name is that of a state in each machine.
fn of_start(file: &File, offset: TextSize) -> Option<Definition<'_>> {
    let (statement, token) = file.tree().token_at(offset)?;
    let node = statement.cast::<Node>().filter(|node| node.start() == Some(token))?;
    let states = machines_of(file, node).filter_map(|machine| {
        in_statement(machine.module(), machine.state(machine.state_id(token.name)?))
    });
    let targets: Vec<_> = states.take(MAX_TARGETS).collect();
    (!targets.is_empty()).then_some(Definition { origin: token.range, targets })
}

/// From a node to the machine that it runs.
pub(crate) fn type_definition(file: &File, offset: TextSize) -> Option<Definition<'_>> {
    let (token, target) = file.target_at(offset)?;
    let machine = match target {
        Target::Node(arena, node) => arena.machine_of(node)?,
        Target::Machine(machine) | Target::State(machine, _) => machine,
        _ => return None,
    };
    Some(Definition { origin: token.range, targets: vec![of_machine(machine)] })
}

fn of_machine(machine: MachineDecl<'_>) -> DefinitionSite<'_> {
    let (range, name_range) = (machine.item().range(), machine.name_token().range);
    DefinitionSite { module: machine.module(), range, name_range }
}

fn in_statement(module: &Module, token: Token) -> Option<DefinitionSite<'_>> {
    let range = module.tree().statement_before(token.range.end())?.range();
    Some(DefinitionSite { module, range, name_range: token.range })
}

/// A symbol has no declaration. It comes from where it is emitted and from arenas' `inputs`, or
/// else from outside, which a machine's `inputs` may say.
fn sources<'a>(name: Name, files: &[&'a File]) -> Vec<DefinitionSite<'a>> {
    let all = Entity::Symbol(name).occurrences(files);
    let mut sources = Vec::new();
    for in_file in all.chunk_by(|a, b| std::ptr::eq(a.module, b.module)) {
        let file = files.iter().find(|file| file.path() == in_file[0].module.path());
        let mut emissions = Emissions::new(file.unwrap_or(&files[0]));
        // Only a file of the workspace knows which machines its arguments go to.
        let is_known = |found: &Occurrence<'_>| {
            file.is_some() || found.token.referent() != Some(Referent::Argument)
        };
        sources.extend(in_file.iter().filter(|found| is_known(found) && emissions.is_at(**found)));
    }
    if sources.is_empty() {
        let is_input = |found: &&Occurrence<'_>| {
            matches!(found.statement.in_machine(), Some(MachineStatement::Inputs(_)))
        };
        sources.extend(all.iter().filter(is_input));
    }
    (sources.into_iter().take(MAX_TARGETS))
        .map(|&Occurrence { module, statement, token }| DefinitionSite {
            module,
            range: statement.range(),
            name_range: token.range,
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::ide::navigation::Location;
    use crate::ide::navigation::testing::{show_locations, workspace_at};

    fn show(found: Option<Definition<'_>>) -> String {
        let targets = found.map_or(Vec::new(), |found| found.targets).into_iter();
        show_locations(targets.map(|to| Location { module: to.module, range: to.name_range }))
    }

    fn check(text: &str, expected: Expect) {
        let (files, offset) = workspace_at(text);
        expected.assert_eq(&show(definition(&files[0], offset, &files)));
    }

    #[test]
    fn names_lead_to_their_declarations_in_broken_text() {
        check(
            "machine M {\nb$0 ->\nstate a\nstate b emits\n",
            expect![[r#"
            main.arena: state «b» emits
        "#]],
        );
        check(
            "machine M(p) {\na -> a on {$0p\n}",
            expect![[r#"
            main.arena: machine M(«p») {
        "#]],
        );
        check(
            "arena A {\nnode x, y: Missing(\n?\nx -> $0y\n}",
            expect![[r#"
            main.arena: node x, «y»: Missing(
        "#]],
        );
        check("arena A {\nnode x\nx -> $0y\n}", expect![[""]]);
    }

    #[test]
    fn imports_and_machines_lead_to_other_files() {
        let library = "//- lib.arena\n// Genes\nmachine M { state s }";
        check(
            &format!("import \"li$0b.arena\"\n{library}"),
            expect![[r#"
            lib.arena: «»// Genes
        "#]],
        );
        check(
            &format!("import \"lib.arena\"\narena A {{ node x: $0M }}\n{library}"),
            expect![[r#"
                lib.arena: machine «M» { state s }
            "#]],
        );
        check(
            &format!("import \"lib.arena\"\narena A {{ node $0M }}\n{library}"),
            expect![[r#"
            lib.arena: machine «M» { state s }
        "#]],
        );
        check("import \"missing$0.arena\"", expect![[""]]);
    }

    #[test]
    fn a_symbol_leads_to_where_it_is_emitted_or_else_expected() {
        check(
            "machine M(i, o) {\nstate s emits {o, x}\ns -> s on {i, x$0}\n}\n\
             arena A {\nnode a: M(x, y)\nnode b: M(y, x)\n}",
            expect![[r#"
                main.arena: state s emits {o, «x»}
                main.arena: node b: M(y, «x»)
            "#]],
        );
        check(
            "machine M {\ninputs {x}\nstate s\ns -> s on {x$0}\n}",
            expect![[r#"
            main.arena: inputs {«x»}
        "#]],
        );
    }

    #[test]
    fn a_start_leads_to_its_states_and_an_asserted_symbol_to_its_sources() {
        check(
            "import \"lib.arena\"\nmachine N { state s }\narena A { node M, N starts $0s }\n\
             //- lib.arena\nmachine M { state s }",
            expect![[r#"
                lib.arena: machine M { state «s» }
                main.arena: machine N { state «s» }
            "#]],
        );
        check(
            "machine M { state s emits {x} }\narena A {\ninputs {x}\noutputs {x}\nassert $0x\n}",
            expect![[r#"
                main.arena: machine M { state s emits {«x»} }
                main.arena: inputs {«x»}
            "#]],
        );
    }

    #[test]
    fn the_type_of_a_node_is_its_machine() {
        let (files, offset) =
            workspace_at("machine M { state s }\narena A { node x, y: M x -> $0y }");
        expect![[r#"
            main.arena: machine «M» { state s }
        "#]]
        .assert_eq(&show(type_definition(&files[0], offset)));
    }
}
