//! Reading words, and bringing the spellings of one name to one form.
//!
//! A name is a head (letters, a Greek command or a font command) and then subscripts and indices. Its
//! normal form has composed accents, plain letters for mathematical ones, and `_` before a subscript.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use verdict_cnf::input::is_invisible;

use super::cursor::Cursor;
use super::error::{Cause, Error};
use super::lexer::{Lexer, is_space};
use super::spelling::{Token, call, keyword};
use super::{Dialect, Syntax, latex, quoting};

/// The name that the text spells, if it is one name and nothing else: `x₁` and `"x_1"` give `x_1`.
pub fn parse_name(text: &str) -> Option<String> {
    let mut lexer = Lexer::new(Cursor::new(text), Dialect::default());
    let is_name = matches!(lexer.next().ok()?, Token::Name | Token::Vee);
    let name = std::mem::take(&mut lexer.word);
    (is_name && lexer.next().ok()? == Token::End).then_some(name)
}

/// Reads the name, number or keyword that starts with `first` into `word`, if there is one. Unless it
/// `takes_indices`, a name ends before any bracket.
pub(super) fn read(
    cursor: &mut Cursor<'_, '_>,
    first: char,
    syntax: Syntax,
    takes_indices: bool,
    word: &mut String,
) -> Result<Option<Token>, Error> {
    let start = cursor.offset;
    word.clear();
    if syntax == Syntax::Limboole && (is_letter_or_digit(first) || "_.[]$@".contains(first)) {
        let run = cursor.take_while(|next| is_part(next) || "-.[]$@".contains(next));
        let name = run.trim_end_matches('-');
        word.extend(name.nfc());
        cursor.offset = start + name.len();
        return Ok(Some(Token::Name));
    }
    if first == '_' && cursor.ahead().strip_prefix("_|_").is_some_and(|rest| !rest.starts_with(is_part)) {
        cursor.offset += "_|_".len();
        return Ok(Some(Token::Constant(false)));
    }
    if syntax == Syntax::Course && read_disjunct(cursor, word) {
        return Ok(Some(if word == "v" { Token::Vee } else { Token::Name }));
    }
    let is_algebra = syntax == Syntax::Algebra;
    let mut takes_letters = false;
    match first {
        '\\' | '{' => match latex::read_head(cursor, word)? {
            latex::Head::None => return Ok(None),
            latex::Head::Quoted => return Ok(Some(Token::Name)),
            latex::Head::Word => {}
        },
        _ if is_algebra && is_letter_or_digit(first) => read_factor(cursor, first, word),
        _ if is_letter_or_digit(first) || first == '_' => takes_letters = !is_algebra,
        _ => return Ok(quoting::read(cursor, word)?.then_some(Token::Name)),
    }
    read_tail(cursor, syntax, takes_letters, takes_indices, word)?;
    if !word.is_ascii() {
        *word = word.nfc().collect();
        if word.contains(['\u{304}', '\u{305}']) {
            return Err(cursor.error(start..cursor.offset, Cause::Bar));
        }
    }
    Ok(Some(match word.as_str() {
        "v" if !is_algebra => Token::Vee,
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => Token::Number,
        _ => keyword(word).unwrap_or(Token::Name),
    }))
}

/// Reads one letter of a product, unless a whole word is a keyword.
fn read_factor(cursor: &mut Cursor<'_, '_>, first: char, word: &mut String) {
    let starts_word = !cursor.slice(0..cursor.offset).ends_with(is_part);
    let run = starts_word.then(|| cursor.ahead().split(|next| !is_part(next)).next()).flatten();
    let run = run.map(str::to_owned);
    let is_call = |run: &str, ahead: &str| {
        call(run).is_some()
            && ahead[run.len()..].strip_prefix(['(', '[']).is_some_and(|rest| rest.contains(','))
    };
    let is_word = |run: &String| {
        keyword(run).is_some() || run.eq_ignore_ascii_case("xnor") || is_call(run, cursor.ahead())
    };
    if let Some(run) = run.filter(is_word) {
        word.push_str(&run);
        cursor.offset += word.len();
    } else {
        push_plain(word, first);
        cursor.offset += first.len_utf8();
    }
}

/// Whether the dot at the cursor goes on with a name, as in `net.ipv4`.
fn is_before_member(cursor: &mut Cursor<'_, '_>, word: &str) -> bool {
    !word.starts_with(|first: char| first.is_ascii_digit()) && cursor.ahead()[1..].starts_with(is_part)
}

/// Whether a word is letters with a `v` between each two, as in `PvQ` or `p1vp2`. Small letters must be of one
/// customary run, so that `eve` and `avg` stay words.
pub(super) fn is_disjunction(word: &str) -> bool {
    word.len() > 2 && word.contains('v') && are_alike(word.split('v'))
}

fn are_alike<'a>(letters: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_in = |run: &str, letter: &str| {
        let letter = letter.trim_end_matches(|last: char| last.is_ascii_digit()).trim_end_matches('_');
        letter.len() == 1 && run.contains(letter)
    };
    ["ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcd", "pqrst", "xyz"]
        .iter()
        .any(|run| letters.clone().all(|it| is_in(run, it)))
}

