//! From any text to a lossless tree plus errors, and from an edit to the next tree.
//!
//! The tree is flat: a file is a list of [`Item`]s, an item a list of [`Statement`]s, and a
//! statement a list of [`Token`]s that know their [`Role`]. Every byte is in a token, in a comment,
//! or is white space between them. Other layers read statements through the views of [`ast`].

pub(crate) mod ast;
mod chunk;
#[cfg(any(test, fuzzing))]
mod describe;
mod edit;
mod error;
pub(crate) mod format;
mod lexer;
mod operator;
mod parser;
#[cfg(test)]
pub(crate) mod random;
mod reparse;
mod statement;
#[cfg(test)]
mod tests;
mod token;
mod tree;

pub(crate) use edit::{TextEdit, apply_edits};
pub(crate) use error::{Respelling, SyntaxError};
pub(crate) use statement::{Chunk, Statement};
pub(crate) use text_size::{TextRange, TextSize};
pub(crate) use token::{Comment, CommentKind, Role, Token};
pub(crate) use tree::{Item, Tree};

use token::StatementKind;
use tree::ItemKind;
