mod columns;
mod gates;
mod tools;

use expect_test::{Expect, expect};

use super::is_table;
use crate::formats::Notes;
use crate::formats::folding::substituted;
use crate::formats::infix::guard_text;
use crate::formats::network::genes::GeneId;
use crate::formats::network::tests::{assert_same_model, check_notes, imported};
use crate::formats::notes::Level;
use crate::formats::tests::options;
use crate::reduction::Term;
use crate::text::Name;

/// The rule of each gene, or its name for an input, and the warnings but the usual one.
fn read(is_sif: bool, text: &str, flags: &str) -> Result<(String, Vec<String>), String> {
    let mut notes = Notes::default();
    let network = super::read(text, is_sif, &options(flags), &mut notes);
    let network = network.map_err(|error| error.message)?;
    let rules = network.genes.iter().map(|gene| match &gene.rule {
        None => gene.name.clone(),
        Some(rule) => {
            let name = |gene: GeneId| Name::new(&network.genes[gene].name).key();
            let guard = substituted(&rule[0], |it| [Term::Symbol(name(it.gene))]);
            format!("{} = {}", gene.name, guard_text(&guard))
        }
    });
    let warnings = notes.iter().filter(|it| it.level == Level::Warning).map(|it| it.message());
    let warnings = warnings.filter(|it| !it.ends_with("or it has none"));
    Ok((rules.collect::<Vec<_>>().join("; "), warnings.collect()))
}

#[track_caller]
fn assert_rules(text: &str, flags: &str, expected: &str) {
    assert_eq!(read(false, text, flags).map(|it| it.0).as_deref(), Ok(expected), "{text}");
}

