//! Counts of the work done. With one seed and one input they are the same on every run.

macro_rules! statistics {
    ($(#[doc = $help:literal] $name:ident,)*) => {
        /// Counts of the work done.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $(#[doc = $help] pub $name: u64,)*
        }

        impl Statistics {
            /// Each count with its field's name.
            pub fn entries(&self) -> Vec<(&'static str, u64)> {
                vec![$((stringify!($name), self.$name),)*]
            }
        }
    };
}

statistics! {
    /// Conflicts met in search.
    conflicts,
    /// Decisions made in search.
    decisions,
    /// Literals propagated, in search and in simplification.
    propagations,
    /// Estimated cache misses, the unit of every budget.
    ticks,
    /// Restarts.
    restarts,
}
