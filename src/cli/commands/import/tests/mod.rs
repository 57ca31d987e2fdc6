//! A step of an imported network, as analysis reads it, is a direct evaluation of the file's rules.

mod random;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fastrand::Rng;

use crate::analysis::{File, Severity, Stage, Workspace};
use crate::cli::arguments::ExportFormat;
use crate::cli::commands::export;
use crate::formats::{FileFormat, ImportOptions, Notes, UniqueNames};
use crate::reduction::testing::for_seeds;
use crate::reduction::{StateId, sorted};

/// The level of each gene.
type Levels = BTreeMap<String, usize>;

struct Network(Arc<File>);

impl Network {
    /// Asserts that the model has no error and no warning.
    fn import(format: FileFormat, text: &str, options: &ImportOptions) -> Network {
        let imported = format.import(text, "a", &mut UniqueNames::default(), options);
        let model = imported.unwrap_or_else(|error| panic!("{error:?}\n{text:.2000}")).declarations;
        let mut workspace = Workspace::default();
        workspace.open(Path::new("a.arena"), &model);
        let file = workspace.file(Path::new("a.arena")).unwrap();
        let mut found = file.diagnostics(Stage::Checks);
        found.retain(|it| matches!(it.severity, Severity::Error | Severity::Warning));
        assert_eq!(found, [], "{model:.2000}");
        Network(file)
    }

    fn plain(format: FileFormat, text: &str) -> Network {
        Network::import(format, text, &ImportOptions::default())
    }

    fn random_levels(&self, rng: &mut Rng) -> Levels {
        let arena = self.0.arenas().next().unwrap();
        let levels = arena.nodes_with_ids().map(|(node, token)| {
            (
                token.name.as_str().to_owned(),
                rng.usize(..arena.machine_of(node).unwrap().states().len()),
            )
        });
        levels.collect()
    }

    /// Asserts that there is exactly one.
    fn step(&self, levels: &Levels) -> Levels {
        let declaration = self.0.arenas().next().unwrap();
        let arena = declaration.model().unwrap().closed().unwrap().to_closed().arena;
        let name = |node| declaration.node(node).name.as_str();
        let state = |node| StateId::new(levels[name(node)]);
        let next = arena.nodes.indices().map(|node| {
            let sources = arena.links.iter().filter(|link| link.to == node).map(|link| link.from);
            let heard =
                sorted(sources.flat_map(|it| arena.machine_of(it).output(state(it)).to_vec()));
            let machine = arena.machine_of(node);
            let from_here = machine.transitions.iter().filter(|it| it.from == state(node));
            let enabled = from_here
                .filter(|it| machine.is_enabled(it.label, |symbol| heard.contains(&symbol)));
            let [taken] = enabled.collect::<Vec<_>>()[..] else {
                panic!("{} has not one move", name(node))
            };
            (name(node).to_owned(), taken.to.index())
        });
        next.collect()
    }

    fn exported(&self) -> String {
        export::text(self.0.arenas().next().unwrap(), ExportFormat::Bnet, &mut Notes::default())
            .unwrap()
    }

    fn assert_steps(&self, rng: &mut Rng, text: &str, expected: impl Fn(&Levels) -> Levels) {
        for _ in 0..6 {
            let levels = self.random_levels(rng);
            assert_eq!(self.step(&levels), expected(&levels), "from {levels:?} in\n{text:.4000}");
        }
    }
}

/// Reads a rule of `!`, `&`, `|` and brackets from left to right.
fn value(rule: &str, levels: &Levels) -> bool {
    // For each open bracket: the earlier alternatives, this one so far, and a pending negation.
    let mut open = vec![(false, true, false)];
    let spaced = "()!&|".chars().fold(rule.to_owned(), |it, c| it.replace(c, &format!(" {c} ")));
    for word in spaced.split_whitespace() {
        let operand = match word {
            "(" => {
                open.push((false, true, false));
                continue;
            }
            ")" => open.pop().map(|(earlier, this, _)| earlier || this),
            "!" | "&" | "|" => None,
            _ => Some(word == "1" || word != "0" && levels[word] == 1),
        };
        let (earlier, this, is_negated) = open.last_mut().unwrap();
        match (word, operand) {
            (_, Some(operand)) => *this &= operand != std::mem::take(is_negated),
            ("!", _) => *is_negated ^= true,
            ("|", _) => (*earlier, *this) = (*earlier || *this, true),
            _ => {}
        }
    }
    open[0].0 || open[0].1
}

fn bnet_step(text: &str, levels: &Levels) -> Levels {
    let rules = text.lines().filter(|line| !line.starts_with('#') && !line.starts_with("targets"));
    let mut next = levels.clone();
    for (gene, rule) in rules.filter_map(|line| line.split_once(',')) {
        next.insert(gene.trim().to_owned(), value(rule, levels).into());
    }
    next
}

