//! What the server knows of the editor: what it can do, its settings, and how it spells URIs.

pub(super) mod capabilities;
pub(super) mod settings;
pub(super) mod uri;
