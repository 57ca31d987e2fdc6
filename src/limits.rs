//! The sizes past which input is refused. `docs/limits.md` states them for users.

/// Bytes in one file or buffer.
pub(crate) const MAX_FILE_BYTES: usize = 512 << 20;

/// Links in one file, after lists are multiplied out.
pub(crate) const MAX_LINKS: usize = 20_000_000;

/// Diagnostics shown for one file, before the one that counts the rest.
pub(crate) const MAX_DIAGNOSTICS: usize = 1_000;
