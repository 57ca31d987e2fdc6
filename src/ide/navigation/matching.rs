//! Compares what the user has typed with a name.

/// The better match is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::ide) enum Match {
    Exact,
    /// All of it, in another case.
    Whole,
    Start,
    Inside,
    /// The letters come in order, with others between them.
    Scattered,
}

/// Ignores case.
pub(in crate::ide) struct Query {
    typed: String,
    lowercase: String,
    /// Reused for each name, of which there can be a million.
    name: String,
}

impl Query {
    pub fn new(typed: &str) -> Query {
        let mut lowercase = String::new();
        write_lowercase(&mut lowercase, typed);
        Query { typed: typed.to_owned(), lowercase, name: String::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.lowercase.is_empty()
    }

    pub fn compare(&mut self, name: &str) -> Option<Match> {
        if self.is_empty() {
            return Some(Match::Start);
        }
        write_lowercase(&mut self.name, name);
        let mut letters = self.name.chars();
        if !self.lowercase.chars().all(|typed| letters.any(|letter| letter == typed)) {
            return None;
        }
        Some(match self.name.find(&self.lowercase) {
            Some(0) if name == self.typed => Match::Exact,
            Some(0) if self.name.len() == self.lowercase.len() => Match::Whole,
            Some(0) => Match::Start,
            Some(_) => Match::Inside,
            None => Match::Scattered,
        })
    }
}

fn write_lowercase(lowercase: &mut String, text: &str) {
    lowercase.clear();
    if text.is_ascii() {
        lowercase.push_str(text);
        lowercase.make_ascii_lowercase();
    } else {
        lowercase.extend(text.chars().flat_map(char::to_lowercase));
    }
}
