use expect_test::expect;

use crate::formats::network::tests::{assert_same_model, check_notes, check_readings, imported};

#[test]
fn a_boolean_network_reads_the_same_however_it_is_saved() {
    assert_same_model(
        "targets, factors\né, !2b & É\n2b, é | 2b\nÉ, 1\n",
        &[
            ("", "é,!2b&É\r2b,é|2b\rÉ,1"),
            (
                "txt",
                "# Rules\r\n\r\n Targets ,Factors,\r\né , ! 2b && É, # odd\r\n2b,\té || 2b\r\nÉ, TRUE",
            ),
            ("csv", "targets;factors\ne\u{301};(!2b)\u{a0}& É\n2b;any(é, 2b[-1])\nÉ;1\n;\n"),
            ("csv", "sep=,\n\"targets\",\"factors\"\n\"é\",\"all(!2b, É)\"\n2b,\" é | 2b\"\nÉ,1"),
            ("tsv", "targets\tfunctions\né\tall(!2b, É)\n2b\té | 2b\nÉ\t!0"),
            ("txt", "targets, factors, probabilities\né, !2b & É, 1\n2b, é | 2b, 1.0\nÉ, 1, 1"),
        ],
    );
}

#[test]
fn a_list_of_links_does_not_pass_for_rules_in_silence() {
    let is_doubted = |extension, text, flags| {
        imported(extension, text, flags).1.contains("the second name regulates the first")
    };
    assert!(is_doubted("txt", "a\tb\nb\tc", ""));
    assert!(is_doubted("", "a,b\nb,c", ""));
    assert!(!is_doubted("bnet", "a,b\nb,c", ""));
    assert!(!is_doubted("txt", "a,b\nb,c", "--from bnet"));
    assert!(!is_doubted("txt", "a,b\nb,!c", ""));
}

#[test]
fn a_rule_that_is_taken_for_a_header_gets_a_warning() {
    let notes = imported("bnet", "protein, growth_factor\na, !a", "").1;
    assert!(notes.contains("Warning 1: the line `protein, growth_factor` is taken"), "{notes}");
}

