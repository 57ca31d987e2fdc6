use std::collections::BTreeSet;
use std::fmt::Write;

use expect_test::expect;

use super::{example, joined, only_arena};
use crate::analysis::fixture::{cursor, file, file_at};
use crate::ide::diagram::subject::Attention;
use crate::ide::diagram::window::{LINKS, NEIGHBORHOOD_NODES, WHOLE_NODES, Window};
use crate::ide::diagram::{Cut, Diagram, diagram};
use crate::ide::testing::random_source;
use crate::reduction::testing::{for_seeds, naive, random};
use crate::reduction::{Link, NodeId};
use crate::syntax::TextSize;
use crate::syntax::random::{grammatical_text, random_change};

fn drawn(text: &str, quotient: bool) -> Diagram {
    let (file, cursor) = file_at(text);
    diagram(&file, cursor, None, quotient).unwrap().unwrap()
}

fn sketch(text: &str, quotient: bool) -> String {
    let diagram = drawn(text, quotient);
    let mut out = format!("{}: {}\n", diagram.name.name.as_str(), diagram.summary);
    let name = |node: usize| diagram.nodes[node].name.name.as_str();
    for (index, node) in diagram.nodes.iter().enumerate() {
        let marks = [
            (!node.detail.is_empty(), node.detail.clone()),
            (node.merged_count > 0, format!("with {}", joined(&node.merged))),
            (node.is_initial, "initial".into()),
            (node.is_unreachable, "unreachable".into()),
            (diagram.focus == Some(index), "FOCUS".into()),
        ];
        write!(out, "{} {}", node.class.index(), name(index)).unwrap();
        marks.iter().filter(|mark| mark.0).for_each(|mark| write!(out, ", {}", mark.1).unwrap());
        for edge in diagram.edges.iter().filter(|edge| edge.from == index) {
            write!(out, " ->{}{}", name(edge.to), edge.labels.concat()).unwrap();
        }
        out.push('\n');
    }
    out
}

/// The name of what is drawn and of its focus, or the error.
fn choice(text: &str, fallback: Option<&str>) -> String {
    let (file, offset) = file_at(text);
    let fallback = fallback.map(|at| TextSize::new(cursor(text).0.find(at).unwrap() as u32));
    match diagram(&file, offset, fallback, false) {
        Ok(Some(diagram)) => {
            let focus = diagram.focus.map(|node| diagram.nodes[node].name.name);
            joined(&[diagram.name.name].into_iter().chain(focus).collect::<Vec<_>>())
        }
        Ok(None) => "nothing".into(),
        Err(broken) => format!("broken at {}", file.slice(broken.range)),
    }
}

#[test]
fn a_link_has_the_first_symbols_that_it_can_carry() {
    let text = "
        machine Source(x) { initial state s emits {x, unread} state t emits {k, j, i, h, g, f, e, d, c} }
        machine Reader(y) { initial state s s -> s on {y, unsent} }
        machine Wide { initial state s s -> s on {k, j, i, h, g, f, e, d, c} }
        arena $0A { node S: Source(a) node R: Reader(a) node Deaf: Reader(b) node Wide S -> R, Deaf, Wide }";
    let carried: Vec<_> =
        drawn(text, false).edges.iter().map(|edge| joined(&edge.symbols)).collect();
    assert_eq!(carried, ["a", "", "c d e f g h i j"]);
}

