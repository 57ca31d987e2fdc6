//! A partition that splits in time proportional to the states that were marked.

use super::count_work;
use crate::reduction::buckets::{bucket_ends, take_last};
use crate::reduction::ids::{ClassId, StateId};
use crate::reduction::partition::Partition;

pub(super) struct Blocks {
    /// The members of each block stand together, the marked ones first.
    states: Vec<u32>,
    locations: Vec<Location>,
    blocks: Vec<Block>,
    /// The blocks that have marked members.
    touched: Vec<u32>,
    /// The blocks that are yet to serve as splitters, by the logarithm of their size when added.
    pending: [Vec<u32>; u32::BITS as usize],
    /// A bit for each list of `pending` that is not empty.
    pending_sizes: u32,
}

#[derive(Clone, Copy)]
struct Location {
    block: u32,
    index: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Block {
        Block { start, unmarked: start, end }
    }
}

impl Blocks {
    /// Every block starts as pending.
    pub fn new(Partition { class_of, count }: Partition<StateId>) -> Blocks {
        let mut bounds = bucket_ends(count, class_of.iter().copied());
        let mut states = vec![0; class_of.len()];
        let mut locations: Vec<_> =
            class_of.iter().map(|class| Location { block: class.raw(), index: 0 }).collect();
        for (state, location) in locations.iter_mut().enumerate().rev() {
            location.index = take_last(&mut bounds, class_of[state]) as u32;
            states[location.index as usize] = state as u32;
        }
        let (blocks, touched, pending) = Default::default();
        let mut all = Blocks { states, locations, blocks, touched, pending, pending_sizes: 0 };
        bounds.windows(2).for_each(|pair| all.add(Block::new(pair[0], pair[1])));
        all
    }

    fn add(&mut self, block: Block) {
        let size = (block.end - block.start).ilog2();
        self.pending[size as usize].push(self.blocks.len() as u32);
        self.pending_sizes |= 1 << size;
        self.blocks.push(block);
    }

    /// The members of a pending block, which then is pending no more.
    ///
    /// Any order keeps the bound. Small blocks come first, because they often wear down the large
    /// ones before their turn.
    pub fn next_splitter(&mut self) -> Option<&[u32]> {
        if self.blocks.len() == self.states.len() {
            return None;
        }
        let size = self.pending_sizes.trailing_zeros();
        let pending = self.pending.get_mut(size as usize)?;
        let Block { start, end, .. } = self.blocks[pending.pop()? as usize];
        if pending.is_empty() {
            self.pending_sizes &= !(1 << size);
        }
        Some(&self.states[start as usize..end as usize])
    }

    /// A state may be marked once between splits.
    pub fn mark(&mut self, state: u32) {
        count_work(1);
        let location = self.locations[state as usize];
        let block = &mut self.blocks[location.block as usize];
        debug_assert!(location.index >= block.unmarked);
        if block.unmarked == block.start {
            if block.end - block.start == 1 {
                return;
            }
            self.touched.push(location.block);
        }
        let other = std::mem::replace(&mut self.states[block.unmarked as usize], state);
        self.states[location.index as usize] = other;
        self.locations[other as usize].index = location.index;
        self.locations[state as usize].index = block.unmarked;
        block.unmarked += 1;
    }

    /// Parts the marked states from the others. The smaller part of a block becomes pending, and
    /// the larger one stays as the block was.
    pub fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[id as usize];
            let (marked, rest) = (Block::new(start, unmarked), Block::new(unmarked, end));
            let (small, large) =
                if unmarked - start <= end - unmarked { (marked, rest) } else { (rest, marked) };
            self.blocks[id as usize] = large;
            if small.start == small.end {
                continue;
            }
            let new_id = self.blocks.len() as u32;
            count_work((small.end - small.start) as usize);
            for &state in &self.states[small.start as usize..small.end as usize] {
                self.locations[state as usize].block = new_id;
            }
            self.add(small);
        }
    }

    pub fn into_partition(self) -> Partition<StateId> {
        let Blocks { states, locations, blocks, .. } = self;
        let count = blocks.len();
        drop((states, blocks));
        let (mut classes, mut next) = (vec![ClassId::MAX; count], ClassId::FIRST);
        let class_of = |location: &Location| {
            let class = &mut classes[location.block as usize];
            if *class == ClassId::MAX {
                (*class, next) = (next, next + 1);
            }
            *class
        };
        Partition { class_of: locations.iter().map(class_of).collect(), count }
    }
}
