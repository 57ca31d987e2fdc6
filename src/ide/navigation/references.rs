//! All places that name the same thing.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Location;
use super::entity::{Entity, Occurrence, with_workspace};
use crate::analysis::File;
use crate::syntax::ast::{self, ArenaStatement, Declared, MachineStatement, StatementView};
use crate::syntax::{TextRange, TextSize};
use crate::text::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// A declaration, or a place where a symbol is emitted or supplied to an arena.
    Write,
    Read,
}

#[derive(Debug)]
pub(crate) struct Highlight {
    pub range: TextRange,
    pub access: Access,
}

pub(crate) fn references<'a>(
    file: &'a File,
    offset: TextSize,
    files: &'a [Arc<File>],
    include_declaration: bool,
) -> Vec<Location<'a>> {
    let Some((_, entity)) = Entity::at(file, offset) else { return Vec::new() };
    (entity.occurrences(&with_workspace(file, files)).into_iter())
        .filter(|&found| include_declaration || !declares(found, entity))
        .map(|found| Location { module: found.module, range: found.token.range })
        .collect()
}

pub(crate) fn highlights(file: &File, offset: TextSize) -> Vec<Highlight> {
    let Some((_, entity)) = Entity::at(file, offset) else { return Vec::new() };
    let mut emissions = Emissions::new(file);
    (entity.occurrences(&[file]).into_iter())
        .filter(|found| found.module.path() == file.path())
        .map(|found| {
            let is_written = declares(found, entity) || emissions.is_at(found);
            let access = if is_written { Access::Write } else { Access::Read };
            Highlight { range: found.token.range, access }
        })
        .collect()
}

fn declares(found: Occurrence<'_>, entity: Entity<'_>) -> bool {
    match entity {
        Entity::Machine(_) => found.token.declared() == Some(Declared::Machine),
        _ => found.token.declared().is_some(),
    }
}

/// Tells where in one file a symbol is emitted.
pub(super) struct Emissions<'a> {
    file: &'a File,
    /// For each machine that was asked about, the positions of the parameters that it emits.
    parameters: FxHashMap<Name, Vec<usize>>,
    /// The starts of the arguments that are emitted, in the statement that was last asked about.
    arguments: (TextRange, FxHashSet<TextSize>),
}

impl<'a> Emissions<'a> {
    pub fn new(file: &'a File) -> Self {
        Emissions { file, parameters: FxHashMap::default(), arguments: Default::default() }
    }

    pub fn is_at(&mut self, Occurrence { statement, token, .. }: Occurrence<'_>) -> bool {
        use {ArenaStatement as A, MachineStatement as M, StatementView as S};
        token.is_symbol()
            && match statement.view() {
                S::Machine(M::State(_) | M::Outputs(_)) | S::Arena(A::Inputs(_)) => true,
                S::Arena(A::Node(node)) => {
                    self.emitted_arguments(node).contains(&token.range.start())
                }
                S::Machine(M::Inputs(_) | M::Transition(_)) | S::Arena(A::Link(_)) => false,
                S::Arena(A::Outputs(_) | A::Assert(_)) => false,
                S::Import(_) | S::MachineHeader(_) | S::ArenaHeader(_) | S::Close | S::Junk => {
                    false
                }
            }
    }

    fn emitted_arguments(&mut self, statement: ast::Node<'_>) -> &FxHashSet<TextSize> {
        if self.arguments.0 != statement.range() {
            let arguments: Vec<_> = statement.arguments().iter().collect();
            let machine = statement.machine();
            let positions = machine.map_or(&[][..], |machine| self.parameters_of(machine.name));
            let emitted = positions.iter().filter_map(|&position| arguments.get(position));
            self.arguments = (statement.range(), emitted.map(|a| a.range.start()).collect());
        }
        &self.arguments.1
    }

