mod closed;
mod verdicts;

use expect_test::expect;

use super::*;
use crate::analysis::{Code, File, Stage, fixture};
use crate::behavior::Budget;
use crate::ide::code_actions::actions;
use crate::ide::testing::{assert_no_errors, check_actions, comments, random_source};
use crate::reduction::testing::{for_seeds, naive, random};
use crate::syntax::{TextEdit, TextRange, apply_edits};
use crate::text::Name;

const IDLE: &str = "machine M { initial state s emits {x}  s -> s on {x} }\nmachine Q { initial state s  s -> s on {x} }\n";

/// Applies `edits`, and checks all that every edit promises.
fn apply(before: &File, edits: &[TextEdit]) -> std::sync::Arc<File> {
    let text = before.text().to_string();
    let after = fixture::file(&apply_edits(&text, edits));
    let context = format!("{text:?}\n{:?}", after.text().to_string());
    assert_no_errors(&after);
    assert_eq!(comments(&after), comments(before), "{context}");
    let repeats = |file: &File| {
        file.diagnostics(Stage::Checks).iter().filter(|d| d.code == Code::Repeated).count()
    };
    assert!(repeats(&after) <= repeats(before), "{context}");
    if text.contains(['\r', '\n']) {
        let breaks = |text: &str| {
            [
                text.replace("\r\n", "").contains('\r'),
                text.replace("\r\n", "").contains('\n'),
                text.contains("\r\n"),
            ]
        };
        let is_new = breaks(&after.text().to_string())
            .into_iter()
            .zip(breaks(&text))
            .any(|(now, was)| now && !was);
        assert!(!is_new, "{context}");
    }
    after
}

/// Each node with its machine, and each link, by name.
fn shape(file: &File) -> (Vec<(Name, Name)>, Vec<crate::reduction::Link>) {
    let arena = file.arenas().next().unwrap();
    let nodes =
        arena.nodes_with_ids().map(|(id, node)| (node.name, arena.machine_of(id).unwrap().name()));
    (nodes.collect(), arena.model().unwrap().links().to_vec())
}

#[test]
fn merging_any_groups_in_any_layout_writes_exactly_the_merged_arena() {
    for_seeds(3_000, |rng| {
        let model = random::arena(rng, 10, 2);
        let before = fixture::file(&random_source(rng, &model));
        let arena = before.arenas().next().unwrap();
        assert_eq!(arena.model().unwrap().classes(), &model.classes());
        // The edit does not rely on the groups being classes, and arbitrary ones meet more cases.
        let anything = crate::reduction::Partition::by_key(model.nodes.iter().map(|_| rng.u8(..3)));
        let groups =
            if rng.bool() { model.classes().groups() } else { random::groups(rng, &anything) };
        let merge = arena.model().unwrap().merge(&groups);
        let edits = merge_edits(arena, &merge);
        let after = apply(&before, &edits);

        let nodes = shape(&before).0;
        let kept = merge.kept().map(|node| nodes[node.index()]).collect();
        assert_eq!(
            shape(&after),
            (kept, naive::merged(&model, &groups).links),
            "{}",
            before.text()
        );

        let is_merged = |name| groups.iter().flatten().any(|&node| arena.node(node).name == name);
        for statement in before.tree().statements() {
            let is_in_arena = arena.item().range().contains_range(statement.range());
            if !(is_in_arena && statement.tokens().any(|token| is_merged(token.name))) {
                let is_hit = |edit: &TextEdit| {
                    edit.range.intersect(statement.range()).is_some_and(|r| !r.is_empty())
                };
                assert!(!edits.iter().any(is_hit), "{}", before.text());
            }
        }
    });
}

#[test]
fn every_offered_action_does_what_its_title_says() {
    let budget = Budget::default();
    for_seeds(300, |rng| {
        let model = random::arena(rng, 5, 2);
        let before = fixture::file(&random_source(rng, &model));
        let behavior = |file: &File| {
            let arena = file.arenas().next().unwrap().model().unwrap().to_arena().with_name_ids();
            crate::behavior::expand(&arena, crate::behavior::Scope::Reachable, &budget)
                .unwrap()
                .machine
                .minimize()
                .machine
        };
        let (arena, original) = (before.arenas().next().unwrap(), behavior(&before));
        for token in arena.nodes().chain([arena.name_token()]) {
            let offered = actions(&before, TextRange::empty(token.range.start()), &[], &budget);
            for action in offered.iter().filter(|action| action.title.contains("behavior")) {
                let after = apply(&before, &action.edits().unwrap());
                let classes: crate::reduction::Partition =
                    crate::reduction::machine_classes([&original, &behavior(&after)]);
                let is_same = classes.count == 1;
                let verdict = if is_same { "(behavior preserved)" } else { "(changes behavior)" };
                assert!(action.title.ends_with(verdict), "{}\n{}", action.title, before.text());
                assert_eq!(action.is_preferred, is_same);
                assert!(shape(&after).0.len() < model.nodes.len());
            }
        }
    });
}

#[test]
fn minimizing_a_machine_in_any_layout_writes_its_minimum() {
    for_seeds(2_000, |rng| {
        let model = random::arena(rng, 1, 6);
        let before = fixture::file(&random_source(rng, &model));
        let old = before.machines().next().unwrap();
        let after =
            apply(&before, &Minimization::of(&before, old).map_or(Vec::new(), |it| it.edits()));
        let new = after.machines().next().unwrap().machine().unwrap();
        assert!(naive::bisimilar(&old.machine().unwrap(), &new), "{}", before.text());
        assert_eq!(new.state_count(), model.machines[0].minimize().machine.state_count());
    });
}

