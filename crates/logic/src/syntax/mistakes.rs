//! Guesses what the user meant where the text stops being a formula, to suggest the fix.

use super::Syntax;
use super::cursor::Cursor;
use super::error::{Cause, Error};
use super::lexer::Lexer;
use super::spelling::Token;
use super::{name, quoting};
use crate::Connective;

const QUOTE_IT: &str = "a name with other characters than letters, digits and `_` goes in double quotes";
const ENTAILS: &str = "give the premises and then the conclusion to `verdict entails`";
const ONE_A_LINE: &str = "write one formula a line, or join them with `&`";

/// The error for the character at the cursor, which starts no token.
pub(super) fn stray(cursor: &mut Cursor<'_, '_>, character: char) -> Error {
    let ahead = cursor.ahead();
    let help = match character {
        '<' if ahead.starts_with("<=") => {
            "write `<-` for \"is implied by\", or count with `atmost(2, a, b, c)`"
        }
        '>' if ahead.starts_with(">=") => "count with `atleast(2, a, b, c)`",
        '≤' | '≥' => "count with `atmost(2, a, b, c)` or `atleast(2, a, b, c)`",
        '<' | '>' => "the arrows are `->`, `<-` and `<->`, with no space inside",
        '%' => "a comment starts with `#`; for a Limboole file, use `--syntax limboole`",
        '/' if ahead.starts_with("//") || ahead.starts_with("/*") => "a comment starts with `#`",
        '/' => "write `!` for \"not\", `&` or `/\\` for \"and\", and `|` or `\\/` for \"or\"",
        ';' => ONE_A_LINE,
        ':' if ahead.starts_with(":=") => "write `name <-> formula` to define a variable",
        ':' if ahead.starts_with(":-") => "write the rule `a :- b, c` as `a <- b & c`",
        ':' => "a label stands at the start of its line, and goes in double quotes unless it is plain words",
        '∀' | '∃' => "propositional logic has no quantifiers: write out each case, as in `p[1] & p[2]`",
        '⊢' | '⊨' | '∴' => ENTAILS,
        '∩' | '∪' => "write `&` for \"and\" and `|` for \"or\"",
        '…' => "write out the whole formula",
        '\u{fffd}' => "a character was lost when the text was converted: type it again",
        _ if !quoting::is_visible(character) && !character.is_ascii() => {
            "delete this character, or type the line again"
        }
        _ => QUOTE_IT,
    };
    let code = format!("U+{:04X}", u32::from(character));
    cursor.error(cursor.offset..cursor.offset + character.len_utf8(), |shown| match character {
        _ if character.is_control() => Cause::NotText(character),
        _ if character.is_ascii() => Cause::Stray { found: format!("`{shown}`"), help },
        _ if quoting::is_visible(character) => Cause::Stray { found: format!("`{shown}` ({code})"), help },
        _ => Cause::Stray { found: format!("the character {code}"), help },
    })
}

/// The error for the last token, which stands where an operand is due.
pub(super) fn missing_operand(lexer: &mut Lexer<'_, '_>, token: Token) -> Error {
    let previous = lexer.cursor.slice(lexer.previous.clone());
    let is_word = |text: &str| !text.is_empty() && text.chars().all(name::is_part);
    let keyword_help = "add the missing formula; a variable named like a connective goes in double quotes";
    if token == Token::End {
        let help = match previous {
            "." => "a full stop means \"and\": remove it",
            "!" => "\"not\" goes before its formula, as in `!p`",
            _ if is_word(previous) => keyword_help,
            _ => "add the missing formula, or remove what calls for it",
        };
        return lexer.cursor.error(lexer.previous.clone(), |last| Cause::Unfinished { last, help });
    }
    let help = match token {
        Token::Prime => "a name goes in double quotes, not in single ones",
        Token::Binary(Connective::Iff) if previous == "|" => ENTAILS,
        Token::Close(_) | Token::Comma => "add the missing formula before it",
        _ if is_word(lexer.cursor.slice(lexer.span.clone())) => keyword_help,
        _ => "this connective goes between two formulas: add the missing one, or remove the connective",
    };
    lexer.error(|found| Cause::Unexpected { expected: "a formula", found, help: help.into() })
}

/// The error for the last token, which stands where a connective is due. `bracket` is the offset of
/// the innermost open bracket.
pub(super) fn missing_connective(lexer: &mut Lexer<'_, '_>, token: Token, bracket: Option<usize>) -> Error {
    let [previous, found] = [&lexer.previous, &lexer.span].map(|span| lexer.cursor.slice(span.clone()));
    let is_among = |words: &[&str]| {
        words.iter().any(|word| previous.eq_ignore_ascii_case(word) || found.eq_ignore_ascii_case(word))
    };
    let touches = lexer.previous.end == lexer.span.start;
    let follows_name = touches && previous.ends_with(name::is_part);
    let starts_line = lexer.cursor.line_ends(lexer.previous.end..lexer.span.start) > 0;
    let help = match (token, bracket) {
        (Token::Prime, _) => {
            "`--syntax algebra` reads `a'` as \"not a\"; otherwise write `!a`, or put the name in double quotes"
        }
        (Token::Comma, _) => ONE_A_LINE,
        (_, Some(bracket)) if starts_line => {
            let line = 1 + lexer.cursor.line_ends(0..bracket);
            return unexpected(lexer, format!("close the bracket of line {line}, or add a connective"));
        }
        _ if lexer.dialect.syntax == Syntax::Limboole => {
            "Limboole's connectives are `&`, `|`, `->`, `<-` and `<->`"
        }
        _ if is_among(&["if", "then", "si", "alors", "donc", "imply"]) => "write \"if p then q\" as `p -> q`",
        _ if is_among(&["equiv", "equivalent", "equivaut", "équivaut", "xnor"]) => {
            "write `<->` for an equivalence"
        }
        _ if found == "V" => "a capital `V` is a variable: write `v` or `|` for \"or\"",
        _ if found == "Λ" => "this is the Greek letter lambda: write `&` or `∧` for \"and\"",
        (Token::Not, _) if follows_name && found == "-" => "a name with a hyphen goes in double quotes",
        (Token::Open(')'), _) if follows_name => {
            "add a connective such as `&`; an indexed name is written `p[1,2]`, and the counts are `exactly`, \
             `atmost` and `atleast`"
        }
        _ if touches => "add a connective such as `&`, or use `--syntax algebra`, where `ab` means `a & b`",
        _ => "add a connective such as `&` or `|`; a name with spaces goes in double quotes",
    };
    unexpected(lexer, help.into())
}

fn unexpected(lexer: &mut Lexer<'_, '_>, help: String) -> Error {
    lexer.error(|found| Cause::Unexpected { expected: "a connective", found, help })
}
