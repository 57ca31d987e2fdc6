//! A network as a closed arena, with a machine and a node for each gene.

use std::borrow::Cow;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::genes::{GeneId, Network, Threshold};
use super::settings::Start;
use crate::formats::folding::{constant, folded, substituted};
use crate::formats::infix::ARENA;
use crate::formats::{ImportError, UniqueNames};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::{Guard, Term};
use crate::syntax::format::formatted;
use crate::text::Name;

struct Writer<'a> {
    network: &'a Network,
    /// What each gene emits from level 1, from level 2 and so on. The first is its node's name too.
    symbols: IndexVec<GeneId, Vec<Name>>,
    in_guards: IndexVec<GeneId, Vec<Cow<'static, str>>>,
    text: String,
}

/// The text, and how many links it has.
pub(super) fn write(
    network: &Network,
    starts: &IndexVec<GeneId, Start>,
    name: &str,
    names: &mut UniqueNames,
) -> Result<(String, usize), ImportError> {
    let symbols = symbols(network)?;
    let spelled = |levels: &Vec<Name>| levels.iter().map(|it| it.spelling_in_formula()).collect();
    let in_guards = symbols.iter().map(spelled).collect();
    let mut writer = Writer { network, symbols, in_guards, text: String::new() };
    let (mut nodes, mut links, mut link_count) = (String::new(), String::new(), 0);
    for (id, gene) in network.genes.iter_enumerated() {
        let node = writer.symbols[id][0];
        let machine = Name::new(&names.claim(node.as_str().to_owned()));
        let regulators = writer.machine(id, machine, starts[id])?;
        nodes += &format!("  node {}", node.spelling());
        if machine != node {
            nodes += &format!(": {}", machine.spelling());
        }
        if let Start::At(level) | Start::Held(level) = starts[id] {
            nodes += &format!(" starts {}", state(level, gene.max_level));
        }
        nodes.push('\n');
        if !regulators.is_empty() {
            let sources: Vec<_> =
                regulators.iter().map(|&it| writer.symbols[it][0].spelling()).collect();
            links += &format!("  {} -> {}\n", sources.join(", "), node.spelling());
            link_count += regulators.len();
        }
    }
    let name = Name::new(name).spelling();
    let text = formatted(&format!(
        "{}arena {name} {{\n  inputs {{}}\n\n{nodes}\n{links}}}\n",
        writer.text
    ));
    require_room(text.len())?;
    Ok((text, link_count))
}

fn require_room(bytes: usize) -> Result<(), ImportError> {
    (bytes <= MAX_FILE_BYTES).then_some(()).ok_or_else(ImportError::too_large)
}

fn symbols(network: &Network) -> Result<IndexVec<GeneId, Vec<Name>>, ImportError> {
    let emitted = network
        .genes
        .iter()
        .map(|it| it.name.len().saturating_mul(usize::from(it.max_level).pow(2) / 2));
    require_room(emitted.fold(0, usize::saturating_add))?;
    let mut unique = UniqueNames::default();
    let mut claim = |wanted: String| Name::new(&unique.claim(wanted));
    let mut symbols: IndexVec<GeneId, Vec<Name>> =
        network.genes.iter().map(|gene| vec![claim(gene.name.clone())]).collect();
    for (levels, gene) in symbols.iter_mut().zip(&network.genes) {
        levels.extend((2..=gene.max_level).map(|level| claim(format!("{}:{level}", gene.name))));
    }
    Ok(symbols)
}

fn state(level: u8, max_level: u8) -> String {
    match (level, max_level) {
        (0, ..=1) => "off".to_owned(),
        (_, ..=1) => "on".to_owned(),
        _ => format!("level{level}"),
    }
}

impl Writer<'_> {
    /// Gives the genes that its guards name. Every state is initial, and a node says where it
    /// `starts`: so a gene that never comes on is not blamed for an unreachable state.
    fn machine(
        &mut self,
        id: GeneId,
        name: Name,
        start: Start,
    ) -> Result<Vec<GeneId>, ImportError> {
        let gene = &self.network.genes[id];
        let state = |level| state(level, gene.max_level);
        match (start, &gene.rule) {
            (Start::Held(level), _) => {
                self.text += &format!("// Held at {level}, whatever its rule was.\n")
            }
            (_, None) => self.text += "// An input: it keeps the value that it starts with.\n",
            _ => {}
        }
        self.text += &format!("machine {} {{\n", name.spelling());
        for level in 0..=gene.max_level {
            let emitted: Vec<_> =
                self.symbols[id][..level.into()].iter().map(|it| it.spelling()).collect();
            let emits = if level == 0 {
                String::new()
            } else {
                format!(" emits {{{}}}", emitted.join(", "))
            };
            self.text += &format!("  initial state {}{emits}\n", state(level));
        }
        let (mut regulators, mut seen) = (Vec::new(), FxHashSet::default());
        for level in 0..=gene.max_level {
            let (guarded, last) =
                gene.rule.as_ref().map_or((Vec::new(), level), |rule| moves(id, rule, level));
            for (to, guard) in &guarded {
                let spelling = |it: Threshold| &self.in_guards[it.gene][usize::from(it.level) - 1];
                let named = guard
                    .terms()
                    .iter()
                    .filter_map(|term| if let Term::Symbol(it) = term { Some(*it) } else { None });
                require_room(
                    named
                        .clone()
                        .map(|it| spelling(it).len() + 4)
                        .fold(self.text.len(), usize::saturating_add),
                )?;
                regulators.extend(named.map(|it| it.gene).filter(|&it| seen.insert(it)));
                let guard = ARENA.write(guard, |it| Cow::Borrowed(spelling(it)));
                self.text += &format!("  {} -> {} when {guard}\n", state(level), state(*to));
            }
            let otherwise = if guarded.is_empty() { "" } else { " otherwise" };
            self.text += &format!("  {} -> {}{otherwise}\n", state(level), state(last));
        }
        self.text += "}\n\n";
        Ok(regulators)
    }
}

/// Where a gene goes from `level`, one level toward its target: under each guard, and otherwise.
fn moves(gene: GeneId, rule: &[Guard<Threshold>], level: u8) -> (Vec<(u8, Guard<Threshold>)>, u8) {
    // No node hears itself, but here the gene's own level is known.
    let reaches = |least: u8| {
        substituted(&rule[usize::from(least) - 1], |it| {
            [if it.gene == gene { Term::Constant(level >= it.level) } else { Term::Symbol(it) }]
        })
    };
    let (mut guarded, last) = match (level > 0, usize::from(level) < rule.len()) {
        (false, false) => (Vec::new(), level),
        (false, true) => (vec![(1, reaches(1))], 0),
        (true, false) => (vec![(level, reaches(level))], level - 1),
        (true, true) => {
            let falls = folded(&Guard::otherwise([reaches(level)]));
            (vec![(level + 1, reaches(level + 1)), (level - 1, falls)], level)
        }
    };
    if let Some(&(to, _)) = guarded.iter().find(|(_, guard)| constant(guard) == Some(true)) {
        return (Vec::new(), to);
    }
    guarded.retain(|(_, guard)| constant(guard).is_none());
    (guarded, last)
}