#[test]
fn ecoli_goes_from_17_nodes_to_9() {
    check_actions(
        &fixture::example("ecoli").replace("arena EColi", "arena $0EColi"),
        expect![[r#"
            Minimize arena EColi: 17 → 9 nodes (behavior preserved) ★
              -|  node LacY, LacA: Gene(LacI, LacI*, High)
              -|  node GalE, GalT, GalK: Gene(GalS, GalS*, OkLac)
              -|  node AraB, AraA, AraD: Gene(AraC, AraC*, OkAra)
              -|  node AraE, AraF, AraG, AraH: Gene(AraC, AraC*, HiAra)
              +|  node LacY: Gene(LacI, LacI*, High)
              +|  node GalE: Gene(GalS, GalS*, OkLac)
              +|  node AraB: Gene(AraC, AraC*, OkAra)
              +|  node AraE: Gene(AraC, AraC*, HiAra)
              -|  CRP, LacI -> LacZ, LacY, LacA
              +|  CRP, LacI -> LacZ, LacY
              -|  CRP, GalS -> GalE, GalT, GalK
              -|  GalE, GalT, GalK -> GalS, LacI
              +|  CRP, GalS -> GalE
              +|  GalE -> GalS, LacI
              -|  CRP, AraC -> AraB, AraA, AraD, AraE, AraF, AraG, AraH
              -|  AraB, AraA, AraD, AraE, AraF, AraG, AraH -> AraC
              +|  CRP, AraC -> AraB, AraE
              +|  AraB, AraE -> AraC
        "#]],
    );
}

#[test]
fn any_mention_of_a_member_offers_the_merge() {
    check_actions(
        &fixture::example("ecoli").replace("LacZ, LacY", "LacZ, Lac$0Y"),
        expect![[r#"
        Merge LacA into LacY (behavior preserved) ★
          -|  node LacY, LacA: Gene(LacI, LacI*, High)
          +|  node LacY: Gene(LacI, LacI*, High)
          -|  CRP, LacI -> LacZ, LacY, LacA
          +|  CRP, LacI -> LacZ, LacY
    "#]],
    );
}

#[test]
fn a_ring_keeps_two_nodes() {
    check_actions(
        &fixture::example("ring").replace("node A", "node $0A"),
        expect![[r#"
        Merge C, D into A and B (behavior preserved) ★
          -|  node A, B, C, D: Relay
          +|  node A, B: Relay
          -|  B -> C
          -|  C -> D
          -|  D -> A
          +|  B -> A
    "#]],
    );
}

#[test]
fn an_unsafe_merge_says_so_and_a_safe_part_stands_beside_it() {
    let text = fixture::example("unfed-twin").replacen("Fed, Unfed", "Fed, Unfed, Other", 1);
    check_actions(
        &text.replace("node Fed, ", "node $0Fed, "),
        expect![[r#"
        Merge Other into Unfed (behavior preserved) ★
          -|  node Fed, Unfed, Other: Counter
          +|  node Fed, Unfed: Counter
        Merge Unfed, Other into Fed (changes behavior)
          -|  node Fed, Unfed, Other: Counter
          +|  node Fed: Counter
    "#]],
    );
    check_actions(
        &text.replace("arena Before", "$0arena Before"),
        expect![[r#"
            Minimize arena Before: 4 → 3 nodes (behavior preserved) ★
              -|  node Fed, Unfed, Other: Counter
              +|  node Fed, Unfed: Counter
            Merge all classes of arena Before: 4 → 2 nodes (changes behavior)
              -|  node Fed, Unfed, Other: Counter
              +|  node Fed: Counter
            Expand into a machine
              +|/// The expansion of Before. A state's name joins the states of Clock, Fed, Unfed, Other.
              +|machine BeforeExpanded {
              +|  initial state running_even_even_even emits {tick}
              +|  state running_odd_odd_odd emits {odd, tick}
              +|  running_even_even_even -> running_odd_odd_odd on {tick}
              +|  running_odd_odd_odd -> running_even_even_even on {tick}
              +|}
              +|
        "#]],
    );
}

#[test]
fn comments_stay_and_document_nothing_else() {
    let arena = "arena A {\r\n\t$0node a: M\r\n\t/// Second.\r\n\tnode b: M\r\n\tnode c: M // third\r\n\tnode q, // first\r\n\t     r: Q\r\n\tb -> q\r\n\ta, c -> // both\r\n\t  r\r\n}\r\n";
    check_actions(
        &format!("{IDLE}{arena}"),
        expect![[r#"
        Merge b, c into a (behavior preserved) ★
          -|	node b: M␍
          -|	node c: M // third␍
          +|␍
          +|	// third␍
          -|	b -> q␍
          -|	a, c -> // both␍
          +|	a -> q␍
          +|	a -> // both␍
    "#]],
    );
}

#[test]
fn a_machine_is_minimized_from_its_name() {
    let text = "machine $0M(x) {\n  state a\n  initial state b\n  state c emits {x}\n  state lost\n  a -> c\n  b -> c\n  c -> b on {x}\n  c -> a on {x}\n  c -> b\n  lost -> a\n}\n";
    check_actions(
        text,
        expect![[r#"
            Minimize machine M: 4 → 2 states ★
              -|  state a
              -|  initial state b
              +|  initial state a
              -|  state lost
              -|  b -> c
              -|  c -> b on {x}
              -|  c -> b
              -|  lost -> a
              +|  c -> a
        "#]],
    );
}

#[test]
fn nothing_is_offered_without_something_to_remove_or_with_an_error() {
    for arena in [
        "arena A { node $0a: M  node b: Q  a -> b }",
        "arena A { node $0a, b: M  a -> b  b -> a }",
        "arena A { node $0a, b: M  a -> }",
        "machine $0N { initial state s  s -> s }",
    ] {
        check_actions(&format!("{IDLE}{arena}"), expect![[""]]);
    }
}
