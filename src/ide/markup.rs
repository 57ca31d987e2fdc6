//! Writes Markdown or plain text in which users' text stays text.

use crate::text::{Name, printable, thousands};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Markdown,
    PlainText,
}

/// How many names a list shows before it counts the rest.
const LISTED: usize = 12;

#[derive(Debug)]
pub(crate) struct Markup {
    format: Format,
    text: String,
}

impl Markup {
    pub fn new(format: Format) -> Markup {
        Markup { format, text: String::new() }
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// Text that is in this format already.
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.text += text;
        self
    }

    /// Any text on one line.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let text = printable(text);
        match self.format {
            Format::Markdown => escape_into(&mut self.text, &text),
            Format::PlainText => self.text += &text,
        }
        self
    }

    pub fn strong(&mut self, text: &str) -> &mut Self {
        self.markdown("**").text(text).markdown("**")
    }

    pub fn code(&mut self, text: &str) -> &mut Self {
        let fence = "`".repeat(longest_backtick_run(text) + 1);
        let padding =
            if text.is_empty() || text.starts_with('`') || text.ends_with('`') { " " } else { "" };
        self.markdown(&fence)
            .markdown(padding)
            .raw(&printable(text))
            .markdown(padding)
            .markdown(&fence)
    }

    /// Lines in a fixed-width font, as a paragraph of their own.
    pub fn block(&mut self, lines: &[String]) -> &mut Self {
        let text = lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n");
        let fence = "`".repeat(longest_backtick_run(&text).max(2) + 1);
        self.paragraph()
            .markdown(&format!("{fence}text\n"))
            .raw(&text)
            .markdown(&format!("\n{fence}"))
    }

    /// A name in running text. One with punctuation is set as code, which reads better than escapes.
    pub fn name(&mut self, name: Name) -> &mut Self {
        let shown = name.display();
        if shown.chars().all(|char| char.is_alphanumeric() || char == '_') {
            self.text(&shown)
        } else {
            self.code(&shown)
        }
    }

    /// `A, B and 7 more`, with `current` in bold.
    pub fn names(
        &mut self,
        names: impl ExactSizeIterator<Item = Name>,
        current: Option<Name>,
    ) -> &mut Self {
        let total = names.len();
        for (index, name) in names.take(LISTED).enumerate() {
            let emphasis = if Some(name) == current { "**" } else { "" };
            self.raw(if index > 0 { ", " } else { "" })
                .markdown(emphasis)
                .name(name)
                .markdown(emphasis);
        }
        if total > LISTED {
            self.raw(&format!(" and {} more", thousands(total - LISTED)));
        }
        self
    }

    /// Any text, as a paragraph that keeps its line breaks.
    pub fn lines(&mut self, text: &str) -> &mut Self {
        let mut after_blank = true;
        for line in text.lines().map(str::trim) {
            if !line.is_empty() {
                if after_blank { self.paragraph() } else { self.line() }.text(line);
            }
            after_blank = line.is_empty();
        }
        self
    }

    pub fn line(&mut self) -> &mut Self {
        self.markdown("  ").raw("\n")
    }

    pub fn paragraph(&mut self) -> &mut Self {
        if self.text.is_empty() { self } else { self.raw("\n\n") }
    }

    fn markdown(&mut self, marker: &str) -> &mut Self {
        if self.format == Format::Markdown { self.raw(marker) } else { self }
    }
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|char| char != '`').map(str::len).max().unwrap_or(0)
}

/// Escapes only what could mean something, since some editors show the backslashes.
fn escape_into(markdown: &mut String, text: &str) {
    for (index, char) in text.char_indices() {
        let after = &text[index + char.len_utf8()..];
        let is_special = match char {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '#' | '$' | '@' => true,
            '_' => {
                !(markdown.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            ':' if after.starts_with("//") => true,
            '.' if text
                .get(index.wrapping_sub(3)..index)
                .is_some_and(|w| w.eq_ignore_ascii_case("www")) =>
            {
                true
            }
            // These start a list, a rule or a table.
            '-' | '+' | '=' | ':' | '.' | ')' => {
                let line = markdown.trim_end_matches(|char: char| char.is_ascii_digit());
                line.is_empty() || line.ends_with('\n')
            }
            _ => false,
        };
        if is_special {
            markdown.push('\\');
        }
        markdown.push(char);
    }
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag};

    use super::*;
    use crate::syntax::random::pick;

    /// The text that a reader sees. Panics on any structure but paragraphs, bold and code.
    fn rendered(markdown: &str) -> String {
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
        (Parser::new_ext(markdown, options))
            .map(|event| match event {
                Event::Text(text) | Event::Code(text) => text.into_string(),
                Event::HardBreak => "\n".to_owned(),
                Event::Start(Tag::Paragraph | Tag::Strong) | Event::End(_) => String::new(),
                event => panic!("{event:?} in {markdown:?}"),
            })
            .collect()
    }

    #[test]
    fn markdown_renders_as_the_plain_text() {
        let pieces = [
            "a",
            "1",
            " ",
            "*",
            "_",
            "`",
            "``",
            "\\",
            "<b>",
            "&lt;",
            "[x](y)",
            "![",
            "#",
            "-",
            "+",
            ".",
            ")",
            "=",
            "|",
            "~~",
            "$",
            "http://a.b",
            ">",
            "\u{1b}",
            "'",
            "\"",
            ":",
        ];
        for seed in 0..3_000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut random =
                || (0..rng.usize(..4)).map(|_| pick(&mut rng, &pieces)).collect::<String>();
            let (a, b) = (Name::new(&random()), Name::new(&random()));
            let lines = format!("{}x\n{}x{}", random(), random(), random());
            let [markdown, plain] = [Format::Markdown, Format::PlainText].map(|format| {
                let mut markup = Markup::new(format);
                markup.lines(&lines).line().names([a, b].into_iter(), Some(a)).text(".");
                markup.finish()
            });
            assert_eq!(rendered(&markdown), plain, "{markdown:?}");
        }
    }
}
