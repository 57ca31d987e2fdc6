//! `arena classes` and `arena minimize --all` on very large arenas.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

use crate::report::{MIB, Table, count, memory, outcome, time, times};
use crate::setup::Bench;

const NODES: usize = 1_000_000;
const DEGREE: usize = 5;
const MACHINES: usize = 4;

type Link = (usize, usize);

/// An arena of choice-free machines, and its classes as found without Arena.
pub struct Network {
    machines: Vec<usize>,
    links: Vec<Link>,
    /// The first member of each node's class.
    leaders: Vec<usize>,
}

pub fn run(bench: &Bench) -> Result<String> {
    let sizes = [NODES / 10, NODES].map(|nodes| format!("{} nodes", count(nodes)));
    let target = "At most 15× and 2 GiB";
    let mut table =
        Table::new(&["Arena", "Command", &sizes[0], &sizes[1], "Growth", "Memory", target]);
    let shapes = [
        ("Ring", ring as fn(usize) -> Network),
        ("Star", star),
        ("Chain", chain),
        ("Random", random),
    ];
    for (name, generate) in shapes {
        let measure = |nodes| {
            let network = generate(nodes);
            let file = bench.file("network.arena", &network.text())?;
            let classes = bench.arena(&["classes", &file, "--format", "json"])?;
            network.check_classes(&classes.stdout)?;
            let quotient = bench.arena(&["minimize", "--all", &file])?;
            network.check_quotient(&quotient.stdout)?;
            anyhow::Ok([classes, quotient])
        };
        let (small, large) = (measure(NODES / 10).context(name)?, measure(NODES).context(name)?);
        for ((command, small), large) in
            ["`classes`", "`minimize --all`"].iter().zip(small).zip(large)
        {
            let growth = large.seconds / small.seconds;
            table.row(&[
                name,
                command,
                &time(small.seconds),
                &time(large.seconds),
                &times(growth),
                &memory(large.peak_bytes),
                outcome(growth <= 15.0 && large.peak_bytes <= 2048.0 * MIB),
            ]);
        }
    }
    Ok(table.to_string())
}

fn links_ahead(nodes: usize) -> impl Iterator<Item = Link> {
    (0..nodes).flat_map(|from| (1..=DEGREE).map(move |step| (from, from + step)))
}

/// Each node talks to the next five, and every thousandth runs another machine.
pub fn ring(nodes: usize) -> Network {
    const PERIOD: usize = 1_000;
    Network {
        machines: (0..nodes).map(|node| usize::from(node % PERIOD == 0)).collect(),
        links: links_ahead(nodes).map(|(from, to)| (from, to % nodes)).collect(),
        leaders: (0..nodes).map(|node| node % PERIOD).collect(),
    }
}

/// Three hubs talk to every leaf, and two hear every leaf.
fn star(nodes: usize) -> Network {
    let spokes = |leaf| [(0, leaf), (1, leaf), (2, leaf), (leaf, 3), (leaf, 4)];
    Network::shallow(vec![0; nodes], (DEGREE..nodes).flat_map(spokes).collect())
}

/// Each node talks to the next five. Its distance from the end sets it apart from all others.
fn chain(nodes: usize) -> Network {
    let links = links_ahead(nodes).filter(|&(_, to)| to < nodes).collect();
    Network { machines: vec![0; nodes], links, leaders: (0..nodes).collect() }
}

fn random(nodes: usize) -> Network {
    let mut rng = Rng::with_seed(3);
    let mut links = Vec::new();
    for from in 0..nodes {
        let mut targets = BTreeSet::new();
        while targets.len() < DEGREE {
            targets.insert((from + rng.usize(1..nodes)) % nodes);
        }
        links.extend(targets.into_iter().map(|to| (from, to)));
    }
    Network::shallow((0..nodes).map(|_| rng.usize(..MACHINES)).collect(), links)
}

impl Network {
    /// Finds the classes by the definition, which is quick only if few rounds settle them.
    fn shallow(machines: Vec<usize>, links: Vec<Link>) -> Network {
        let mut leaders = machines.clone();
        loop {
            let mut reached = vec![BTreeSet::new(); machines.len()];
            for &(from, to) in &links {
                reached[from].insert(leaders[to]);
            }
            let mut first = HashMap::new();
            let signatures = machines.iter().zip(reached).enumerate();
            let finer: Vec<_> =
                signatures.map(|(node, key)| *first.entry(key).or_insert(node)).collect();
            if finer == leaders {
                return Network { machines, links, leaders };
            }
            leaders = finer;
        }
    }

    /// One line for each node and for each link.
    pub fn text(&self) -> String {
        let machines = (0..MACHINES).map(|id| {
            format!(
                "machine M{id} {{\n  initial state low\n  state high emits {{go, out{id}}}\n  \
                 low -> high on {{go}}\n  high -> low\n}}\n\n"
            )
        });
        let nodes =
            self.machines.iter().enumerate().map(|(node, id)| format!("  node n{node}: M{id}\n"));
        let links = self.links.iter().map(|(from, to)| format!("  n{from} -> n{to}\n"));
        let open = ["arena Network {\n".to_owned()];
        machines.chain(open).chain(nodes).chain(links).chain(["}\n".to_owned()]).collect()
    }

    pub fn check_classes(&self, json: &str) -> Result<()> {
        let output: Value = serde_json::from_str(json)?;
        let mut leaders = vec![usize::MAX; self.leaders.len()];
        for class in output["arenas"][0]["classes"].as_array().context("no classes")? {
            let names: Vec<String> = serde_json::from_value(class.clone())?;
            for name in &names {
                leaders[node_number(name)?] = node_number(&names[0])?;
            }
        }
        ensure!(leaders == self.leaders, "wrong classes");
        Ok(())
    }

    /// No class of these networks links to itself, so each becomes one node.
    pub fn check_quotient(&self, text: &str) -> Result<()> {
        let list =
            |names: &str| -> Result<Vec<usize>> { names.split(',').map(node_number).collect() };
        let (mut nodes, mut links) = (Vec::new(), Vec::new());
        for line in text.split_once("arena Network {").context("no arena")?.1.lines() {
            if let Some((names, _)) =
                line.trim().strip_prefix("node ").and_then(|l| l.split_once(':'))
            {
                nodes.extend(list(names)?);
            } else if let Some((sources, targets)) = line.split_once("->") {
                let targets = list(targets)?;
                for from in list(sources)? {
                    links.extend(targets.iter().map(|&to| (from, to)));
                }
            }
        }
        let kept = (0..self.leaders.len()).filter(|&node| self.leaders[node] == node);
        ensure!(kept.eq(nodes), "the quotient has wrong nodes");
        let image = |&(from, to): &Link| (self.leaders[from], self.leaders[to]);
        let expected: BTreeSet<Link> = self.links.iter().map(image).collect();
        links.sort_unstable();
        ensure!(expected.into_iter().eq(links), "the quotient has wrong links");
        Ok(())
    }
}

fn node_number(name: &str) -> Result<usize> {
    let number = name.trim().strip_prefix('n').and_then(|digits| digits.parse().ok());
    number.with_context(|| format!("`{name}` is not a node"))
}
