//! Marks a node's class and the nodes that it is in step with, and names the parameter that an argument fills.

use std::sync::Arc;

use crate::analysis::{ArenaDecl, Effort, File, InStep, Pending};
use crate::ide::navigation::Location;
use crate::reduction::NodeId;
use crate::syntax::{Statement, TextRange, TextSize, Token, ast};
use crate::text::plural;

/// More neighbors on a line than this, if they are of one class, share a hint.
const MAX_REPEATS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HintKind {
    /// After a node's name.
    Class,
    /// Before an argument.
    Argument,
    /// After an assertion.
    Assertion,
}

#[derive(Debug)]
pub(crate) struct InlayHint<'a> {
    pub offset: TextSize,
    pub label: String,
    pub kind: HintKind,
    /// Plain text.
    pub tooltip: Option<String>,
    /// The declaration that the label names.
    pub target: Option<Location<'a>>,
}

/// Those in `range`, in order. Computes the classes of each arena that declares a node there.
pub(crate) fn inlay_hints(file: &File, range: TextRange) -> Vec<InlayHint<'_>> {
    let mut hints = Vec::new();
    for statement in node_statements(file, range) {
        if let Some(arena) = file.arena_at(statement.range().end())
            && let Some(model) = arena.model()
        {
            let class_of = |node| model.group_of(node).filter(|class| class[0] != node);
            hints.extend(group_hints(arena, statement, range, class_of, |name, size| {
                (format!("≅ {name}"), format!("In the class of {name}, which has {size}"))
            }));
        }
        hints.extend(argument_hints(file, statement));
    }
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints
}

/// Those in `range`, in order. A twin of its group's first node has the hint of its class already.
pub(crate) fn in_step_hints<'a>(
    file: &'a File,
    range: TextRange,
    effort: Effort<'_>,
) -> Result<Vec<InlayHint<'a>>, Pending> {
    let (mut hints, mut last) = (Vec::new(), None::<(ArenaDecl<'_>, Arc<InStep>)>);
    for statement in node_statements(file, range) {
        let Some(arena) = file.arena_at(statement.range().end()) else { continue };
        let Some(model) = arena.model() else { continue };
        let in_step = match last.take().filter(|(known, _)| *known == arena) {
            Some((_, in_step)) => in_step,
            None => arena.in_step(effort)?,
        };
        if !in_step.groups().is_empty() {
            let class = |node: NodeId| model.classes().class_of[node];
            let group_of = |node| in_step.group_of(node).filter(|it| class(it[0]) != class(node));
            hints.extend(group_hints(arena, statement, range, group_of, |name, size| {
                let tooltip = format!("Always in a state of the same name, in a group of {size}");
                (format!("in step with {name}"), tooltip)
            }));
        }
        last = Some((arena, in_step));
    }
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    Ok(hints)
}

fn node_statements(file: &File, range: TextRange) -> impl Iterator<Item = ast::Node<'_>> {
    (file.tree().statements_from(range.start()))
        .take_while(move |statement| statement.range().start() <= range.end())
        .filter_map(Statement::cast)
}

/// For the nodes on the lines of `range` that `group_of` gives a group. `words` makes a label and a
/// tooltip from the name of its first node and its size.
fn group_hints<'a, 'g>(
    arena: ArenaDecl<'a>,
    statement: ast::Node<'a>,
    range: TextRange,
    group_of: impl Fn(NodeId) -> Option<&'g [NodeId]>,
    words: impl Fn(&str, &str) -> (String, String),
) -> Vec<InlayHint<'a>> {
    let file = arena.file();
    let lines = file.line_at(range.start()).cover(file.line_at(range.end()));
    let mut line = TextRange::default();
    let nodes: Vec<(Token, TextRange, Option<&[NodeId]>)> = (statement.nodes().iter())
        .filter(|token| lines.contains_range(token.range))
        .map(|token| {
            if !line.contains_range(token.range) {
                line = file.line_at(token.range.start());
            }
            (token, line, arena.node_id(token.name).and_then(&group_of))
        })
        .collect();
    let hint = |group: &[NodeId], after: Token, span: &str| {
        let first = arena.node(group[0]);
        let (label, tooltip) = words(&first.name.display(), &plural(group.len(), "node"));
        InlayHint {
            offset: after.range.end(),
            label: format!("{span}{label}"),
            kind: HintKind::Class,
            tooltip: Some(tooltip),
            target: Some(Location { module: file, range: first.range }),
        }
    };
    let mut hints = Vec::new();
    for twins in nodes.chunk_by(|a, b| a.1 == b.1 && a.2.map(|c| c[0]) == b.2.map(|c| c[0])) {
        let (first, _, Some(group)) = twins[0] else { continue };
        if twins.len() > MAX_REPEATS {
            let last = twins[twins.len() - 1].0;
            let span = format!("{} to {} ", first.name.display(), last.name.display());
            hints.push(hint(group, last, &span));
        } else {
            hints.extend(twins.iter().map(|&(token, ..)| hint(group, token, "")));
        }
    }
    hints
}

