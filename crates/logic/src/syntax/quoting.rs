//! Names in double quotes.
//!
//! The only escape is `\u{…}`, so any other backslash stands for itself. Accents are composed in what
//! is typed but not in what is escaped, so that every string has a spelling.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::cursor::Cursor;
use super::error::{Cause, Error};
use super::lexer::is_space;
use super::name;

pub(super) const OPENERS: [char; 5] = ['"', '“', '”', '„', '«'];
const ESCAPE: &str = "\\u{";

/// Reads a quoted name into `word`, if one comes next. Word processors change the quotes.
pub(super) fn read(cursor: &mut Cursor<'_, '_>, word: &mut String) -> Result<bool, Error> {
    let start = cursor.offset;
    let closers: &[char] = match cursor.take_if(|next| OPENERS.contains(&next)) {
        None => return Ok(false),
        Some('"') => &['"'],
        Some('«') => &['»'],
        Some(_) => &['”', '“', '"'],
    };
    let opener = start..cursor.offset;
    let inside = cursor.take_while(|next| !closers.contains(&next) && !matches!(next, '\n' | '\r' | '\0'));
    let name = unescape(if closers == ['»'] { inside.trim_matches(is_space) } else { inside });
    if cursor.take_if(|next| closers.contains(&next)).is_none() {
        return Err(cursor.error(opener, Cause::UnclosedName));
    }
    *word = name.ok_or_else(|| cursor.error(start..cursor.offset, Cause::Escape))?;
    Ok(true)
}

/// The name that stands between two quotes, unless an escape is malformed.
pub(super) fn unescape(inside: &str) -> Option<String> {
    let mut parts = inside.split(ESCAPE);
    let mut name: String = parts.next()?.nfc().collect();
    for part in parts {
        let (digits, rest) = part.split_once('}')?;
        name.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
        name.extend(rest.nfc());
    }
    Some(name)
}

/// The name in quotes. Beyond ASCII, a character stays unescaped only if `can_show` allows it.
pub(super) fn quote(name: &str, can_show: impl Fn(char) -> bool) -> String {
    let is_composed = is_nfc(name);
    let mut quoted = String::from('"');
    for (offset, character) in name.char_indices() {
        let stays = match character {
            '"' => false,
            ' '..='~' => !name[offset..].starts_with(ESCAPE),
            _ => is_composed && can_show(character),
        };
        if stays { quoted.push(character) } else { quoted.extend(character.escape_unicode()) }
    }
    quoted + "\""
}

/// Whether the character has a shape, and does nothing to the terminal or to the text around it.
pub(super) fn is_visible(character: char) -> bool {
    // The standard library escapes controls, format characters, odd spaces and unassigned code points.
    name::is_part(character) || (!character.is_alphanumeric() && character.escape_debug().len() == 1)
}
