//! What is written and said. That it means what the file does is tested in `cli::import`.

use expect_test::{Expect, expect};

use crate::formats::tests::options;
use crate::formats::{FileFormat, UniqueNames};

/// The model and then the notes, or the error.
pub(super) fn imported(extension: &str, text: &str, flags: &str) -> (String, String) {
    let format = FileFormat::of(extension, text);
    match format.import(text, "net", &mut UniqueNames::default(), &options(flags)) {
        Ok(it) => {
            let notes = it
                .notes
                .iter()
                .map(|it| format!("{:?} {}: {}\n", it.level, it.line.unwrap_or(0), it.message()));
            (it.declarations, notes.collect())
        }
        Err(error) => {
            (String::new(), format!("Error {}: {}\n", error.line.unwrap_or(0), error.message))
        }
    }
}

fn check(extension: &str, text: &str, flags: &str, expected: Expect) {
    let (model, notes) = imported(extension, text, flags);
    expected.assert_eq(&(model + &notes));
}

pub(super) fn check_notes(extension: &str, texts: &[&str], expected: Expect) {
    expected
        .assert_eq(&texts.iter().map(|text| imported(extension, text, "").1).collect::<String>());
}

pub(super) fn assert_same_model(clean: &str, variants: &[(&str, &str)]) {
    let model = imported("", clean, "").0;
    assert!(!model.is_empty());
    for (extension, text) in variants {
        let (found, notes) = imported(extension, text, "");
        assert_eq!(found, model, "{text:?}\n{notes}");
    }
}

fn sbml(species: &str, output: &str, terms: &str) -> String {
    format!(
        "<sbml xmlns:q='q'><model><q:listOfQualitativeSpecies>{species}</q:listOfQualitativeSpecies>\n\
         <q:listOfTransitions><q:transition><q:listOfInputs>\
         <q:input q:id='t' q:qualitativeSpecies='a' q:thresholdLevel='1'/></q:listOfInputs>\n\
         <q:listOfOutputs>{output}</q:listOfOutputs>\n\
         <q:listOfFunctionTerms>{terms}</q:listOfFunctionTerms></q:transition></q:listOfTransitions></model></sbml>"
    )
}

fn species(attributes: &[&str]) -> String {
    attributes.iter().map(|it| format!("<q:qualitativeSpecies {it}/>")).collect()
}

fn term(level: u8, math: &str) -> String {
    format!("<q:functionTerm q:resultLevel='{level}'><math>{math}</math></q:functionTerm>")
}

const TO_B: &str = "<q:output q:qualitativeSpecies='b'/>";
const DEFAULT: &str = "<q:defaultTerm q:resultLevel='0'/>";

