//! A region of an arena as parts that step together, and what can be observed of them.
//!
//! The rest of the arena is not explored. Whatever it could notice is tagged instead, so that two
//! regions that agree on all tags can replace each other.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::budget::{Meter, Stop};
use super::crowd::enough_copies;
use super::kinds::{Kind, KindId};
use super::product::Product;
use super::region::Region;
use super::rows::{Row, ones, set_bit};
use super::table::LocalSymbol;
use super::verdict::{Side, Step};
use super::wiring::View;
use crate::reduction::{NodeId, Symbol, SymbolSet, sorted};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Tag {
    /// Emitted by the arena, or needed from outside the arena.
    Plain,
    /// Needed unless one of these sources outside the region emits it.
    Unless(Vec<NodeId>),
    /// Heard by the listeners outside the region that are on this channel.
    Channel(u32),
    /// Emitted or read by this pinned node.
    Own(NodeId),
}

/// Numbers the tagged symbols. An observation is two rows of such bits: inputs, then outputs.
#[derive(Debug, Default)]
pub(super) struct Signals {
    ids: FxHashMap<(Symbol, Tag), u32>,
    symbols: Vec<Symbol>,
}

impl Signals {
    fn id(&mut self, symbol: Symbol, tag: Tag) -> u32 {
        *self.ids.entry((symbol, tag)).or_insert_with(|| {
            self.symbols.push(symbol);
            self.symbols.len() as u32 - 1
        })
    }

    /// The width of an observation.
    pub fn words(&self) -> usize {
        2 * self.symbols.len().div_ceil(64).max(1)
    }

    /// The bits of an observation that nothing outside the region can raise or remove, given the
    /// symbols that are read and emitted there. In these, the arena shows just what the region does.
    pub fn private(&self, [read, emitted]: &[FxHashSet<Symbol>; 2]) -> Row {
        let mut mask = vec![0; self.words()];
        let (inputs, outputs) = mask.split_at_mut(self.words() / 2);
        let unless = self.ids.keys().filter(|(_, tag)| matches!(tag, Tag::Unless(_)));
        let supplied: FxHashSet<&Symbol> = unless.map(|(symbol, _)| symbol).collect();
        for ((symbol, _), &bit) in self.ids.iter().filter(|((_, tag), _)| *tag == Tag::Plain) {
            if !read.contains(symbol) && !supplied.contains(symbol) {
                set_bit(inputs, bit as usize);
            }
            if !emitted.contains(symbol) {
                set_bit(outputs, bit as usize);
            }
        }
        mask
    }

    /// Only for a whole arena, where nothing is tagged.
    pub fn decode(&self, observation: &[u64]) -> Step {
        let set = |row| SymbolSet::from_vec(sorted(ones(row).map(|bit| self.symbols[bit])));
        let (inputs, outputs) = observation.split_at(observation.len() / 2);
        Step { inputs: set(inputs), outputs: set(outputs) }
    }

    /// Ends before the first step with a symbol that no part knows.
    pub fn encode(&self, moments: &[Step], meter: &mut Meter) -> Result<Vec<Row>, Stop> {
        meter.spend((16 + 8 * self.words()).saturating_mul(moments.len()))?;
        Ok(moments.iter().map_while(|step| self.encode_step(step)).collect())
    }

    fn encode_step(&self, step: &Step) -> Option<Row> {
        let mut observation = vec![0; self.words()];
        let halves = observation.chunks_mut(self.words() / 2);
        for (row, set) in halves.zip([&step.inputs, &step.outputs]) {
            for &symbol in set {
                set_bit(row, *self.ids.get(&(symbol, Tag::Plain))? as usize);
            }
        }
        Some(observation)
    }
}

/// The signals that one symbol of one part stands for.
#[derive(Debug)]
pub(super) struct Wire {
    /// The symbol without a tag, by which parts hear each other.
    pub plain: u32,
    /// Raised when the part reads the symbol and no source inside emits it.
    pub needs: u32,
    /// Raised while the part emits the symbol.
    pub shows: SmallVec<[u32; 2]>,
}

/// One node, several in lockstep, or a crowd of interchangeable ones.
#[derive(Debug)]
pub(super) struct Part<'a> {
    pub kind: &'a Kind,
    pub nodes: Vec<NodeId>,
    /// How many of the nodes move freely. The others do as the first does.
    pub copies: u32,
    /// The parts that it hears.
    pub sources: Vec<u32>,
    /// For each symbol of the kind.
    pub wires: IndexVec<LocalSymbol, Wire>,
}

