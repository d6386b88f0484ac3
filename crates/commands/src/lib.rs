//! Each command once: its options, its work, and its result in every format and both languages.
//!
//! A front end parses a [`Request`] and the shared [`Settings`], [`read`]s each input, and
//! runs the [`Command`] in a [`Context`]. It gets a [`Reply`] to write, or a [`Diagnostic`]. A command knows no
//! file, clock, thread, signal or terminal: whatever it needs of those, it asks of the front end's [`Host`].
//!
//! The options are declared with clap, so that their names, checks and help are the same in every front end.
//! Where a library wants a result as a value, the command's module also offers the function behind it.
//!
//! This crate is internal to `verdict-sat`: its interface may change in any release.

#![forbid(unsafe_code)]

pub mod backbone;
pub mod check;
pub mod claim;
mod clauses;
mod command;
mod context;
mod convert;
pub mod core;
pub mod count;
mod cube;
mod diagnostic;
mod echo;
mod encode;
mod eval;
mod format;
mod french;
mod graph;
mod host;
mod in_memory;
pub mod method;
pub mod models;
pub mod optimize;
mod problem;
mod prove;
mod read;
mod reply;
mod request;
mod review;
pub mod simplify;
pub mod solve;
mod table;
mod tree;
mod undecided;
mod valuation;
pub mod values;

pub use command::{Command, Input, Inputs};
pub use context::{Context, Reading, Settings};
pub use diagnostic::{Diagnostic, Kind, Level, Parts};
pub use echo::Echo;
pub use format::Format;
pub use french::in_french;
pub use host::{Answered, Evidence, Halt, Host, Product, Scratch, Sink};
pub use in_memory::{Source, carry_out};
pub use problem::{Notes, Problem};
pub use read::{
    COMPRESSED_EXTENSIONS, Contents, is_dimacs_text, is_named_dimacs, read, read_contents, read_data,
};
pub use reply::{Reply, formula_as_html};
pub use request::Request;
use undecided::Undecided;
pub use verdict_render::Language;
