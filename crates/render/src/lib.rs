//! Explanations, tables and pictures, in English and French and in every output format.
//!
//! A result is a [`Document`]: a list of [`Block`]s made of [`Text`]. A text holds both languages, and
//! keeps a user's words apart from markup, so whoever builds a document thinks of neither languages nor
//! escaping. [`write()`] picks the language and the [`Format`].
//!
//! ```
//! use verdict_logic::Names;
//! use verdict_render::{Block, Document, Format, Language, math, text, write};
//!
//! let mut names = Names::default();
//! let clause = [names.insert("p").lit(true), names.insert("q").lit(false)];
//! let sentence = text!(
//!     "The clause {clause} has {n} {n|literal|literals}, and is {value|true|false}.",
//!     "La clause {clause} a {n} {n|littéral|littéraux}, et elle est {value|vraie|fausse}.",
//!     clause = math::clause(&clause, &names),
//!     n = clause.len(),
//!     value = false,
//! );
//! let document = Document::new(text!("A clause", "Une clause"), vec![Block::Paragraph(sentence)]);
//! let mut output = Vec::new();
//! write(&document, Format::Text, Language::French, &mut output)?;
//! assert_eq!(output, "La clause p ∨ ¬q a 2 littéraux, et elle est fausse.\n".as_bytes());
//! # Ok::<(), verdict_render::Error>(())
//! ```
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![forbid(unsafe_code)]

mod document;
pub mod explain;
mod format;
pub mod picture;

pub use document::{
    Block, Budget, Derivation, Document, Edge, Figure, Graph, Inline, Language, ProofStep, ProofTree, Role,
    Route, Steps, Table, Text, Tree, Vertex, math, template,
};
pub use format::{Error, Format, write};
