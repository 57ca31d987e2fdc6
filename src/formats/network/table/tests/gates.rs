//! Regulators that act together.

use expect_test::expect;

use super::{assert_rules, check};

#[test]
fn cellnopt_has_a_node_for_and() {
    let gate = "a\t1\tand1\nb\t1\tand1\nand1\t1\tout";
    let mixed = "AND2 1 x y\na 1 AND2\nb -1 AND2\nc -1 x";
    check(
        true,
        &[
            (gate, ""),
            (mixed, ""),
            (mixed, "--rule veto"),
            ("a 1 a^b=c\nb 1 a^b=c\na^b=c 1 c", ""),
            ("a 1 x\nb -1 x", "--rule any"),
            ("a 1 and1\nand2 1 band1\nband1 1 a", ""),
            ("a 1 and1\nand1 1 and2\nand2 1 b", ""),
        ],
        expect![[r#"
            a; b; out = a and b
              `and1` is taken for an AND gate; `--from table` reads it as a gene
              a table has no rules, so this is assumed: a gene is on next if some activator is on or some repressor is off, as in CellNOpt; `--rule veto` lets repressors win
            x = a and not b or not c; y = a and not b; a; b; c
              `AND2` is taken for an AND gate; `--from table` reads it as a gene
              a table has no rules, so this is assumed: a gene is on next if some activator is on or some repressor is off, as in CellNOpt; `--rule veto` lets repressors win
            x = a and not b and not c; y = a and not b; a; b; c
              `AND2` is taken for an AND gate; `--from table` reads it as a gene
            a; b; c = a and b
              `a^b=c` is taken for an AND gate; `--from table` reads it as a gene
              a table has no rules, so this is assumed: a gene is on next if some activator is on or some repressor is off, as in CellNOpt; `--rule veto` lets repressors win
            a; x = a or not b; b
              a table has no rules, so this is assumed: a gene is on next if some activator is on or some repressor is off, as in CellNOpt; `--rule veto` lets repressors win
            a = band1; and1 = a; and2; band1 = and2
              `and1` leads nowhere, so it is a gene, and no AND gate
            error: the link from `and1` to `and2` nests AND gates, which is not supported
        "#]],
    );
    assert_rules(gate, "", "a; b; out = a and b");
    check(
        false,
        &[(gate, "--from table")],
        expect![[r#"
        a; and1 = a or b; b; out = and1
          `and1` is taken for a gene; `--from sif` reads it as an AND gate
    "#]],
    );
}

#[test]
fn boolsim_has_conditions_before_its_arrows() {
    for text in
        ["a&b -> out\n^out -> a", "a & b  ->  out\n^ out -> a", "a & b\t->\tout\n!out\t->\ta"]
    {
        assert_rules(text, "", "a = not out; b; out = a and b");
    }
    assert_rules("a -> x\nb&^c -| x\n^d -| x", "", "a; x = a and (not b or c) and d; b; c; d");
    check(
        false,
        &[("a& -> x", ""), ("a&b,x,+", "")],
        expect![[r#"
        error: a gene is missing in `a&`
        a&b; x = "a&b"
          `a&b` is one gene's name; only before `->` or `-|` is it a condition
    "#]],
    );
}
