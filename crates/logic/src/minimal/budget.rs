//! Work that a stage may still do. It is counted and never timed, so one input always gives one result.

/// A stage has done all the work that it was allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted;

/// Work left, in ticks. A tick is about one visit to an entry of an array.
#[derive(Debug)]
pub(crate) struct Budget(pub(crate) u64);

impl Budget {
    #[inline]
    pub(crate) fn spend(&mut self, ticks: usize) -> Result<(), Exhausted> {
        self.0 = self.0.saturating_sub(ticks as u64);
        if self.0 == 0 { Err(Exhausted) } else { Ok(()) }
    }
}
