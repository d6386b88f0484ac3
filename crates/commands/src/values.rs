//! The values that options take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use verdict_logic::syntax::{Brackets, Caret, Syntax};
use verdict_render::Language;

/// The words of `--syntax`.
pub const SYNTAXES: [(&str, Syntax); 6] = [
    ("standard", Syntax::Standard),
    ("course", Syntax::Course),
    ("cours", Syntax::Course),
    ("code", Syntax::Code),
    ("algebra", Syntax::Algebra),
    ("limboole", Syntax::Limboole),
];
/// The words of `--brackets`.
pub const BRACKETS: [(&str, Brackets); 3] =
    [("clear", Brackets::Clear), ("fewest", Brackets::Fewest), ("all", Brackets::All)];
/// The words of `--caret`.
pub const CARETS: [(&str, Caret); 2] = [("and", Caret::And), ("xor", Caret::Xor)];
/// The words of `--lang`.
pub const LANGUAGES: [(&str, Language); 2] = [("en", Language::English), ("fr", Language::French)];

/// The parser of a flag whose words stand for values of a library's type.
pub fn choice<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .map(|word| choices.iter().find(|(name, _)| *name == word).expect("clap admits no other word").1)
}

/// A whole number, which may be written as `1e6`.
pub fn whole_number(text: &str) -> Result<u64, &'static str> {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let number = || digits.parse::<u64>().ok()?.checked_mul(10_u64.checked_pow(exponent.parse().ok()?)?);
    number().ok_or("give a whole number from 0 up, such as 5000 or 1e6")
}
