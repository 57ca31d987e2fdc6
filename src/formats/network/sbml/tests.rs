use expect_test::expect;

use crate::formats::Notes;
use crate::formats::network::tests::{check, check_notes, check_readings, imported};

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
            &with_math("<apply><eq/><ci>c</ci><cn>1</cn></apply>"),
            &with_math(&xors),
            &sbml(&twins, TO_B, &(term(1, "<true/>") + &term(2, "<ci>a</ci>"))),
        ],
        expect![[r#"
            Error 1: the XML ends too early. No other format fits either; the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables of regulation (`table`, `sif`); `--from FORMAT` chooses one
            Error 3: this is not well-formed XML: expected 'a' tag, not 'b'. No other format fits either; the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables of regulation (`table`, `sif`); `--from FORMAT` chooses one
            Error 2: a DOCTYPE, with the entities that it may declare, is not supported. No other format fits either; the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables of regulation (`table`, `sif`); `--from FORMAT` chooses one
            Error 1: this XML is not an SBML model. No other format fits either; the formats are DOT (`dot`), Aldebaran (`aut`), SBML-qual (`sbml`), rules as in BoolNet (`bnet`), BooleanNet (`booleannet`) and AEON (`aeon`), and tables of regulation (`table`, `sif`); `--from FORMAT` chooses one
            Error 2: this SBML model has no species of the qual package; reactions are not supported
            Error 1: `maxLevel` is `101`, but a level is from 0 to the limit of 100
            Error 1: two species have the id `a`
            Error 3: there is no species `c`
            Error 3: `production`, as in a Petri net, is not supported
            Error 3: several transitions for `b` are not supported
            Error 2: this transition takes `b` past its `maxLevel`
            Error 4: `c` is no species, no parameter, and no input or output of this transition
            Error 4: spelled out, the rules would have more terms than the limit of 5,000,000
            Note 0: read as an SBML-qual model: 2 genes, with 1 input, and 1 link
            Warning 0: `b` has no `maxLevel`, and goes to the highest level that the file mentions for it, or to 1
            Warning 0: the transition of `b` has no default term; level 0 is assumed
            Warning 0: the transition of `b` has terms that hold together; the highest level wins
            Note 0: `a`, whose name `x` is not its alone, goes by its id (1 more like it)
            Note 0: inputs (`a`) keep the value that they start with
            Note 0: all genes are updated at once; each may start in any state
        "#]],
    );
}

/// `(name a b)` is short for an `apply`, and a word for a `ci` or a `cn`.
fn mathml(short: &str) -> String {
    let spaced = short.replace('(', " ( ").replace(')', " ) ");
    let (mut text, mut closers) = (String::new(), Vec::new());
    let mut words = spaced.split_whitespace();
    while let Some(word) = words.next() {
        text += &match word {
            "(" => match words.next().unwrap() {
                tag
                @ ("piecewise" | "piece" | "otherwise" | "semantics" | "degree" | "logbase") => {
                    closers.push(tag);
                    format!("<{tag}>")
                }
                name => {
                    closers.push("apply");
                    let call = name.strip_prefix('@').map(|it| format!("<apply><ci>{it}</ci>"));
                    call.unwrap_or_else(|| format!("<apply><{name}/>"))
                }
            },
            ")" => format!("</{}>", closers.pop().unwrap()),
            _ if word.starts_with('<') => word.replace('~', " "),
            _ if word.parse::<f64>().is_ok() => format!("<cn>{word}</cn>"),
            _ => format!("<ci>{word}</ci>"),
        };
    }
    text
}

/// A rule for `b` over `a` and `c`, which go up to 3.
fn with_rule(short: &str) -> String {
    let all = ["q:id='a' q:maxLevel='3'", "q:id='b' q:maxLevel='1'", "q:id='c' q:maxLevel='3'"];
    let function = |id: &str, body: &str| {
        format!(
            "<functionDefinition id='{id}'><math><lambda><bvar><ci>x</ci></bvar>\
             <bvar><ci>a</ci></bvar>{}</lambda></math></functionDefinition>",
            mathml(body)
        )
    };
    let core = format!(
        "<model><listOfFunctionDefinitions>{}{}{}</listOfFunctionDefinitions><listOfParameters>\
         <parameter id='k' value='2.5'/><parameter id='open'/></listOfParameters>",
        function("above", "(gt x a)"),
        function("below", "(@above a x)"),
        function("loop", "(@loop x a)"),
    );
    let output = TO_B.replace('/', " q:id='out' q:outputLevel='2'/");
    sbml(&species(&all), &output, &(term(1, &mathml(short)) + DEFAULT)).replace("<model>", &core)
}

