//! Relative links, their anchors, and the project's paths that a page names.

use std::path::Path;

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::{Page, ROOT};

const FOLDERS: [&str; 9] = [
    "benches/",
    "docs/",
    "editors/",
    "examples/",
    "fuzz/",
    "grammar/",
    "scripts/",
    "src/",
    "tests/",
];

/// The anchors that GitHub gives to the headings.
fn anchors(page: &Page) -> Vec<String> {
    let (mut anchors, mut title) = (Vec::new(), String::new());
    for event in page.events() {
        match event {
            Event::Start(Tag::Heading { .. }) => title.clear(),
            Event::Text(text) | Event::Code(text) => title += &text,
            Event::End(TagEnd::Heading(_)) => {
                let mut plain = title.to_lowercase().replace(' ', "-");
                plain.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
                let numbered = (1..).map(|number| format!("{plain}-{number}"));
                let free = [plain.clone()]
                    .into_iter()
                    .chain(numbered)
                    .find(|name| !anchors.contains(name));
                anchors.extend(free);
            }
            _ => {}
        }
    }
    anchors
}

fn resolves(page: &Page, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let has_anchor = |page: &Page| anchors(page).iter().any(|known| known == anchor);
    if file.is_empty() {
        return has_anchor(page);
    }
    let path = page.path.parent().unwrap().join(file);
    path.exists() && (anchor.is_empty() || Page::read(path).as_ref().is_some_and(has_anchor))
}

fn exists(page: &Page, path: &str) -> bool {
    // The page of an editor also names paths within that editor's folder.
    let editor = Path::new(ROOT).join("editors").join(page.path.file_stem().unwrap());
    Path::new(ROOT).join(path).exists() || editor.join(path).exists()
}

/// The paths in a piece of code, without patterns and without what a build leaves.
fn named_paths(code: &str) -> impl Iterator<Item = &str> {
    let words = code.split_whitespace().filter_map(|word| word.split(':').next());
    words.filter(|word| {
        FOLDERS.iter().any(|folder| word.starts_with(folder))
            && !word.contains(['*', '{', '<'])
            && !word.contains("/out/")
    })
}

fn faults(page: &Page) -> String {
    let mut faults = String::new();
    for (event, range) in page.events().into_offset_iter() {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if !dest_url.contains(':') && !resolves(page, &dest_url) =>
            {
                faults += &page.fault(range.start, format!("{dest_url} leads nowhere"));
            }
            Event::Code(code) | Event::Html(code) => {
                for path in named_paths(&code).filter(|path| !exists(page, path)) {
                    faults += &page.fault(range.start, format!("{path} does not exist"));
                }
            }
            _ => {}
        }
    }
    faults
}

#[test]
fn every_link_and_path_leads_somewhere() {
    let faults: String = Page::all().iter().map(faults).collect();
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
fn broken_links_and_paths_are_found() {
    let page = Page::made_up(
        "# `a/b` c\n# Twice\n# Twice\n\
         [a](#ab-c) [b](#twice-1) [c](cli.md#check) [d](https://example.org) `src/lib.rs`\n\
         [a](#twice-2) ![b](gone.png)\n\n\
         | [c](cli.md#gone) | `cat src/gone.rs` |\n| - | - |\n",
    );
    expect_test::expect![[r#"
        docs/made-up.md:5: #twice-2 leads nowhere
        docs/made-up.md:5: gone.png leads nowhere
        docs/made-up.md:7: cli.md#gone leads nowhere
        docs/made-up.md:7: src/gone.rs does not exist
    "#]]
    .assert_eq(&faults(&page));
}
