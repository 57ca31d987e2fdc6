//! The sizes past which input is refused. `docs/limits.md` states them for users.

/// Bytes in one file or buffer.
pub(crate) const MAX_FILE_BYTES: usize = 512 << 20;

/// Bytes in a file that the server checks without being asked to open it.
pub(crate) const MAX_CLOSED_FILE_BYTES: u64 = 16 << 20;

/// Bytes in one protocol message.
pub(crate) const MAX_MESSAGE_BYTES: usize = 1 << 30;

/// States, transitions and symbols of machines with parameters, counted once for each list of
/// arguments in each arena of a file.
pub(crate) const MAX_INSTANTIATED_SIZE: usize = 50_000_000;

/// Links in one file, after lists are multiplied out.
pub(crate) const MAX_LINKS: usize = 20_000_000;

/// Edges that the lists and groups of nodes in one DOT file stand for.
pub(crate) const MAX_GROUPED_EDGES: usize = 5_000_000;

/// Terms that the sums, majorities, equivalences and MathML of one network are spelled out to.
pub(crate) const MAX_SPELLED_OUT_TERMS: usize = 5_000_000;

/// The highest level of a gene.
pub(crate) const MAX_LEVEL: u8 = 100;

/// Diagnostics shown for one file, before the one that counts the rest.
pub(crate) const MAX_DIAGNOSTICS: usize = 1_000;
