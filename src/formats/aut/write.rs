//! Writes Aldebaran text.

use std::io::{self, Write};

use super::Lts;

const BUFFER_BYTES: usize = 64 << 10;

/// Writes in large pieces, so `out` needs no buffer of its own.
pub(crate) fn write(lts: &Lts, mut out: impl Write) -> io::Result<()> {
    let mut buffer = Vec::with_capacity(2 * BUFFER_BYTES);
    writeln!(
        buffer,
        "des ({}, {}, {})",
        lts.initial.raw(),
        lts.transitions.len(),
        lts.state_count
    )?;
    let mut digits = itoa::Buffer::new();
    for transition in &lts.transitions {
        buffer.push(b'(');
        buffer.extend_from_slice(digits.format(transition.from.raw()).as_bytes());
        buffer.extend_from_slice(b", \"");
        buffer.extend_from_slice(lts.labels[transition.label].as_bytes());
        buffer.extend_from_slice(b"\", ");
        buffer.extend_from_slice(digits.format(transition.to.raw()).as_bytes());
        buffer.extend_from_slice(b")\n");
        if buffer.len() >= BUFFER_BYTES {
            out.write_all(&buffer)?;
            buffer.clear();
        }
    }
    out.write_all(&buffer)?;
    out.flush()
}