fn argument_hints<'a>(
    file: &'a File,
    statement: ast::Node<'a>,
) -> impl Iterator<Item = InlayHint<'a>> {
    let machine = statement.machine().and_then(|m| file.machine_named(m.name));
    machine.into_iter().flat_map(move |machine| {
        (statement.arguments().iter().zip(machine.parameters()))
            .filter(|(argument, parameter)| argument.name != parameter.name)
            .map(move |(argument, parameter)| InlayHint {
                offset: argument.range.start(),
                label: format!("{}:", parameter.name.display()),
                kind: HintKind::Argument,
                tooltip: None,
                target: Some(Location { module: machine.module(), range: parameter.range }),
            })
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;
    use crate::ide::navigation::testing::{show_marks, whole};

    fn show(file: &File, range: TextRange) -> String {
        let marks = inlay_hints(file, range).into_iter().map(|hint| {
            let Location { module, range } = hint.target.unwrap();
            assert!(hint.label.contains(&*module.slice(range)), "{hint:?}");
            (TextRange::empty(hint.offset), hint.label)
        });
        show_marks(file, marks)
    }

    #[test]
    fn classes_and_arguments_of_ecoli() {
        let text = fixture::example("ecoli").replace("LacY, LacA:", "LacY, $0LacA:");
        let (file, offset) = fixture::file_at(&text);
        expect![[r#"
            node LacZ: Gene(«off:»LacI, «active:»LacI*, «product:»HiLac)
            node LacY, LacA«≅ LacY»: Gene(«off:»LacI, «active:»LacI*, «product:»High)
            node GalE, GalT«≅ GalE», GalK«≅ GalE»: Gene(«off:»GalS, «active:»GalS*, «product:»OkLac)
            node AraB, AraA«≅ AraB», AraD«≅ AraB»: Gene(«off:»AraC, «active:»AraC*, «product:»OkAra)
            node AraE, AraF«≅ AraE», AraG«≅ AraE», AraH«≅ AraE»: Gene(«off:»AraC, «active:»AraC*, «product:»HiAra)
        "#]].assert_eq(&show(&file, whole(&file)));
        expect![[r#"
            node LacY, LacA«≅ LacY»: Gene(«off:»LacI, LacI*, High)
        "#]]
        .assert_eq(&show(&file, TextRange::at(offset, 12.into())));
    }

    #[test]
    fn many_twins_on_a_line_share_one_hint() {
        let (file, offset) = fixture::file_at(
            "machine M { state s }\nmachine N { state s emits {x} }\narena A {\n\
             node W1, W2, W3, W4, W5, W6, Odd, $0W7, W8, W9, W10,\nW11, W12: M\nnode N  Odd -> N\n}",
        );
        expect![[r#"
            node W1, W2, W3, W4, W5, W6«W2 to W6 ≅ W1», Odd, W7, W8, W9, W10«W7 to W10 ≅ W1»,
            W11«≅ W1», W12«≅ W1»: M
        "#]]
        .assert_eq(&show(&file, whole(&file)));
        assert_eq!(show(&file, TextRange::at(offset, 6.into())), "");
    }

    #[test]
    fn with_an_error_only_arguments_are_named() {
        let file = fixture::file(
            "import \"lib.arena\"\narena A {\nnode a, b: M(p, y, extra)\nnode c: M(x,\n}\n\
             //- lib.arena\nmachine M(p, q) { state s }",
        );
        expect![[r#"
            node a, b: M(p, «q:»y, extra)
            node c: M(«p:»x,
        "#]]
        .assert_eq(&show(&file, whole(&file)));
    }

    #[test]
    fn a_range_without_nodes_needs_no_classes() {
        let file = fixture::file(&fixture::example("ecoli"));
        file.bisimilar_machines();
        assert!(inlay_hints(&file, TextRange::up_to(500.into())).is_empty());
        assert!(!file.has_classes());
        inlay_hints(&file, whole(&file));
        assert!(file.has_classes());
    }
}