#[test]
fn the_quotient_of_e_coli() {
    expect![[r#"
        EColi: 17 → 9 nodes, 43 → 18 links
        0 CRP ->GalS ->AraC ->LacZ ->LacY ->GalE ->AraB ->AraE
        1 LacI ->LacZ ->LacY
        2 GalS ->GalE
        3 AraC ->AraB ->AraE
        4 LacZ, Gene(LacI, LacI*, HiLac) ->LacI ->GalS
        5 LacY, Gene(LacI, LacI*, High), with LacA
        6 GalE, Gene(GalS, GalS*, OkLac), with GalT GalK ->LacI ->GalS
        7 AraB, Gene(AraC, AraC*, OkAra), with AraA AraD ->AraC
        8 AraE, Gene(AraC, AraC*, HiAra), with AraF AraG AraH, FOCUS ->AraC
    "#]]
    .assert_eq(&sketch(&example("ecoli", "Ara$0F"), true));
}

#[test]
fn linked_twins_both_stay_in_the_quotient() {
    expect![[r#"
        Ring: 4 → 2 nodes, 4 → 2 links
        0 A, Relay, with C D, FOCUS ->B
        0 B, Relay ->A
    "#]]
    .assert_eq(&sketch(&example("ring", "C$0 -> D"), true));
}

#[test]
fn a_machine_and_its_minimum() {
    let text = "machine M(p) {
        state lost emits {p}  initial state a  state b emits {p}  state $0c emits {p}
        a -> b on {z, p}  a -> b  a -> c  b -> a  c -> a  lost -> a  c -> a
    }";
    expect![[r#"
        M: 4 states, 6 transitions, 2 classes
        0 lost, {p}, unreachable ->a{}
        1 a, initial ->b{p, z}{} ->c{}
        0 b, {p} ->a{}
        0 c, {p}, FOCUS ->a{}
    "#]]
    .assert_eq(&sketch(text, false));
    expect![[r#"
        M: 4 → 2 states, 3 transitions
        1 a, initial ->b{p, z}{}
        0 b, {p}, with c, FOCUS ->a{}
    "#]]
    .assert_eq(&sketch(text, true));
}

#[test]
fn long_lists_of_labels_are_cut() {
    let transitions: String = (0..20).map(|n| format!("s -> s on {{x{n:02}}}\n")).collect();
    expect![[r#"
        M: 1 state, 20 transitions, 1 class
        0 s, initial ->s{x00}{x01}{x02}{x03}{x04}{x05}{x06}and 13 more
    "#]]
    .assert_eq(&sketch(&format!("machine $0M {{ state s\n{transitions} }}"), false));
}

#[test]
fn the_cursor_chooses_the_declaration_and_the_node() {
    let text = "machine M { state s state t\n  s -> t on {x} }\n\narena A { node a, b: M\n  a -> b }\n\narena B { node M }arena C { node M }\n";
    let at = |place: &str, fallback| {
        choice(&text.replacen(&place.replace("$0", ""), place, 1), fallback)
    };
    assert_eq!(at("$0machine", None), "M");
    assert_eq!(at("-> t$0", None), "M t");
    assert_eq!(at("{$0x}", None), "M s");
    assert_eq!(at("a, $0b", Some("B")), "A b");
    assert_eq!(at("b: $0M", None), "A a");
    assert_eq!(at("\n$0  a -> b", None), "A");
    assert_eq!(at("M }$0arena C", None), "C");
    assert_eq!(at("\n$0\narena B", None), "A");
    assert_eq!(at("\n$0\narena A", Some("B")), "B");
    assert_eq!(at("\n$0\narena B", Some("M")), "M");
    assert_eq!(choice("$0\nmachine M { state s }", None), "M");
    assert_eq!(choice("// $0", None), "nothing");
    assert_eq!(choice("$0", None), "nothing");
}

#[test]
fn only_an_error_that_matters_is_reported() {
    let other = "machine Other { state s s -> lost }\n";
    let with = |rest: &str| choice(&format!("{other}{rest}"), None);
    assert_eq!(with("machine M { state s } arena A { node $0M }"), "A M");
    assert_eq!(with("machine M { state s } arena A { node $0M M -> gone }"), "broken at gone");
    assert_eq!(with("machine M { state s s -> typo } arena $0A { node M }"), "broken at typo");
    assert_eq!(with("machine M { state s } arena A { node M }\n$0?"), "broken at ?");

    let imported = "import \"lib.arena\" arena $0A { node M }\n//- lib.arena\nmachine M { }";
    assert_eq!(choice(imported, None), "broken at A");
}

#[test]
fn a_diagram_has_the_classes_and_links_of_the_definitions() {
    for_seeds(300, |rng| {
        let arena = random::arena(rng, 8, 3);
        let file = file(&random_source(rng, &arena));
        let classes = naive::classes(&naive::compositional_bisimulation(&arena, &arena));
        for (quotient, expected) in
            [(false, &arena), (true, &naive::merged(&arena, &classes.groups()))]
        {
            let (decl, offset) = only_arena(&file);
            let diagram = diagram(&file, offset, None, quotient).unwrap().unwrap();
            let links = diagram
                .edges
                .iter()
                .map(|e| Link { from: NodeId::new(e.from), to: NodeId::new(e.to) });
            assert_eq!(links.collect::<Vec<_>>(), expected.links);
            assert_eq!(diagram.nodes.len(), expected.nodes.len());
            let class_of = |name| classes.class_of[decl.node_id(name).unwrap()];
            for node in &diagram.nodes {
                assert!(
                    node.merged.iter().chain([&node.name.name]).all(|&n| class_of(n) == node.class)
                );
            }
            let stood_for: usize = diagram.nodes.iter().map(|node| node.merged_count + 1).sum();
            assert_eq!(stood_for, arena.nodes.len());
        }
    });
}

#[test]
fn any_cursor_in_any_text_gets_an_answer_that_points_into_the_text() {
    for_seeds(30, |rng| {
        let arena = random::arena(rng, 4, 2);
        let mut text = if rng.bool() { random_source(rng, &arena) } else { grammatical_text(rng) };
        let (range, inserted) = random_change(rng, &text);
        text.replace_range(std::ops::Range::<usize>::from(range), &inserted);
        let file = file(&text);
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            match diagram(&file, TextSize::new(offset as u32), None, rng.bool()) {
                Ok(Some(diagram)) => assert!(diagram.focus.is_none_or(|f| f < diagram.nodes.len())),
                Ok(None) => assert_eq!(file.arenas().len() + file.machines().len(), 0),
                Err(broken) => assert!(usize::from(broken.range.end()) <= text.len()),
            }
        }
    });
}

#[test]
fn a_large_arena_is_cut_to_the_neighborhood_of_the_cursor() {
    let ring = |size: usize| {
        let lines: String =
            (0..size).map(|n| format!("node n{n}: M  n{n} -> n{}\n", (n + 1) % size)).collect();
        format!("machine M {{ state s }} arena A {{\n{lines}}}").replace("node n150", "node $0n150")
    };
    assert_eq!(drawn(&ring(WHOLE_NODES), false).cut, None);
    assert_eq!(drawn(&ring(1000), true).cut, None);

    let diagram = drawn(&ring(1000), false);
    assert_eq!(diagram.cut, Some(Cut { center: 19, omitted_nodes: 960, omitted_edges: 961 }));
    assert_eq!(diagram.focus, Some(19));
    let border = diagram.nodes.iter().filter(|node| node.omitted_edges == 1);
    assert_eq!(joined(&border.map(|node| node.name.name).collect::<Vec<_>>()), "n131 n170");
}

#[test]
fn a_dense_machine_is_cut_so_that_its_labels_have_room() {
    let state = |from: usize| {
        let transitions = (0..20).map(move |to| format!("s{from} -> s{to} on {{x}} "));
        format!("state s{from} {}\n", transitions.collect::<String>())
    };
    let text = format!("machine M {{ {} }}", (0..20).map(state).collect::<String>());
    let diagram = drawn(&text.replace("state s15", "state $0s15"), false);
    assert_eq!(diagram.cut, Some(Cut { center: 6, omitted_nodes: 13, omitted_edges: 400 - 49 }));
    assert_eq!(diagram.nodes[6].name.name.as_str(), "s15");
    assert!(diagram.edges.iter().all(|edge| edge.labels == ["{x}"]));
}

#[test]
fn a_neighborhood_is_small_and_leaves_out_no_nearer_node() {
    for_seeds(100, |rng| {
        let count = rng.u32(60..500) as usize;
        let link = |_| Link { from: random::id(rng, count), to: random::id(rng, count) };
        let edges: Vec<Link> = (0..1500).map(link).collect::<BTreeSet<_>>().into_iter().collect();
        let center: NodeId = random::id(rng, count);
        let nodes: Vec<NodeId> = NodeId::range(count).collect();
        let window = Window::new(&nodes, &edges, Attention { focus: None, center }, LINKS);
        assert!(
            window.nodes.len() <= NEIGHBORHOOD_NODES && window.edges.len() <= LINKS.neighborhood
        );
        assert_eq!(window.nodes[window.cut.as_ref().unwrap().center], center);

        let mut distance = vec![u32::MAX - 1; count];
        distance[center.index()] = 0;
        for edge in edges.iter().cycle().take(20 * edges.len()) {
            let (a, b) = (edge.from.index(), edge.to.index());
            (distance[a], distance[b]) =
                (distance[a].min(distance[b] + 1), distance[b].min(distance[a] + 1));
        }
        let (inside, outside): (Vec<NodeId>, Vec<NodeId>) =
            nodes.iter().partition(|n| window.nodes.contains(n));
        let distances = |nodes: Vec<NodeId>| nodes.into_iter().map(|node| distance[node.index()]);
        assert!(distances(inside).max() <= distances(outside).min());
    });
}
