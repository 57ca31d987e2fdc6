//! Finds what each item was lowered to before the edit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Declared;
use crate::syntax::{Item, Token, Tree};
use crate::text::Name;

pub(super) struct Predecessors<'a, T> {
    previous: Option<(&'a Tree, &'a [Declared<T>])>,
    /// Most items follow the one that they followed before, and need no search.
    next: usize,
    by_name: Option<FxHashMap<Name, usize>>,
}

impl<'a, T> Predecessors<'a, T> {
    pub fn new(previous: Option<(&'a Tree, &'a [Declared<T>])>) -> Self {
        Predecessors { previous, next: 0, by_name: None }
    }

    /// Lowers the item unless it is an old one. None if it has no name.
    pub fn declare(
        &mut self,
        (index, item): (usize, Item<'_>),
        still_holds: impl Fn(&T) -> bool,
        lower: impl FnOnce(Token, Option<&T>) -> T,
    ) -> Option<Declared<T>> {
        let previous = self.previous;
        let kept = |old: &Declared<T>| {
            let is_same = previous?.0.item(old.item).id() == item.id() && still_holds(&old.lowered);
            is_same.then(|| Declared {
                item: index,
                name: old.name,
                lowered: Arc::clone(&old.lowered),
            })
        };
        if let Some(declared) = previous.and_then(|(_, old)| old.get(self.next)).and_then(kept) {
            self.next += 1;
            return Some(declared);
        }
        let name = item.name()?;
        let old = self.find(name.name);
        old.and_then(kept).or_else(|| {
            let lowered = Arc::new(lower(name, old.map(|old| &*old.lowered)));
            Some(Declared { item: index, name: name.name, lowered })
        })
    }

    fn find(&mut self, name: Name) -> Option<&'a Declared<T>> {
        let (_, old) = self.previous?;
        let index = if old.get(self.next).is_some_and(|next| next.name == name) {
            self.next
        } else {
            let names = || old.iter().enumerate().map(|(index, old)| (old.name, index)).collect();
            *self.by_name.get_or_insert_with(names).get(&name)?
        };
        self.next = index + 1;
        old.get(index)
    }
}
