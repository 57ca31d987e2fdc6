use expect_test::{Expect, expect};

use super::*;
use crate::analysis::fixture;
use crate::behavior::Budget;

fn text_at<'a>(text: &str, format: Format, effort: impl Into<Effort<'a>>) -> String {
    let (file, offset) = fixture::file_at(text);
    hover(&file, offset, format, effort).map_or("no hover".to_owned(), |hover| hover.text)
}

/// Hard line breaks show as `↵`.
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&text_at(text, Format::Markdown, &Budget::default()).replace("  \n", "↵\n"));
}

fn example(name: &str, before: &str, word: &str) -> String {
    fixture::example(name).replacen(&format!("{before}{word}"), &format!("{before}$0{word}"), 1)
}

#[test]
fn a_node_shows_its_class_wherever_it_is_named() {
    check(
        &example("ecoli", "node ", "LacY"),
        expect![[r#"
        **node** `LacY: Gene(LacI, LacI*, High)`, 4 states↵
        Class of 2: **LacY**, LacA. Merging preserves behavior.↵
        Hears CRP, LacI. Talks to nobody.

        A gene that is fully expressed once both CRP and its regulator are active."#]],
    );
    let at =
        |before| text_at(&example("ecoli", before, "LacY"), Format::Markdown, &Budget::default());
    assert_eq!(at("LacZ, "), at("node "));
}

#[test]
fn a_node_says_which_link_tells_it_from_a_look_alike() {
    check(
        &example("ecoli-as-drawn", "GalE, ", "GalT"),
        expect![[r#"
        **node** `GalT: Gene(GalS, GalS*, OkLac)`, 4 states↵
        Class of 2: **GalT**, GalK. Merging preserves behavior.↵
        Hears CRP, GalS. Talks to GalS.↵
        GalE has a bisimilar machine, but GalE talks to LacI; GalT talks to nothing like it.

        A gene that is fully expressed once both CRP and its regulator are active."#]],
    );
}

#[test]
fn a_merge_that_changes_behavior_shows_its_cause_and_witness() {
    check(
        &example("unfed-twin", "node ", "Fed"),
        expect![[r#"
        **node** `Fed: Counter`, 2 states↵
        Class of 2: **Fed**, Unfed. Merging changes behavior: Fed hears Clock; Unfed does not.↵
        Hears Clock. Talks to nobody.

        Only the arena before the merge can take the last step of this run:

        ```text
        Step   Needs from outside  Then emits
        start                      tick
        1      tick                odd, tick
        ```"#]],
    );
    let plain = text_at(&example("coins", "node ", "Left"), Format::PlainText, &Budget::default());
    expect![[r#"
        node Left: Coin, 3 states
        Class of 2: Left, Right. Merging changes behavior: two copies can choose differently in state air.
        Hears nobody. Talks to nobody.

        Only the arena before the merge can take the last step of this run:

        Step   Needs from outside  Then emits
        start                      (nothing)
        1      toss                heads, tails"#]].assert_eq(&plain);
}

#[test]
fn a_missing_verdict_is_never_guessed() {
    let (text, budget) = (example("coins", "node ", "Left"), Budget::new(1));
    assert!(
        text_at(&text, Format::PlainText, &budget)
            .contains("Merging is not verified: the budget ran out.")
    );
    let cached = Effort::Cached { max_states: 1 };
    assert!(text_at(&text, Format::PlainText, cached).contains("Merging is not verified yet"));
}

#[test]
fn arenas() {
    check(
        &example("ecoli", "arena ", "EColi"),
        expect![[r#"
        **arena** `EColi`, 17 nodes, 43 links, 9 classes↵
        Product of state counts: 3,623,878,656 → 55,296. Merging all classes preserves behavior."#]],
    );
    check(
        &example("coins", "arena ", "After"),
        expect![[r#"
        **arena** `After`, 1 node, 0 links, 1 class↵
        Product of state counts: 3. Nothing to merge.↵
        Compositionally bisimilar to Before."#]],
    );
}

#[test]
fn an_arena_shows_only_the_reduction_that_is_proved() {
    let line = |text: &str, effort: Effort<'_>| {
        text_at(text, Format::PlainText, effort).lines().nth(1).unwrap().to_owned() + "\n"
    };
    let (budget, cached) = (Budget::default(), Effort::Cached { max_states: 1 });
    let partly = example("unfed-twin", "arena ", "Before").replacen("Fed, ", "Fed, Other, ", 1);
    let lines = [
        line(&example("coins", "arena ", "Before"), (&budget).into()),
        line(&partly, (&budget).into()),
        line(&example("ecoli", "arena ", "EColi"), cached),
    ];
    expect![[r#"
        Product of state counts: 9. Merging all classes changes behavior: two copies can choose differently in state air.
        Product of state counts: 8 → 4 with the merges that are proved safe. Merging all classes changes behavior: Fed hears Clock; Other does not.
        Product of state counts: 3,623,878,656. Merging all classes is not verified yet: the check is still running.
    "#]].assert_eq(&lines.concat());
}

#[test]
fn machines_and_states() {
    let text = "import \"lib.arena\"
/// Blinks.
machine Slow(x) {
  /// Dark.
  initial state a emits {x}
  state b emits {x}
  a -> b  b -> a  b -> a
}
//- lib.arena
machine Fast(y) { initial state s emits {y}  s -> s }";
    check(
        &text.replace("Slow", "$0Slow"),
        expect![[r#"
        **machine** `Slow(x)`, 2 states, 2 transitions↵
        Its minimum has 1 state, 1 transition. Bisimilar to Fast.

        Blinks."#]],
    );
    check(
        &text.replace("a -> b", "$0a -> b"),
        expect![[r#"
        **initial state** `a emits {x}` of Slow↵
        Bisimilar to b.

        Dark."#]],
    );
    check(
        &text.replace("b emits {x", "b emits {$0x"),
        expect![[r#"
        **parameter** `x` of `Slow(x)`↵
        The machine emits it. Each node replaces it with its argument 1."#]],
    );
    check(
        &text.replace("\"lib", "\"$0lib"),
        expect![[r#"
        **import** `"lib.arena"`, 1 machine↵
        Brings in Fast."#]],
    );
}

#[test]
fn a_symbol_shows_who_emits_it_and_who_reads_it() {
    check(
        &example("ecoli", "LacI*, ", "HiLac"),
        expect![[r#"
            **symbol** `HiLac`↵
            In EColi: emitted by LacZ; read by LacI, GalS.↵
            Machines that read it by this name: LacI, GalS."#]],
    );
}

#[test]
fn long_lists_are_cut_and_names_stay_text() {
    let nodes: String = (0..40).map(|n| format!(", n{n}")).collect();
    let text = format!(
        "machine M {{ initial state s  s -> s }} arena A {{
/// <img src=x> *really*
node $0\"[a](b)`\", CRP*{nodes}: M }}"
    );
    check(
        &text,
        expect![[r#"
        **node** ``"[a](b)`": M``, 1 state↵
        Class of 42: **``"[a](b)`"``**, `CRP*`, n0, n1, n2, n3, n4, n5, n6, n7, n8, n9 and 30 more. Merging preserves behavior.↵
        Hears nobody. Talks to nobody.

        \<img src=x\> \*really\*"#]],
    );
}

#[test]
fn with_an_error_no_class_is_claimed() {
    check(
        &example("ecoli", "node ", "LacY").replace("CRP -> GalS", "CRP ->"),
        expect![[r#"
        **node** `LacY: Gene(LacI, LacI*, High)`, 4 states↵
        Its class is unknown until the errors in this arena or its machines are fixed.↵
        Hears CRP, LacI. Talks to nobody.

        A gene that is fully expressed once both CRP and its regulator are active."#]],
    );
    check("arena A { $0node Missing }", expect![["no hover"]]);
}

#[test]
fn each_operator_is_explained_with_its_own_operands() {
    let text = |formula: &str| format!("arena A {{ assert {formula} }}");
    let shown = [
        "$0never a and b",
        "never a $0and b",
        "a $0implies (b\n  or \"*c*\")",
        "not a $0until next b",
        "$0possibly",
        "never $0stuck",
    ]
    .map(|formula| {
        text_at(&text(formula), Format::Markdown, &Budget::default()).replace("  \n", " | ")
    });
    expect![[r#"
        **never** | Holds if `a` holds neither now nor at any later moment.
        **and** | Holds if both `never a` and `b` do.
        **implies** | Holds unless `a` holds and `b or "*c*"` does not.
        **until** | Holds if every run gets to `next b`, with `not a` at each moment before.
        **possibly** Q | Holds if some run gets to Q, now or later.
        **stuck** | Holds in a state that has no step, whatever the inputs."#]]
    .assert_eq(&shown.join("\n"));
    check(
        &example("crossing", "up -> up ", "otherwise"),
        expect![[r#"
        **otherwise**↵
        The transition can be taken when no other from its state can, others like it aside."#]],
    );
    check(
        &example("crossing", "walk and ", "not"),
        expect![[r#"
        **not**↵
        Holds if `press` does not."#]],
    );
}

#[test]
fn an_assertion_shows_its_verdict_and_its_run() {
    check(
        &example("crossing", "always (", "press"),
        expect![[r#"
        **symbol** `press`↵
        In Crossing: an input; emitted by nobody; read by Button.↵
        Machines that read it by this name: Button.

        This assertion **holds**."#]],
    );
    let broken = example("crossing", "assert ", "never").replace("when stopped", "when drive");
    check(
        &broken,
        expect![[r#"
            **never**↵
            Holds if `drive and walk` holds neither now nor at any later moment.

            This assertion **fails**. After 1 step, drive and walk hold together.

            ```text
            Step   Inputs  drive  walk    Button    Cars     Walkers
            start          ●      ·       up        green    waiting
            1              ●      ●       up        green  → crossing
            ```"#]],
    );
    let pending = text_at(&broken, Format::PlainText, Effort::Cached { max_states: 1 });
    assert!(pending.ends_with("is not verified yet: the check is still running."), "{pending}");
}

#[test]
fn a_closed_arena_shows_its_size_and_where_it_ends_up() {
    let text = example("repressilator", "arena ", "Repressilator");
    check(
        &text,
        expect![[r#"
        **arena** `Repressilator`, 3 nodes, 3 links, 3 classes↵
        Closed. Reachable: 8 states, 8 transitions.↵
        Product of state counts: 8. Nothing to merge.

        Where it ends up: 2 attractors.

        ```text
        1. A cycle of 6 states, reached from 6 of 8 initial states
          Step  1 2 3 4 5 6
          CI    · ● ● ● · ·
          LacI  ● ● · · · ●
          TetR  · · · ● ● ●

        2. A cycle of 2 states, reached from 2 of 8 initial states
          Step            1 2
          CI, LacI, TetR  · ●
        ```"#]],
    );
    expect![[r#"
        arena Repressilator, 3 nodes, 3 links, 3 classes
        Closed. Reachable: still being counted.
        Product of state counts: 8.

        Where it ends up: still being worked out."#]]
    .assert_eq(&text_at(&text, Format::PlainText, Effort::Cached { max_states: 1 }));
}

#[test]
fn a_start_shows_with_its_node_and_makes_its_state_reachable() {
    let text = "machine M { initial state a  state b emits {x}  a -> a  b -> a }\narena A { node @m: M starts #b }";
    check(
        &text.replace('@', "$0").replace('#', ""),
        expect![[r#"
        **node** `m: M starts b`, 2 states↵
        Alone in its class.↵
        Hears nobody. Talks to nobody."#]],
    );
    check(
        &text.replace('#', "$0").replace('@', ""),
        expect![[r#"
        **state** `b emits {x}` of M↵
        Bisimilar to no other state."#]],
    );
}
