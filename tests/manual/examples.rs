//! Checks each `arena` block and runs each `console` block. `CONTRIBUTING.md` explains the marks.

use std::collections::BTreeSet;
use std::ops::Range;
use std::panic::catch_unwind;

use expect_test::{expect, expect_file};
use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use crate::folder::{Folder, Run};
use crate::{Page, ROOT};

/// Each of its examples is wrong on purpose, and the test that generates the page checks how.
const GENERATED_PAGE: &str = "docs/diagnostics.md";

struct Block {
    /// The language, and then the marks.
    info: String,
    text: String,
    /// Its place in the page, fences included.
    range: Range<usize>,
}

fn blocks(page: &Page) -> Vec<Block> {
    let (mut blocks, mut open) = (Vec::new(), None);
    for (event, range) in page.events().into_offset_iter() {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                open = Some(Block { info: info.to_string(), text: String::new(), range });
            }
            (Event::Text(text), Some(block)) => block.text += &text,
            (Event::End(TagEnd::CodeBlock), _) => blocks.extend(open.take()),
            _ => {}
        }
    }
    blocks
}

/// The folder of someone who follows one page. At first it holds only `examples/`.
struct Reader(Folder);

impl Reader {
    fn new() -> Reader {
        let folder = Folder::new();
        folder.shell(&format!("mkdir reader && cp -R {ROOT:?}/examples reader")).ok();
        Reader(folder)
    }

    fn run(&self, script: &str) -> Run {
        self.0.shell(&format!("cd reader; PATH=$(dirname \"$ARENA\"):$PATH\n{script}"))
    }

    /// Saves the block where it asks to be, and checks it if it is a model.
    fn take(&self, block: &Block) -> Result<(), String> {
        let mut words = block.info.split_whitespace();
        let mut is_model = words.next() == Some("arena");
        let (mut file, mut text, mut expected) = (".block", block.text.clone(), BTreeSet::new());
        for mark in words {
            match mark.split_once('=') {
                None if mark == "fragment" => is_model = false,
                Some(("wrong", codes)) => expected.extend(codes.split(',')),
                Some(("file", name)) => file = name,
                Some(("append", name)) => {
                    let before = std::fs::read_to_string(self.0.path("reader").join(name));
                    let before = before.map_err(|_| format!("there is no {name} to append to"))?;
                    (file, text) = (name, format!("{before}\n{text}"));
                }
                _ => return Err(format!("`{mark}` is not a mark")),
            }
        }
        self.0.write(&format!("reader/{file}"), text);
        if !is_model {
            return Ok(());
        }
        let diagnostics = self.run(&format!("arena check {file:?} --format json")).json();
        let found: BTreeSet<_> = (diagnostics.as_array().unwrap().iter())
            .filter(|found| found["severity"] == "error" || found["severity"] == "warning")
            .map(|found| found["code"].as_str().unwrap())
            .collect();
        if found == expected {
            Ok(())
        } else {
            Err(format!("the errors and warnings are {found:?}, not {expected:?}"))
        }
    }

    /// The transcript, with what its commands print now.
    fn replay(&self, transcript: &str) -> String {
        let (mut replayed, mut status) = (String::new(), 0);
        let mut lines = transcript.lines();
        while let Some(line) = lines.find_map(|line| line.strip_prefix("$ ")) {
            let mut command = line.to_owned();
            while command.ends_with('\\') {
                command = format!("{command}\n{}", lines.next().unwrap_or_default());
            }
            // The subshell hands the last exit code on to `echo $?`.
            let run = self.run(&format!("exec 2>&1; (exit {status}); {command}"));
            status = run.code.expect("no signal ends the command");
            replayed += &format!("$ {command}\n");
            replayed.extend(run.stdout.lines().flat_map(|line| [line.trim_end(), "\n"]));
        }
        replayed
    }
}

/// Gives the page with true transcripts, and the faults of its other blocks.
fn follow(page: &Page) -> (String, String) {
    let reader = Reader::new();
    let (mut text, mut copied, mut faults) = (String::new(), 0, String::new());
    for block in blocks(page) {
        let Range { start, end } = block.range;
        if block.info == "console" {
            let indent = " ".repeat(page.text[..start].rsplit('\n').next().unwrap().len());
            text += &page.text[copied..=start + page.text[start..].find('\n').unwrap()];
            for line in reader.replay(&block.text).lines() {
                text.extend([if line.is_empty() { "" } else { &indent }, line, "\n"]);
            }
            copied = page.text[..end].trim_end().rfind('\n').unwrap() + 1;
        } else if let Err(fault) = reader.take(&block) {
            faults += &page.fault(start, fault);
        }
    }
    (text + &page.text[copied..], faults)
}

#[test]
fn every_example_does_what_the_manual_shows() {
    let mut faults = String::new();
    for page in Page::all().iter().filter(|page| !page.path.ends_with(GENERATED_PAGE)) {
        let (text, more) = follow(page);
        faults += &more;
        // This shows the difference, or rewrites the page under `UPDATE_EXPECT`.
        if catch_unwind(|| expect_file![&page.path].assert_eq(&text)).is_err() {
            faults += &page.fault(0, "a transcript is out of date");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
fn blocks_that_are_not_as_marked_are_found() {
    let (_, faults) = follow(&Page::made_up(
        "~~~arena\narena A {}\n~~~\n\
         ~~~arena wrong=empty\narena A {}\n~~~\n\
         ~~~arena fragment\nnode A\n~~~\n\
         ~~~arena\nmachine M { state s  s -> s }\n~~~\n\
         ~~~arena wrong=syntax\n~~~\n\
         ~~~arena fragmnet\n~~~\n\
         ~~~arena append=a.arena\n~~~\n",
    ));
    expect![[r#"
        docs/made-up.md:1: the errors and warnings are {"empty"}, not {}
        docs/made-up.md:10: the errors and warnings are {"no-initial-state"}, not {}
        docs/made-up.md:13: the errors and warnings are {}, not {"syntax"}
        docs/made-up.md:15: `fragmnet` is not a mark
        docs/made-up.md:17: there is no a.arena to append to
    "#]]
    .assert_eq(&faults);
}

#[test]
fn transcripts_see_saved_blocks_and_are_brought_up_to_date() {
    let page = |classes: &str, status: &str| {
        format!(
            "~~~arena file=a.arena\nmachine M {{ initial state s  s -> s }}\n~~~\n\
             ~~~arena append=a.arena\narena A {{ node M }}\n~~~\n\
             - In a list:\n\n  ~~~console\n  $ arena classes a.arena \\\n      --format json\n{classes}  \
             $ echo message >&2; false\n  message\n  $ echo $?\n  {status}\n  ~~~\n\nThe end.\n"
        )
    };
    let right = page("  {\"arenas\":[{\"name\":\"A\",\"classes\":[[\"M\"]]}]}\n", "1");
    assert_eq!(follow(&Page::made_up(&page("", "0"))), (right, String::new()));
}
