//! How a name is spelled in a comment, so that it is never taken for prose and any name reads back.
//!
//! In quotes, `\u{…}` is the character with that hexadecimal code, as in formulas. Any other backslash
//! stands for itself, and so does a quote.

use std::borrow::Cow;

use crate::input::{Text, characters};

/// `c 250 variables` is a statistic. A variable that is really called so has its name in quotes.
const COUNTED_THINGS: [&str; 7] = ["clause", "constraint", "gate", "literal", "second", "var", "variable"];
const ESCAPE: &str = "\\u{";

/// The name that the rest of a line spells, if it does spell one.
pub(super) fn read(rest: &str) -> Option<String> {
    let rest = rest.trim_matches(characters::is_blank);
    match rest.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        _ if rest.contains(char::is_control) => None,
        Some(quoted) => Some(unescape(quoted)),
        None => (!is_prose(rest)).then(|| rest.to_owned()),
    }
}

/// The spelling of a name, which has no control or invisible character.
pub(super) fn write(name: &str) -> Cow<'_, str> {
    let is_short = name.len() + 1 < Text::MAX_AHEAD;
    if is_short && !name.starts_with('"') && !is_prose(name) && name.chars().all(is_visible) {
        return name.into();
    }
    let mut quoted = String::from('"');
    for (offset, character) in name.char_indices() {
        if is_visible(character) && !name[offset..].starts_with(ESCAPE) {
            quoted.push(character);
        } else {
            quoted.extend(character.escape_unicode());
        }
    }
    (quoted + "\"").into()
}

fn unescape(quoted: &str) -> String {
    let mut parts = quoted.split(ESCAPE);
    let mut name = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let escaped = part
            .split_once('}')
            .and_then(|(digits, rest)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest)));
        match escaped {
            Some((character, rest)) => name.extend(std::iter::once(character).chain(rest.chars())),
            None => name.extend([ESCAPE, part]),
        }
    }
    name
}

fn is_visible(character: char) -> bool {
    // The standard library escapes controls, format characters, odd spaces and unassigned code points.
    matches!(character, ' '..='~') || character.escape_debug().len() == 1
}

fn is_prose(words: &str) -> bool {
    words.contains(characters::is_blank) || !words.contains(char::is_alphabetic) || is_counted_thing(words)
}

/// Whether a number before this word is more likely a statistic than a variable.
pub(super) fn is_counted_thing(word: &str) -> bool {
    let bare = word.trim_end_matches(['.', ',', ':', ';']);
    let singular = bare.strip_suffix(['s', 'S']).unwrap_or(bare);
    COUNTED_THINGS.iter().any(|thing| singular.eq_ignore_ascii_case(thing))
}
