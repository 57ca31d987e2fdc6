use expect_test::{Expect, expect};

use crate::analysis::{ArenaDecl, fixture};
use crate::behavior::Budget;
use crate::report::{AssertionReport, Detail, RunReport};

/// Shows what `show` gives for each assertion, which must fail.
fn check(text: &str, show: impl Fn(&RunReport) -> String, expected: Expect) {
    let file = fixture::file(text);
    let shown = file.arenas().flat_map(ArenaDecl::assertions).map(|assertion| {
        let outcome = assertion.outcome(&Budget::default()).unwrap().unwrap();
        let report = AssertionReport { assertion, outcome };
        show(&report.run().unwrap_or_else(|| panic!("{}", report.headline()))) + "\n"
    });
    expected.assert_eq(&shown.collect::<String>());
}

fn conclusion(run: &RunReport) -> String {
    format!("{}\n  {}", run.title(), run.conclusion())
}

fn brief(run: &RunReport) -> String {
    run.table(Detail::Brief).lines.join("\n")
}

#[test]
fn a_conclusion_names_just_the_symbols_that_break_the_assertion() {
    check(
        "machine M { initial state s emits {a} state t emits {b, c} state u emits {c} state v emits {z}
           s -> t when go  s -> s otherwise  t -> u  u -> t }
         arena A { inputs {go} node M
           assert never (b and c and not a)
           assert never (z or b)
           assert always (a or b or z)
           assert always (b implies next (b or z))
           assert not possibly b
           assert a until z
           assert c until b
           assert eventually b
           assert always (go implies eventually (a or z))
           assert always eventually not c
           assert next eventually not c
           assert always (go implies eventually (b and not c))
           assert eventually always a
           assert eventually never b
           assert eventually next a
           assert always possibly a
           assert possibly (a and b)
           assert z or next b
           assert (always a) or (always b)
           assert false }",
        conclusion,
        expect![[r#"
            never (b and c and not a) fails
              After 1 step, b and c hold together, but a does not.
            never (z or b) fails
              After 1 step, b holds.
            always (a or b or z) fails
              After 2 steps, a, b and z do not hold.
            always (b implies next (b or z)) fails
              After 1 step, b holds. After 2 steps, b and z do not hold.
            not possibly b fails
              After 1 step, b holds.
            a until z fails
              After 1 step, a and z do not hold.
            c until b fails
              At the start, b and c do not hold.
            eventually b fails
              The start repeats for ever, and b never comes.
            always (go implies eventually (a or z)) fails
              After 1 step, go holds. Steps 1 to 2 repeat for ever, and a and z never come.
            always eventually not c fails
              Steps 2 to 3 repeat for ever, and from step 1 on c never ends.
            next eventually not c fails
              Steps 2 to 3 repeat for ever, and from step 1 on c never ends.
            always (go implies eventually (b and not c)) fails
              After 1 step, go holds. Steps 1 to 2 repeat for ever, and c never ends.
            eventually always a fails
              The start repeats for ever, and at each moment some run can still lead to where a does not hold.
            eventually never b fails
              The start repeats for ever, and at each moment some run can still lead to b.
            eventually next a fails
              The start repeats for ever, and what the assertion waits for never comes, since that also depends on the runs that branch off.
            always possibly a fails
              After 1 step, no run leads to a.
            possibly (a and b) fails
              At the start, no run leads to what should be possible.
            z or next b fails
              At the start, z does not hold. After 1 step, b does not hold.
            (always a) or (always b) fails
              At the start, the assertion is broken.
            false fails
              At the start, the assertion is broken.
        "#]],
    );
}

#[test]
fn a_stuck_end_names_the_nodes_that_block() {
    check(
        "machine M { initial state s state t emits {a} state u emits {z} s -> t }
         machine Wants { initial state s s -> s when go }
         machine Refuses { initial state s s -> s when not go }
         arena A { inputs {} node L, R: M  assert never stuck  assert eventually z  assert never a }
         arena B { inputs {go} node Wants, Refuses  assert never stuck }",
        |run| format!("{}\n{}", conclusion(run), brief(run)),
        expect![[r#"
            never stuck fails
              After 1 step, the arena is stuck. There is no transition for L in t and R in t.
            Step     L    R
            start    s    s
            1      → t  → t
            eventually z fails
              After 1 step, the arena is stuck, and z never comes. There is no transition for L in t and R in t.
              Step   z    L    R
              start  ·    s    s
            ↻ 1      ·  → t  → t
            never a fails
              After 1 step, a holds. The arena is stuck there. There is no transition for L in t and R in t.
            Step   a    L    R
            start  ·    s    s
            1      ●  → t  → t
            never stuck fails
              At the start, the arena is stuck. Without inputs, there is no transition for Wants in s.
            Step   Inputs    Wants    Refuses
            start            s        s
        "#]],
    );
}

#[test]
fn a_long_run_keeps_its_ends_its_fault_and_the_start_of_its_loop() {
    let chain: String = (0..90).map(|n| format!("state s{n} s{n} -> s{}\n", n + 1)).collect();
    let chain = chain.replace("state s20 ", "state s20 emits {ask} ");
    check(
        &format!(
            "machine M {{ initial {chain} state s90 s90 -> s40 state done emits {{answer}} }}
             arena A {{ inputs {{}} node M assert always (ask implies eventually answer) }}"
        ),
        |run| format!("{}\n{}", brief(run), run.conclusion()),
        expect![[r#"
              Step   ask  answer    M
              start  ·    ·         s0
              1      ·    ·       → s1
              2      ·    ·       → s2
              3      ·    ·       → s3
              …      (16 more steps)
              20     ●    ·       → s20
              …      (19 more steps)
            ┌ 40     ·    ·       → s40
            │ …      (44 more steps)
            │ 85     ·    ·       → s85
            │ 86     ·    ·       → s86
            │ 87     ·    ·       → s87
            │ 88     ·    ·       → s88
            │ 89     ·    ·       → s89
            └ 90     ·    ·       → s90
            After 20 steps, ask holds. Steps 40 to 90 repeat for ever, and answer never comes.
        "#]],
    );
}

#[test]
fn a_wide_arena_lists_changes_with_the_assertions_nodes_and_symbols_first() {
    let nodes: String = (10..40).map(|n| format!("node n{n}: M(x{n}) ")).collect();
    let many: Vec<String> = (20..40).map(|n| format!("x{n}")).collect();
    check(
        &format!(
            "machine M(x) {{ initial state off state on emits {{x}} off -> on on -> off }}
             arena A {{ inputs {{}} {nodes} assert never x33 assert never ({}) }}",
            many.join(" and ")
        ),
        |run| format!("{}\n{}", brief(run), run.conclusion()),
        expect![[r#"
            Step   x33  Nodes
            start  ·    n33: off, n10: off, n11: off, n12: off and 26 more
            1      ●    n33 → on, n10 → on, n11 → on, n12 → on and 26 more
            After 1 step, x33 holds.
            Step   Emits                                   Nodes
            start                                          n20: off, n21: off, n22: off, n23: off
                                                           and 26 more
            1      x20, x21, x22, x23, x24, x25, x26, x27  n20 → on, n21 → on, n22 → on, n23 → on
                   and 22 more                             and 26 more
            After 1 step, x20, x21, x22, x23, x24, x25 and 14 more hold together.
        "#]],
    );
}

#[test]
fn a_formula_of_any_depth_is_explained() {
    let deep = "not not ".repeat(20_000);
    check(
        &format!(
            "machine M {{ initial state s emits {{a}} s -> s }} arena A {{ inputs {{}} node M assert {deep} never ({deep} a) }}"
        ),
        |run| run.conclusion(),
        expect![[r#"
            At the start, a holds.
        "#]],
    );
}

#[test]
fn a_missed_deadline_is_one_sentence_that_names_its_premise() {
    check(
        "machine M { initial state a  state b emits {ack}  a -> a  a -> b  b -> a }
         arena A { inputs {req, more} node M
           assert always (req implies (ack or next (ack or next (ack or next ack))))
           assert always (req implies next (ack or next ack))
           assert ack or next (ack or next ack)
           assert always (req implies (more implies next ack))
           assert always (req implies next (more implies next ack)) }",
        conclusion,
        expect![[r#"
            always (req implies (ack or next (ack or next (ack or next ack)))) fails
              After 1 step, req holds, and from then to step 4 ack does not hold.
            always (req implies next (ack or next ack)) fails
              After 1 step, req holds. From step 2 to step 3, ack does not hold.
            ack or next (ack or next ack) fails
              From the start to step 2, ack does not hold.
            always (req implies (more implies next ack)) fails
              After 1 step, more and req hold together. After 2 steps, ack does not hold.
            always (req implies next (more implies next ack)) fails
              After 1 step, req holds. After 2 steps, more holds. After 3 steps, ack does not hold.
        "#]],
    );
}
