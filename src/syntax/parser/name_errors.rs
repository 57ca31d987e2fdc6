//! Messages and fixes for names that hold what a bare name cannot: `cAMP-CRP`, `W[20]`.

use super::Parser;
use crate::syntax::lexer::Kind;
use crate::syntax::{Role, SyntaxError, TextEdit, TextRange, Token};
use crate::text::{excerpt, quote};

/// A fix lists no more nodes than this.
const MAX_LISTED_NODES: u32 = 1_000;

impl Parser<'_> {
    /// For when the current token is an odd character behind a bare name.
    pub(super) fn odd_name(&mut self) -> Option<SyntaxError> {
        let last = *self.builder.current_statement().last()?;
        if !self.at(Kind::Unknown) || !last.is_name() || self.text[last.range].ends_with('"') {
            return None;
        }
        self.array_of_nodes(last).or_else(|| self.name_without_quotes(last))
    }

    fn name_without_quotes(&mut self, last: Token) -> Option<SyntaxError> {
        let odd = &self.text[self.current.range];
        let (word, length) = self.word_from(last.range);
        let is_half_an_arrow = length == 1 && matches!(odd, "-" | "=" | ">");
        (length > 0 && !is_half_an_arrow).then(|| {
            let message = match odd {
                "[" => "there are no arrays: write each name out, in quotes if it holds `[`".into(),
                _ => format!("expected quotes around a name that holds `{}`", excerpt(odd)),
            };
            let quoted = TextEdit::replace(word, quote(&self.text[word]));
            SyntaxError::new(word, message).fixed_by("Put the name in quotes", quoted)
        })
    }

    /// Recognizes `W[20]`, `W[1..3]`, `W[i]` and `W1..W3`.
    fn array_of_nodes(&mut self, last: Token) -> Option<SyntaxError> {
        use Role::{NodeMachine, NodeName, SourceNode, TargetNode};
        let (name, odd) = (&self.text[last.range], &self.text[self.current.range]);
        let is_attached = last.range.end() == self.current.range.start();
        if !matches!(last.role, NodeName | NodeMachine | SourceNode | TargetNode) {
            return None;
        }
        let (what, stem, range, numbers) = if odd == "[" && (is_attached || last.role == NodeName) {
            let close = self.closing_square_bracket().unwrap_or(self.current.range);
            let index = self.text[self.current.range.cover(close)][1..].strip_suffix(']');
            let numbers = index.and_then(|index| match (index.trim().parse(), last.role) {
                (Ok(count), NodeName) => Some((1, count)),
                (Ok(number), _) => Some((number, number)),
                (Err(_), _) => bounds(index, ""),
            });
            ("arrays", name, last.range.cover(close), numbers)
        } else {
            let (word, _) = self.word_from(last.range);
            let stem = name.trim_end_matches(|char: char| char.is_ascii_digit());
            ("ranges", stem, word, Some(bounds(&self.text[word][stem.len()..], stem)?))
        };
        // A digit cannot follow the `*` or `'` that ends a name.
        let can_number = last.role != NodeMachine && !stem.ends_with(['*', '\'']);
        let shown = if can_number { excerpt(stem) } else { "A".to_owned() };
        let message = format!("there are no {what}: list the nodes, as in `{shown}1, {shown}2`");
        let error = SyntaxError::new(range, message);
        let is_listable = |&(first, last): &(u32, u32)| {
            can_number && last.checked_sub(first).is_some_and(|more| more < MAX_LISTED_NODES)
        };
        let Some((first, last)) = numbers.filter(is_listable) else { return Some(error) };
        let names: Vec<String> = (first..=last).map(|number| format!("{stem}{number}")).collect();
        let title = match names.as_slice() {
            [first, .., last] => {
                format!("List the nodes `{}` to `{}`", excerpt(first), excerpt(last))
            }
            _ => format!("Write `{}`", excerpt(&names.concat())),
        };
        Some(error.fixed_by(title, TextEdit::replace(range, names.join(", "))))
    }

    fn closing_square_bracket(&mut self) -> Option<TextRange> {
        for n in 1.. {
            let next = self.nth(n);
            let is_inside =
                matches!(next.kind, Kind::Bare | Kind::Unknown | Kind::Comma | Kind::Colon);
            if !is_inside || next.starts_line || self.starts_declaration(n) {
                break;
            } else if &self.text[next.range] == "]" {
                return Some(next.range);
            }
        }
        None
    }

    /// `start` with the tokens that follow it without a space, and how many those are.
    fn word_from(&mut self, start: TextRange) -> (TextRange, usize) {
        let (mut word, mut n) = (start, 0);
        while matches!(self.nth(n).kind, Kind::Bare | Kind::Unknown)
            && self.nth(n).range.start() == word.end()
            && !self.starts_declaration(n)
        {
            word = word.cover(self.nth(n).range);
            n += 1;
        }
        (word, n)
    }
}

/// The numbers of `1..3`, `1...3` or `1..=3`. The second may repeat the names' `stem`.
fn bounds(range: &str, stem: &str) -> Option<(u32, u32)> {
    let (first, last) = range.split_once("..")?;
    let last = last.trim_start_matches(['.', '=']).trim();
    Some((first.trim().parse().ok()?, last.strip_prefix(stem).unwrap_or(last).parse().ok()?))
}
