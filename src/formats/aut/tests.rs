use std::path::Path;

use expect_test::expect;
use fastrand::Rng;

use super::line::{any_transition, usual_transition};
use super::read::{read_in_batches, stream_in_batches};
use super::*;
use crate::reduction::testing::for_seeds;

fn text_of(lts: &Lts) -> String {
    let mut bytes = Vec::new();
    write(lts, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn random_text(rng: &mut Rng) -> String {
    let labels = ["a", "\"a\"", "\"\"", "\"f(x, y), 3)\"", "g(1, 2)", "\"é \"q\" \"", "i"];
    let (states, count) = (rng.u32(1..120), rng.usize(..12));
    let mut text = format!("des ({}, {count}, {states})\n", rng.u32(..states));
    for _ in 0..count {
        let (from, to) = (rng.u32(..states), rng.u32(..states));
        let space = rng.choice(["", " "]).unwrap();
        text += &format!("({from},{space}{},{space}{to})\n", rng.choice(labels).unwrap());
    }
    text
}

fn damaged(rng: &mut Rng, text: &str) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(..4) {
        let start = rng.usize(..=characters.len());
        let end = characters.len().min(start + rng.usize(..4));
        let inserted =
            rng.choice(["", "(", ")", ",", "\"", " ", "\u{a0}", "é", "\r", "0", "4294967296"]);
        characters.splice(start..end, inserted.unwrap().chars());
    }
    characters.into_iter().collect()
}

#[test]
fn the_quotient_keeps_unreachable_states() {
    let text = "des (1, 6, 6)\n(1, a, 2)\n(1, \"a\", 3)\n(2, f(x, y), 4)\n(3, \"f(x, y)\", 5)\n\
                (0, lost, 1)\n(1, a, 2)\n";
    expect![[r#"
        des (1, 3, 4)
        (0, "lost", 1)
        (1, "a", 2)
        (2, "f(x, y)", 3)
    "#]]
    .assert_eq(&text_of(&read(text).unwrap().minimize()));
}

#[test]
fn layout_and_composition_of_accents_do_not_matter() {
    let clean = "des (0, 2, 2)\n(0, \"é\", 1)\n(1, é, 0)\n";
    for variant in [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', " \n\n\t"),
        clean.replace(' ', ""),
        clean.replace(' ', "\t"),
        clean.replace(' ', "\u{a0}"),
        clean.replace(',', " ,").replace('(', "( ").replace(')', " )"),
        clean.replacen('é', "e\u{301}", 1),
        clean.trim_end().to_owned(),
        format!("\u{feff}\n{clean}"),
    ] {
        assert_eq!(read(&variant), Ok(read(clean).unwrap()), "{variant:?}");
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let errors = [
        "",
        "\n\ndes (0, 1)",
        "des (0, 0, 0)",
        "des (2, 0, 2)",
        "des (0, 0, 50000001)",
        "des (0, 99999999999999999999999, 1)",
        "des (0, 50000000, 1)\n(0, a, 0)",
        "des (0, 0, 1)\n(0, a, 0)",
        "des (0, 2, 2)\r\n(0, a, 1)\r\n(0, a, 2)",
        "des (0, 1, 2)\r\r(4294967296, a, 1)",
        "des (0, 1, 2)\n(0, \"a, 1)",
        "des (0, 1, 2)\n(0, , 1)",
        "des (0, 1, 2)\n(-1, a, 1)",
        "des (0, 1, 2)\n(0, a, 1",
        "des (0, 1, 3)\n(0, \"roll(1, 2)\", 0 1/6 1 1/6 2)",
        "des (0 1/2 1, 0, 2)",
    ]
    .map(|text| format!("{}\n", read(text).unwrap_err()));
    expect![[r#"
        line 1: expected the header `des (INITIAL, TRANSITIONS, STATES)`
        line 3: expected the header `des (INITIAL, TRANSITIONS, STATES)`
        line 1: the header declares no states
        line 1: the initial state is outside the header's states, 0 to 1
        line 1: the header claims more states than the limit of 50000000
        line 1: the header claims more transitions than the limit of 50000000
        line 1: the header gives the number of transitions as 50000000, but the file has 1
        line 1: the header gives the number of transitions as 0, but the file has 1
        line 3: the target state is outside the header's states, 0 to 1
        line 3: the source state is outside the header's states, 0 to 1
        line 2: the label lacks its closing quote
        line 2: the transition has no label
        line 2: expected a transition `(FROM, "LABEL", TO)`
        line 2: expected a transition `(FROM, "LABEL", TO)`
        line 2: this system has probabilities, which are not supported
        line 1: this system has probabilities, which are not supported
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn what_is_written_reads_back() {
    for_seeds(500, |rng| {
        let lts = read(&random_text(rng)).unwrap();
        assert_eq!(read(&text_of(&lts)), Ok(lts));
    });
}

#[test]
fn batches_streams_and_the_shortcut_change_nothing_even_on_damaged_text() {
    for_seeds(3_000, |rng| {
        let text = random_text(rng);
        let text = damaged(rng, &text);
        let expected = read(&text);
        assert_eq!(read_in_batches(&text, rng.usize(..80)), expected, "{text:?}");
        let streamed = stream_in_batches(text.as_bytes(), text.len(), rng.usize(64..128));
        assert_eq!(streamed, expected.ok(), "{text:?}");
        for (start, _) in text.match_indices('(') {
            if let Some((step, rest)) = usual_transition(&text[start..], 100) {
                let line = text[start..].split(['\n', '\r']).next().unwrap();
                assert_eq!(any_transition(line, 100), Ok(step), "{line:?}");
                assert_eq!(text[start..text.len() - rest.len()].trim_end(), line);
            }
        }
    });
}

#[test]
fn a_stream_gives_up_on_other_encodings_and_on_lines_longer_than_a_batch() {
    assert_eq!(read_stream(&b"des (0, 1, 1)\n(0, \xe9, 0)\n"[..], 24), None);
    let text = format!("des (0, 1, 1)\n(0, {}, 0)\n", "a".repeat(64));
    assert_eq!(stream_in_batches(text.as_bytes(), text.len(), 64), None);
}

#[test]
fn dropping_isolated_states_keeps_the_quotient() {
    for_seeds(500, |rng| {
        let lts = read(&random_text(rng)).unwrap();
        let classes = refine(vec![0; lts.state_count], &lts.transitions);
        let quotient = lts.clone().minimize();
        assert_eq!(quotient.state_count, classes.count);
        assert_eq!(quotient.initial, classes.image(lts.initial));
        assert_eq!(quotient.transitions, classes.quotient(lts.transitions));
    });
}

#[test]
#[ignore = "needs the VLTS files in $ARENA_DATA/lts"]
fn the_vlts_suite_reduces_to_its_published_sizes_with_lts_data() {
    let data = std::env::var_os("ARENA_DATA").expect("ARENA_DATA names the collections' folder");
    let folder = Path::new(&data).join("lts");
    for (name, states, transitions) in [
        ("vasy_0_1", 9, 20),
        ("cwi_1_2", 1_132, 1_432),
        ("vasy_5_9", 145, 284),
        ("vasy_8_24", 416, 1_193),
        ("vasy_18_73", 4_087, 16_444),
        ("vasy_25_25", 25_217, 25_216),
    ] {
        let text = std::fs::read_to_string(folder.join(name).with_extension("aut")).unwrap();
        let quotient = read(&text).unwrap().minimize();
        assert_eq!((quotient.state_count, quotient.transitions.len()), (states, transitions));
    }
}
