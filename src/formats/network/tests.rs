//! What is written and said. That it means what the file does is tested in `cli::import`.

use expect_test::{Expect, expect};

use crate::formats::tests::options;
use crate::formats::{FileFormat, UniqueNames, import_text};

/// The model and then the notes, or the error.
pub(super) fn imported(extension: &str, text: &str, flags: &str) -> (String, String) {
    match import_text(extension, text, "net", &mut UniqueNames::default(), &options(flags)) {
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

pub(super) fn check(extension: &str, text: &str, flags: &str, expected: Expect) {
    let (model, notes) = imported(extension, text, flags);
    expected.assert_eq(&(model + &notes));
}

pub(super) fn check_notes(extension: &str, texts: &[&str], expected: Expect) {
    expected
        .assert_eq(&texts.iter().map(|text| imported(extension, text, "").1).collect::<String>());
}

/// For each text: when genes come on and where they start, and then the warnings or the error.
pub(super) fn check_readings(extension: &str, texts: &[&str], flags: &str, expected: Expect) {
    let reading = |text: &&str| {
        let (model, notes) = imported(extension, text, flags);
        let parts = model.lines().filter_map(|line| match line.trim() {
            "off -> on" => Some("always"),
            line if line.contains(" starts ") => line.strip_prefix("node "),
            line => line.strip_prefix("machine ").or(line.strip_prefix("off -> on ")),
        });
        let parts = parts.collect::<Vec<_>>().join("; ").replace(" {; when", " when");
        let warnings = notes.lines().filter(|line| !line.starts_with("Note"));
        let indent = if model.is_empty() { "" } else { "\n  " };
        warnings.fold(parts.replace(" {; always", " always").replace(" {", ""), |all, it| {
            all + indent + it
        }) + "\n"
    };
    expected.assert_eq(&texts.iter().map(reading).collect::<String>());
}

pub(super) fn assert_same_model(clean: &str, variants: &[(&str, &str)]) {
    let model = imported("", clean, "").0;
    assert!(!model.is_empty());
    for (extension, text) in variants {
        let (found, notes) = imported(extension, text, "");
        assert_eq!(found, model, "{text:?}\n{notes}");
    }
}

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
fn the_content_decides_the_format() {
    let sbml = "<?xml version='1.0'?>\n<sbml/>";
    for (text, format) in [
        ("des (0, 0, 1)", FileFormat::Aut),
        ("/* a,\nb */ // c\nstrict digraph \"a b\"\n{ a -> b }", FileFormat::Dot),
        (sbml, FileFormat::Sbml),
        ("targets, factors, probabilities\na, b, 1", FileFormat::Bnet),
        ("Gene, Rule\na, b", FileFormat::Bnet),
        ("graph, a & !b\ndes, a", FileFormat::Bnet),
        ("a = True\r2: a* = b and c", FileFormat::BooleanNet),
        ("a -> b\nb -| a\n$a: !b", FileFormat::Aeon),
        ("a -?? b", FileFormat::Aeon),
        ("from,to,sign\na,b,+", FileFormat::Table),
    ] {
        for extension in ["", "txt", "dot", "aut", "xml", "bnet", "aeon", "csv"] {
            let found = FileFormat::of(extension, text, &options(""));
            assert_eq!(found, Some(format), "{extension}: {text}");
        }
    }
    let either = |extension| FileFormat::of(extension, "a,b,1\nb,a,1", &options(""));
    assert_eq!(["bnet", "csv"].map(either), [FileFormat::Bnet, FileFormat::Table].map(Some));
}

#[test]
fn a_text_that_fits_nothing_is_told_the_formats() {
    for text in [
        "",
        "// MaBoSS\nNode A {\n  logic = B & !C;\n  rate_up = @logic ? 1 : 0;\n}",
        "$up = 1;\nA.istate = 0;",
        "<gxl><graph/></gxl>",
        "{\"nodes\": [1, 2]}",
        "Hello, this is a letter.\nIt has no rules.",
        "A = B AND C",
    ] {
        for extension in ["", "txt", "bnd", "dot", "xml", "aeon"] {
            let error = imported(extension, text, "").1;
            assert!(
                error.contains("BooleanNet (`booleannet`) and AEON (`aeon`)"),
                "{text}: {error}"
            );
        }
    }
}