/// Reads the first piece of `PvQ`, of the `Pv` in `Pv¬Q` or of the `vQ` in `(P)vQ`.
fn read_disjunct(cursor: &mut Cursor<'_, '_>, word: &mut String) -> bool {
    let follows_operand =
        cursor.slice(0..cursor.offset).ends_with(|last| is_part(last) || ")]}".contains(last));
    let ahead = cursor.ahead();
    let (run, rest) = ahead.split_at(ahead.find(|next| !is_part(next)).unwrap_or(ahead.len()));
    let inner = run.strip_prefix('v').filter(|_| follows_operand).unwrap_or(run);
    let inner =
        inner.strip_suffix('v').filter(|_| rest.starts_with(['(', '[', '¬', '~', '!', '-'])).unwrap_or(inner);
    let Some(end) = run.find('v').filter(|_| are_alike(inner.split('v'))) else { return false };
    word.push_str(&run[..end.max(1)]);
    cursor.offset += word.len();
    true
}

/// Reads the rest of a name. Letters belong to it only while `takes_letters` holds.
fn read_tail(
    cursor: &mut Cursor<'_, '_>,
    syntax: Syntax,
    mut takes_letters: bool,
    takes_indices: bool,
    word: &mut String,
) -> Result<(), Error> {
    let (is_algebra, mut in_subscript) = (syntax == Syntax::Algebra, false);
    while let Some(next) = cursor.peek() {
        match next {
            _ if next.is_ascii_alphanumeric() && takes_letters => {
                word.push_str(cursor.take_while(|next| next.is_ascii_alphanumeric()));
            }
            '0'..='9' if is_algebra && keyword(word).is_none() => {
                word.push_str(cursor.take_while(|next| next.is_ascii_digit()));
            }
            '.' if syntax == Syntax::Code && is_before_member(cursor, word) => {
                word.extend(cursor.take_if(|_| true));
                takes_letters = true;
            }
            '_' if cursor.ahead().starts_with("_{") => {
                // A token must not be empty, or a loop over tokens would never end.
                if !takes_indices && !word.is_empty() {
                    break;
                }
                cursor.offset += 1;
                latex::read_subscript(cursor, word)?;
                takes_letters = false;
            }
            '_' | '\\' if cursor.eat("_") || cursor.eat("\\_") => {
                word.push('_');
                takes_letters = !is_algebra;
                word.extend(cursor.take_if(|next| next.is_ascii_alphanumeric()));
            }
            '{' if latex::read_lowered_digits(cursor, word) => takes_letters = false,
            '[' if takes_indices && keyword(word).is_none() && read_index(cursor, is_algebra, word) => {
                takes_letters = false
            }
            _ if next.is_ascii() => break,
            _ if is_invisible(next) => cursor.offset += next.len_utf8(),
            _ if is_part(next) && (takes_letters || is_subscript(next) || is_combining_mark(next)) => {
                if is_subscript(next) && !in_subscript && !word.ends_with('_') {
                    word.push('_');
                }
                push_plain(word, next);
                cursor.offset += next.len_utf8();
            }
            _ => break,
        }
        in_subscript = is_subscript(next);
    }
    Ok(())
}

/// Reads an index such as `[1, 2]`, without its spaces. Other square brackets group a formula.
fn read_index(cursor: &mut Cursor<'_, '_>, is_algebra: bool, word: &mut String) -> bool {
    let Some((inside, _)) = cursor.ahead()[1..].split_once(']') else { return false };
    let entries = inside.split(',').map(|entry| entry.trim_matches(is_space));
    let fits = |next: char| if is_algebra { next.is_ascii_digit() } else { is_subscript_part(next) };
    if !entries.clone().all(|entry| !entry.is_empty() && entry.chars().all(fits)) {
        return false;
    }
    // This is how Wolfram writes a call.
    let is_call =
        matches!((word.as_str(), entries.clone().count()), ("Equivalent" | "Xnor", 2..) | ("ITE", 3));
    if is_call && entries.clone().all(|entry| entry.parse::<i64>().is_err()) {
        return false;
    }
    for (position, entry) in entries.enumerate() {
        word.push(if position == 0 { '[' } else { ',' });
        entry.chars().for_each(|character| push_plain(word, character));
    }
    word.push(']');
    cursor.offset += inside.len() + "[]".len();
    true
}

/// Adds a character, or the ordinary ones of which it is only a typographic form.
fn push_plain(word: &mut String, character: char) {
    let is_styled = matches!(character, '𝐀'..='𝟿' | 'ℎ' | 'ﬀ'..='ﬆ' | '０'..='ｚ' | 'ϕ' | 'ϵ' | 'µ');
    if is_styled || is_subscript(character) {
        decompose_compatible(character, |part| word.push(part));
    } else {
        word.push(character);
    }
}

fn is_subscript(character: char) -> bool {
    matches!(character, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ')
}

/// Unicode also counts as letters some look-alikes of `'` and `^`, and a few fillers with no shape.
#[inline]
fn is_letter_or_digit(character: char) -> bool {
    character.is_alphanumeric()
        && !matches!(character, '\u{2b9}'..='\u{2df}' | '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}')
}

/// Whether the character can stand inside a name without quotes.
#[inline]
pub(super) fn is_part(character: char) -> bool {
    let has_no_shape = matches!(character, '\u{34f}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}');
    is_letter_or_digit(character)
        || character == '_'
        || (!character.is_ascii() && is_combining_mark(character) && !has_no_shape)
}

/// Whether the character can stand inside an index or a subscript in braces.
pub(super) fn is_subscript_part(character: char) -> bool {
    is_part(character) || matches!(character, ',' | '+' | '-')
}
