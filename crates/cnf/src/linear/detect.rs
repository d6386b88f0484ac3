//! Tells the formats of linear problems from DIMACS and from formulas.

use crate::input::{decode, is_blank};

/// The formats of linear problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Weighted clauses, with or without a header.
    Wcnf,
    /// That of the Pseudo-Boolean Competition.
    #[default]
    Opb,
    /// Clauses and cardinality constraints: `p knf` or `p cnf+`.
    Cardinality,
}

impl Format {
    /// The format that a file's name asks for, with or without the extension of a compression.
    pub fn of_name(name: &str) -> Option<Self> {
        let mut extensions = name.split('.').skip(1).map(str::to_ascii_lowercase).collect::<Vec<_>>();
        extensions.pop_if(|last| ["gz", "xz", "lzma", "bz2", "zst"].contains(&last.as_str()));
        match extensions.last()?.as_str() {
            "wcnf" => Some(Self::Wcnf),
            "opb" => Some(Self::Opb),
            _ => None,
        }
    }

    /// The format of a text that starts with these bytes, if its first lines show it to be one of these.
    pub fn of_start(start: &[u8]) -> Option<Self> {
        let text = decode(start);
        let lines = || {
            text.split(['\n', '\r']).map(|line| line.trim_matches(is_blank)).filter(|line| !line.is_empty())
        };
        let first: Vec<&str> =
            lines().next()?.split(is_blank).filter(|word| !word.is_empty()).take(4).collect();
        let terms = first.strip_prefix(&["min:"]).or(first.strip_prefix(&["max:"])).unwrap_or(&first);
        let is_number = |word: &str| crate::Integer::parse(word).is_some();
        let is_indexed = |word: &str| word.trim_start_matches('~').strip_prefix('x').is_some_and(is_number);
        let has_end =
            || lines().any(|line| line.ends_with(';') && line.contains(['=', ':']) && !line.contains('#'));
        let starts_as_term = first[0].starts_with(|it: char| it.is_ascii_digit() || "+-".contains(it));
        if first[0].starts_with('*')
            || matches!(*terms, [number, name, ..] if is_number(number) && is_indexed(name))
            || (starts_as_term || first[0].starts_with("min:") || first[0].starts_with("max:")) && has_end()
        {
            return Some(Self::Opb);
        }
        for line in lines().filter(|line| !line.starts_with(['c', 'C'])) {
            let words: Vec<String> = line.split_whitespace().take(2).map(str::to_ascii_lowercase).collect();
            match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                ["p", "wcnf"] => return Some(Self::Wcnf),
                ["p", "knf" | "cnf+"] => return Some(Self::Cardinality),
                ["h", second] if is_number(second) => return Some(Self::Wcnf),
                [first, second] if is_number(first) && is_number(second) => {}
                _ => return None,
            }
        }
        None
    }
}