#[test]
fn all_of_mathml_means_what_it_should() {
    type Meaning = fn(i32, i32) -> bool;
    let cases: [(&str, Meaning); 21] = [
        ("(eq (eq a 1) (eq c 1))", |a, c| (a == 1) == (c == 1)),
        ("(neq (gt a 1) <true/>)", |a, _| a <= 1),
        ("(leq 1 a 2)", |a, _| (1..=2).contains(&a)),
        ("(gt 3 a c 0)", |a, c| 3 > a && a > c && c > 0),
        ("(xor (geq a 1) (geq a 2) c)", |a, c| (a >= 1) ^ (a >= 2) ^ (c > 0)),
        ("(or (xor) (xor a))", |a, _| a > 0),
        ("(and (geq a out) (eq c t))", |a, c| a >= 2 && c == 1),
        ("(semantics (eq a 1) <annotation>c</annotation>)", |a, _| a == 1),
        ("(geq a <cn~type='e-notation'>20<sep/>-1</cn>)", |a, _| a >= 2),
        ("(lt a <cn~type='rational'>3<sep/>2</cn>)", |a, _| a < 2),
        ("(gt (plus a c a 1) (times 2 k))", |a, c| 2 * a + c > 4),
        ("(eq (minus a c) (minus 1))", |a, c| a - c == -1),
        ("(geq (divide a (plus c 1)) 0.5)", |a, c| 2 * a > c),
        ("(eq (plus (gt a 0) (gt c 0)) 1)", |a, c| (a > 0) != (c > 0)),
        ("(eq (max a c) (plus (min a c) 2))", |a, c| (a - c).abs() == 2),
        ("(eq (quotient (minus a) 2) (rem (minus c) 2))", |a, c| -a / 2 == -c % 2),
        ("(eq (root (degree 3) (power (minus c 4) 3)) (minus a 4))", |a, c| a == c),
        ("(eq (log (logbase 5) (power 5 a)) (floor (times <pi/> (cos 0))))", |a, _| a == 3),
        ("(eq (factorial a) (ceiling (exp c)))", |a, c| a <= 1 && c == 0),
        ("(eq 2 (piecewise (piece a c) (piece 2 (lt a 2)) (otherwise 0)))", |a, c| {
            if c > 0 { a == 2 } else { a < 2 }
        }),
        ("(@below a (plus c 1))", |a, c| a <= c),
    ];
    for (short, expected) in cases {
        let mut notes = Notes::default();
        let network = super::read(&with_rule(short), &mut notes).unwrap();
        assert_eq!(notes.iter().count(), 0, "{short}: {notes:?}");
        let rule = &network.genes[network.find("b").unwrap()].rule.as_ref().unwrap()[0];
        for (a, c) in (0..16).map(|both| (both / 4, both % 4)) {
            let holds = rule.holds(|it| [a, 0, c][it.gene.index()] >= it.level.into());
            assert_eq!(holds, expected(a, c), "{short} with {a} and {c}");
        }
    }
}

