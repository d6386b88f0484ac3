//! The one table of the engine's settings: name, default, range and meaning.
//!
//! Every setting in its range gives right answers; only the speed changes.

use std::ops::RangeInclusive;

/// One row of the table of settings.
#[derive(Clone, Debug)]
pub struct OptionInfo {
    /// The name that [`Options::set`] takes.
    pub name: &'static str,
    /// The value unless set.
    pub default: u64,
    /// The values allowed.
    pub range: RangeInclusive<u64>,
    /// What it means.
    pub help: &'static str,
}

/// Why a setting was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OptionError {
    /// No setting has this name.
    #[error("the engine has no setting called {0:?}")]
    Unknown(String),
    /// The value is outside the setting's range.
    #[error("the setting {name} takes {} to {}", range.start(), range.end())]
    OutOfRange {
        /// The setting.
        name: &'static str,
        /// The values that it takes.
        range: RangeInclusive<u64>,
    },
}

macro_rules! options {
    ($(#[doc = $help:literal] $name:ident = $default:literal in $range:expr;)*) => {
        /// The engine's settings.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Options {
            $(#[doc = $help] pub(crate) $name: u64,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl Options {
            /// Every setting.
            pub const TABLE: &[OptionInfo] = &[$(
                OptionInfo { name: stringify!($name), default: $default, range: $range, help: $help.trim_ascii() },
            )*];

            /// Changes the setting with this name.
            pub fn set(&mut self, name: &str, value: u64) -> Result<(), OptionError> {
                let (name, field, range) = match name {
                    $(stringify!($name) => (stringify!($name), &mut self.$name, $range),)*
                    _ => return Err(OptionError::Unknown(name.to_owned())),
                };
                if !range.contains(&value) {
                    return Err(OptionError::OutOfRange { name, range });
                }
                *field = value;
                Ok(())
            }
        }
    };
}

options! {
    /// Seed of every random choice.
    seed = 0 in 0..=u64::MAX;
}
