//! A place for something that stays with the original when its owner is cloned.

use std::ops::{Deref, DerefMut};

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

impl<T> std::fmt::Debug for Unshared<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(if self.0.is_some() { "Some(_)" } else { "None" })
    }
}
