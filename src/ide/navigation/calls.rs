//! Who a node hears and who it talks to, in the shape of a call hierarchy.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::analysis::{ArenaDecl, File, Target};
use crate::ide::signature;
use crate::reduction::NodeId;
use crate::syntax::ast::{Link, Side};
use crate::syntax::{TextRange, TextSize};
use crate::text::Name;

/// Finds a node again after edits have moved it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NodeKey {
    arena: String,
    node: String,
}

#[derive(Debug)]
pub(crate) struct CallItem {
    pub name: String,
    /// The node's machine and arguments.
    pub detail: Option<String>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub key: NodeKey,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub item: CallItem,
    /// Where the links name the item.
    pub ranges: Vec<TextRange>,
}

pub(crate) fn call_item(file: &File, offset: TextSize) -> Option<CallItem> {
    let (_, Target::Node(arena, node)) = file.target_at(offset)? else { return None };
    Some(item(arena, node))
}

/// The nodes that it hears.
pub(crate) fn incoming_calls(file: &File, key: &NodeKey) -> Vec<Call> {
    calls(file, key, Side::Target)
}

/// The nodes that it talks to.
pub(crate) fn outgoing_calls(file: &File, key: &NodeKey) -> Vec<Call> {
    calls(file, key, Side::Source)
}

fn calls(file: &File, key: &NodeKey, side: Side) -> Vec<Call> {
    let (arena, name) = (Name::new(&key.arena), Name::new(&key.node));
    let Some(arena) = file.arenas().find(|candidate| candidate.name() == arena) else {
        return Vec::new();
    };
    let links = arena.item().all::<Link>().filter(|link| link.ends(side).contains(name));
    let mut ranges: BTreeMap<NodeId, Vec<TextRange>> = BTreeMap::new();
    for end in
        links.flat_map(|link| link.ends(side.opposite()).iter()).filter(|end| end.name != name)
    {
        if let Some(node) = arena.node_id(end.name) {
            ranges.entry(node).or_default().push(end.range);
        }
    }
    ranges.into_iter().map(|(node, ranges)| Call { item: item(arena, node), ranges }).collect()
}

fn item(arena: ArenaDecl<'_>, node: NodeId) -> CallItem {
    let token = arena.node(node);
    let statement = arena.file().tree().statement_before(token.range.end());
    CallItem {
        name: token.name.display(),
        detail: signature::of_instance(arena, node),
        range: statement.map_or(token.range, |statement| statement.range()),
        name_range: token.range,
        key: NodeKey { arena: arena.name().as_str().into(), node: token.name.as_str().into() },
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::analysis::fixture;
    use crate::ide::navigation::testing::show_marks;

    fn show(file: &File, calls: Vec<Call>) -> String {
        let marks = calls.iter().flat_map(|call| {
            call.ranges.iter().map(|&range| (range, call.item.detail.clone().unwrap_or_default()))
        });
        show_marks(file, marks)
    }

    #[test]
    fn a_node_hears_and_talks_after_an_edit_too() {
        let ecoli = fixture::example("ecoli");
        let (file, offset) = fixture::file_at(&ecoli.replace("CRP -> GalS", "CRP -> Gal$0S"));
        let key = call_item(&file, offset).unwrap().key;
        let edited = fixture::file(&ecoli.replace("// Galactose", "GalS -> GalS, Nobody\nGalS ->"));
        expect![[r#"
            «LacZ|Gene(LacI, LacI*, HiLac)» -> LacI, GalS
            «CRP|CRP» -> GalS
            «GalE|Gene(GalS, GalS*, OkLac)», «GalT|Gene(GalS, GalS*, OkLac)», «GalK|Gene(GalS, GalS*, OkLac)» -> GalS, LacI
        "#]].assert_eq(&show(&edited, incoming_calls(&edited, &key)));
        expect![[r#"
            CRP, GalS -> «GalE|Gene(GalS, GalS*, OkLac)», «GalT|Gene(GalS, GalS*, OkLac)», «GalK|Gene(GalS, GalS*, OkLac)»
        "#]].assert_eq(&show(&edited, outgoing_calls(&edited, &key)));
        assert!(outgoing_calls(&fixture::file(""), &key).is_empty());
    }
}
