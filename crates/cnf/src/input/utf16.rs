//! Turns UTF-16 into UTF-8 on the fly, and leaves every other encoding alone.
//!
//! Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{CoderResult, Decoder, Encoding, UTF_16BE, UTF_16LE};

use super::look_ahead;

const SAMPLE_BYTES: u64 = 64;

/// The source in an encoding that agrees with ASCII. Reads need room for at least one character.
pub(super) fn transcode<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (start, source) = look_ahead(source, SAMPLE_BYTES)?;
    Ok(match detect(&start) {
        None => Box::new(source),
        Some(encoding) => Box::new(Transcoder {
            source: BufReader::new(source),
            decoder: Some(encoding.new_decoder_with_bom_removal()),
        }),
    })
}

fn detect(start: &[u8]) -> Option<&'static Encoding> {
    let units = start.as_chunks::<2>().0;
    let is_common = |is_narrow: fn(&[u8; 2]) -> bool| {
        4 * units.iter().filter(|unit| is_narrow(unit)).count() > units.len()
    };
    match start {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ if is_common(|unit| matches!(unit, [1..=0xff, 0])) => Some(UTF_16LE),
        _ if is_common(|unit| matches!(unit, [0, 1..=0xff])) => Some(UTF_16BE),
        _ => None,
    }
}

struct Transcoder<R> {
    source: BufReader<R>,
    /// Gone once the source has ended.
    decoder: Option<Decoder>,
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.source.fill_buf()?;
            let is_last = bytes.is_empty();
            let (result, read, written, _) = decoder.decode_to_utf8(bytes, buffer, is_last);
            self.source.consume(read);
            if is_last && result == CoderResult::InputEmpty {
                self.decoder = None;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
