//! Symbols that differ only in the kind of their spaces.
//!
//! Text pasted from a page or a word processor brings non-breaking spaces along. Symbols need no
//! declaration, so nothing else would reveal that one has silently become two.

use rustc_hash::FxHashMap;

use crate::analysis::{File, Module};
use crate::syntax::Token;
use crate::text::{Name, is_odd_space};

/// Each use in `file` of such a symbol, with the spelling that came first and its file.
pub(super) fn confusable_symbols(file: &File) -> Vec<(Token, &Module, Token)> {
    let modules = file.imported_modules().chain([&**file]);
    if !modules.clone().any(|module| module.tree().has_name_with_odd_space()) {
        return Vec::new();
    }
    let mut folded: FxHashMap<Name, Name> = FxHashMap::default();
    let mut first_spelling = FxHashMap::default();
    let mut found = Vec::new();
    for module in modules {
        let tokens = module.tree().statements().flat_map(|statement| statement.tokens());
        for token in tokens.filter(|token| token.is_symbol()) {
            let fold = || Name::new(&token.name.as_str().replace(is_odd_space, " "));
            let key = *folded.entry(token.name).or_insert_with(fold);
            let (home, first) = *first_spelling.entry(key).or_insert((module, token));
            if first.name != token.name && std::ptr::eq(module, &**file) {
                found.push((token, home, first));
            }
        }
    }
    found
}
