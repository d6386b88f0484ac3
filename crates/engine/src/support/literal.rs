//! The engine's own variables and literals, and tables indexed by them.
//!
//! These numbers are not the user's: they are dense, and change whenever a [`Renaming`] drops the
//! variables that have left the formula. A literal is twice its variable plus its sign.

use std::ops::{Deref, DerefMut, Index, IndexMut, Neg, Not};

/// A variable, by its index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// The literal that is true when this variable has the given value.
    #[inline]
    pub(crate) fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!value))
    }

    #[inline]
    pub(crate) fn both_literals(self) -> [Lit; 2] {
        [self.lit(true), self.lit(false)]
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable,
)]
#[repr(transparent)]
pub(crate) struct Lit(pub u32);

impl Lit {
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The first `count` variables.
pub(crate) fn variables(count: usize) -> impl DoubleEndedIterator<Item = Var> + Clone {
    (0..count as u32).map(Var)
}

/// Both literals of the first `count` variables.
pub(crate) fn literals(count: usize) -> impl DoubleEndedIterator<Item = Lit> + Clone {
    (0..2 * count as u32).map(Lit)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(i8)]
pub(crate) enum Value {
    False = -1,
    #[default]
    Unset = 0,
    True = 1,
}

impl Neg for Value {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unset => Self::Unset,
            Self::True => Self::False,
        }
    }
}

/// New numbers for the variables that stay, in their old order.
pub(crate) struct Renaming {
    new_names: VarMap<Option<Var>>,
    count: usize,
}

impl Renaming {
    pub fn keeping(variable_count: usize, stays: impl Fn(Var) -> bool) -> Self {
        let mut count = 0;
        let next_name = |var| {
            stays(var).then(|| {
                count += 1;
                Var(count as u32 - 1)
            })
        };
        let new_names = VarMap(variables(variable_count).map(next_name).collect());
        Self { new_names, count }
    }

    pub fn var(&self, old: Var) -> Option<Var> {
        self.new_names[old]
    }

    /// The new name of a literal whose variable stays.
    pub fn lit(&self, old: Lit) -> Lit {
        self.var(old.var()).expect("only literals that stay are renamed").lit(old.is_positive())
    }

    /// How many variables stay.
    pub fn count(&self) -> usize {
        self.count
    }
}

macro_rules! table {
    ($(#[$doc:meta])* $name:ident, $key:ty, $entries_per_variable:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub(crate) struct $name<T>(Vec<T>);

        impl<T: Clone> $name<T> {
            pub fn filled(variable_count: usize, value: T) -> Self {
                Self(vec![value; variable_count * $entries_per_variable])
            }

            /// Extends the table to this many variables.
            pub fn grow(&mut self, variable_count: usize, value: T) {
                self.0.resize(variable_count * $entries_per_variable, value);
            }

            /// Drops the entries of the variables that leave.
            pub fn rename(&mut self, renaming: &Renaming) {
                let mut owners = (0..).map(|entry| Var(entry / $entries_per_variable));
                self.0.retain(|_| owners.next().and_then(|owner| renaming.var(owner)).is_some());
                self.0.shrink_to_fit();
            }
        }

        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self(Vec::new())
            }
        }

        impl<T> Index<$key> for $name<T> {
            type Output = T;

            #[inline]
            fn index(&self, key: $key) -> &T {
                &self.0[key.index()]
            }
        }

        impl<T> IndexMut<$key> for $name<T> {
            #[inline]
            fn index_mut(&mut self, key: $key) -> &mut T {
                &mut self.0[key.index()]
            }
        }

        impl<T> Deref for $name<T> {
            type Target = [T];

            #[inline]
            fn deref(&self) -> &[T] {
                &self.0
            }
        }

        impl<T> DerefMut for $name<T> {
            #[inline]
            fn deref_mut(&mut self) -> &mut [T] {
                &mut self.0
            }
        }
    };
}

table!(
    /// One entry for each variable.
    VarMap, Var, 1
);
table!(
    /// One entry for each literal, with a variable's two entries side by side.
    LitMap, Lit, 2
);
