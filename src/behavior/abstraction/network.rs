//! A region of an arena as parts that step together, and what can be observed of them.
//!
//! The rest of the arena is not explored. Whatever it could notice is tagged instead, so that two
//! regions that agree on all tags can replace each other.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cutoff::copies_after_cutoff;
use super::region::Region;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::equivalence::NetworkPair;
use crate::behavior::explore::{Part, Signals, Tag};
use crate::behavior::prepare::{KindId, View};
use crate::behavior::weights;
use crate::reduction::{NodeId, sorted};

/// The same region on both sides of a question.
pub(crate) fn networks<'a>(
    views: &[View<'a>; 2],
    region: &Region,
    meter: &mut Meter,
) -> Result<NetworkPair<'a>, Stop> {
    let mut signals = Signals::default();
    let [first, second] = observers(views, region, meter)?;
    let first = parts(&views[0], region, &first, &mut signals, meter)?;
    let second = parts(&views[1], region, &second, &mut signals, meter)?;
    Ok(NetworkPair { sides: [first, second], signals })
}

/// For each interior node, the classes of observers that hear it, each by its first member.
pub(crate) type Observers = FxHashMap<NodeId, Vec<NodeId>>;

/// An observer is a successor of the interior that is not in it. Two are in one class if they have
/// one kind and, on each side, hear the same interior nodes.
///
/// A choice-free node needs none: what it emits depends on the time alone.
fn observers(
    views: &[View; 2],
    region: &Region,
    meter: &mut Meter,
) -> Result<[Observers; 2], Stop> {
    let mut observers = [Observers::default(), Observers::default()];
    if region.is_whole() {
        return Ok(observers);
    }
    let nodes = views[0].nodes;
    let boundary: FxHashSet<&NodeId> = region.boundary.iter().collect();
    let mut heard: BTreeMap<NodeId, [Vec<NodeId>; 2]> = BTreeMap::new();
    for (side, view) in views.iter().enumerate() {
        for &node in region.interior.iter().filter(|&&n| view.has(n) && !nodes.kind(n).choice_free)
        {
            for successor in view.successors(node, meter)? {
                if !region.contains(successor) || boundary.contains(&successor) {
                    meter.spend(weights::OBSERVED_LINKS.of(1))?;
                    heard.entry(successor).or_default()[side].push(node);
                }
            }
        }
    }
    let mut classes = sorted(heard.into_iter().map(|(node, by)| (nodes.kind_id(node), by, node)));
    classes.dedup_by(|a, b| (a.0, &a.1) == (b.0, &b.1));
    for (_, emitters, first) in classes {
        for (observers, emitters) in observers.iter_mut().zip(emitters) {
            for emitter in emitters {
                observers.entry(emitter).or_default().push(first);
            }
        }
    }
    Ok(observers)
}

/// Interior nodes that agree on all of this form one part.
#[derive(PartialEq, Eq, Hash)]
struct SymmetryKey {
    kind: KindId,
    sources: Vec<NodeId>,
    /// Empty for a choice-free node, because it does not matter which of its kind is heard.
    successors: Vec<NodeId>,
}

/// Symmetry reduction: the nodes of a region, with interchangeable ones as one part.
pub(crate) fn parts<'a>(
    view: &View<'a>,
    region: &Region,
    observers: &Observers,
    signals: &mut Signals,
    meter: &mut Meter,
) -> Result<Vec<Part<'a>>, Stop> {
    let mut parts: Vec<Part> = Vec::new();
    let mut new_part = |parts: &mut Vec<Part<'a>>, node: NodeId, meter: &mut Meter| {
        let kind = view.nodes.kind(node);
        meter.spend(weights::PART.of(kind.symbols.len()))?;
        parts.push(Part::new(kind, signals));
        Ok::<_, Stop>(parts.len() - 1)
    };
    let mut part_of_key: FxHashMap<SymmetryKey, usize> = FxHashMap::default();
    let mut sources_of = Vec::new();
    for &node in region.interior.iter().filter(|&&node| view.has(node)) {
        meter.spend(weights::SYMMETRY_KEYS.of(1) + view.sources_cost(node))?;
        let choice_free = view.nodes.kind(node).choice_free;
        let key = SymmetryKey {
            kind: view.nodes.kind_id(node),
            sources: view.sources(node),
            successors: if choice_free { Vec::new() } else { view.successors(node, meter)? },
        };
        let part = match part_of_key.get(&key) {
            Some(&part) => part,
            None => {
                sources_of.push(key.sources.clone());
                *part_of_key.entry(key).or_insert(new_part(&mut parts, node, meter)?)
            }
        };
        parts[part].nodes.push(node);
    }
    for &node in &region.boundary {
        let part = new_part(&mut parts, node, meter)?;
        parts[part].nodes.push(node);
    }

    let mut emitters: FxHashMap<NodeId, usize> = FxHashMap::default();
    for (index, part) in parts.iter().enumerate() {
        emitters.extend(part.nodes.iter().map(|&node| (view.nodes.as_source(node), index)));
    }
    let (interior, boundary) = parts.split_at_mut(sources_of.len());
    for (part, sources) in interior.iter_mut().zip(sources_of) {
        if !part.kind.choice_free {
            part.copies = copies_after_cutoff(part.kind, part.nodes.len() as u32, meter)?;
        }
        part.sources = sorted(sources.iter().filter_map(|source| emitters.get(source).copied()));
        let outside: Vec<_> = sources.into_iter().filter(|s| !emitters.contains_key(s)).collect();
        let observers = observers.get(&part.nodes[0]).map_or(&[][..], Vec::as_slice);
        meter.spend(weights::TAGS.of(part.ports.len() * (outside.len() + observers.len())))?;
        tag_interior(part, &outside, observers, view, signals);
    }
    for part in boundary {
        let node = part.nodes[0];
        for (symbol, port) in part.ports_mut() {
            port.needs = signals.id(symbol, Tag::Boundary(node));
            port.shows.push(port.needs);
        }
    }
    Ok(parts)
}

fn tag_interior(
    part: &mut Part,
    outside_sources: &[NodeId],
    observers: &[NodeId],
    view: &View,
    signals: &mut Signals,
) {
    for (symbol, port) in part.ports_mut() {
        let can_emit =
            |source: &NodeId| view.nodes.kind(*source).emits.binary_search(&symbol).is_ok();
        let suppliers: Vec<NodeId> = outside_sources.iter().copied().filter(can_emit).collect();
        if !suppliers.is_empty() {
            port.needs = signals.id(symbol, Tag::Unless(suppliers));
        }
        for &observer in observers {
            if view.nodes.kind(observer).reads.binary_search(&symbol).is_ok() {
                port.shows.push(signals.id(symbol, Tag::Observers(observer)));
            }
        }
    }
}
