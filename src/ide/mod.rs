//! Editor features: a file and byte offsets in, plain data and text edits out.

pub(crate) mod action;
pub(crate) mod code_actions;
pub(crate) mod completion;
pub(crate) mod decorations;
pub(crate) mod diagram;
mod editor;
mod expand;
mod fixes;
pub(crate) mod hover;
mod keyword_help;
mod machine_uses;
pub(crate) mod markup;
pub(crate) mod merge;
pub(crate) mod minimize;
pub(crate) mod navigation;
mod signature;
#[cfg(test)]
pub(crate) mod testing;
