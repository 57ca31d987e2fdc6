use expect_test::expect;

use crate::formats::network::tests::{assert_same_model, check_notes};

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    assert_same_model(
        "regulator,target,sign\ncrp,lac Z,+\ncrp,mal,+\nlacI,lac Z,-\n",
        &[
            ("csv", "crp,lac Z,1\rcrp,mal,+1\rlacI,lac Z,-1\rcrp,mal,1"),
            (
                "csv",
                "sep=;\r\nMy table;;\r\n;;\r\nTF;Target gene;Effect;\r\ncrp;lac\u{a0}Z;'+;\r\n;;\r\ncrp;mal;1,0\r\nlacI;lac Z;−",
            ),
            (
                "tsv",
                "# A \"comment\n\ncrp\tlac Z\tActivation\t1, 2\ncrp\tmal\tpositive\nlacI\tlac Z\trepressor",
            ),
            (
                "",
                "Type,Source,Target,TargetName,SourceName,Note\nup,1,2,lac Z,crp,\"a\nb\"\nup,1,3,mal,crp\ndown,4,2,lac Z,lacI",
            ),
            ("txt", "\"crp\", \"lac Z\", \"+\"\n crp , mal , + \nlacI,lac Z,-"),
            ("csv", "Gene,Regulated by,Effect\nlac Z,crp,+\nmal,crp,+\nlac Z,lacI,-"),
            ("sif", "crp\tactivates\tlac Z\tmal\nlacI\tinhibits\tlac Z\nmal"),
            ("sif", "crp  ->  \"lac Z\" mal\nlacI -| \"lac Z\""),
        ],
    );
}

#[test]
fn a_table_names_what_it_assumes_and_what_it_cannot_read() {
    check_notes(
        "csv",
        &[
            "My genes\n# a comment\n\na,b,dual\nb,c,+\nb,c,-",
            "Whom,Who,How\na,b,+",
            "Target,Regulator\na,b,+",
            "a,b,n/a\nb,c,+",
            "Crp,crp,＋",
            "a,b\nb,c",
            "from,to,sign",
            "from,to,sign\na,b,+\n\n#\nb,c,unknown",
            "a,b,+\nb,,+",
            "a,b,+\nb,c",
            "a,a,+\na,b,+,\"note\nb,c,+\n",
        ],
        expect![[r#"
            Note 0: read as a table of regulation: 3 genes, with 1 input, and 2 links
            Warning 4: the dual regulator `a` of `b` counts as an activator
            Warning 6: `b` both activates and represses `c`; each row counts, so repression wins
            Warning 1: the row `My genes` is taken for a title, and is left out
            Note 0: column 1, column 2 and column 3 are regulator, target and sign
            Note 2: a line that starts with `#` is a comment
            Warning 0: a table has no rules, so this is assumed: a gene is on next if no repressor is on, and some activator is on or it has none
            Note 0: inputs (`a`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
            Error 1: the row `Whom, Who, How` is no regulation, and no header that is understood; name the columns `regulator`, `target` and `sign`, in their order
            Error 1: the row `Target, Regulator` is no regulation, and no header that is understood; name the columns `regulator`, `target` and `sign`, in their order
            Error 1: `n/a` is no sign; change it to `+`, `-` or `dual`, or leave the row out with a `#` before it
            Note 0: read as a table of regulation: 2 genes, with 1 input, and 1 link
            Warning 0: `Crp` and `crp` look alike, but are different genes
            Note 0: column 1, column 2 and column 3 are regulator, target and sign
            Warning 0: a table has no rules, so this is assumed: a gene is on next if no repressor is on, and some activator is on or it has none
            Note 0: inputs (`Crp`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
            Error 1: expected rows of a regulator, a target and a sign, such as `+`, `-` or `dual`
            Error 1: the table has a header, but no rows
            Error 5: `unknown` is no sign; change it to `+`, `-` or `dual`, or leave the row out with a `#` before it
            Error 2: this row has no target
            Error 2: this row has no sign
            Error 2: a quote in this row is never closed
        "#]],
    );
}
