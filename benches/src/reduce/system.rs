//! Transition systems, read and compared without any of Arena's code.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

pub struct System<'a> {
    pub initial: u32,
    pub states: u32,
    pub transitions: Vec<(u32, &'a str, u32)>,
}

/// What two quotients of one system must share, however they number their states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub states: usize,
    pub transitions: usize,
    /// Covers each state's distance from the initial one, and all paths of three steps.
    fingerprint: u64,
}

impl<'a> System<'a> {
    pub fn text(&self) -> String {
        let header =
            format!("des ({}, {}, {})\n", self.initial, self.transitions.len(), self.states);
        let lines = self
            .transitions
            .iter()
            .map(|(from, label, to)| format!("({from}, \"{label}\", {to})\n"));
        [header].into_iter().chain(lines).collect()
    }

    pub fn parse(text: &'a str) -> Option<Self> {
        let mut lines = text.lines().map(|line| {
            let (first, rest) = line.split_once('(')?.1.strip_suffix(')')?.split_once(',')?;
            let (middle, last) = rest.rsplit_once(',')?;
            Some((first.parse().ok()?, middle.trim().trim_matches('"'), last.trim().parse().ok()?))
        });
        let (initial, count, states) = lines.next()??;
        let transitions: Vec<_> = lines.collect::<Option<_>>()?;
        (count.parse() == Ok(transitions.len())).then_some(System { initial, states, transitions })
    }

    pub fn shape(&self) -> Shape {
        let mut colors = self.distances();
        for _ in 0..3 {
            let mut next = colors.clone();
            for &(from, label, to) in &self.transitions {
                let sum = &mut next[from as usize];
                *sum = sum.wrapping_add(hash((label, colors[to as usize])));
            }
            colors = next;
        }
        let fingerprint = colors.iter().map(hash).fold(0, u64::wrapping_add);
        Shape { states: self.states as usize, transitions: self.transitions.len(), fingerprint }
    }

    fn distances(&self) -> Vec<u64> {
        let mut successors = vec![Vec::new(); self.states as usize];
        for &(from, _, to) in &self.transitions {
            successors[from as usize].push(to as usize);
        }
        let mut distances = vec![u64::MAX; successors.len()];
        distances[self.initial as usize] = 0;
        let mut queue = VecDeque::from([self.initial as usize]);
        while let Some(state) = queue.pop_front() {
            for &next in &successors[state] {
                if distances[next] == u64::MAX {
                    distances[next] = distances[state] + 1;
                    queue.push_back(next);
                }
            }
        }
        distances
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