    fn parameters_of(&mut self, machine: Name) -> &[usize] {
        self.parameters.entry(machine).or_insert_with(|| {
            let Some(machine) = self.file.machine_named(machine) else { return Vec::new() };
            let symbols = machine.symbols();
            (machine.parameters().enumerate())
                .filter(|(_, parameter)| symbols.emits(parameter.name))
                .map(|(position, _)| position)
                .collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::ide::navigation::testing::{show_locations, show_marks, workspace_at};

    fn check(text: &str, expected: Expect) {
        let (files, offset) = workspace_at(text);
        expected.assert_eq(&show_locations(references(&files[0], offset, &files, true)));
    }

    #[test]
    fn states_and_nodes_stay_in_their_declaration() {
        check(
            "machine M {\nstate a emits {a}\na$0 -> \"a\"\na ->\n}\nmachine N { state a }",
            expect![[r#"
                main.arena: state «a» emits {a}
                main.arena: «a» -> «"a"»
                main.arena: «a» ->
            "#]],
        );
        check(
            "arena A {\nnode M, B\nB -> $0M\nM, ->\n}\narena B { node M }",
            expect![[r#"
            main.arena: node «M», B
            main.arena: B -> «M»
            main.arena: «M», ->
        "#]],
        );
    }

    #[test]
    fn machines_are_found_in_importers_only() {
        check(
            "import \"lib.arena\"\narena A {\nnode x: $0M\nnode M\nM -> x\n}\n\
             //- lib.arena\nmachine M { state M }\narena L { node M }\n\
             //- other.arena\nimport \"lib.arena\"\narena O { node M: M }\n\
             //- own.arena\nimport \"main.arena\"\nmachine M { state s }\narena O { node M }",
            expect![[r#"
                lib.arena: machine «M» { state M }
                lib.arena: arena L { node «M» }
                main.arena: node x: «M»
                main.arena: node «M»
                other.arena: arena O { node M: «M» }
            "#]],
        );
    }

    #[test]
    fn a_parameter_hides_the_symbol_of_its_name() {
        let text = "machine M(x) { state s emits {x@} }\nmachine N { inputs {x} state s }\n\
                    arena A { node a: M(x#) }";
        check(
            &text.replace('@', "$0").replace('#', ""),
            expect![[r#"
            main.arena: machine M(«x») { state s emits {«x»} }
        "#]],
        );
        check(
            &text.replace('#', "$0").replace('@', ""),
            expect![[r#"
            main.arena: machine N { inputs {«x»} state s }
            main.arena: arena A { node a: M(«x») }
        "#]],
        );
    }

    #[test]
    fn symbols_reach_as_far_as_imports_join_files() {
        check(
            "import \"lib.arena\"\nmachine M { state s emits {$0x} }\n\
             //- lib.arena\nimport \"deep.arena\"\n//- deep.arena\nmachine D { inputs {x} }\n\
             //- sibling.arena\nimport \"lib.arena\"\nmachine S { outputs {x} }\n\
             //- unrelated.arena\nmachine U { outputs {x} }",
            expect![[r#"
                deep.arena: machine D { inputs {«x»} }
                main.arena: machine M { state s emits {«x»} }
                sibling.arena: machine S { outputs {«x»} }
            "#]],
        );
    }

    #[test]
    fn a_state_is_used_by_the_starts_of_its_nodes_in_any_file() {
        check(
            "import \"lib.arena\"\narena A {\nnode a: M starts $0s\nnode b: N starts s\nnode N, M starts s\n}\n\
             //- lib.arena\narena L { node M starts s }\nmachine M { state s }\nmachine N { state s }",
            expect![[r#"
                lib.arena: arena L { node M starts «s» }
                lib.arena: machine M { state «s» }
                main.arena: node a: M starts «s»
                main.arena: node N, M starts «s»
            "#]],
        );
    }

    #[test]
    fn a_symbol_is_found_in_guards_and_assertions_and_supplied_by_inputs() {
        let (files, offset) = workspace_at(
            "machine M { state s s -> s when not x }\nmachine P(x) { state s s -> s when x }\n\
             arena A {\ninputs {x}\noutputs {x}\nassert never $0x\n}",
        );
        let marks = highlights(&files[0], offset).into_iter();
        let marks = marks.map(|mark| (mark.range, format!("{:?}", mark.access)));
        expect![[r#"
            machine M { state s s -> s when not «x|Read» }
            inputs {«x|Write»}
            outputs {«x|Read»}
            assert never «x|Read»
        "#]]
        .assert_eq(&show_marks(&files[0], marks));
    }

    #[test]
    fn a_shorthand_node_is_a_use_of_its_machine() {
        let (files, offset) = workspace_at("machine $0M { state s }\narena A { node M }");
        expect![[r#"
            main.arena: arena A { node «M» }
        "#]]
        .assert_eq(&show_locations(references(&files[0], offset, &[], false)));
    }

    #[test]
    fn highlights_tell_emitting_from_reading() {
        let (files, offset) = workspace_at(
            "import \"lib.arena\"\nmachine M {\nstate s emits {x}\ns -> s on {$0x}\n}\n\
             arena A { node a: Relay(x, x) }\n\
             //- lib.arena\nmachine Relay(in, out) { state s emits {out, x} s -> s on {in} }",
        );
        let marks = highlights(&files[0], offset).into_iter();
        expect![[r#"
            state s emits {«x|Write»}
            s -> s on {«x|Read»}
            arena A { node a: Relay(«x|Read», «x|Write») }
        "#]]
        .assert_eq(&show_marks(
            &files[0],
            marks.map(|mark| (mark.range, format!("{:?}", mark.access))),
        ));
    }
}
