//! What the caller has set, which every part of the engine may consult.

use crate::{Limits, Observer, Options, Threads};

pub(crate) struct Context {
    pub options: Options,
    pub threads: Threads,
    pub limits: Limits,
    pub observer: Box<dyn Observer>,
}

impl Context {
    pub fn new(options: Options) -> Self {
        Self { options, threads: Threads::default(), limits: Limits::default(), observer: Box::new(()) }
    }
}

/// A copy has the same settings, and none of the ties to the caller.
impl Clone for Context {
    fn clone(&self) -> Self {
        Self { threads: self.threads, ..Self::new(self.options.clone()) }
    }
}
