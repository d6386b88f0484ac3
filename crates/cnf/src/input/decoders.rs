//! The five decoders behind one behaviour.
//!
//! Each reads every member of its source, checks the checksums, refuses trailing data but for the zeros
//! with which tapes and archives pad gzip, and grows its window with the output, whatever size the header
//! asks for. The decoders report trouble each in its
//! own way, so the source is watched from below to tell a failed read from a short or damaged file.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

use flate2::bufread::GzDecoder;
use lzma_rust2::{LzmaReader, XzReader};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::{Compression, Error, read_some};

const BUFFER_BYTES: usize = 64 << 10;
/// The largest window that `zstd --long` writes.
const ZSTD_WINDOW_BYTES: u64 = 1 << 31;

type Source<'a> = BufReader<Watched<'a>>;

pub(super) fn open<'a>(format: Compression, source: Box<dyn Read + 'a>) -> Result<Box<dyn Read + 'a>, Error> {
    let events = Rc::new(SourceEvents::default());
    let source = BufReader::with_capacity(BUFFER_BYTES, Watched { source, events: Rc::clone(&events) });
    let decoder: Box<dyn Read + 'a> = match format {
        Compression::Gzip => Box::new(Gzip(Some(GzDecoder::new(source)))),
        Compression::Xz => Box::new(XzReader::new(source, true)),
        Compression::Lzma => match LzmaReader::new_mem_limit(source, u32::MAX, None) {
            Ok(reader) => Box::new(Lzma(Some(reader))),
            Err(error) => return Err(events.explain(format, &error)),
        },
        Compression::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(source)),
        Compression::Zstd => Box::new(Zstd { source, frame: None }),
    };
    Ok(Box::new(Explained { format, decoder, events }))
}

/// What has happened to the source below a decoder.
#[derive(Default)]
struct SourceEvents {
    ended: Cell<bool>,
    failure: Cell<Option<io::Error>>,
}

impl SourceEvents {
    fn explain(&self, format: Compression, error: &io::Error) -> Error {
        match self.failure.take() {
            Some(failure) => Error::Io(failure),
            None if self.ended.get() => Error::Truncated(format),
            None => Error::Damaged(format, error.to_string()),
        }
    }
}

/// A source that records its end and its failure.
struct Watched<'a> {
    source: Box<dyn Read + 'a>,
    events: Rc<SourceEvents>,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = read_some(&mut self.source, buffer).map_err(|failure| {
            self.events.failure.set(Some(failure));
            io::ErrorKind::Other
        })?;
        self.events.ended.set(count == 0);
        Ok(count)
    }
}

/// A decoder whose errors carry an [`Error`].
struct Explained<'a> {
    format: Compression,
    decoder: Box<dyn Read + 'a>,
    events: Rc<SourceEvents>,
}

impl Read for Explained<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The decoders would take an empty read for the end of a block.
        if buffer.is_empty() {
            return Ok(0);
        }
        let result = self.decoder.read(buffer);
        if let Some(failure) = self.events.failure.take() {
            return Err(failure);
        }
        result.map_err(|error| {
            io::Error::new(io::ErrorKind::InvalidData, self.events.explain(self.format, &error))
        })
    }
}

/// A series of gzip members, and perhaps padding. The decoder is gone once the source has ended.
struct Gzip<'a>(Option<GzDecoder<Source<'a>>>);

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.as_mut().map_or(Ok(0), |member| member.read(buffer))?;
            let Some(member) = self.0.take_if(|_| count == 0) else { return Ok(count) };
            let mut source = member.into_inner();
            if source.fill_buf()?.first().is_some_and(|&byte| byte != 0) {
                self.0 = Some(GzDecoder::new(source));
            } else if source.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()?.is_some() {
                return Err(io::Error::other("more data follows its end"));
            }
        }
    }
}

/// An lzma stream, which must be the whole source. The reader is gone once the stream has ended.
struct Lzma<'a>(Option<LzmaReader<Source<'a>>>);

impl Read for Lzma<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.as_mut().map_or(Ok(0), |reader| reader.read(buffer))?;
        if let Some(reader) = self.0.take_if(|_| count == 0) {
            let (mut source, unused) = reader.into_parts();
            if !unused.is_empty() || !source.fill_buf()?.is_empty() {
                return Err(io::Error::other("more data follows its end"));
            }
        }
        Ok(count)
    }
}

/// A series of zstd frames.
struct Zstd<'a> {
    source: Source<'a>,
    frame: Option<FrameDecoder>,
}

impl Zstd<'_> {
    /// Reads a frame's header, or passes over a frame that holds no content.
    fn start_frame(&mut self) -> io::Result<()> {
        // A decoder that is used again reserves its whole window at once; a new one does not.
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(ZSTD_WINDOW_BYTES);
        match frame.init(&mut self.source) {
            Ok(()) => self.frame = Some(frame),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                let length = u64::from(length);
                if io::copy(&mut self.source.by_ref().take(length), &mut io::sink())? < length {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl Read for Zstd<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                None if self.source.fill_buf()?.is_empty() => return Ok(0),
                None => self.start_frame()?,
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if frame.is_finished() => {
                    let stored = frame.get_checksum_from_data();
                    if stored.is_some() && stored != frame.get_calculated_checksum() {
                        return Err(io::Error::other("wrong checksum"));
                    }
                    self.frame = None;
                }
                Some(frame) => {
                    let one_block = BlockDecodingStrategy::UptoBlocks(1);
                    frame.decode_blocks(&mut self.source, one_block).map_err(io::Error::other)?;
                }
            }
        }
    }
}
