//! Writes a proof to the scratch space, and to the user's place, which may be one that cannot be read back.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::write_failure;
use crate::{Context, Diagnostic, Product, Scratch};

#[derive(Clone)]
pub(crate) struct Tee(Arc<Mutex<Ends>>);

struct Ends {
    scratch: Box<dyn Scratch>,
    copy: Option<Box<dyn Write + Send>>,
    /// Kept here because the writer cannot tell it from a failure of the user's own place.
    scratch_failure: Option<io::Error>,
}

impl Tee {
    pub fn new(scratch: Box<dyn Scratch>, copy: Option<Box<dyn Write + Send>>) -> Self {
        Self(Arc::new(Mutex::new(Ends { scratch, copy, scratch_failure: None })))
    }

    /// Ends the writing, and reports any failure of the scratch space.
    pub fn rewind(&self, context: &Context<'_>) -> Result<(), Diagnostic> {
        let mut ends = self.ends();
        let failure = ends.scratch_failure.take().or_else(|| ends.scratch.rewind().err());
        failure.map_or(Ok(()), |error| Err(write_failure(Product::Scratch, &error, context)))
    }

    pub fn read<T>(&self, reader: impl FnOnce(&mut dyn Read) -> T) -> T {
        reader(&mut self.ends().scratch)
    }

    fn ends(&self) -> MutexGuard<'_, Ends> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut ends = self.ends();
        ends.copy.as_mut().map_or(Ok(()), |copy| copy.write_all(bytes))?;
        ends.scratch.write_all(bytes).map(|()| bytes.len()).map_err(|error| {
            let kind = error.kind();
            ends.scratch_failure.get_or_insert(error);
            kind.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.ends().copy.as_mut().map_or(Ok(()), Write::flush)
    }
}
