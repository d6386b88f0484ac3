//! From a user's bytes to text that a parser can walk through, as a stream.
//!
//! [`decompress`] undoes compression and is all that a binary format needs. [`parse`] goes on to
//! decode characters and line ends, and lends the parser a [`Text`]. Formats are told by their first
//! bytes alone, however few of them each read delivers. Plain ASCII goes from the source straight
//! into the buffer that the parser looks at.

pub(crate) mod characters;
mod compression;
#[cfg(feature = "compression")]
mod decoders;
mod place;
mod text;
mod utf16;

use std::io::{self, Read};

pub use characters::{decode, is_blank, is_invisible};
pub use compression::{Compression, Decompressed, decompress};
pub use place::Place;
pub use text::Text;

/// The bytes could not be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source itself failed, with this very error.
    #[error(transparent)]
    Io(io::Error),
    /// The source ended in the middle of compressed data.
    #[error("the {0} data ends too early: the file is cut short or damaged")]
    Truncated(Compression),
    /// The decoder refused the data, for the reason given.
    #[error("the {0} data is damaged ({1})")]
    Damaged(Compression, String),
    /// The `compression` feature is off.
    #[error("the input is compressed with {0}, which this build cannot read")]
    Unsupported(Compression),
}

impl Error {
    /// What the user can do about it.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::Io(_) => None,
            Self::Truncated(_) | Self::Damaged(..) => Some("download, copy or compress the file again"),
            Self::Unsupported(_) => Some("decompress it first, or build with the feature `compression`"),
        }
    }
}

/// Unwraps an error that has travelled through [`Read`].
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// Runs a parser on the decompressed and decoded source.
///
/// To the parser, a failed read looks like the end of the text; the failure then replaces whatever
/// the parser returns. Compressed data is read to its last checksum even if the parser stops early.
pub fn parse<T, E: From<Error>>(
    source: impl Read,
    parser: impl FnOnce(&mut Text<'_>) -> Result<T, E>,
) -> Result<T, E> {
    let mut bytes = decompress(source)?;
    let mut text = Text::new(utf16::transcode(&mut bytes).map_err(Error::from)?);
    let result = parser(&mut text);
    text.finish().map_err(Error::from)?;
    bytes.finish(result.is_ok())?;
    result
}

/// The first `length` bytes, or all if there are fewer, and a reader that still starts with them.
fn look_ahead<R: Read>(mut source: R, length: u64) -> io::Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    source.by_ref().take(length).read_to_end(&mut start)?;
    // A terminal that has signalled the end once would wait for more if it were asked again.
    let rest = source.take(if (start.len() as u64) < length { 0 } else { u64::MAX });
    Ok((start.clone(), io::Cursor::new(start).chain(rest)))
}

/// One read, tried again if a signal interrupts it.
fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
