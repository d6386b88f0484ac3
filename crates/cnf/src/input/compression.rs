//! Tells compressed input by its first bytes and puts the right decoder in front of it.

use std::fmt;
use std::io::{self, Read};

use super::{Error, look_ahead};

/// The longest signature is the header of an lzma file.
const SIGNATURE_BYTES: u64 = 13;
/// How far past a reader's error a compressed stream is searched for the damage that would explain it.
const DAMAGE_SEARCH_BYTES: u64 = 16 << 20;

/// A compressed format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// gzip, in one or several members.
    Gzip,
    /// xz, in one or several streams.
    Xz,
    /// The `.lzma` format that came before xz.
    Lzma,
    /// bzip2, in one or several streams.
    Bzip2,
    /// Zstandard, in one or several frames.
    Zstd,
}

impl Compression {
    fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // These are cut within the signature. In Windows-1252 they would be names, such as `ý7zX`.
            [0x1f] => Some(Self::Gzip),
            [0xfd, ..] if b"\xfd7zX".starts_with(start) => Some(Self::Xz),
            [0x28, 0xb5] | [0x28, 0xb5, 0x2f] => Some(Self::Zstd),
            [0x5d, 0] => Some(Self::Lzma),
            // "BZh1" could start a name in a formula, so what follows must agree with the first block's mark.
            [b'B', b'Z', b'h', b'1'..=b'9', block @ ..] => {
                let agrees = |mark: &[u8]| block.iter().zip(mark).all(|(byte, expected)| byte == expected);
                (agrees(b"1AY&SY") || agrees(b"\x17rE8P")).then_some(Self::Bzip2)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => is_lzma_header(start).then_some(Self::Lzma),
        }
    }
}

/// lzma has no signature: this accepts the usual settings, or others with plausible sizes.
fn is_lzma_header(start: &[u8]) -> bool {
    match *start {
        [0x5d, 0, 0, ..] => true,
        [0..=224, 0, low, middle, high, ref size @ ..] => {
            let dictionary = u32::from_le_bytes([0, low, middle, high]);
            let size = size.first_chunk().map(|&bytes| u64::from_le_bytes(bytes));
            dictionary != 0
                && matches!(dictionary >> dictionary.trailing_zeros(), 1 | 3)
                && size.is_some_and(|size| size == u64::MAX || size < 1 << 38)
        }
        _ => false,
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Lzma => "lzma",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
        })
    }
}

/// The content of a source, without its compression. [`Error::from`] tells what a failed read means.
pub struct Decompressed<'a> {
    compression: Option<Compression>,
    content: Box<dyn Read + 'a>,
}

impl Decompressed<'_> {
    /// How the source is compressed, if it is.
    pub fn compression(&self) -> Option<Compression> {
        self.compression
    }

    /// Reads compressed data on to its last checksum. If its content was not accepted, this goes only so
    /// far as damage is likely to be the cause.
    pub fn finish(self, is_accepted: bool) -> Result<(), Error> {
        if self.compression.is_some() {
            let limit = if is_accepted { u64::MAX } else { DAMAGE_SEARCH_BYTES };
            io::copy(&mut self.take(limit), &mut io::sink())?;
        }
        Ok(())
    }
}

impl Read for Decompressed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.content.read(buffer)
    }
}

/// Streams the content of a source that may be compressed. Other bytes pass through unbuffered.
pub fn decompress<'a>(source: impl Read + 'a) -> Result<Decompressed<'a>, Error> {
    let (start, source) = look_ahead(source, SIGNATURE_BYTES)?;
    let compression = Compression::detect(&start);
    let content: Box<dyn Read + 'a> = match compression {
        None => Box::new(source),
        #[cfg(feature = "compression")]
        Some(format) => super::decoders::open(format, Box::new(source))?,
        #[cfg(not(feature = "compression"))]
        Some(format) => return Err(Error::Unsupported(format)),
    };
    Ok(Decompressed { compression, content })
}
