//! Turns UTF-16 into UTF-8 on the fly, and leaves every other encoding alone.
//!
//! Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. A general library of encodings
//! would add its Asian tables to the page that a browser loads, so the standard library decodes.

use std::io::{self, BufReader, Read};

use super::look_ahead;

const SAMPLE_BYTES: u64 = 64;

type ByteOrder = fn([u8; 2]) -> u16;

/// The source in an encoding that agrees with ASCII. Reads need room for at least one character.
pub(super) fn transcode<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (start, source) = look_ahead(source, SAMPLE_BYTES)?;
    Ok(match detect(&start) {
        None => Box::new(source),
        Some(order) => {
            Box::new(Transcoder { source: BufReader::new(source), order, held: None, has_begun: false })
        }
    })
}

fn detect(start: &[u8]) -> Option<ByteOrder> {
    let units = start.as_chunks::<2>().0;
    let is_common = |is_narrow: fn(&[u8; 2]) -> bool| {
        4 * units.iter().filter(|unit| is_narrow(unit)).count() > units.len()
    };
    match start {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ if is_common(|unit| matches!(unit, [1..=0xff, 0])) => Some(u16::from_le_bytes),
        _ if is_common(|unit| matches!(unit, [0, 1..=0xff])) => Some(u16::from_be_bytes),
        _ => None,
    }
}

struct Transcoder<R> {
    source: BufReader<R>,
    order: ByteOrder,
    /// A unit that was read as the second half of a pair, and is none.
    held: Option<u16>,
    has_begun: bool,
}

impl<R: Read> Transcoder<R> {
    fn unit(&mut self) -> io::Result<Option<u16>> {
        let mut bytes = (&mut self.source).bytes();
        let Some(first) = bytes.next().transpose()? else { return Ok(None) };
        let whole = bytes.next().transpose()?.map(|second| (self.order)([first, second]));
        Ok(whole.or(Some(char::REPLACEMENT_CHARACTER as u16)))
    }

    fn character(&mut self) -> io::Result<Option<char>> {
        let Some(first) = self.held.take().map_or_else(|| self.unit(), |unit| Ok(Some(unit)))? else {
            return Ok(None);
        };
        let second = if (0xd800..0xdc00).contains(&first) { self.unit()? } else { None };
        let decoded = char::decode_utf16([first].into_iter().chain(second)).next().and_then(Result::ok);
        self.held = second.filter(|_| decoded.is_none());
        Ok(decoded.or(Some(char::REPLACEMENT_CHARACTER)))
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        // Once there is something to give, it does not wait for a pipe.
        while (written == 0 || buffer.len() - written >= 4 && self.source.buffer().len() >= 4)
            && let Some(character) = self.character()?
        {
            if std::mem::replace(&mut self.has_begun, true) || character != '\u{feff}' {
                written += character.encode_utf8(&mut buffer[written..]).len();
            }
        }
        Ok(written)
    }
}
