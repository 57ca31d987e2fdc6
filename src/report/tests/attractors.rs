use expect_test::{Expect, expect};

use crate::analysis::fixture;
use crate::behavior::Budget;
use crate::report::{AttractorReport, Detail};

fn check(text: &str, detail: Detail, expected: Expect) {
    let file = fixture::file(text);
    let arena = file.arenas().next().unwrap();
    let found =
        arena.model().unwrap().closed().unwrap().attractors(100, &Budget::default()).unwrap();
    let report = AttractorReport::new(arena, &found, Budget::default().max_states);
    expected.assert_eq(&format!("{}\n{}\n", report.summary(), report.lines(detail).join("\n")));
}

/// A machine that goes round `length` states, of which the first emits `x`.
fn cycle(length: usize) -> String {
    let states: String =
        (1..length).map(|n| format!("state s{n} s{n} -> s{} ", (n + 1) % length)).collect();
    format!("machine Cycle{length}(x) {{ initial state s0 emits {{x}} s0 -> s1 {states} }}\n")
}

#[test]
fn each_kind_of_attractor_is_named_and_a_brief_list_is_cut() {
    let text = "
        machine M { initial state s  state end emits {done}  state idle  state p emits {p}  state q  state r emits {r}  state t
          s -> end  s -> idle  s -> p  s -> r  idle -> idle  p -> q  q -> p  r -> r  r -> t  t -> r }
        arena A { inputs {} node M }";
    check(
        text,
        Detail::Full,
        expect![[r#"
        4 attractors
        1. A stuck state, reached from the initial state
          Emits  done

        2. A steady state, reached from the initial state
          Emits  (nothing)

        3. A cycle of 2 states, reached from the initial state
          Step  1 2
          p     ● ·

        4. 2 states that all lead to each other, reached from the initial state
          State  1 2
          r      ● ·
    "#]],
    );
    check(
        text,
        Detail::Brief,
        expect![[r#"
        4 attractors
        1. A stuck state, reached from the initial state
          Emits  done

        2. A steady state, reached from the initial state
          Emits  (nothing)

        3. A cycle of 2 states, reached from the initial state
          Step  1 2
          p     ● ·

        … (1 more attractor)
    "#]],
    );
}

#[test]
fn hundreds_of_symbols_take_a_few_lines() {
    let constant: String = (100..400).map(|n| format!("node k{n}: On(on{n}) ")).collect();
    let changing: String =
        (10..40).map(|n| format!("node c{n}: Cycle{}(g{n}) ", 3 + n % 2)).collect();
    let text = format!(
        "{}{} machine On(x) {{ initial state s emits {{x}} s -> s }}
         machine Either {{ initial state a emits {{left}} initial state b a -> a b -> b }}
         arena A {{ inputs {{}} node Either {constant} {changing} }}",
        cycle(3),
        cycle(4),
    );
    check(
        &text,
        Detail::Brief,
        expect![[r#"
        2 attractors
        Every state below also emits  on100, on101, on102, on103, on104, on105, on106, on107 and 292 more

        1. A cycle of 12 states, reached from 1 of 2 initial states
          Step                                               1  2  3  4  5  6  7  8  9  10 11 12
          g10, g12, g14, g16, g18, g20, g22, g24 and 7 more  ●  ·  ·  ●  ·  ·  ●  ·  ·  ●  ·  ·
          g11, g13, g15, g17, g19, g21, g23, g25 and 7 more  ●  ·  ·  ·  ●  ·  ·  ·  ●  ·  ·  ·
          Throughout  left

        2. A cycle of 12 states, reached from 1 of 2 initial states
          Step                                               1  2  3  4  5  6  7  8  9  10 11 12
          g10, g12, g14, g16, g18, g20, g22, g24 and 7 more  ●  ·  ·  ●  ·  ·  ●  ·  ·  ●  ·  ·
          g11, g13, g15, g17, g19, g21, g23, g25 and 7 more  ●  ·  ·  ·  ●  ·  ·  ·  ●  ·  ·  ·
    "#]],
    );
}

#[test]
fn a_long_cycle_is_shown_in_blocks_and_cut() {
    let text = format!(
        "{}{} arena A {{ inputs {{}} node a: Cycle7(x) node b: Cycle11(y) }}",
        cycle(7),
        cycle(11)
    );
    check(
        &text,
        Detail::Full,
        expect![[r#"
        1 attractor
        1. A cycle of 77 states, reached from the initial state. The first 60:
          Step  1          11         21         31         41         51
          x     ●······●·· ····●····· ·●······●· ·····●···· ··●······● ······●···
          y     ●········· ·●········ ··●······· ···●······ ····●····· ·····●····
    "#]],
    );
}
