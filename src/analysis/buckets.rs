//! Groups positions by a small key, in linear time.

#[derive(Debug)]
pub(crate) struct Buckets {
    starts: Vec<u32>,
    positions: Vec<u32>,
}

impl Buckets {
    pub fn new(key_count: usize, keys: impl ExactSizeIterator<Item = u32> + Clone) -> Buckets {
        let mut starts = vec![0_u32; key_count + 2];
        for key in keys.clone() {
            starts[key as usize + 2] += 1;
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut positions = vec![0; keys.len()];
        for (position, key) in keys.enumerate() {
            let next = &mut starts[key as usize + 1];
            positions[*next as usize] = position as u32;
            *next += 1;
        }
        Buckets { starts, positions }
    }

    /// Where `key` stood among the keys, in ascending order.
    pub fn get(&self, key: u32) -> &[u32] {
        let key = key as usize;
        &self.positions[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
