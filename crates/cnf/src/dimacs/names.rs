//! Which comments that open with a number are names.
//!
//! `c 2 Camera` is a name anywhere. `c 2 Rear Camera` looks just like `c 2 clauses were removed`, so it
//! is one only in a file whose numbered comments are a table of names, and that is known only at the end.

use rustc_hash::FxHashSet;

use super::{Name, spelling};
use crate::Var;
use crate::input::characters;

/// So many lines in a row, from variable 1 on, are a table however many variables have no line.
const LONG_TABLE: usize = 8;
/// What the tools that translate Kconfig put after a name. Only `nonbool` is followed by a value.
const KCONFIG_TYPES: [&str; 10] = [
    "bool",
    "boolean",
    "choice_bool",
    "hidden_bool",
    "nonbool",
    "tristate",
    "int",
    "hex",
    "string",
    "number",
];
/// What a teacher puts between a number and its meaning.
const SEPARATORS: [&str; 8] = ["=", ":", ":=", "-", "->", "-->", "<->", "<=>"];

/// How sure it is that a line holds a name. Where two lines clash, the surer one stays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// One word with a letter, or a text in quotes.
    Certain,
    /// Any other text.
    Likely,
    /// A number or a statistic, which is a name only in its place between the lines of a table.
    Doubtful,
}

/// The numbered comments so far, in the file's order.
#[derive(Default)]
pub(super) struct Candidates(Vec<(Name, Kind)>);

impl Candidates {
    /// Takes the rest of a line `c 12 …`, or of a line `c varname 12 …` if `is_declared`.
    pub fn add(&mut self, var: Var, is_auxiliary: bool, rest: &str, is_declared: bool) {
        let rest = rest.trim_matches(characters::is_blank);
        let (text, kind) = match spelling::read(rest) {
            Some(text) => (text, Kind::Certain),
            None if rest.contains(|character: char| character.is_control() && character != '\t') => return,
            None => {
                let mut words: Vec<&str> = words(rest).collect();
                if words.len() > 1 && SEPARATORS.contains(&words[0]) {
                    words.remove(0);
                }
                let kind =
                    if is_declared && !words.is_empty() { Some(Kind::Certain) } else { kind_of(&words) };
                let Some(kind) = kind else { return };
                let text = &rest[words[0].as_ptr().addr() - rest.as_ptr().addr()..];
                (text.replace('\t', " "), kind)
            }
        };
        self.0.push((Name { var, text, is_auxiliary }, kind));
    }

    /// The names of the variables that exist, in order of variable. Of two equally sure lines that clash,
    /// the first stays.
    pub fn into_names(mut self, variable_count: u32) -> Vec<Name> {
        self.0.retain(|(name, _)| name.var.number() <= variable_count);
        self.drop_misplaced();
        self.drop_kconfig_types();
        if !self.is_table(variable_count) {
            self.0.retain(|&(_, kind)| kind == Kind::Certain);
        }
        self.0.sort_by_key(|&(_, kind)| kind);
        let (mut variables, mut texts) = (FxHashSet::default(), FxHashSet::default());
        let is_kept = self.0.iter().map(|(name, _)| {
            !variables.contains(&name.var) && texts.insert(name.text.as_str()) && variables.insert(name.var)
        });
        let is_kept: Vec<bool> = is_kept.collect();
        let mut names: Vec<Name> = self
            .0
            .into_iter()
            .zip(is_kept)
            .filter_map(|((name, _), is_kept)| is_kept.then_some(name))
            .collect();
        names.sort_unstable_by_key(|name| name.var);
        names
    }

    /// Drops the doubtful lines that do not go on from the line before them or lead to the one after.
    fn drop_misplaced(&mut self) {
        let numbers: Vec<u32> = self.0.iter().map(|(name, _)| name.var.number()).collect();
        let continues = |place: usize| place > 0 && numbers.get(place) == Some(&(numbers[place - 1] + 1));
        let mut places = 0..;
        self.0.retain(|&(_, kind)| {
            places
                .next()
                .is_some_and(|place| kind != Kind::Doubtful || continues(place) || continues(place + 1))
        });
    }

    /// Cuts `CONFIG_NET bool` to its name if most lines have a type: a feature may be called `Search string`.
    fn drop_kconfig_types(&mut self) {
        let is_typed = |(name, kind): &(Name, Kind)| *kind != Kind::Certain && has_kconfig_type(&name.text);
        let typed = self.0.iter().filter(|line| is_typed(line)).count();
        let untyped = self.0.iter().filter(|line| !line.0.is_auxiliary && !is_typed(line)).count();
        if typed > untyped {
            for line in self.0.iter_mut().filter(|line| is_typed(line)) {
                let length = words(&line.0.text).next().map_or(0, str::len);
                line.0.text.truncate(length);
                line.1 = Kind::Certain;
            }
        }
    }

    /// Whether the lines speak of most variables, or of all from the first up to some point. Lines that
    /// keep coming back to the same numbers count something else.
    fn is_table(&self, variable_count: u32) -> bool {
        let evidence = || self.0.iter().filter(|&&(_, kind)| kind != Kind::Doubtful);
        let variables: FxHashSet<u32> = evidence().map(|(name, _)| name.var.number()).collect();
        let has_no_gap = self.0.iter().map(|(name, _)| name.var.number()).collect::<FxHashSet<_>>().len()
            as u32
            == self.0.iter().map(|(name, _)| name.var.number()).max().unwrap_or(0);
        let has_certain = evidence().any(|&(_, kind)| kind == Kind::Certain);
        2 * variables.len() > evidence().count()
            && (2 * variables.len() > variable_count as usize
                || has_no_gap && (has_certain || variables.len() >= LONG_TABLE))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(characters::is_blank).filter(|word| !word.is_empty())
}

/// What a line of these words may be. A list of numbers is data, such as a clause put out of use.
fn kind_of(words: &[&str]) -> Option<Kind> {
    let is_number = |word: &&str| word.parse::<i64>().is_ok();
    match words {
        [] | ["0"] => None,
        [only] if is_number(only) => Some(Kind::Doubtful),
        _ if words.iter().all(is_number) => None,
        _ if !words.iter().any(|word| word.contains(char::is_alphanumeric)) => Some(Kind::Doubtful),
        [first, ..] if spelling::is_counted_thing(first) => Some(Kind::Doubtful),
        [.., last] if last.ends_with('.') => Some(Kind::Doubtful),
        _ => Some(Kind::Likely),
    }
}

fn has_kconfig_type(text: &str) -> bool {
    let mut rest = words(text).skip(1);
    rest.next()
        .is_some_and(|word| KCONFIG_TYPES.contains(&word) && (word == "nonbool" || rest.next().is_none()))
}
