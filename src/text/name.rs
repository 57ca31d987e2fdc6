//! Interned names, and how to write them back.

use std::borrow::Cow;
use std::fmt;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::interner::{Interner, Key};
use super::{bare_name_length, excerpt, quote};

/// A name without its quotes, in NFC. Equal names are equal integers, in every file.
///
/// Ids depend on the order in which names were first seen, so a name has no `Ord`: sort by
/// [`Name::as_str`]. It has no `Display` either, because an edit needs [`Name::spelling`] and a
/// message needs [`Name::display`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

/// Declares a constant for each keyword. They are interned first, so their ids are known.
macro_rules! keywords {
    ($($constant:ident $text:literal),* $(,)?) => {
        #[allow(clippy::upper_case_acronyms)]
        enum Predefined { EMPTY, $($constant),* }

        const PREDEFINED: &[&[u8]] = &[b"", $($text),*];

        impl Name {
            $(pub const $constant: Name = Name(Predefined::$constant as u32);)*

            /// A keyword's name, or else [`Name::PENDING`].
            pub fn of_ascii_word(word: &[u8]) -> Name {
                match word {
                    $($text => Name::$constant,)*
                    _ => Name::PENDING,
                }
            }
        }
    };
}

keywords! {
    IMPORT b"import", MACHINE b"machine", ARENA b"arena", INPUTS b"inputs", OUTPUTS b"outputs",
    INITIAL b"initial", STATE b"state", EMITS b"emits", ON b"on", NODE b"node",
    WHEN b"when", OTHERWISE b"otherwise", STARTS b"starts", ASSERT b"assert",
    TRUE b"true", FALSE b"false", STUCK b"stuck", NOT b"not", ALWAYS b"always", NEVER b"never",
    EVENTUALLY b"eventually", POSSIBLY b"possibly", NEXT b"next", UNTIL b"until", AND b"and",
    OR b"or", IMPLIES b"implies",
}

fn interner() -> MutexGuard<'static, Interner> {
    static INTERNER: LazyLock<Mutex<Interner>> = LazyLock::new(|| {
        let mut interner = Interner::new();
        for text in PREDEFINED {
            interner.intern(Key::new(&String::from_utf8_lossy(text)));
        }
        Mutex::new(interner)
    });
    INTERNER.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Name {
    pub const EMPTY: Name = Name(Predefined::EMPTY as u32);

    pub const FORMULA_WORDS: [Name; 13] = [
        Name::TRUE,
        Name::FALSE,
        Name::STUCK,
        Name::NOT,
        Name::ALWAYS,
        Name::NEVER,
        Name::EVENTUALLY,
        Name::POSSIBLY,
        Name::NEXT,
        Name::UNTIL,
        Name::AND,
        Name::OR,
        Name::IMPLIES,
    ];

    /// What the lexer leaves for [`intern_pending`] to fill in. It is in no tree.
    pub const PENDING: Name = Name(u32::MAX);

    pub fn new(text: &str) -> Name {
        if text.is_ascii() || is_nfc(text) {
            Name(interner().intern(Key::new(text)))
        } else {
            Name(interner().intern(Key::new(&text.nfc().collect::<String>())))
        }
    }

    pub fn as_str(self) -> &'static str {
        interner().texts[self.0 as usize]
    }

    /// Small and dense, so that a name can index a table or stand for a symbol.
    pub fn id(self) -> u32 {
        self.0
    }

    /// The inverse of [`Name::id`].
    pub fn from_id(id: u32) -> Name {
        Name(id)
    }

    /// Source text for the name: bare if it can be, else quoted.
    pub fn spelling(self) -> Cow<'static, str> {
        let text = self.as_str();
        if !text.is_empty() && bare_name_length(text) == text.len() {
            Cow::Borrowed(text)
        } else {
            Cow::Owned(quote(text))
        }
    }

    /// Source text for a symbol in a guard or a formula, where their own words need quotes too.
    pub fn spelling_in_formula(self) -> Cow<'static, str> {
        if Name::FORMULA_WORDS.contains(&self) {
            quote(self.as_str()).into()
        } else {
            self.spelling()
        }
    }

    /// The spelling for a message: short, and without control characters.
    pub fn display(self) -> String {
        excerpt(&self.spelling())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.spelling())
    }
}

/// Looks up many names at once, so that they share the lock and their cache misses overlap.
pub(crate) fn intern_pending<'a>(names: impl Iterator<Item = (&'a str, &'a mut Name)>) {
    let mut pending = Vec::with_capacity(names.size_hint().1.unwrap_or(0));
    pending.extend(names.map(|(text, name)| (Key::new(text), name)));
    let mut interner = interner();
    interner.prefetch(pending.iter().map(|(key, _)| *key));
    for (key, name) in pending {
        *name = Name(interner.intern(key));
    }
}
