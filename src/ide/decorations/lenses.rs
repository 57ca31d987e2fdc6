//! A line above each arena and each reducible machine that says what reduction is proved to gain.

use crate::analysis::{ArenaDecl, Effort, File, MachineDecl};
use crate::ide::merge::{self, MINIMIZE_ARENA, MINIMIZE_MACHINE};
use crate::reduction::NodeId;
use crate::syntax::TextRange;
use crate::text::{magnitude, plural};

const MAX_DIGITS: u32 = 6;

#[derive(Debug)]
pub(crate) struct Lens {
    /// The declaration's name, which is where to ask for the action.
    pub range: TextRange,
    pub title: String,
    /// The id of the action to run. None if there is nothing to reduce.
    ///
    /// An arena offers [`MINIMIZE_ARENA`] only if some merge is proved safe.
    pub action: Option<&'static str>,
    /// Whether the title will say more once the safe merges are known.
    pub is_pending: bool,
}

/// In order. Computes classes and minima, and with `effort` the merges that are safe.
pub(crate) fn code_lenses<'a>(file: &File, effort: impl Into<Effort<'a>>) -> Vec<Lens> {
    let effort = effort.into();
    let arenas = file.arenas().map(|arena| of_arena(arena, effort));
    let mut lenses: Vec<Lens> =
        file.machines().filter_map(|machine| of_machine(file, machine)).chain(arenas).collect();
    lenses.sort_by_key(|lens| lens.range.start());
    lenses
}

fn of_machine(file: &File, machine: MachineDecl<'_>) -> Option<Lens> {
    let title = merge::minimize_machine(file, machine, &[])?.title;
    Some(Lens {
        range: machine.name_token().range,
        title,
        action: Some(MINIMIZE_MACHINE),
        is_pending: false,
    })
}

fn of_arena(arena: ArenaDecl<'_>, effort: Effort<'_>) -> Lens {
    let (range, count) = (arena.name_token().range, arena.nodes().len());
    let nodes = plural(count, "node");
    // A lens that came and went with each half-typed line would make the text jump.
    let Some(model) = arena.model() else {
        return Lens { range, title: nodes, action: None, is_pending: false };
    };
    let classes = plural(model.classes().count, "class");
    let before = magnitude(&model.product(NodeId::range(count)), MAX_DIGITS);
    let kept = merge::proved_minimum(arena, model, effort).map(|minimum| minimum.kept());
    let is_pending = kept.is_err();
    let shrinks = kept.as_ref().is_ok_and(|kept| kept.len() < count);
    let (after, remark) = match kept {
        Ok(kept) if shrinks => (magnitude(&model.product(kept.into_iter()), MAX_DIGITS), ""),
        Ok(_) if model.can_shrink() => (before.clone(), ", no merge is proved safe"),
        _ => (before.clone(), ""),
    };
    let noun = if after == "1" { "state" } else { "states" };
    let states = if before == after { before } else { format!("{before} → {after}") };
    // Hover counts the reachable states of a closed arena, which are mostly far fewer.
    let bound = if arena.is_closed() { "at most " } else { "" };
    let title = format!("{nodes}, {classes}, {bound}{states} {noun}{remark}");
    let action = (model.can_shrink() || shrinks || is_pending).then_some(MINIMIZE_ARENA);
    Lens { range, title, action, is_pending }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::analysis::fixture;
    use crate::behavior::Budget;
    use crate::ide::code_actions::actions;

    /// Shows each lens with the title of the action that it finds.
    fn check(text: &str, expected: Expect) {
        let file = fixture::file(text);
        let shown = code_lenses(&file, &Budget::default()).into_iter().map(
            |Lens { range, title, action, .. }| {
                let offered = actions(&file, range, &[], &Budget::default());
                let found = action.map(|id| offered.iter().find(|action| action.id == id));
                let runs =
                    found.map_or("nothing", |found| found.map_or("no safe merge", |a| &a.title));
                format!("{}: {title} [{runs}]\n", file.slice(range))
            },
        );
        expected.assert_eq(&shown.collect::<String>());
    }

    #[test]
    fn every_arena_has_a_lens() {
        check(
            &fixture::example("ecoli"),
            expect![[r#"
            EColi: 17 nodes, 9 classes, 3.6e9 → 55,296 states [Minimize arena EColi: 17 → 9 nodes (behavior preserved)]
        "#]],
        );
        check(
            &fixture::example("coins"),
            expect![[r#"
            Before: 2 nodes, 1 class, 9 states, no merge is proved safe [no safe merge]
            After: 1 node, 1 class, 3 states [nothing]
        "#]],
        );
        check(
            "machine M { state s }\narena One { node M }\narena Broken { node M M -> }",
            expect![[r#"
                One: 1 node, 1 class, 1 state [nothing]
                Broken: 1 node [nothing]
            "#]],
        );
    }

    #[test]
    fn only_proved_merges_count() {
        check(
            &fixture::example("unfed-twin").replacen("Fed, Unfed", "Fed, Unfed, Other", 1),
            expect![[r#"
                Before: 4 nodes, 2 classes, 8 → 4 states [Minimize arena Before: 4 → 3 nodes (behavior preserved)]
                After: 2 nodes, 2 classes, 2 states [nothing]
            "#]],
        );
    }

    #[test]
    fn a_lens_promises_nothing_until_the_plan_is_known() {
        let (file, budget) = (fixture::file(&fixture::example("ecoli")), Budget::default());
        let cached = || code_lenses(&file, Effort::Cached { max_states: budget.max_states });
        assert_eq!(cached()[0].title, "17 nodes, 9 classes, 3.6e9 states");
        assert_eq!(cached()[0].action, Some(MINIMIZE_ARENA));
        assert!(cached()[0].is_pending && !code_lenses(&file, &budget)[0].is_pending);
        assert_eq!(cached()[0].title, "17 nodes, 9 classes, 3.6e9 → 55,296 states");
    }

    #[test]
    fn a_product_that_stays_the_same_is_shown_once() {
        check(
            "machine M { state s }\narena A { node a, b: M }",
            expect![[r#"
                A: 2 nodes, 1 class, 1 state [Minimize arena A: 2 → 1 node (behavior preserved)]
            "#]],
        );
    }

    #[test]
    fn a_machine_has_one_if_it_is_reducible_and_declared_here() {
        let twins = "{ initial state a state b a -> b b -> a }";
        check(
            &format!(
                "import \"lib.arena\"\nmachine Twins {twins}\nmachine Least {{ state s }}\n\
                 //- lib.arena\nmachine Imported {twins}"
            ),
            expect![[r#"
                Twins: Minimize machine Twins: 2 → 1 state [Minimize machine Twins: 2 → 1 state]
            "#]],
        );
    }
}
