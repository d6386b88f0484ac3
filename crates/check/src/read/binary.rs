//! The binary encoding: `a` or `d`, then numbers of seven bits a byte.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use super::{Fault, Source};

pub(super) struct Binary<R> {
    bytes: BufReader<R>,
}

impl<R: Read> Binary<R> {
    pub fn new(bytes: R) -> Self {
        Self { bytes: BufReader::with_capacity(1 << 16, bytes) }
    }

    /// The next bytes, of which there are none only at the end.
    fn fill(&mut self) -> Result<&[u8], Fault> {
        loop {
            match self.bytes.fill_buf() {
                Ok(_) => return Ok(self.bytes.buffer()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Fault::Other(error.into())),
            }
        }
    }
}

impl<R: Read> Source for Binary<R> {
    fn open_step(&mut self) -> Result<Option<bool>, Fault> {
        let is_deletion = match self.fill()?.first() {
            None => return Ok(None),
            Some(b'a') => false,
            Some(b'd') => true,
            Some(_) => return Err(Fault::Malformed("a binary step must open with the byte `a` or `d`")),
        };
        self.bytes.consume(1);
        Ok(Some(is_deletion))
    }

    fn read_list(&mut self, numbers: &mut Vec<i64>) -> Result<(), Fault> {
        let (mut code, mut shift) = (0_i64, 0);
        loop {
            let bytes = self.fill()?;
            if bytes.is_empty() {
                return Err(Fault::CutShort);
            }
            for (index, &byte) in bytes.iter().enumerate() {
                code |= i64::from(byte & 0x7f) << shift;
                if byte >= 0x80 {
                    shift += 7;
                    if shift > 56 {
                        return Err(Fault::Malformed("a number has more than 63 bits"));
                    }
                } else if code > 1 {
                    numbers.push(if code & 1 == 0 { code >> 1 } else { -(code >> 1) });
                    (code, shift) = (0, 0);
                } else {
                    self.bytes.consume(index + 1);
                    return if code == 0 { Ok(()) } else { Err(Fault::Malformed("a number is minus zero")) };
                }
            }
            let length = bytes.len();
            self.bytes.consume(length);
        }
    }
}
