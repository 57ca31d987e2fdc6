//! Three families of open arenas, too large to expand, in which most classes have choices.
//! The benchmarks use this file too.

use fastrand::Rng;

/// Whether different machines emit some of the same symbols, and so can hide each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outputs {
    Shared,
    Private,
}

impl Outputs {
    fn symbol(self, name: &str, owner: usize) -> String {
        if self == Outputs::Shared { name.into() } else { format!("{name}{owner}") }
    }
}

/// Copies of a machine that all have the same links.
pub struct Twins {
    pub name: String,
    pub copies: usize,
    /// What each state emits, as a list of symbols. The first state is the initial one.
    pub states: Vec<String>,
    pub transitions: Vec<(usize, usize, String)>,
    /// The names of the twins that they hear.
    pub sources: Vec<String>,
}

fn twins(
    (name, copies): (String, usize),
    states: &[&str],
    transitions: &[(usize, usize, &str)],
    sources: Vec<String>,
) -> Twins {
    let states = states.iter().map(|&emits| emits.into()).collect();
    let transitions = transitions.iter().map(|&(from, to, on)| (from, to, on.into())).collect();
    Twins { name, copies, states, transitions, sources }
}

/// Like E. coli. The genes of an operon hear two regulators in either order, and feed one back.
pub fn operons(nodes: usize, outputs: Outputs, rng: &mut Rng) -> Vec<Twins> {
    let count = (nodes / 8).max(2);
    let regulator = |id: usize| {
        let (up, other) = (format!("up{id}"), id + count);
        let transitions = [
            (0, 1, &format!("wake{id}")[..]),
            (1, 0, &format!("sleep{id}")),
            (1, 2, &format!("p{id}")),
            (2, 1, &format!("p{other}")),
        ];
        let sources = vec![format!("g{id}"), format!("g{other}")];
        twins((format!("r{id}"), 1), &[&format!("off{id}"), &up, &up], &transitions, sources)
    };
    let operon = |id: usize| {
        let (a, b) = (id % count, (id + rng.usize(1..count)) % count);
        let (up_a, up_b, off) = (format!("up{a}"), format!("up{b}"), format!("off{a}, off{b}"));
        let (basal, low) = (outputs.symbol("basal", id), outputs.symbol("low", id));
        twins(
            (format!("g{id}"), rng.usize(2..=5)),
            &[&basal, &low, &low, &format!("p{id}")],
            &[(0, 1, &up_a), (0, 2, &up_b), (1, 3, &up_b), (2, 3, &up_a), (3, 0, &off)],
            vec![format!("r{a}"), format!("r{b}")],
        )
    };
    (0..count).map(regulator).chain((0..2 * count).map(operon)).collect()
}

/// A tree of bosses. Each has workers that succeed or fail, and starts when an earlier pool is done.
pub fn pools(nodes: usize, outputs: Outputs, rng: &mut Rng) -> Vec<Twins> {
    let pool = |id: usize| {
        let job = format!("job{id}");
        let (done, failed) = (outputs.symbol("done", id), outputs.symbol("failed", id));
        let earlier = (id > 0).then(|| rng.usize(..id));
        let start = earlier.map_or("start".into(), |pool| outputs.symbol("done", pool));
        let boss = twins(
            (format!("b{id}"), 1),
            &["", &job, ""],
            &[(0, 0, ""), (0, 1, &start), (1, 2, ""), (2, 2, ""), (2, 0, &done), (2, 1, &failed)],
            earlier.into_iter().chain([id]).map(|pool| format!("w{pool}")).collect(),
        );
        let workers = twins(
            (format!("w{id}"), rng.usize(2..=8)),
            &["", "", &done, &failed],
            &[(0, 0, ""), (0, 1, &job), (1, 2, ""), (1, 3, ""), (2, 0, ""), (3, 0, "")],
            vec![format!("b{id}")],
        );
        [boss, workers]
    };
    (0..nodes / 6).flat_map(pool).collect()
}

/// Random cycles of two to four states, some with shortcuts. Each hears two of the next five.
pub fn random(nodes: usize, outputs: Outputs, rng: &mut Rng) -> Vec<Twins> {
    let count = nodes * 2 / 3;
    let machine = |id: usize| {
        let heard = [(); 2].map(|()| (id + rng.usize(1..=5)) % count);
        let size = rng.usize(2..=4);
        let emitted = [String::new(), outputs.symbol("busy", id), format!("s{id}")];
        let state = |at: usize| emitted[if at + 1 == size { 2 } else { rng.usize(..3) }].clone();
        let states = (0..size).map(state).collect();
        let mut ends: Vec<(usize, usize)> = (0..size).map(|at| (at, (at + 1) % size)).collect();
        for from in 0..size {
            if rng.u8(..4) == 0 {
                ends.push((from, rng.usize(..size)));
            }
        }
        let labels =
            [String::new(), "go".into(), format!("s{}", heard[0]), format!("s{}", heard[1])];
        let label = |(from, to)| (from, to, labels[rng.usize(..4)].clone());
        let transitions: Vec<(usize, usize, String)> = ends.into_iter().map(label).collect();
        let is_read = |source: &usize| transitions.iter().any(|it| it.2 == format!("s{source}"));
        let mut sources: Vec<String> =
            heard.into_iter().filter(is_read).map(|source| format!("n{source}")).collect();
        sources.dedup();
        let copies = [1, 1, 1, 1, 2, 3][rng.usize(..6)];
        Twins { name: format!("n{id}"), copies, states, transitions, sources }
    };
    (0..count).map(machine).collect()
}