/// Each case is a text and flags.
fn check(is_sif: bool, cases: &[(&str, &str)], expected: Expect) {
    let shown = cases.iter().map(|(text, flags)| match read(is_sif, text, flags) {
        Ok((rules, warnings)) => warnings.iter().fold(rules, |all, it| all + "\n  " + it) + "\n",
        Err(message) => format!("error: {message}\n"),
    });
    expected.assert_eq(&shown.collect::<String>());
}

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
            Note 0: column 1, column 2 and column 3 are regulator, target and sign
            Warning 1: the row `My genes` is taken for a title, and is left out
            Note 2: a line that starts with `#` is a comment
            Warning 4: the dual regulator `a` of `b` counts as an activator
            Warning 6: `b` both activates and represses `c`; each row counts, so repression wins
            Warning 0: a table has no rules, so this is assumed: a gene is on next if no repressor is on, and some activator is on or it has none
            Note 0: inputs (`a`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
            Error 1: the row `Whom, Who, How` is no regulation, and no header that is understood; name its columns with `--regulator-column`, `--target-column` and `--sign-column`
            Note 0: read as a table of regulation: 2 genes, with 1 input, and 1 link
            Note 0: `Regulator`, `Target` and column 3 are regulator, target and sign
            Warning 0: column 3 is taken for the sign, since no other column could be
            Warning 0: a table has no rules, so this is assumed: a gene is on next if no repressor is on, and some activator is on or it has none
            Note 0: inputs (`b`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
            Error 1: no sign is known for 1 row (column 3: `n/a`); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or leave such rows out with `--skip-unknown-signs`
            Note 0: read as a table of regulation: 2 genes, with 1 input, and 1 link
            Note 0: column 1, column 2 and column 3 are regulator, target and sign
            Warning 0: a table has no rules, so this is assumed: a gene is on next if no repressor is on, and some activator is on or it has none
            Warning 0: `Crp` and `crp` look alike, but are different genes
            Note 0: inputs (`Crp`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
            Error 1: expected rows of a regulator, a target and a sign, such as `+`, `-` or `dual`; `--sign VALUE=SIGN` says what other signs mean
            Error 1: the table has a header, but no rows
            Error 5: no sign is known for 1 row (`sign`: `unknown`); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or leave such rows out with `--skip-unknown-signs`
            Error 2: this row has no target
            Error 2: no sign is known for 1 row (column 3: empty); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or leave such rows out with `--skip-unknown-signs`
            Error 2: a quote in this row is never closed
        "#]],
    );
}

#[test]
fn tabs_that_align_are_no_empty_cells() {
    let rules = "Alpha = Gamma; Beta = Alpha; Longername; Gamma = not Longername";
    let aligned =
        "Alpha\t\tBeta\t\tPositive\nLongername\tGamma\t\tNegative\nGamma\t\tAlpha\t\tPositive";
    assert_rules(aligned, "", rules);
    assert_rules(&format!("Source\t\tTarget\t\tSign\n{aligned}"), "", rules);
    assert_rules("a\t\tb\t\t+\nb\t\ta\t\t-", "", "a = not b; b = a");
    assert_rules("a\tb +\nb a\t-", "", "a = not b; b = a");
    // The weight must not move into the place of a missing sign.
    for text in ["a\tb\t-\t1\nb\tc\t\t1", "a\tb\t-\t\nb\tc\t\t1"] {
        assert_rules(text, "--skip-unknown-signs --sign-column 3", "a; b = not a");
    }
}

#[test]
fn a_stray_quote_between_tabs_swallows_no_row() {
    let text = "from\tto\tsign\tnote\na\tb\t+\t\"so\nb\tc\t-\t\"and so\nc\ta\t+\t\n";
    assert_rules(text, "", "a = c; b = a; c = not b");
}

#[test]
fn unknown_signs_are_refused_explained_or_counted() {
    let text =
        "c\tg\tUnknown\t4\na\tg\tActivation\t1\nb\tg\tRepression\t2;3\nd\tg\t\t5\ne\tg\tUnknown\t6";
    check(
        false,
        &[
            (text, ""),
            (text, "--skip-unknown-signs"),
            (text, "--sign unknown=- --sign =+"),
            ("a,b,?\nb,a,?", "--skip-unknown-signs"),
            ("a,b,binds\nc,d,binds\nc,a,+", "--skip-unknown-signs"),
            ("Whom,Who,How\na,b,+", "--skip-unknown-signs"),
            ("a,b,1\nb,a,-1.0", "--sign 1=- --sign -1=+"),
            ("a,b,1", "--sign 1=- --sign 1.0=+"),
            ("a pp b", ""),
            ("a pp b", "--sign pp=+"),
        ],
        expect![[r#"
            error: no sign is known for 3 rows (column 3: `Unknown`, empty); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or leave such rows out with `--skip-unknown-signs`
            a; g = a and not b; b
              left out 3 rows (`Unknown`, empty) for want of a sign
            c; g = (a or d) and not c and not b and not e; a; b; d; e
            error: no sign is known for 2 rows (column 3: `?`); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or name another column with `--sign-column`
            c; a = c
              left out 2 rows (`binds`) for want of a sign
            error: the row `Whom, Who, How` is no regulation, and no header that is understood; name its columns with `--regulator-column`, `--target-column` and `--sign-column`
            a = b; b = not a
            error: `--sign` gives `1.0` two meanings
            error: expected rows of a regulator, a target and a sign, such as `+`, `-` or `dual`; `--sign VALUE=SIGN` says what other signs mean
            a; b = a
        "#]],
    );
}

#[test]
fn flags_for_tables_are_not_ignored_in_silence() {
    let notes = imported("bnet", "a, b", "--skip-unknown-signs").1;
    assert!(notes.contains("`--skip-unknown-signs` applies only to a table"), "{notes}");
}

#[test]
fn other_texts_are_no_tables() {
    for text in [
        "",
        "These notes go from one topic to the next.\nThe outlook is positive, and sales are up.",
        "Sales are up this year",
        "The effect of the source on the target\nwas not measured by any of us here",
        "Node A {\n  logic = B & !C;\n  rate_up = @logic ? 1 : 0;\n  rate_down = @logic ? 0 : 1;\n}",
        "$up = 1;\nA.istate = 0;",
        "A = 1\nB = 1\nA* = B and C",
        "A*= B and not C\nB*= A",
        "A -> B\nB -| A\n$A: !B\n$B: A",
        "a, b & c\nb, 1\nc, !a",
    ] {
        assert!(!is_table(text), "{text}");
    }
    for text in ["a&b -> c\n^c -> a", "a b activates", "a 1 b c d", "from,to,sign", "1,a,2,b,+"] {
        assert!(is_table(text), "{text}");
    }
}
