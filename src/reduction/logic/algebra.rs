//! The operations of a Boolean algebra.

/// A Boolean algebra whose operations may need a table or a meter.
pub(crate) trait Logic {
    type Bit: Clone;

    fn constant(&mut self, value: bool) -> Self::Bit;
    fn not(&mut self, bit: &Self::Bit) -> Self::Bit;
    fn and(&mut self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit;

    fn or(&mut self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit {
        let (left, right) = (self.not(left), self.not(right));
        let neither = self.and(&left, &right);
        self.not(&neither)
    }

    fn and_not(&mut self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit {
        let right = self.not(right);
        self.and(left, &right)
    }

    fn xor(&mut self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit {
        let (only_left, only_right) = (self.and_not(left, right), self.and_not(right, left));
        self.or(&only_left, &only_right)
    }

    /// The bit if `value` is true, and else its negation.
    fn is(&mut self, bit: &Self::Bit, value: bool) -> Self::Bit {
        if value { bit.clone() } else { self.not(bit) }
    }

    fn all(&mut self, bits: Vec<Self::Bit>) -> Self::Bit {
        balanced(bits, |left, right| self.and(left, right)).unwrap_or_else(|| self.constant(true))
    }

    fn any(&mut self, bits: Vec<Self::Bit>) -> Self::Bit {
        balanced(bits, |left, right| self.or(left, right)).unwrap_or_else(|| self.constant(false))
    }

    /// Whether two lists of one length differ anywhere.
    fn differ(&mut self, left: &[Self::Bit], right: &[Self::Bit]) -> Self::Bit {
        let differences = left.iter().zip(right).map(|(l, r)| self.xor(l, r)).collect();
        self.any(differences)
    }
}

/// Joins neighbors, then neighboring pairs and so on. A fold would take quadratic time on BDDs.
fn balanced<T>(mut items: Vec<T>, mut join: impl FnMut(&T, &T) -> T) -> Option<T> {
    while items.len() > 1 {
        let odd = (items.len() % 2 == 1).then(|| items.pop()).flatten();
        items = items.chunks(2).map(|pair| join(&pair[0], &pair[1])).chain(odd).collect();
    }
    items.pop()
}

/// Evaluates under 64 assignments at once, one in each bit of a word.
pub(crate) struct Bitwise;

impl Logic for Bitwise {
    type Bit = u64;

    fn constant(&mut self, value: bool) -> u64 {
        if value { u64::MAX } else { 0 }
    }

    fn not(&mut self, bit: &u64) -> u64 {
        !bit
    }

    fn and(&mut self, left: &u64, right: &u64) -> u64 {
        left & right
    }
}

/// Random bits for [`Bitwise`] from a counter, or from a hash that is too regular in small ids.
pub(crate) fn scramble(hash: u64) -> u64 {
    let product = u128::from(hash ^ (hash >> 29)) * 0xd6e8_feb8_6659_fd93;
    product as u64 ^ (product >> 64) as u64
}
