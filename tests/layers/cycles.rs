//! Cycles among the files and folders that share a folder.
//!
//! Only siblings count. A folder's `mod.rs` may use its children while they use what it defines, so
//! one type's `impl` blocks can be spread over files. What it merely re-exports belongs to the child
//! that defines it.

use std::collections::{BTreeMap, BTreeSet};

/// For each folder and each two of its entries, one path by which the first uses the second.
#[derive(Default)]
pub struct SiblingUses(BTreeMap<String, BTreeMap<(String, String), String>>);

impl SiblingUses {
    /// Notes that the module `user` mentions `item`, which the module `owner` defines.
    pub fn add(&mut self, user: &[String], owner: &[String], item: &[String]) {
        let shared = user.iter().zip(owner).take_while(|(a, b)| a == b).count();
        // The crate's own entries are the layers, whose order is a rule of its own.
        if let (2.., Some(from), Some(to)) = (shared, user.get(shared), owner.get(shared)) {
            let uses = self.0.entry(user[1..shared].join("/")).or_default();
            uses.entry((from.clone(), to.clone())).or_insert_with(|| item[shared..].join("::"));
        }
    }

    /// Each use that lies on a cycle, with its folder.
    pub fn on_cycles(&self) -> Vec<(&str, String)> {
        let mut found = Vec::new();
        for (folder, uses) in &self.0 {
            for ((from, to), item) in uses {
                let (mut reached, mut pending) = (BTreeSet::new(), vec![to]);
                while let Some(entry) = pending.pop() {
                    let next = uses.keys().filter(|(user, _)| user == entry).map(|(_, used)| used);
                    pending.extend(next.filter(|&used| reached.insert(used)));
                }
                if reached.contains(from) {
                    found.push((folder.as_str(), format!("{from} uses {item}")));
                }
            }
        }
        found
    }
}