#[test]
fn a_gene_is_a_machine_with_its_rule_for_guards() {
    let text = "targets, factors\nnet, ((light) & (!or)) | net\nor, !(net & 1)\ndead, light\n";
    check(
        "bnet",
        text,
        "--start off --set dead=0 --kind moore",
        expect![[r#"
        machine net_2 {
          initial state off
          initial state on emits {net}
          off -> on when light and not "or"
          off -> off otherwise
          on -> on
        }

        machine or {
          initial state off
          initial state on emits {or}
          off -> on when not net
          off -> off otherwise
          on -> on when not net
          on -> off otherwise
        }

        // Held at 0, whatever its rule was.
        machine dead {
          initial state off
          initial state on emits {dead}
          off -> off
          on -> off
        }

        // An input: it keeps the value that it starts with.
        machine light {
          initial state off
          initial state on emits {light}
          off -> off
          on -> on
        }

        arena net {
          inputs {}

          node net: net_2 starts off
          node or starts off
          node dead starts off
          node light

          light, or -> net
          net -> or
        }
        Note 0: read as a Boolean network: 4 genes, with 1 input, and 3 links
        Note 0: inputs (`light`) keep the value that they start with
        Note 0: all genes are updated at once; inputs may start in any state, and the others start off
        Warning 0: `--kind` applies only to an automaton
    "#]],
    );
}

#[test]
fn flags_say_how_genes_start() {
    let nodes = |flags: &str| {
        let (model, notes) = imported("bnet", "a, !b\nb, b", flags);
        let nodes: Vec<_> = model.lines().filter_map(|line| line.strip_prefix("  node ")).collect();
        format!("{}: {}\n", nodes.join(", "), notes.lines().last().unwrap())
    };
    let flags = [
        "",
        "--inputs off",
        "--start off --inputs off --set b=1",
        "--set A=0",
        "--set a=2",
        "--set a=0 --set a=1",
    ];
    expect![[r#"
        a, b: Note 0: all genes are updated at once; each may start in any state
        a, b starts off: Note 0: all genes are updated at once; inputs are off, and the others may start in any state
        a starts off, b starts on: Note 0: all genes are updated at once; all start off, unless they are set
        : Error 0: there is no gene `A` for `--set`; there is `a`
        : Error 0: cannot set `a` to 2: its highest level is 1
        : Error 0: cannot set `a` to 1: it is also set to 0
    "#]].assert_eq(&flags.map(nodes).concat());
}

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
            Error 1: there is no rule; expected lines such as `A, B & !C`
            Error 2: the header comes after line 1, which reads as a rule; put a `#` before one of them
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
            Error 1: expected a gene, a comma and its rule, found `a = b`
            Error 1: spelled out, the rules would have more terms than the limit of 5,000,000
            Note 0: read as a Boolean network: 3 genes, with 2 inputs, and 1 link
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
    let math = format!("{}<ci>a</ci>{}", "<apply><not/>".repeat(DEPTH), "</apply>".repeat(DEPTH));
    let text = sbml(&species(&["q:id='a'", "q:id='b'"]), TO_B, &term(1, &math));
    assert!(imported("", &text, "").0.contains("off -> on when a\n"));
}

#[test]
fn a_gene_with_several_levels_moves_one_at_a_time() {
    let species = species(&[
        "q:id='a' q:name='Sun' q:maxLevel='1'",
        "q:id='b' q:maxLevel='2' q:initialLevel='0'",
    ]);
    let terms = term(2, "<apply><geq/><ci> a </ci><ci> t </ci></apply>");
    check(
        "",
        &sbml(&species, TO_B, &(terms + DEFAULT)),
        "--start off",
        expect![[r#"
        // An input: it keeps the value that it starts with.
        machine Sun {
          initial state off
          initial state on emits {Sun}
          off -> off
          on -> on
        }

        machine b {
          initial state level0
          initial state level1 emits {b}
          initial state level2 emits {b, "b:2"}
          level0 -> level1 when Sun
          level0 -> level0 otherwise
          level1 -> level2 when Sun
          level1 -> level0 when not Sun
          level1 -> level1 otherwise
          level2 -> level2 when Sun
          level2 -> level1 otherwise
        }

        arena net {
          inputs {}

          node Sun
          node b starts level0

          Sun -> b
        }
        Note 0: read as an SBML-qual model: 2 genes, with 1 input, and 1 link
        Warning 0: the `initialLevel` of `b` is left out; `--start` and `--set` say how genes start
        Note 0: inputs (`Sun`) keep the value that they start with
        Note 0: all genes are updated at once; inputs may start in any state, and the others start off
    "#]],
    );
}

#[test]
fn what_sbml_cannot_mean_is_refused_by_name_and_line() {
    let both = species(&["q:id='a' q:maxLevel='1'", "q:id='b' q:maxLevel='1'"]);
    let with_math = |math: &str| sbml(&both, TO_B, &term(1, math));
    let xors = (0..40)
        .fold("<ci>a</ci>".to_owned(), |it, _| format!("<apply><xor/>{it}<ci>b</ci></apply>"));
    let twins = species(&["q:id='a' q:name='x' q:maxLevel='1'", "q:id='b' q:name='x'"]);
    check_notes(
        "xml",
        &[
            "",
            "\n<?xml version='1.0'?>\r<a></b>",
            "\n<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>",
            "<html/>",
            "<sbml>\n<model><listOfSpecies/></model></sbml>",
            &sbml(&species(&["q:id='a' q:maxLevel='101'"]), "", ""),
            &sbml(&species(&["q:id='a'", "q:id='a'"]), "", ""),
            &sbml(&both, "<q:output q:qualitativeSpecies='c'/>", DEFAULT),
            &sbml(&both, &TO_B.replace('/', " q:transitionEffect='production'/"), DEFAULT),
            &sbml(&both, &TO_B.repeat(2), DEFAULT),
            &sbml(&both, TO_B, &term(2, "<true/>")),
            &with_math("<piecewise/>"),
            &with_math("<apply><eq/><ci>c</ci><cn>1</cn></apply>"),
            &with_math("<apply><eq/><ci>a</ci><cn>0.5</cn></apply>"),
            &with_math("<apply><eq/><apply><plus/></apply><cn>1</cn></apply>"),
            &with_math(&xors),
            &sbml(&twins, TO_B, &(term(1, "<true/>") + &term(2, "<ci>a</ci>"))),
        ],
        expect![[r#"
            Error 1: the XML ends too early
            Error 3: this is not well-formed XML: expected 'a' tag, not 'b'
            Error 2: a DOCTYPE, with the entities that it may declare, is not supported
            Error 1: this XML is not an SBML model
            Error 2: this SBML model has no species of the qual package; reactions are not supported
            Error 1: `maxLevel` is `101`, but a level is from 0 to the limit of 100
            Error 1: two species have the id `a`
            Error 3: there is no species `c`
            Error 3: `production`, as in a Petri net, is not supported
            Error 3: several transitions for `b` are not supported
            Error 2: this transition takes `b` past its `maxLevel`
            Error 4: the MathML `piecewise` with 0 operands is not supported
            Error 4: `c` is no species, and no input with a threshold
            Error 4: `0.5` is not a whole number
            Error 4: only species and numbers can be compared; the MathML `apply` is not supported here
            Error 4: spelled out, the rules would have more terms than the limit of 5,000,000
            Note 0: read as an SBML-qual model: 2 genes, with 1 input, and 1 link
            Warning 0: `b` has no `maxLevel`, and is taken to go as far as its rule does, or to 1
            Warning 0: the transition of `b` has no default term; level 0 is assumed
            Warning 0: the transition of `b` has terms that hold together; the highest level wins
            Note 0: `a`, whose name `x` is not its alone, goes by its id (1 more like it)
            Note 0: inputs (`a`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
        "#]],
    );
}
