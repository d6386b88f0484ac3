//! Tells DIMACS from formulas.
//!
//! Some lines fit both, such as `c | d`, `x1` and `1`, so the first line that fits only one decides.
//! DIMACS's relatives and misspellings count as DIMACS, whose reader has the better error for them.

use verdict_cnf::input::decode;

use super::cursor::{Cursor, is_line_end};
use super::error::Cause;
use super::lexer::{Lexer, is_space};
use super::spelling::{Token, keyword};
use super::{Caret, Dialect, Syntax};

/// Whether a text that starts with these bytes is DIMACS rather than formulas. Give it all that
/// [`Text::ahead`](verdict_cnf::input::Text::ahead) can show; the last line may be cut anywhere.
pub fn looks_like_dimacs(start: &[u8], syntax: Syntax) -> bool {
    let (mut has_dimacs_comment, mut has_other_comment, mut ends_clause) = (false, false, false);
    for line in decode(start).split(is_line_end).map(|line| line.trim_matches(is_space)) {
        let is_separator = |next| is_space(next) || next == ',' || next == ';';
        let words: Vec<&str> = line.split(is_separator).filter(|word| !word.is_empty()).take(4).collect();
        match words[..] {
            [] => {}
            _ if line.starts_with(['#', '%']) => has_other_comment |= line != "%",
            _ if line.contains(['⊢', '⊨']) && !has_dimacs_comment && !line.starts_with("c ") => {
                return false;
            }
            _ if line.starts_with("p,") && (line.contains("|-") || line.contains("|=")) => return false,
            // In Boolean algebra, any words after a `c` are a product.
            ["c" | "C", ..] if syntax != Syntax::Algebra => has_dimacs_comment |= !can_be_formula(line),
            [first, ..] if first.starts_with('c') || first == "C" => {}
            [only] if is_literal(only) => ends_clause = only == "0",
            _ => return has_dimacs_comment || is_dimacs_line(&words),
        }
    }
    has_dimacs_comment || (ends_clause && !has_other_comment)
}

/// Whether a line that starts with the word `c` goes on as a formula or a label does.
fn can_be_formula(line: &str) -> bool {
    let mut lexer =
        Lexer::new(Cursor::new(&line[1..]), Dialect { caret: Some(Caret::And), ..Dialect::default() });
    match lexer.next() {
        Ok(Token::End | Token::LineEnd | Token::Prime | Token::Defines | Token::Turnstile) => true,
        Ok(token) if token.is_binary() || token == Token::Vee => !lexer.next().is_ok_and(Token::is_binary),
        Ok(_) => false,
        Err(error) => matches!(error.cause(), Cause::Stray { found, .. } if found == "`:`"),
    }
}

/// Whether the words start a header, a clause, or a line of a related format.
fn is_dimacs_line(words: &[&str]) -> bool {
    match *words {
        ["p" | "P", format, ..] if is_format(format) => true,
        ["s", "SATISFIABLE" | "UNSATISFIABLE" | "UNKNOWN"] => true,
        [first, ..] if first.strip_prefix('+').is_some_and(is_integer) => true,
        // No formula has two numbers side by side.
        _ => (1..words.len()).any(|second| {
            let is_word = |word: &&str| word.bytes().all(|byte| byte.is_ascii_alphabetic());
            words[..second - 1].iter().all(is_word)
                && is_literal(words[second - 1])
                && is_integer(words[second])
        }),
    }
}

/// Whether the word after a `p` is the name of a format, and not a variable that lacks its connective.
fn is_format(word: &str) -> bool {
    let letters = word.trim_end_matches(|last: char| last.is_ascii_digit() || last == '+');
    letters.len() > 1 && letters.bytes().all(|byte| byte.is_ascii_alphabetic()) && keyword(letters).is_none()
}

/// Whether the word is a number, or the start of an `x` line.
fn is_literal(word: &str) -> bool {
    is_integer(word.strip_prefix(['x', 'X']).unwrap_or(word))
}

fn is_integer(word: &str) -> bool {
    let digits = word.strip_prefix(['-', '−', '–']).unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
