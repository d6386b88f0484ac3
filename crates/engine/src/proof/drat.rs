//! The DRAT format (Wetzler, Heule and Hunt, 2014). It leaves witnesses out: a checker tries both kinds.
//! DSR is the same, with substitutions as well.

use std::io::{self, Write};

use verdict_cnf::Lit;

use super::{Extras, Step, Steps, Tracer};

pub(super) const BUFFER_BYTES: usize = 1 << 18;

/// The two encodings of DRAT.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProofFormat {
    /// Variable-length integers: less than half the size of text, and faster.
    #[default]
    Binary,
    /// One step a line, in DIMACS numbers.
    Text,
}

/// Writes steps as DRAT. The sink needs no buffer of its own.
pub struct Drat<Sink> {
    sink: Sink,
    format: ProofFormat,
    is_dsr: bool,
    buffer: Vec<u8>,
}

impl<Sink: Write> Drat<Sink> {
    /// A writer that has written nothing yet.
    pub fn new(sink: Sink, format: ProofFormat) -> Self {
        Self { sink, format, is_dsr: false, buffer: Vec::new() }
    }

    /// A writer of DSR.
    pub fn with_substitutions(sink: Sink, format: ProofFormat) -> Self {
        Self { is_dsr: true, ..Self::new(sink, format) }
    }

    fn write_binary(&mut self, step: Step, clause: &[Lit]) {
        self.buffer.push(if step == Step::Delete { b'd' } else { b'a' });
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

    fn write_text(&mut self, step: Step, clause: &[Lit]) {
        if step == Step::Delete {
            self.buffer.extend_from_slice(b"d ");
        }
        let mut digits = itoa::Buffer::new();
        for literal in clause {
            self.buffer.extend_from_slice(digits.format(literal.to_dimacs()).as_bytes());
            self.buffer.push(b' ');
        }
        self.buffer.extend_from_slice(b"0\n");
    }

    fn empty_buffer(&mut self) -> io::Result<()> {
        let written = self.sink.write_all(&self.buffer);
        self.buffer.clear();
        written
    }
}

impl<Sink: Write> Tracer for Drat<Sink> {
    fn extras(&self) -> Extras {
        Extras { substitutions: self.is_dsr, ..Extras::default() }
    }

    fn trace(&mut self, steps: &Steps) -> io::Result<()> {
        for (step, clause) in steps.iter() {
            match self.format {
                ProofFormat::Binary => self.write_binary(step, clause),
                ProofFormat::Text => self.write_text(step, clause),
            }
            if self.buffer.len() >= BUFFER_BYTES {
                self.empty_buffer()?;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.empty_buffer()?;
        self.sink.flush()
    }
}
