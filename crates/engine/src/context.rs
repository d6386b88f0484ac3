//! What the caller has set, which every part of the engine may consult.

use std::ops::{Deref, DerefMut};

use crate::{Limits, Listener, Observer, Options, Threads};

pub(crate) struct Context {
    pub options: Options,
    pub threads: Threads,
    pub limits: Limits,
    pub observer: Box<dyn Observer>,
    pub listener: Option<Listener>,
}

impl Context {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            threads: Threads::default(),
            limits: Limits::default(),
            observer: Box::new(()),
            listener: None,
        }
    }
}

/// A copy has the same settings, and none of the ties to the caller.
impl Clone for Context {
    fn clone(&self) -> Self {
        Self { threads: self.threads, ..Self::new(self.options.clone()) }
    }
}

/// A place for something that stays with the original when its owner is cloned.
pub(crate) struct Unshared<T>(Option<T>);

impl<T> Default for Unshared<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for Unshared<T> {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl<T> Deref for Unshared<T> {
    type Target = Option<T>;

    #[inline]
    fn deref(&self) -> &Option<T> {
        &self.0
    }
}

impl<T> DerefMut for Unshared<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Option<T> {
        &mut self.0
    }
}
