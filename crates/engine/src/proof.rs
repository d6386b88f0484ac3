//! The DRAT writer.
//!
//! Steps are encoded into a buffer that is handed to the sink in large pieces. Writing never fails
//! on the spot, since no pass could do anything about it: the first error is kept, later steps are
//! dropped, and [`Proof::finish`] reports it before any answer is given.
//!
//! Each thread writes to a *branch* with a buffer of its own. A branch's steps keep their order, and
//! come before another's once they have been published. The first empty clause ends the proof.

use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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
    trunk: Arc<Mutex<Trunk>>,
    format: ProofFormat,
    buffer: Vec<u8>,
    has_failed: bool,
}

/// What all branches share.
struct Trunk {
    sink: BufWriter<Box<dyn Write + Send>>,
    error: Option<io::Error>,
    is_complete: bool,
}

impl Proof {
    /// Starts a proof. The sink needs no buffer of its own.
    pub fn new(sink: impl Write + Send + 'static, format: ProofFormat) -> Self {
        let sink = BufWriter::with_capacity(BUFFER_BYTES, Box::new(sink) as _);
        let trunk = Arc::new(Mutex::new(Trunk { sink, error: None, is_complete: false }));
        Self { trunk, format, buffer: Vec::new(), has_failed: false }
    }

    /// A writer for another thread, whose steps come after those so far.
    pub(crate) fn branch(&mut self) -> Self {
        self.publish();
        Self { trunk: Arc::clone(&self.trunk), buffer: Vec::new(), ..*self }
    }

    /// Records a clause that follows from those before it.
    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        if self.format == ProofFormat::Binary {
            self.buffer.push(b'a');
        }
        let mut literals = clause.into_iter().peekable();
        let is_empty = literals.peek().is_none();
        self.write_clause(literals);
        if is_empty || self.buffer.len() >= BUFFER_BYTES {
            self.hand_over(is_empty);
        }
    }

    /// Records that a clause is no longer needed.
    pub(crate) fn delete(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.push(b'd');
        if self.format == ProofFormat::Text {
            self.buffer.push(b' ');
        }
        self.write_clause(clause);
        if self.buffer.len() >= BUFFER_BYTES {
            self.publish();
        }
    }

    /// Whether the sink has refused a write, so that searching on is pointless.
    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Lets other branches build on the steps so far.
    pub(crate) fn publish(&mut self) {
        self.hand_over(false);
    }

    /// Hands over what is buffered, and reports the first error since the start.
    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.publish();
        let mut trunk = lock(&self.trunk);
        trunk.error.take().map_or_else(|| trunk.sink.flush(), Err)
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
    }

    fn hand_over(&mut self, completes: bool) {
        let mut trunk = lock(&self.trunk);
        if trunk.error.is_none() && !trunk.is_complete {
            trunk.error = trunk.sink.write_all(&self.buffer).err();
        }
        trunk.is_complete |= completes;
        self.has_failed = trunk.error.is_some();
        self.buffer.clear();
    }
}

/// A panic under the lock reaches the caller by itself, and no answer is given then.
fn lock(trunk: &Mutex<Trunk>) -> MutexGuard<'_, Trunk> {
    trunk.lock().unwrap_or_else(PoisonError::into_inner)
}
