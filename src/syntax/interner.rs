//! The table of all names. They live as long as the process, each at its text and some 70 bytes.

use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::name::PREDEFINED;

pub(super) fn interner() -> MutexGuard<'static, Interner> {
    static INTERNER: LazyLock<Mutex<Interner>> = LazyLock::new(|| {
        let mut interner = Interner::default();
        for text in PREDEFINED {
            interner.intern(Key::new(text));
        }
        Mutex::new(interner)
    });
    INTERNER.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub(super) struct Interner {
    pub texts: Vec<&'static str>,
    short: FxHashMap<Inline, u32>,
    long: FxHashMap<&'static str, u32>,
}

/// A text prepared for lookup.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    text: &'a str,
    inline: Option<Inline>,
}

/// A short text and its length. Comparing it follows no pointer, which in a table of a million
/// names would be one more cache miss.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Inline([u32; 3]);

impl Hash for Inline {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|&word| state.write_u32(word));
    }
}

impl<'a> Key<'a> {
    pub fn new(text: &'a str) -> Self {
        let inline = (text.len() < size_of::<Inline>()).then(|| {
            let packed = text.bytes().fold(1_u128, |packed, byte| packed << 8 | u128::from(byte));
            Inline([packed as u32, (packed >> 32) as u32, (packed >> 64) as u32])
        });
        Key { text, inline }
    }
}

impl Interner {
    #[inline]
    pub fn intern(&mut self, key: Key<'_>) -> u32 {
        let known = match &key.inline {
            Some(inline) => self.short.get(inline),
            None => self.long.get(key.text),
        };
        known.copied().unwrap_or_else(|| self.insert(key))
    }

    #[cold]
    fn insert(&mut self, key: Key<'_>) -> u32 {
        let (id, text): (u32, &'static str) = (self.texts.len() as u32, Box::leak(key.text.into()));
        self.texts.push(text);
        match key.inline {
            Some(inline) => self.short.insert(inline, id),
            None => self.long.insert(text, id),
        };
        id
    }
}