#[test]
fn mathml_that_is_wrong_or_doubtful_is_named() {
    let time = "<csymbol~definitionURL='http://www.sbml.org/sbml/symbols/time'/>";
    let texts = [
        "<apply> (eq a 1) </apply>",
        "<apply> a 1 </apply>",
        "<apply/>",
        "(not a c)",
        "(sum a)",
        "<and/>",
        "a c",
        &format!("(gt {time} 1)"),
        "(gt a open)",
        "(@loop a c)",
        "(@above a)",
        "(@other a)",
        "(eq a <cn>1<sep/>2</cn>)",
        "(piecewise (piece a))",
        "t",
        "(and (semantics t) c)",
        "(piecewise (piece <true/> (gt a 2)))",
        "(piecewise (piece (gt a 2) (lt c 2)) (piece <false/> (gt c 0)))",
    ];
    let texts = texts.map(with_rule);
    check_readings(
        "",
        &texts.each_ref().map(String::as_str),
        "",
        expect![[r#"
        Error 4: the operator of this `apply` is missing; one such as `<and/>` must come first
        Error 4: the operator of this `apply` is missing; one such as `<and/>` must come first
        Error 4: the operator of this `apply` is missing; one such as `<and/>` must come first
        Error 4: `not` cannot take 2 operands
        Error 4: `sum` is not among the MathML that SBML allows here
        Error 4: `and` is an operator, and must come first in an `apply`
        Error 4: `math` must hold one formula, and holds 2
        Error 4: `time` is not supported: rules cannot depend on the time
        Error 4: `open` has no constant value
        Error 1: the call of `loop` is part of an endless recursion
        Error 4: `above` cannot take 1 operand
        Error 4: the function `other` is not defined
        Error 4: only a `rational` or an `e-notation` has a `<sep/>`, and just one
        Error 4: a `piecewise` holds pieces of a value and a condition, and at most one `otherwise` of a value
        a; b always; c
          Warning 0: the input `t`, used as a condition, is read as its threshold, a number that holds unless it is 0; some tools read that the species has reached it, which `geq` would say
        a; b when c; c
          Warning 0: the input `t`, used as a condition, is read as its threshold, a number that holds unless it is 0; some tools read that the species has reached it, which `geq` would say
        a; b when "a:3"; c
          Warning 0: the transition of `b` can meet an undefined value, such as 0/0 or a `piecewise` without `otherwise`; no comparison holds of that
        a; b when not "c:2" and "a:3"; c
    "#]],
    );
}

#[test]
fn deep_and_wide_mathml_is_read() {
    const DEPTH: usize = 20_000;
    let math = format!("{}a{}", "(not (abs ".repeat(DEPTH / 2), "))".repeat(DEPTH / 2));
    let text = sbml(&species(&["q:id='a'", "q:id='b'"]), TO_B, &term(1, &mathml(&math)));
    assert!(imported("", &text, "").0.contains("off -> on when a\n"));
    let ids: Vec<String> = ('c'..='z').map(String::from).collect();
    let all: String = ids.iter().map(|id| species(&[&format!("q:id='{id}'")])).collect();
    let all = species(&["q:id='a'", "q:id='b'"]) + &all;
    for short in ["(xor _)", "(gt (plus _) 3)"] {
        let text = sbml(&all, TO_B, &term(1, &mathml(&short.replace('_', &ids.join(" ")))));
        assert!(imported("", &text, "").1.contains("24 links"), "{short}");
    }
}

#[test]
fn levels_come_from_the_whole_file() {
    let model = |a: &str, terms: &str| {
        sbml(&species(&[&format!("q:id='a' {a}"), "q:id='b' q:maxLevel='1'"]), TO_B, terms)
    };
    let when = |short: &str| term(1, &mathml(short)) + DEFAULT;
    let itself = (1..=2).map(|level| term(level, &mathml(&format!("(eq b {level})"))));
    let all = species(&["q:id='a' q:maxLevel='1'", "q:id='b' q:maxLevel='2'"]);
    let texts = [
        model("q:constant='true' q:maxLevel='1' q:initialLevel='1'", &when("a")),
        model("q:constant='true' q:maxLevel='0' q:initialLevel='0'", &when("a")),
        model("q:constant='true' q:initialLevel='2'", &when("a")),
        model("q:constant='true' q:maxLevel='1' q:initialLevel='2'", &when("a")),
        model("", &when("(geq a t)")).replace("Level='1'/>", "Level='2'/>"),
        model("", &when("(lt 2 a)")),
        model("", &when("(eq a 101)")),
        model("q:maxLevel='1'", DEFAULT),
        sbml(&all, TO_B, &(itself.collect::<String>() + DEFAULT)),
    ];
    check_readings(
        "",
        &texts.each_ref().map(String::as_str),
        "--inputs off",
        expect![[r#"
        a always; b when a; a starts on
        a; b when a; a starts off
        a; b when a; a starts level2
          Warning 0: `a` has no `maxLevel`, and goes to the highest level that the file mentions for it, or to 1
        Error 1: the `initialLevel` of `a` is past its `maxLevel`
        a; b; a starts level0
          Warning 0: `a` has no `maxLevel`, and goes to the highest level that the file mentions for it, or to 1
        a; b when "a:3"; a starts level0
          Warning 0: `a` has no `maxLevel`, and goes to the highest level that the file mentions for it, or to 1
        Error 2: `a` has no `maxLevel`, and is compared with a level past the limit of 100
        a; b; a starts off
          Warning 0: the transition of `b` has regulators but only a default term, so it always heads for that level; some tools read that its rule is unknown
        a; b; a starts off; b starts level0
    "#]],
    );
    assert!(imported("", &texts[1], "--set a=1").0.contains("node a starts on"));
}

#[test]
fn what_stands_beside_the_qual_package_is_named() {
    let package = |name: &str, required: bool| {
        let address = format!("http://www.sbml.org/sbml/level3/version1/{name}/version1");
        with_rule("a")
            .replace("<sbml", &format!("<sbml xmlns:p='{address}' p:required='{required}'"))
    };
    let with =
        |short: &str, part: &str| with_rule(short).replace("</model>", &format!("{part}</model>"));
    let events = "<listOfEvents><event><eventAssignment variable='k'/></event></listOfEvents>";
    let texts = [
        package("qual", true),
        package("layout", false),
        package("multi", true),
        with("a", "<listOfSubmodels><submodel/></listOfSubmodels>"),
        with("a", &format!("{events}<listOfRules><rateRule/></listOfRules>")),
        with("(gt a k)", events),
    ];
    check_readings(
        "",
        &texts.each_ref().map(String::as_str),
        "",
        expect![[r#"
        a; b when a; c
        a; b when a; c
        Error 1: this model requires the package `multi`, which is not supported
        Error 1: this model requires the package `comp`, which is not supported; flatten its submodels first, as libSBML can
        a; b when a; c
          Warning 0: the rules of SBML's core are left out
          Warning 0: the events are left out
        Error 4: `k` has no constant value
    "#]],
    );
}
