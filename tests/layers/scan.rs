//! Finds what a module declares and mentions. It reads tokens, so it sees the arguments of macros,
//! and is not misled by comments or strings.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub type Path = Vec<String>;

#[derive(Default)]
pub struct Contents {
    pub children: Vec<Child>,
    /// The names of its items.
    pub defined: Vec<String>,
    /// Each name that a `use` binds, with its path. The name of a glob is `*`.
    pub imports: Vec<(String, Path)>,
    pub mentions: Vec<Mention>,
}

pub struct Child {
    pub name: String,
    /// Absent if the module has a file of its own.
    pub body: Option<TokenStream>,
    pub is_test: bool,
}

pub struct Mention {
    pub what: Mentioned,
    pub is_test: bool,
}

pub enum Mentioned {
    Path(Path),
    Macro(String),
    /// A field, or a method that is called without arguments.
    Member(String),
}

const ITEMS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

impl Contents {
    pub fn of(tokens: TokenStream, is_test: bool) -> Contents {
        let mut contents = Contents::default();
        contents.scan(tokens, is_test, true);
        contents
    }

    fn scan(&mut self, tokens: TokenStream, all_is_test: bool, is_top: bool) {
        use TokenTree::{Group, Ident};
        let tokens: Vec<_> = tokens.into_iter().collect();
        let (mut rest, mut test_tokens_end) = (&tokens[..], tokens.len());
        while !rest.is_empty() {
            let is_test = all_is_test || rest.len() > test_tokens_end;
            let mut mention = |what| self.mentions.push(Mention { what, is_test });
            rest = match rest {
                [hash, Group(attribute), after @ ..]
                    if is(hash, '#') && is_for_tests(attribute.stream()) =>
                {
                    test_tokens_end = after.len() - item_length(after);
                    after
                }
                [Ident(word), Ident(name), next, after @ ..] if word == "mod" => {
                    let body = if let Group(body) = next { Some(body.stream()) } else { None };
                    self.children.push(Child { name: name.to_string(), body, is_test });
                    after
                }
                [Ident(word), next, ..] if word == "use" && !is(next, '<') => {
                    let end = rest.iter().position(|token| is(token, ';')).unwrap_or(rest.len());
                    self.import(&rest[1..end], Vec::new(), is_test);
                    &rest[end..]
                }
                // `pub(in crate::a)` uses nothing.
                [Ident(word), Group(scope), after @ ..]
                    if word == "pub" && scope.delimiter() == Delimiter::Parenthesis =>
                {
                    after
                }
                [Ident(word), Ident(name), ..]
                    if is_top && ITEMS.iter().any(|item| word == item) =>
                {
                    self.defined.push(name.to_string());
                    &rest[1..]
                }
                [first, second, after @ ..] if is(first, '.') && is(second, '.') => after,
                [dot, Ident(name), after @ ..] if is(dot, '.') => {
                    if !matches!(after, [Group(list), ..]
                        if list.delimiter() == Delimiter::Parenthesis && !list.stream().is_empty())
                    {
                        mention(Mentioned::Member(name.to_string()));
                    }
                    after
                }
                [Ident(name), bang, Group(_), ..] if is(bang, '!') => {
                    mention(Mentioned::Macro(name.to_string()));
                    &rest[2..]
                }
                [Ident(_), ..] => {
                    let (path, after) = split_path(rest);
                    // A lone word in lower case may be a variable that is named as a module is.
                    if path.len() > 1 || path[0].starts_with(char::is_uppercase) {
                        mention(Mentioned::Path(path));
                    }
                    after
                }
                [Group(group), after @ ..] => {
                    self.scan(group.stream(), is_test, false);
                    after
                }
                _ => &rest[1..],
            };
        }
    }

    /// Reads the trees of a `use`, which commas separate.
    fn import(&mut self, trees: &[TokenTree], prefix: Path, is_test: bool) {
        for tree in trees.split(|token| is(token, ',')).filter(|tree| !tree.is_empty()) {
            let start = tree.iter().take_while(|token| is(token, ':')).count();
            let (segments, after) = split_path(&tree[start..]);
            let mut path = [prefix.clone(), segments].concat();
            path.pop_if(|last| last == "self" && !prefix.is_empty());
            let name = match after.last() {
                Some(TokenTree::Group(group)) => {
                    self.import(&Vec::from_iter(group.stream()), path, is_test);
                    continue;
                }
                Some(alias_or_star) => alias_or_star.to_string(),
                None => path.last().unwrap().clone(),
            };
            self.mentions.push(Mention { what: Mentioned::Path(path.clone()), is_test });
            self.imports.push((name, path));
        }
    }
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn is_for_tests(attribute: TokenStream) -> bool {
    let text = attribute.to_string().replace(' ', "");
    ["test", "cfg(test)", "cfg(any(test,fuzzing))"].contains(&text.as_str())
        || text.starts_with("cfg(all(test,")
}

/// How many tokens an attribute covers: an item or a statement, or else a field or a variant.
fn item_length(tokens: &[TokenTree]) -> usize {
    let mut is_item = false;
    let end = tokens.iter().position(|token| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Ident(word) => {
            is_item |= word == "impl" || ITEMS.iter().any(|item| word == item);
            false
        }
        _ => is(token, ';') || (is(token, ',') && !is_item),
    });
    end.map_or(tokens.len(), |end| end + 1)
}

/// Takes `a::b::c` off the front.
fn split_path(mut tokens: &[TokenTree]) -> (Path, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(segment), after @ ..] = tokens {
        path.push(segment.to_string());
        tokens = after;
        match after {
            [first, second, after @ ..] if is(first, ':') && is(second, ':') => tokens = after,
            _ => break,
        }
    }
    (path, tokens)
}