/// Rows of a regulator, a target and `negative` or another sign.
fn table_step(text: &str, levels: &Levels) -> Levels {
    let rows: Vec<Vec<&str>> = text.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let next = levels.iter().map(|(gene, &level)| {
        let regulators = rows.iter().filter(|row| row[1] == gene);
        let (repressors, activators): (Vec<_>, Vec<_>) =
            regulators.partition(|row| row[2] == "negative");
        let any_on = |rows: &[&Vec<&str>]| rows.iter().any(|row| levels[row[0]] == 1);
        let is_on = !any_on(&repressors) && (activators.is_empty() || any_on(&activators));
        (
            gene.clone(),
            if repressors.is_empty() && activators.is_empty() { level } else { is_on.into() },
        )
    });
    next.collect()
}

#[test]
fn random_boolean_networks_also_after_export() {
    for_seeds(150, |rng| {
        let network = random::BooleanNetwork::new(rng);
        let (text, held) = (network.text(), rng.bool().then(|| rng.u8(..2)));
        let set = Vec::from_iter(held.map(|level| (random::GENES[0].to_owned(), level)));
        let imported =
            Network::import(FileFormat::Bnet, &text, &ImportOptions { set, ..Default::default() });
        let expected = |levels: &Levels| {
            let mut next = network.step(levels);
            next.extend(held.map(|level| (random::GENES[0].to_owned(), level.into())));
            next
        };
        imported.assert_steps(rng, &text, expected);
        let exported = imported.exported();
        imported.assert_steps(rng, &exported, |levels| bnet_step(&exported, levels));
        Network::plain(FileFormat::Bnet, &exported).assert_steps(rng, &exported, expected);
    });
}

#[test]
fn an_exported_rule_names_only_genes_that_have_an_effect() {
    let network =
        Network::plain(FileFormat::Bnet, "t, a & b | a & !b | t & c & !c\nu, u & !a | !u & !a");
    assert!(
        network.exported().starts_with("targets, factors\nt, a\nu, !a\n"),
        "{}",
        network.exported()
    );
}

#[test]
fn random_models_with_several_levels() {
    for_seeds(150, |rng| {
        let model = random::LogicalModel::new(rng);
        let text = model.text();
        Network::plain(FileFormat::Sbml, &text)
            .assert_steps(rng, &text, |levels| model.step(levels));
    });
}

#[test]
fn random_tables() {
    for_seeds(100, |rng| {
        let row = |_| {
            let [from, to] = [(); 2].map(|()| rng.choice(random::GENES).unwrap());
            format!("{from},{to},{}\n", rng.choice(["positive", "negative", "dual"]).unwrap())
        };
        let text = "from,to,sign\n".to_owned() + &(0..7).map(row).collect::<String>();
        Network::plain(FileFormat::Table, &text)
            .assert_steps(rng, &text, |levels| table_step(&text, levels));
    });
}

fn data(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("ARENA_DATA").expect("ARENA_DATA is set"))
        .join("networks")
        .join(path)
}

/// Each with its stem and its text.
fn data_files(folder: &str, extension: &str) -> Vec<(String, String)> {
    let paths = sorted(std::fs::read_dir(data(folder)).unwrap().map(|entry| entry.unwrap().path()));
    let chosen = paths.iter().filter(|path| path.extension().is_some_and(|it| it == extension));
    let files: Vec<_> =
        chosen.map(|it| (super::stem(it), std::fs::read_to_string(it).unwrap())).collect();
    assert!(!files.is_empty());
    files
}

#[test]
#[ignore = "needs published networks in $ARENA_DATA/networks"]
fn published_rules_and_tables_with_networks_data() {
    let rng = &mut Rng::with_seed(0);
    let sizes = std::fs::read_to_string(data("expected.csv")).unwrap();
    for (stem, text) in
        [data_files("bnet", "bnet"), data_files("", "bnet"), data_files("", "txt")].concat()
    {
        let network =
            Network::plain(FileFormat::of("", &text, &ImportOptions::default()).unwrap(), &text);
        network.assert_steps(rng, &stem, |levels| bnet_step(&text, levels));
        let genes = network.random_levels(rng).len();
        assert!(
            stem.parse::<u32>().is_err() || sizes.contains(&format!("\n{stem},{genes},")),
            "{stem}"
        );
    }
    let text = std::fs::read_to_string(data("ecoli.csv")).unwrap();
    let network = Network::plain(FileFormat::Table, &text);
    assert_eq!(network.random_levels(rng).len(), 879);
    network.assert_steps(rng, "ecoli", |levels| table_step(&text, levels));
}

#[test]
#[ignore = "needs published networks in $ARENA_DATA/networks"]
fn published_sbml_agrees_with_its_bnet_with_networks_data() {
    let rng = &mut Rng::with_seed(0);
    let renamed = |levels: Levels| -> Levels {
        let name =
            |gene: &str| format!("v_{}", gene.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
        levels.into_iter().map(|(gene, level)| (name(&gene), level)).collect()
    };
    for (stem, text) in data_files("sbml", "sbml") {
        let network =
            Network::plain(FileFormat::of("", &text, &ImportOptions::default()).unwrap(), &text);
        let bnet = std::fs::read_to_string(data(&format!("bnet/{stem}.bnet")));
        assert_eq!(bnet.is_err(), stem.ends_with("multivalued"));
        for _ in 0..200 {
            let levels = network.random_levels(rng);
            let next = renamed(network.step(&levels));
            assert!(
                bnet.iter().all(|bnet| next == bnet_step(bnet, &renamed(levels.clone()))),
                "{stem}"
            );
        }
    }
}
