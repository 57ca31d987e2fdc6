//! Grouping by an id in linear time, by counting sort.

use std::marker::PhantomData;

use index_vec::Idx;

/// For each key, a list of values. All lists lie in one array.
#[derive(Debug)]
pub(crate) struct Buckets<K, V = u32> {
    /// Where each key's values start, and then their total.
    pub(super) starts: Vec<u32>,
    pub(super) values: Vec<V>,
    key: PhantomData<fn(K)>,
}

impl<K: Idx, V: Copy + Default> Buckets<K, V> {
    /// Each key's values keep their order.
    pub fn new(key_count: usize, pairs: impl DoubleEndedIterator<Item = (K, V)> + Clone) -> Self {
        let mut ends = bucket_ends(key_count, pairs.clone().map(|(key, _)| key));
        let mut values = vec![V::default(); ends[key_count] as usize];
        pairs.rev().for_each(|(key, value)| values[take_last(&mut ends, key)] = value);
        Buckets { starts: ends, values, key: PhantomData }
    }

    /// The values of `key`.
    #[inline]
    pub fn get(&self, key: K) -> &[V] {
        &self.values[self.starts[key.index()] as usize..self.starts[key.index() + 1] as usize]
    }
}

impl<K: Idx> Buckets<K> {
    /// For each key, the positions of the items that have it, in ascending order.
    pub fn positions<T>(key_count: usize, items: &[T], key: impl Fn(&T) -> K) -> Self {
        Buckets::new(key_count, items.iter().enumerate().map(|(at, item)| (key(item), at as u32)))
    }
}

/// The first half of a counting sort: where each key's bucket ends, and then the total.
pub(super) fn bucket_ends(key_count: usize, keys: impl Iterator<Item = impl Idx>) -> Vec<u32> {
    let mut ends = vec![0; key_count + 1];
    keys.for_each(|key| ends[key.index()] += 1);
    let mut total = 0;
    for end in &mut ends {
        total += *end;
        *end = total;
    }
    ends
}

/// The second half: the last free position in the bucket of `key`. When all are taken, `ends` holds
/// where each bucket starts.
#[inline]
pub(super) fn take_last(ends: &mut [u32], key: impl Idx) -> usize {
    ends[key.index()] -= 1;
    ends[key.index()] as usize
}
