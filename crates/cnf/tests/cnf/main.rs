//! Tests of the whole crate through its public interface, in one program to keep builds short.

mod comments;
#[cfg(feature = "compression")]
mod compression;
mod encodings;
mod errors;
mod formula;
mod incremental;
mod layout;
mod round_trip;
mod support;
mod xor;
