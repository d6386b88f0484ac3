//! Guesses what the user meant where the text stops being a formula, to suggest the fix.

use super::Syntax;
use super::cursor::{Cursor, is_line_end};
use super::error::{Cause, Error};
use super::lexer::Lexer;
use super::spelling::Token;
use super::{name, quoting};

const QUOTE_IT: &str = "a name with other characters than letters, digits and `_` goes in double quotes";
const ONE_A_LINE: &str = "write one formula a line, or join them with `&`";

/// The error for the character at the cursor, which starts no token.
pub(super) fn stray(cursor: &mut Cursor<'_, '_>, character: char) -> Error {
    let ahead = cursor.ahead();
    let help = match character {
        '<' if ahead.starts_with("<=") => {
            "write `<-` for \"is implied by\", or count with `atmost(2, a, b, c)` or `sum(a, b, c) <= 2`"
        }
        '>' if ahead.starts_with(">=") => "count with `atleast(2, a, b, c)` or `sum(a, b, c) >= 2`",
        '≤' | '≥' => "count with `atmost(2, a, b, c)` or `atleast(2, a, b, c)`",
        '<' | '>' if ahead[1..].trim_start().starts_with(|next: char| next.is_ascii_digit()) => {
            "a variable is true or false, and no number: name the comparison, as in `\"x > 3\"`"
        }
        '<' | '>' => "the arrows are `->`, `<-` and `<->`, with no space inside",
        '%' => "a comment starts with `#`; for a Limboole file, use `--syntax limboole`",
        '/' if ahead.starts_with("//") || ahead.starts_with("/*") => "a comment starts with `#`",
        '/' => "write `!` for \"not\", `&` or `/\\` for \"and\", and `|` or `\\/` for \"or\"",
        ';' => ONE_A_LINE,
        ':' if ahead.starts_with(":-") => "write the rule `a :- b, c` as `a <- b & c`",
        ':' => "a label stands at the start of its line, and goes in double quotes unless it is plain words",
        '?' if ahead[1..].split(is_line_end).next().is_some_and(|rest| rest.trim().is_empty()) => {
            "remove the question mark: the command says what is asked"
        }
        '⇏' | '↛' | '⇎' | '↮' => "write the negation outside, as in `!(p -> q)`",
        '⊭' | '⊬' => "write `⊨` or `⊢`: `verdict valid` gives a counter-model if the sequent fails",
        '⊣' | '⟚' | '⟛' => "write `<->` for an equivalence",
        '⌐' => "this only looks like `¬`: write `¬` or `!` for \"not\"",
        '?' => "write `c ? a : b` as `ITE(c, a, b)`",
        '∩' | '∪' => "write `&` for \"and\" and `|` for \"or\"",
        '…' => "write out the whole formula, or use `forall i in 1..n: p[i]` or `exists`",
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
            "!" => "\"not\" goes before its formula, as in `!p`",
            _ if is_word(previous) => keyword_help,
            _ => "add the missing formula, or remove what calls for it",
        };
        return lexer.cursor.error(lexer.previous.clone(), |last| Cause::Unfinished { last, help });
    }
    let help = match token {
        Token::Prime => "a name goes in double quotes, not in single ones",
        Token::Turnstile => "a sequent is a line of its own, as in `p, p -> q |- q`",
        Token::Close(_) | Token::Comma => "add the missing formula before it",
        _ if previous == "(" && is_word(lexer.cursor.slice(lexer.span.clone())) => {
            "a connective goes between its formulas, as in `a and b`, or before its bracket, as in `And(a, b)`"
        }
        _ if is_word(lexer.cursor.slice(lexer.span.clone())) => keyword_help,
        _ => "this connective goes between two formulas: add the missing one, or remove the connective",
    };
    lexer.error(|found| Cause::Unexpected { expected: "a formula", found, help: help.into() })
}