impl<'a> Part<'a> {
    /// One copy that hears nobody, with nothing tagged.
    pub fn new(kind: &'a Kind, nodes: Vec<NodeId>, signals: &mut Signals) -> Part<'a> {
        let wire = |&symbol: &Symbol| {
            let plain = signals.id(symbol, Tag::Plain);
            Wire { plain, needs: plain, shows: smallvec![plain] }
        };
        let wires = kind.symbols.iter().map(wire).collect();
        Part { kind, nodes, copies: 1, sources: Vec::new(), wires }
    }

    fn wires_mut(&mut self) -> impl Iterator<Item = (Symbol, &mut Wire)> {
        self.kind.symbols.iter().copied().zip(&mut self.wires)
    }
}

/// The same region on both sides of a question.
pub(super) struct Networks<'a> {
    pub sides: [Vec<Part<'a>>; 2],
    pub signals: Signals,
}

impl<'a> Networks<'a> {
    pub fn new(views: &[View<'a>; 2], region: &Region, meter: &mut Meter) -> Result<Self, Stop> {
        let mut signals = Signals::default();
        let [first, second] = channels(views, region, meter)?;
        let first = parts(&views[0], region, &first, &mut signals, meter)?;
        let second = parts(&views[1], region, &second, &mut signals, meter)?;
        Ok(Networks { sides: [first, second], signals })
    }

    pub fn product(&self, side: Side, meter: &mut Meter) -> Result<Product<'_>, Stop> {
        Product::new(&self.sides[side as usize], self.signals.words(), meter)
    }
}

/// For each open node, the channels that it is heard on, and the kind of their listeners.
pub(super) type Channels = FxHashMap<NodeId, Vec<(u32, KindId)>>;

/// Listeners that are not open share a channel if they have one kind and, on each side, hear the
/// same open nodes. A choice-free node needs none: what it emits depends on the time alone.
fn channels(views: &[View; 2], region: &Region, meter: &mut Meter) -> Result<[Channels; 2], Stop> {
    let mut channels = [Channels::default(), Channels::default()];
    if region.is_whole() {
        return Ok(channels);
    }
    let nodes = views[0].nodes;
    let pinned: FxHashSet<&NodeId> = region.pinned.iter().collect();
    let mut heard: BTreeMap<NodeId, [Vec<NodeId>; 2]> = BTreeMap::new();
    for (side, view) in views.iter().enumerate() {
        for &node in region.open.iter().filter(|&&n| view.has(n) && !nodes.kind(n).choice_free) {
            for listener in view.listeners(node, meter)? {
                if !region.contains(listener) || pinned.contains(&listener) {
                    meter.spend(48)?;
                    heard.entry(listener).or_default()[side].push(node);
                }
            }
        }
    }
    let distinct = sorted(heard.into_iter().map(|(listener, by)| (nodes.kind_id(listener), by)));
    for (channel, (kind, speakers)) in (0..).zip(distinct) {
        for (channels, speakers) in channels.iter_mut().zip(speakers) {
            for speaker in speakers {
                channels.entry(speaker).or_default().push((channel, kind));
            }
        }
    }
    Ok(channels)
}

/// Open nodes that agree on all of this form one part.
#[derive(PartialEq, Eq, Hash)]
struct Role {
    kind: KindId,
    sources: Vec<NodeId>,
    /// Empty for a choice-free node, because it does not matter which of its kind is heard.
    listeners: Vec<NodeId>,
}

pub(super) fn parts<'a>(
    view: &View<'a>,
    region: &Region,
    channels: &Channels,
    signals: &mut Signals,
    meter: &mut Meter,
) -> Result<Vec<Part<'a>>, Stop> {
    let mut parts: Vec<Part> = Vec::new();
    let mut new_part = |parts: &mut Vec<Part<'a>>, node: NodeId, meter: &mut Meter| {
        let kind = view.nodes.kind(node);
        meter.spend(128 + 32 * kind.symbols.len())?;
        parts.push(Part::new(kind, Vec::new(), signals));
        Ok::<_, Stop>(parts.len() - 1)
    };
    let mut roles: FxHashMap<Role, usize> = FxHashMap::default();
    let mut sources_of = Vec::new();
    for &node in region.open.iter().filter(|&&node| view.has(node)) {
        meter.spend(16 + view.sources_cost(node))?;
        let choice_free = view.nodes.kind(node).choice_free;
        let role = Role {
            kind: view.nodes.kind_id(node),
            sources: view.sources(node),
            listeners: if choice_free { Vec::new() } else { view.listeners(node, meter)? },
        };
        let part = match roles.get(&role) {
            Some(&part) => part,
            None => {
                sources_of.push(role.sources.clone());
                *roles.entry(role).or_insert(new_part(&mut parts, node, meter)?)
            }
        };
        parts[part].nodes.push(node);
    }
    for &node in &region.pinned {
        let part = new_part(&mut parts, node, meter)?;
        parts[part].nodes.push(node);
    }

    let mut speakers: FxHashMap<NodeId, u32> = FxHashMap::default();
    for (index, part) in (0..).zip(&parts) {
        speakers.extend(part.nodes.iter().map(|&node| (view.nodes.voice(node), index)));
    }
    let (open, pinned) = parts.split_at_mut(sources_of.len());
    for (part, sources) in open.iter_mut().zip(sources_of) {
        if !part.kind.choice_free {
            part.copies = enough_copies(part.kind, part.nodes.len() as u32, meter)?;
        }
        part.sources = sorted(sources.iter().filter_map(|source| speakers.get(source).copied()));
        let outside: Vec<_> = sources.into_iter().filter(|s| !speakers.contains_key(s)).collect();
        let channels = channels.get(&part.nodes[0]).map_or(&[][..], Vec::as_slice);
        meter.spend(16 * part.wires.len() * (outside.len() + channels.len()))?;
        tag_open(part, &outside, channels, view, signals);
    }
    for part in pinned {
        let node = part.nodes[0];
        for (symbol, wire) in part.wires_mut() {
            wire.needs = signals.id(symbol, Tag::Own(node));
            wire.shows.push(wire.needs);
        }
    }
    Ok(parts)
}

fn tag_open(
    part: &mut Part,
    outside_sources: &[NodeId],
    channels: &[(u32, KindId)],
    view: &View,
    signals: &mut Signals,
) {
    for (symbol, wire) in part.wires_mut() {
        let can_emit =
            |source: &NodeId| view.nodes.kind(*source).emits.binary_search(&symbol).is_ok();
        let suppliers: Vec<NodeId> = outside_sources.iter().copied().filter(can_emit).collect();
        if !suppliers.is_empty() {
            wire.needs = signals.id(symbol, Tag::Unless(suppliers));
        }
        for &(channel, listener) in channels {
            if view.nodes.kinds[listener].reads.binary_search(&symbol).is_ok() {
                wire.shows.push(signals.id(symbol, Tag::Channel(channel)));
            }
        }
    }
}
