//! What the diagram draws.
