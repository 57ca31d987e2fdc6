//! Which column is which.

use expect_test::expect;

use super::{assert_rules, check};
use crate::reduction::testing::for_seeds;

const CHAIN: &str = "A; B = A; C = not B";

#[test]
fn a_column_is_the_sign_if_its_title_says_so_or_no_other_could_be() {
    for text in [
        "source,target,weight,direction\nA,B,1,up\nB,C,1,down",
        "source,target,weight,how\nA,B,1,up\nB,C,1,down",
        "source,target,count,how\nA,B,1,up\nB,C,1,down",
        "source,target,weight,sign\nA,B,-1,+\nB,C,1,-",
        "source,target,strand,effect\nA,B,-,+\nB,C,+,-",
        "source,target,type,weight\nA,B,tf,1\nB,C,tf,-1",
        "source,target,type,effect\nA,B,1,+\nB,C,-1,-",
        "source,target,direction,type\nA,B,->,+\nB,C,->,-",
        "source,target,weight,direction\nA,B,NA,up\nB,C,１,down",
        "Source\tTarget\tIs Stimulation\tIs Inhibition\tNote\nA\tB\tyes\tno\tsee 1\nB\tC\tno\tyes",
        "Effect of TF on target\nTF,Target,Effect,Seen by us\nA,B,+,in the lab\nB,C,-,in the lab",
        "from,to,source,type\nA,B,KEGG,+\nB,C,KEGG,-",
        "Gene1,Gene2,Type,Source\nA,B,+,KEGG\nB,C,-,KEGG",
        "from,to,sign\nA,B,+\nfrom,to,sign\nB,C,-",
        "source,target,effect,direction\nA,B,+,up\nB,C,-,up",
        "source,target,activation,inhibition\nA,B,1,0\nB,C,0,1",
        "tf,tf_symbol,target,target_symbol,sign\nA,a,B,b,+\nB,b,C,c,-",
        "tf,target,target,sign\nA,B,B,+\nB,C,C,-",
        "A,B,+,1\nB,C,-,1",
        "A,B,+,-\nB,C,-,-",
    ] {
        assert_rules(text, "", CHAIN);
    }
    let late = format!("from,to,x,y\n{}B,C,1,down", "A,B,1,1\n".repeat(500));
    assert_rules(&late, "", CHAIN);
    check(
        false,
        &[
            ("source,target,type,effect\nA,B,+,+\nB,C,+,-", ""),
            ("source,target,weight,direction\nA,B,-1,up\nB,C,1,down", ""),
            ("source,target,x,y\nA,B,+,+\nB,C,+,-", ""),
            ("A,B,1,up\nB,C,1,down", ""),
            ("1,1,1", ""),
            ("source,target,is_directed\nA,B,1", ""),
            ("source,target,count,how\nA,B,1,A\nB,C,1,R", ""),
            ("source,target,strand,effect\nA,B,+,A\nB,C,-,R", ""),
            ("source,target,weight\nA,B,1", ""),
            ("source,target,how\nA,B,-", ""),
            ("tf,target,target,sign\nA,B,C,+", ""),
            ("source,target,x,sign\nr,A,B,1,+\ns,B,C,1,-", ""),
        ],
        expect![[r#"
            error: both `type` and `effect` could be the sign; say which with `--sign-column`
            error: both `direction` and `weight` could be the sign; say which with `--sign-column`
            error: both `x` and `y` could be the sign; say which with `--sign-column`
            error: both column 3 and column 4 could be the sign; say which with `--sign-column`
            error: both column 2 and column 3 could be the sign; say which with `--sign-column`
            error: no column is known to hold the signs; name it with `--sign-column`
            error: no column is known to hold the signs; name it with `--sign-column`
            error: no sign is known for 2 rows (`effect`: `A`, `R`); say what a value means with `--sign VALUE=+` or `--sign VALUE=-`, or name another column with `--sign-column`
            A; B = A
              `weight` holds only ones, which are taken to mean activation
            A; B = not A
              `how` is taken for the sign, since no other column could be
            error: both column 2 and column 3 could be the target; say which with `--target-column`
            error: the header lacks a title for the first column or for the last; give the columns' numbers with `--regulator-column`, `--target-column` and `--sign-column`
        "#]],
    );
}

#[test]
fn a_table_of_activations_alone_keeps_its_column_of_signs() {
    for text in [
        "source,target,effect,comment\nA,B,1,-\nB,C,1,-",
        "source,target,mor,strand\nA,B,1,+\nB,C,1,-",
    ] {
        assert_rules(text, "", "A; B = A; C = B");
    }
}

#[test]
fn a_gene_may_be_spelled_like_an_unknown_sign() {
    assert_rules("A,na,+\nB,na,-", "", "A; na = A and not B; B");
}

#[test]
fn a_title_that_may_mean_something_else_is_not_passed_in_silence() {
    check(
        false,
        &[
            ("source,target,direction,how\nA,B,->,act\nB,C,->,inh", ""),
            ("source,target,direction\nA,B,1", ""),
            ("source,target,inhibition\nA,B,1\nB,C,0", "--skip-unknown-signs"),
            ("source,gene,inhibition\ngene,B,activation", ""),
            ("tf,gene,from,to,sign\nA,B,100,200,+", ""),
            ("tf,gene,from,to,sign\nA,B,100,200,+", "--regulator-column tf"),
            ("#Target_ID\tTF_ID\tSign\nB\tA\t+", ""),
            ("#Target_ID\tTF_ID\tSign\nB\tA\t+", "--regulator-column 2"),
            ("#C\tA\t-\nB\tA\t+", ""),
        ],
        expect![[r#"
            A; B = A; C = B
              `direction` is taken for the sign, though it may only say that links are directed
            A; B = A
              `direction` is taken for the sign, though it may only say that links are directed
            error: no column is known to hold the signs; name it with `--sign-column`
            source; gene = not source; B = gene
            error: both column 1 and column 3 could be the regulator; say which with `--regulator-column`
            error: both column 2 and column 4 could be the target; say which with `--target-column`
            B; A = B
              the comment `Target_ID, TF_ID, Sign` is no header that is understood, so the regulator is taken to be first; `--regulator-column` and `--target-column` say otherwise
            A; B = A
            B; A = B
        "#]],
    );
}

#[test]
fn a_header_counts_behind_a_hash_but_a_sentence_does_not() {
    for comment in [
        "#Target\tRegulator\tSign",
        "# Target\tRegulator",
        "## target regulator sign\n# made by hand",
        "My genes\n# Columns: target, regulator, effect",
    ] {
        assert_rules(&format!("{comment}\nB\tA\t+\nC\tB\t-"), "", CHAIN);
    }
    assert_rules("#,target,source,sign\n1,B,A,+\n2,C,B,-", "", CHAIN);
    for comment in [
        "# to each target from its regulator",
        "# source to target",
        "# gene regulators",
        "# gene regulator table",
    ] {
        assert_rules(&format!("{comment}\nA B +\nB C -"), "", CHAIN);
    }
}

#[test]
fn flags_name_columns_by_title_or_number() {
    let text = "Whom,Who,How\nB,A,+\nC,B,-";
    assert_rules(text, "--regulator-column who --target-column Whom", CHAIN);
    assert_rules(&format!("#{text}"), "--regulator-column who --target-column Whom", CHAIN);
    assert_rules(text, "--regulator-column 2 --target-column 1", CHAIN);
    assert_rules("A,B,1,up\nB,C,1,down", "--sign-column 4", CHAIN);
    let ids = "r1\tA\tg2\tB\t+\nr2\tB\tg3\tC\t-";
    assert_rules(ids, "--regulator-column 2 --target-column 4", CHAIN);
    check(
        false,
        &[
            (ids, ""),
            (ids, "--sign-column 6"),
            (text, "--regulator-column Who"),
            (text, "--regulator-column Who --target-column What"),
            ("from,to,sign\nA,B,+", "--regulator-column to"),
        ],
        expect![[r#"
            error: there is no header, and no sign in column 2 or 3; give the columns' numbers with `--regulator-column`, `--target-column` and `--sign-column`
            error: there is no column `6` for `--sign-column`; there are 1 to 5
            error: no column is known to hold the targets; say which with `--target-column`
            error: there is no column `What` for `--target-column`; there are `Whom`, `Who`, `How`
            error: `to` cannot be two of the regulator, the target and the sign; name each of them
        "#]],
    );
}

#[test]
fn the_order_of_columns_and_the_dialect_do_not_matter() {
    for_seeds(200, |rng| {
        let signs =
            [["sign", "+", "-"], ["mor", "1", "-1"], ["Effect", "up", "down"], ["x", "+", "-"]];
        let mut columns = vec![["TF", "A", "B"], ["Target", "B", "C"], rng.choice(signs).unwrap()];
        let others = [["weight", "1", "1"], ["is_directed", "1", "1"], ["refs", "1", "12"]];
        columns.extend(others.into_iter().filter(|_| rng.bool()));
        rng.shuffle(&mut columns);
        let delimiter = rng.choice(["\t", ",", ";", "|", " ", "\t\t", ", "]).unwrap();
        let row =
            |index: usize| columns.iter().map(|it| it[index]).collect::<Vec<_>>().join(delimiter);
        // R does not align its columns.
        let text = match rng.u8(..if delimiter == "\t\t" { 2 } else { 3 }) {
            0 => format!("{}\n{}\n{}", row(0), row(1), row(2)),
            1 => format!("#{}\n{}\n{}", row(0), row(1), row(2)),
            _ => format!("{}\n1{delimiter}{}\n2{delimiter}{}", row(0), row(1), row(2)),
        };
        assert_rules(&text, "", CHAIN);
    });
}
