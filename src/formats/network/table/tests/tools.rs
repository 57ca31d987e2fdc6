//! Tables as databases and other tools write them.

use expect_test::expect;

use super::{assert_rules, check, is_table, read};

#[track_caller]
fn assert_table(text: &str, flags: &str, expected: &str) {
    assert!(is_table(text), "{text}");
    assert_rules(text, flags, expected);
}

#[test]
fn omnipath_has_a_column_for_each_sign() {
    let header = "source\ttarget\tsource_genesymbol\ttarget_genesymbol\tis_directed\t\
                  is_stimulation\tis_inhibition\tconsensus_stimulation\tconsensus_inhibition\n";
    let rows = "P\tQ\tA\tB\t1\t1\t0\t1\t0\nQ\tP\tB\tA\t1\t0\t1\t0\t1\n";
    for rows in [rows.to_owned(), rows.replace('1', "True").replace('0', "False")] {
        assert_table(&format!("{header}{rows}"), "", "A = not B; B = A");
    }
    let text = &format!("{header}P\tQ\tA\tB\t1\t1\t1\t0\t1\nQ\tP\tB\tA\t1\t0\t0\t0\t0\n");
    let consensus = "--skip-unknown-signs --sign-column consensus_stimulation,consensus_inhibition";
    check(
        false,
        &[(text, ""), (text, "--skip-unknown-signs"), (text, consensus)],
        expect![[r#"
            error: no sign is known for 1 row (`is_stimulation` with `is_inhibition`: `0, 0`); leave such rows out with `--skip-unknown-signs`
            A; B = A
              left out 1 row (`0, 0`) for want of a sign
              the dual regulator `A` of `B` counts as an activator
            A; B = not A
              left out 1 row (`0, 0`) for want of a sign
        "#]],
    );
}

#[test]
fn regulondb_names_the_genes_of_a_regulator() {
    let text = "# Columns:\n# (1) id\n1)regulatorId\t2)regulatorName\t3)RegulatorGeneName\t\
                4)regulatedId\t5)regulatedName\t6)function\t7)confidenceLevel\n\
                R1\tAbcR\tabcR\tG1\tabcR\t-\tS\nR2\tppGpp\t\tG2\tx\t+\tW\nR3\tHU\thupA;hupB\tG2\tx\t-\tC\n";
    assert_table(
        text,
        "",
        "abcR = not abcR; ppGpp; x = ppGpp and (not hupA or not hupB); hupA; hupB",
    );
}

#[test]
fn beeline_carnival_and_signor_number_their_genes() {
    for text in [
        "Gene1,Gene2,Type\nA,B,+\nB,A,-",
        "Node1\tSign\tNode2\tWeight\nA\t1\tB\t100\nB\t-1\tA\t50",
        "Node1\tSign\tNode2\tWeight\nA\t1\tB\t1\nB\t-1\tA\t1",
        "ENTITYA\tTYPEA\tENTITYB\tTYPEB\tEFFECT\tDIRECT\n\
         A\tprotein\tB\tprotein\tup-regulates quantity by expression\tt\n\
         B\tprotein\tA\tprotein\tdown-regulates\tt",
    ] {
        assert_table(text, "", "A = not B; B = A");
    }
}

#[test]
fn r_gives_the_names_of_rows_no_title() {
    for text in [
        "source\ttarget\tmor\n1\tA\tB\t1\n2\tB\tA\t-1",
        "\"source\" \"target\" \"mor\"\n\"x\" \"A\" \"B\" 1\n\"y\" \"B\" \"A\" -1",
        "\"\",\"source\",\"target\",\"mor\"\n\"1\",\"A\",\"B\",1\n\"2\",\"B\",\"A\",-1",
        "mor\tsource\ttarget\n1\t1\tA\tB\n2\t-1\tB\tA",
        "source target weight mor\n7 A B 1 1\n9 B A 1 -1",
        "source target is_directed is_stimulation is_inhibition\n1 A B 1 1 0\n2 B A 1 0 1",
        "source\ttarget\tnote\tmor\n1\tA\tB\t\t1\n2\tB\tA\t\t-1",
        // Here it is the last column that has none.
        "source,target,sign\nA,B,+,0.5\nB,A,-,0.7",
        "source,target,sign\nA,B,+,1\nB,A,-,1",
    ] {
        assert_table(text, "", "A = not B; B = A");
    }
}

#[test]
fn the_numbers_of_rows_do_not_fill_an_empty_column() {
    let text = "source\ttarget\tmor\n1\t\tA\t1\n2\t\tB\t-1";
    assert_eq!(read(false, text, ""), Err("this row has no regulator".to_owned()));
}

#[test]
fn sif_keeps_its_targets_below_a_header_and_before_a_comment() {
    for text in [
        "# source interaction target\nA 1 B C\nB -1 C",
        "source\tinteraction\ttarget\nA\t1\tB\tC\nB\t-1\tC",
        "A 1 B C # seen twice\nB -1 C",
    ] {
        let rules = read(true, text, "").map(|it| it.0);
        assert_eq!(rules.as_deref(), Ok("A; B = A; C = A and not B"), "{text}");
    }
}

#[test]
fn racipe_writes_2_for_repression() {
    let text = "Source Target Type\nA B 1\nB A 2\nA A 1";
    assert_table(text, "--sign 2=-", "A = A and not B; B = A");
    check(
        false,
        &[(text, "")],
        expect![[r#"
            error: no sign is known for 1 row (`Type`: `2`); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or leave such rows out with `--skip-unknown-signs`
        "#]],
    );
}

#[test]
fn sif_tells_targets_from_weights() {
    check(
        true,
        &[
            ("A\t1\tB\t100\nB\t-1\tA\t0.5", ""),
            ("7157 1 1026 596\n596 -1 7157", ""),
            ("A 1 B Nan", ""),
            ("A 1 B strong\nB -1 A weak", ""),
            ("A 1 B\nB\t-1\tC\nC 1\tD\nD\t\t1\tA", ""),
            ("A\t1\tcyclin 1 B\ncyclin 1 B\nA pp C", ""),
        ],
        expect![[r#"
            A = not B; B = A
              `100`, after the first target, is taken for a weight, and is left out (1 more like it)
            7157 = not 596; 1026 = 7157; 596 = 7157
            A; B = A; Nan = A
            A = not B; B = A; strong = A; weak = not B
              `strong`, after the first target, is a target too; `--from table` leaves such columns out (1 more like it)
            A = D; B = A; C = not B; D = C
              the row `A 1 B` is split at its spaces, though others have tabs (1 more like it)
            A; cyclin 1 B = A; A pp C
              `A pp C` is taken for the name of one gene
        "#]],
    );
    let many = "A 1 B C\nC -1 A";
    check(
        false,
        &[(many, ""), (many, "--from table"), ("A 1 B C", "")],
        expect![[r#"
        error: `C`, after the first target, is a gene; `--from sif` reads it as a target, and `--from table` leaves it out
        A = not C; B = A; C
        A; B = A
          `C`, after the first target, is left out; `--from sif` reads it as a target
    "#]],
    );
}