#[test]
fn what_a_boolean_network_cannot_mean_is_refused_by_name_and_line() {
    let many = (0..200).map(|index| format!("g{index}")).collect::<Vec<_>>().join(",");
    check_notes(
        "bnet",
        &[
            "# nothing",
            "Title,\ntargets, factors\na, b",
            "targets, factors, probabilities\na, b, 0.4\n",
            "a, b, 0.4\na, c, 0.6",
            "a, b\r\nb, a[-2]",
            "a, b\rb, all[d=-1..-3](a[d])",
            "a, timegt(5)",
            "a, xor(a, b)",
            "a, sumgt(a, b)",
            "a, b+c",
            "a, b and c",
            "a, b ^ c",
            "a, (b | c",
            "a, b)",
            "a, b &",
            "a, b, c",
            "a = b",
            &format!("a, maj({many})"),
            "Rb, RB\nidle,",
        ],
        expect![[r#"
            Error 1: there is no rule; expected lines such as `A, B & !C`. No other format fits either; the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables of regulation (`table`, `sif`); `--from FORMAT` chooses one
            Error 2: the header comes after line 1, which is no comment; put a `#` before one of them
            Error 2: probabilities are not supported
            Error 2: `a` has a rule on line 1 too; a choice of rules, as with probabilities, is not supported
            Error 2: time delays, as after `a`, are not supported
            Error 2: time delays, as after `all`, are not supported
            Error 1: `timegt` is not supported: rules cannot depend on the time
            Error 1: there is no function `xor`; operators are `!`, `&` and `|`
            Error 1: the last argument of a sum must be a number
            Error 1: `b+c` has no rule, and is no plain name; operators are `!`, `&` and `|`
            Error 1: expected `&`, `|` or the end of the rule, found `and`
            Error 1: expected `&`, `|` or the end of the rule, found `^`
            Error 1: expected `&`, `|` or `)`, found the end of the line
            Error 1: expected `&`, `|` or the end of the rule, found `)`
            Error 1: expected a gene, `!` or `(`, found the end of the line
            Error 1: expected the end of the line after the rule, found `c`
            Error 1: expected a gene, a comma and its rule, found `a = b`. No other format fits either; the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables of regulation (`table`, `sif`); `--from FORMAT` chooses one
            Error 1: spelled out, the rules would have more terms than the limit of 5,000,000
            Note 0: read as a Boolean network: 3 genes, with 2 inputs, and 1 link
            Warning 1: the line `Rb, RB` is read as a rule, though no other names its genes; if it is a header, put a `#` before it
            Warning 1: `RB`, unlike `Rb`, has no rule, and is an input of its own
            Warning 2: `idle` has an empty rule, and is taken for an input
            Note 0: inputs (`idle`, `RB`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
        "#]],
    );
}

#[test]
fn brackets_and_negations_have_no_limit_on_depth() {
    const DEPTH: usize = 20_000;
    let text = format!("a, {}b{}", "!(c & any(".repeat(DEPTH), "))".repeat(DEPTH));
    assert_eq!(imported("bnet", &text, "").0.matches('(').count(), 2 * DEPTH);
}

#[test]
fn a_header_is_no_rule_and_a_number_is_no_gene() {
    let texts = [
        "Gene, Rule\nA, B\nB, !A",
        "Target nodes;Boolean function;\nA;!A",
        "gene, rule\nA, gene",
        "Quoi, Comment\nA, !A",
        "targets, factors\nA, A\nT, 2",
        "T, A & 0.5",
        "7157, 7157\nT, !7157",
        "T, maj(A, A, B)\nU, sumgt(!A, B, !A, 1)\nV, all(A, A)",
    ];
    check_readings(
        "bnet",
        &texts,
        "",
        expect![[r#"
        A when B; B when not A
          Warning 1: the line `Gene, Rule` is taken for a header; if it is a rule, put `targets, factors` above it
        A always
          Warning 1: the line `Target nodes;Boolean function;` is taken for a header; if it is a rule, put `targets, factors` above it
        gene when rule; A when gene; rule
        Quoi when Comment; A always; Comment
          Warning 1: the line `Quoi, Comment` is read as a rule, though no other names its genes; if it is a header, put a `#` before it
        Error 3: `2` is a number other than 0 and 1, and no gene of that name has a rule
        Error 1: `0.5` is a number other than 0 and 1, and no gene of that name has a rule
        7157; T when not 7157
        T when A and A or (A or A) and B; U when not A and B or (not A or B) and not A; V when A and A; A; B
          Warning 1: the rule of `T` repeats an argument of a sum or a majority; it counts each time, though BoolNet counts a repeated gene once (1 more like it)
    "#]],
    );
}

#[test]
fn booleannet_reads_as_the_same_boolean_network() {
    assert_same_model(
        "A, B & !android | !(nor | A)\nB, A\nandroid, android\nnor, 0",
        &[
            (
                "txt",
                "A*= B and not android or not(nor or A)\nB*= A\nandroid*= android\nnor*= False",
            ),
            (
                "",
                "# Rules\r\nA = B = Random\r\n1: A *= B AND NOT android OR NOT (nor OR A) # why\r\n\
                 1:B * = A\r\nandroid* = android\r\nnor* = not True",
            ),
        ],
    );
}

#[test]
fn booleannet_names_what_it_keeps_and_what_it_leaves_out() {
    let texts = [
        "Ca2+ = C = True\nA = D = False\nD = Random\nC* = C\n2: A* = Ca2+ and NF-kB or D",
        "A* = B\nB = A and C",
        "A* = Random",
        "A* = B\nA* = C",
        "A* = B and or C",
        "A* = B xor C",
        "A* = all(B, C)",
        "A* = B, C",
        "A* = B\nC, A",
    ];
    check_readings(
        "txt",
        &texts,
        "--inputs off",
        expect![[r#"
        C always; A when "Ca2+" and "NF-kB" or D; "Ca2+" always; "NF-kB"; D; C starts on; "Ca2+" starts on; "NF-kB" starts off; D starts off
          Warning 5: the rank of `A` is left out: no gene is updated before another
          Warning 2: the initial value of `A` is left out; `--start` and `--set` say how genes start
        Error 2: `B` has no rule, and its value `A and C` is not `True`, `False` or `Random`; a rule has a `*` before its `=`
        Error 1: `Random` is not supported in a rule: a gene has one next value
        Error 2: `A` has a rule on line 1 too; a choice of rules, as with probabilities, is not supported
        Error 1: expected a gene, `not` or `(`, found `or`
        Error 1: expected `and`, `or` or the end of the rule, found `xor`
        Error 1: there is no function `all`; operators are `not`, `and` and `or`
        Error 1: expected `and`, `or` or the end of the rule, found `,`
        Error 2: expected a rule such as `A* = B and not C`, or a value such as `A = True`, found `C, A`
    "#]],
    );
}

#[test]
fn aeon_has_more_operators() {
    for (aeon, bnet) in [
        ("a & b ^ c", "a & (b & !c | !b & c)"),
        ("!a <=> b | c", "!a & (b | c) | a & !(b | c)"),
        ("a => b => c", "!a | !b | c"),
        ("(a => b) => c & true", "!(!a | b) | c"),
    ] {
        let text = format!("#name:x\na->d\nb -|? d\n c -?? d\n$ d : {aeon}");
        assert_same_model(&format!("d, {bnet}\na, a\nb, b\nc, c"), &[("", &text)]);
    }
}

#[test]
fn an_aeon_file_that_stands_for_many_networks_says_so() {
    let xors = format!("$a: a{}", " ^ b".repeat(40));
    let texts = [
        "A -> B\nB -| A\nA -> A\n$A: A & !B\n$B: A",
        "a -> b\nb -| a\n$a: !b",
        "a -> b\n$b: f(a)",
        "a -> b\n$b: a & p | b",
        "a --> b\n$b: a",
        &xors,
    ];
    check_readings(
        "aeon",
        &texts,
        "",
        expect![[r#"
        A; B when A
        Error 1: `b` has regulators but no rule, so the file stands for many networks; add a line such as `$b: a`
        Error 2: `f` is an unknown function, so the file stands for many networks; write it out
        b when a and p; a; p
          Warning 2: the rule of `b` names `b`, which no line makes its regulator; the rule counts
          Warning 2: `p` is in no regulation, and so is a parameter; it becomes an input
        Error 1: expected a regulation such as `A -> B`, or a rule such as `$B: A & !C`, found `a --> b`
        Error 1: spelled out, the rules would have more terms than the limit of 5,000,000
    "#]],
    );
}
