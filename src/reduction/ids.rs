//! A type for each kind of id, so that a mix-up does not compile.

use std::hash::Hash;

/// Defines 32-bit ids that index an `IndexVec`. Conversions are unchecked, and so cost nothing:
/// limits and budgets keep every count below 2^32.
macro_rules! define_ids {
    ($($(#[$doc:meta])* $visibility:vis struct $name:ident;)*) => {$(
        index_vec::define_index_type! {
            $(#[$doc])*
            #[derive(Default)]
            $visibility struct $name = u32;
            DISABLE_MAX_INDEX_CHECK = true;
        }

        #[allow(dead_code, reason = "not every kind of id needs each of these")]
        impl $name {
            /// The id 0.
            $visibility const FIRST: Self = Self::from_raw_unchecked(0);
            /// Larger than any id in use.
            $visibility const MAX: Self = Self::from_raw_unchecked(u32::MAX);

            /// The first `count` ids, in order.
            #[inline]
            $visibility fn range(
                count: usize,
            ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count).map(Self::new)
            }
        }
    )*};
}
pub(crate) use define_ids;

define_ids! {
    /// A state of one machine.
    pub(crate) struct StateId;
    /// One of a machine's sets of symbols.
    pub(crate) struct SetId;
    /// A node of an arena, in order of declaration.
    pub(crate) struct NodeId;
    /// One of an arena's machines, with its arguments filled in.
    pub(crate) struct MachineId;
    /// A class of a partition.
    pub(crate) struct ClassId;
    /// A position in a list whose items have no ids of their own.
    pub(crate) struct ListIndex;
    /// A symbol by its rank in the alphabetical list of those in use, which does not depend on what
    /// else the process has read.
    pub(crate) struct Symbol;
}

/// Any way to number symbols. The order only serves to keep sets sorted.
pub(crate) trait SymbolKind: Copy + Ord + Hash {}

impl<S: Copy + Ord + Hash> SymbolKind for S {}
