//! The figures of `docs/semantics.md`.

use expect_test::expect;

use super::arena;
use crate::analysis::{Subject, fixture};
use crate::behavior::tests::plain::{Plain, assert_sound};
use crate::behavior::{Budget, MergeChecker, Scope, Verdict, expand};
use crate::reduction::{Arena, Machine, SymbolKind, state_product};
use crate::text::thousands;

fn size(machine: &Machine<impl SymbolKind>) -> String {
    format!("{} / {}", thousands(machine.state_count()), thousands(machine.transitions.len()))
}

fn example(name: &str) -> Arena {
    let file = fixture::file(&fixture::example(name));
    file.arenas().next().unwrap().model().unwrap().to_arena().with_name_ids()
}

fn row(title: &str, arena: &Arena) -> String {
    let (budget, quotient) = (Budget::default(), arena.quotient());
    let reachable = expand(arena, Scope::Reachable, &budget).unwrap().machine;
    let verdict =
        match MergeChecker::of_open(arena).verdict(&arena.classes().groups(), &budget).unwrap() {
            _ if quotient == *arena => "nothing to merge",
            Verdict::Preserved(_) => "preserved",
            Verdict::Changed(_) => "changed",
            Verdict::NotVerified | Verdict::FailedReplay => "not verified",
        };
    let [graph, quotient] =
        [arena, &quotient].map(|a| format!("{}, {}", a.nodes.len(), a.links.len()));
    let (product, minimum) = (
        thousands(state_product(
            arena.nodes.indices().map(|node| arena.machine_of(node).state_count()),
        )),
        size(&reachable.minimize().machine),
    );
    format!(
        "| {title} | {graph} | {quotient} | {product} | {} | {minimum} | {verdict} |\n",
        size(&reachable)
    )
}

#[test]
fn the_table_of_the_manual_holds() {
    let table = [
        row("`norm`", &example("norm")),
        row("`ecoli`", &example("ecoli")),
        row("`ecoli`, its quotient", &example("ecoli").quotient()),
        row("`ecoli-as-drawn`", &example("ecoli-as-drawn")),
        row("`ring`", &example("ring")),
        row("`unfed-twin`, `Before`", &example("unfed-twin")),
        row("`coins`, `Before`", &example("coins")),
    ]
    .concat();
    expect![[r#"
        | `norm` | 3, 2 | 3, 2 | 12 | 3 / 3 | 3 / 3 | nothing to merge |
        | `ecoli` | 17, 43 | 9, 18 | 3,623,878,656 | 73,746 / 262,160 | 48 / 111 | preserved |
        | `ecoli`, its quotient | 9, 18 | 9, 18 | 55,296 | 306 / 1,040 | 48 / 111 | nothing to merge |
        | `ecoli-as-drawn` | 17, 41 | 10, 21 | 3,623,878,656 | 73,746 / 262,160 | 48 / 111 | preserved |
        | `ring` | 4, 4 | 2, 2 | 16 | 2 / 2 | 2 / 2 | preserved |
        | `unfed-twin`, `Before` | 3, 1 | 2, 1 | 4 | 2 / 2 | 2 / 2 | changed |
        | `coins`, `Before` | 2, 0 | 1, 0 | 9 | 5 / 8 | 4 / 6 | changed |
    "#]]
    .assert_eq(&table);
    assert!(include_str!("../../../docs/semantics.md").replace('\r', "").contains(&table));
}

#[test]
fn ecoli_has_the_nine_classes_of_the_paper_and_ten_as_drawn() {
    let classes = |name: &str| {
        let file = fixture::file(&fixture::example(name));
        let arena = arena(&file, "EColi");
        let names = |class: Vec<crate::reduction::NodeId>| {
            class.iter().map(|&node| arena.node(node).name.as_str()).collect::<Vec<_>>().join(", ")
        };
        let classes = arena.model().unwrap().classes().members();
        classes.into_iter().map(names).collect::<Vec<_>>().join("; ")
    };
    let nine = "CRP; LacI; GalS; AraC; LacZ; LacY, LacA; GalE, GalT, GalK; AraB, AraA, AraD; \
                AraE, AraF, AraG, AraH";
    assert_eq!(classes("ecoli"), nine);
    assert_eq!(classes("ecoli-as-drawn"), nine.replace("GalE,", "GalE;"));
}

#[test]
fn the_arenas_of_converse_behave_alike_but_are_not_compositionally_bisimilar() {
    let file = fixture::file(&fixture::example("converse"));
    let [three, two] = ["Three", "Two"].map(|name| Subject::arena(arena(&file, name)).unwrap());
    let comparison = three.compare(&two, &Budget::default()).unwrap();
    assert!(!comparison.is_compositional() && matches!(comparison.verdict, Verdict::Preserved(_)));
}

#[test]
fn the_verdicts_of_the_small_examples_agree_with_plain_expansion() {
    for arena in ["ring", "unfed-twin", "coins"].map(example) {
        let verdict =
            MergeChecker::of_open(&arena).verdict(&arena.classes().groups(), &Budget::default());
        assert_sound(&verdict.unwrap(), &Plain::of(&arena), &Plain::of(&arena.quotient()));
    }
}

#[test]
fn ecoli_with_many_more_copies_of_a_gene_is_proved_and_keeps_nine_nodes() {
    for copies in [60, 2_000] {
        let more: String = (0..copies).map(|copy| format!(", AraE{copy}")).collect();
        let file =
            fixture::file(&fixture::example("ecoli").replace("AraH", &format!("AraH{more}")));
        let model = arena(&file, "EColi").model().unwrap();
        assert_eq!(model.node_count(), 17 + copies);
        assert!(matches!(model.quotient_verdict(&Budget::default()), Ok(Verdict::Preserved(_))));
        let plan = model.plan(&Budget::default()).unwrap();
        assert_eq!((model.merge(&plan.groups).kept().count(), plan.left.len()), (9, 0));
    }
}
