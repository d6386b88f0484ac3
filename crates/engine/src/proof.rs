//! The DRAT writer.
//!
//! Steps are encoded into a buffer that is handed to the sink in large pieces. Writing never fails
//! on the spot, since no pass could do anything about it: the first error is kept, later steps are
//! dropped, and [`Proof::finish`] reports it before any answer is given.

use std::io::{self, Write};

use verdict_cnf::Lit;

const BUFFER_BYTES: usize = 1 << 18;

/// The two encodings of DRAT.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProofFormat {
    /// Variable-length integers: less than half the size of text, and faster.
    #[default]
    Binary,
    /// One step a line, in DIMACS numbers.
    Text,
}

/// A DRAT proof on its way to a sink.
pub struct Proof {
    sink: Box<dyn Write + Send>,
    format: ProofFormat,
    buffer: Vec<u8>,
    error: Option<io::Error>,
}

impl Proof {
    /// Starts a proof. The sink needs no buffer of its own.
    pub fn new(sink: impl Write + Send + 'static, format: ProofFormat) -> Self {
        Self { sink: Box::new(sink), format, buffer: Vec::new(), error: None }
    }

    /// Records a clause that follows from those before it.
    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        if self.format == ProofFormat::Binary {
            self.buffer.push(b'a');
        }
        self.write_clause(clause);
    }

    /// Records that a clause is no longer needed.
    pub(crate) fn delete(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.push(b'd');
        if self.format == ProofFormat::Text {
            self.buffer.push(b' ');
        }
        self.write_clause(clause);
    }

    /// Whether the sink has refused a write, so that searching on is pointless.
    pub(crate) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Hands over what is buffered, and reports the first error since the start.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.drain();
        self.error.take().map_or_else(|| self.sink.flush(), Err)
    }

    fn write_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        match self.format {
            ProofFormat::Binary => {
                for literal in clause {
                    let mut code = literal.index() + 2;
                    while code >= 0x80 {
                        self.buffer.push(code as u8 | 0x80);
                        code >>= 7;
                    }
                    self.buffer.push(code as u8);
                }
                self.buffer.push(0);
            }
            ProofFormat::Text => {
                let mut digits = itoa::Buffer::new();
                for literal in clause {
                    self.buffer.extend_from_slice(digits.format(literal.to_dimacs()).as_bytes());
                    self.buffer.push(b' ');
                }
                self.buffer.extend_from_slice(b"0\n");
            }
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.drain();
        }
    }

    fn drain(&mut self) {
        if self.error.is_none() {
            self.error = self.sink.write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }
}