/// The error for the last token, which stands where a connective is due. `bracket` is the offset of
/// the innermost open bracket.
pub(super) fn missing_connective(lexer: &mut Lexer<'_, '_>, token: Token, bracket: Option<usize>) -> Error {
    let is_function = heads_a_function(lexer);
    let [previous, found] = [&lexer.previous, &lexer.span].map(|span| lexer.cursor.slice(span.clone()));
    let is_among = |words: &[&str]| {
        words.iter().any(|word| previous.eq_ignore_ascii_case(word) || found.eq_ignore_ascii_case(word))
    };
    let touches = lexer.previous.end == lexer.span.start;
    let follows_name = touches && previous.ends_with(name::is_part);
    let starts_line = lexer.cursor.line_ends(lexer.previous.end..lexer.span.start) > 0;
    let before =
        lexer.cursor.slice(0..lexer.previous.end).rsplit(is_line_end).next().unwrap_or_default().trim();
    let is_numbered =
        before.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(is_item_number);
    let help = match (token, bracket) {
        _ if is_function => "name the formula without its variables, as in `F := p & q`",
        _ if is_numbered && !touches && !starts_line => {
            "write the number of a line as a label, as in `1: p -> q`"
        }
        (Token::Prime, _) => {
            "`--syntax algebra` reads `a'` as \"not a\"; otherwise write `!a`, or put the name in double quotes"
        }
        (Token::Comma, _) => ONE_A_LINE,
        (Token::Turnstile, _) => "a sequent is a line of its own, as in `p, p -> q |- q`",
        (Token::Defines, _) => "a definition is a line of its own, as in `F := p -> q`",
        (_, Some(bracket)) if starts_line => {
            let line = 1 + lexer.cursor.line_ends(0..bracket);
            return unexpected(lexer, format!("close the bracket of line {line}, or add a connective"));
        }
        _ if lexer.dialect.syntax == Syntax::Limboole => {
            "Limboole's connectives are `&`, `|`, `->`, `<-` and `<->`"
        }
        _ if is_among(&["if", "then", "si", "alors", "donc", "imply"]) => "write \"if p then q\" as `p -> q`",
        _ if is_among(&["equiv", "equivalent", "equivaut", "équivaut"]) => "write `<->` for an equivalence",
        _ if is_among(&["forall", "exists", "pourtout", "existe"]) => {
            "write it as in `forall i in 1..3: p[i]`"
        }
        _ if is_among(&["for", "pour"]) => "a `for` repeats an operand of a count, of a sum or of a set",
        _ if is_among(&["let"]) => "write it as in `let n = 8`, on a line of its own",
        _ if found == "V" => {
            "a capital `V` is a variable: write `v` or `|` for \"or\", or use `--syntax course`"
        }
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

fn is_item_number(text: &str) -> bool {
    (1..=2).contains(&text.len()) && text.chars().all(|character| character.is_ascii_alphanumeric())
}

/// Whether the last token stands in the start of a line such as `F(p, q) = …`.
fn heads_a_function(lexer: &mut Lexer<'_, '_>) -> bool {
    let before =
        lexer.cursor.slice(0..lexer.span.end).rsplit(is_line_end).next().unwrap_or_default().to_owned();
    let line = before.clone() + lexer.cursor.ahead().split(is_line_end).next().unwrap_or_default();
    let is_list = |text: &str| text.chars().all(|it| name::is_part(it) || it == ',' || it == ' ');
    let Some((head, rest)) = line.split_once(')') else { return false };
    head.split_once('(')
        .is_some_and(|(name, variables)| !name.trim().is_empty() && is_list(name) && is_list(variables))
        && before.len() <= head.len()
        && rest.trim_start().starts_with(['=', ':'])
}

/// The error for a comma between formulas that no turnstile follows.
pub(super) fn comma(cursor: &mut Cursor<'_, '_>, span: std::ops::Range<usize>) -> Error {
    cursor.error(span, |found| Cause::Unexpected { expected: "a connective", found, help: ONE_A_LINE.into() })
}

fn unexpected(lexer: &mut Lexer<'_, '_>, help: String) -> Error {
    lexer.error(|found| Cause::Unexpected { expected: "a connective", found, help })
}
