//! What is refused, where, and with what advice.

use std::io::{self, Read};

use fastrand::Rng;
use verdict_logic::syntax::{self, Notation};

use super::{ALGEBRA, CODE, COURSE, LIMBOOLE, STANDARD, parsed, printed};

#[test]
fn an_error_has_a_place_a_cause_and_a_fix() {
    // The text, its line and column, what is underlined, and a part of the cause and of the help.
    let cases = [
        ("a ^ b", (1, 3), "^", "may mean", "`--caret and` or `--caret xor`"),
        ("ab' + c", (1, 3), "'", "expected a connective", "--syntax algebra"),
        ("(a + b)(c + d)", (1, 8), "(", "expected a connective", "--syntax algebra"),
        ("a\r\né & (b | (c & d)", (2, 5), "(", "never closed", "`)`"),
        ("(a | b\n\nc", (3, 1), "c", "expected a connective", "line 1"),
        ("a | b)", (1, 6), ")", "closes no bracket", "remove"),
        ("[a | b)", (1, 7), ")", "matching bracket", "`]`"),
        ("a &\n\n", (1, 3), "&", "end of the input", "missing formula"),
        ("a & | b", (1, 5), "|", "expected a formula", "between two formulas"),
        ("a & ()", (1, 6), ")", "expected a formula", "missing formula"),
        ("rule:", (1, 1), "rule:", "end of the input", "missing formula"),
        ("a & or", (1, 5), "or", "expected a formula", "double quotes"),
        ("a nand b nand c", (1, 10), "nand", "needs brackets", "(a nand b) nand c"),
        ("a ↓ b | c", (1, 7), "|", "needs brackets", "(a nor b) nor c"),
        ("a & b ↑ c", (1, 7), "↑", "needs brackets", "nand"),
        ("a -> b <- c", (1, 8), "<-", "both ways", "(a -> b) <- c"),
        ("si a alors b", (1, 4), "a", "expected a connective", "p -> q"),
        ("a V b", (1, 3), "V", "expected a connective", "`v`"),
        ("lib-z & a", (1, 4), "-", "expected a connective", "hyphen"),
        ("P(1)", (1, 2), "(", "expected a connective", "p[1,2]"),
        ("a, b", (1, 2), ",", "expected a connective", "one formula a line"),
        ("(a |= b)", (1, 4), "|=", "expected a connective", "a line of its own"),
        ("a <= b", (1, 3), "<", "no meaning", "`<-`"),
        ("% note", (1, 1), "%", "no meaning", "--syntax limboole"),
        ("b & f := a", (1, 7), ":=", "expected a connective", "a line of its own"),
        ("∀x", (1, 1), "∀", "no range", "finite"),
        ("a | 12", (1, 5), "12", "neither a constant", "`x12`"),
        ("atmost(a, b)", (1, 8), "a", "whole number", "atmost(2, a, b, c)"),
        ("a & \"b\nc\"", (1, 5), "\"", "does not end", "closing quote"),
        (r#""\u{zz}""#, (1, 1), r#""\u{zz}""#, "escape", "hexadecimal"),
        (r"a \cap b", (1, 3), r"\cap", "LaTeX command", r"\land"),
        (r"\text{a or b}", (1, 1), r"\text{a or b}", "neither a name", "outside the braces"),
        ("$~a$", (1, 2), "~", "a space in LaTeX", r"\neg"),
        ("p\u{305} & q", (1, 1), "p\u{305}", "negation", "!p"),
        ("a \u{202e}& b", (1, 3), "\u{fffd}", "U+202E", "delete"),
        ("a \u{1b}[2J", (1, 3), "\u{fffd}", "not text", "plain text"),
    ];
    for (text, position, marked, cause, help) in cases {
        let error = syntax::parse(text, &STANDARD).expect_err(text);
        let place = error.place().unwrap();
        assert_eq!(
            ((place.line, place.column), &place.excerpt[place.span.clone()]),
            (position, marked),
            "{text}"
        );
        assert!(error.to_string().contains(cause), "{text}: {error}");
        assert!(error.help().unwrap().contains(help), "{text}: {:?}", error.help());
    }
}

#[test]
fn an_input_with_no_formula_is_refused() {
    for text in ["", " \r\n\n", "\u{feff}# only this\n", "$$ $$"] {
        let error = syntax::read(text.as_bytes(), &STANDARD).unwrap_err();
        assert!(error.to_string().contains("empty") && error.place().is_none(), "{text:?}");
    }
}

#[test]
fn endless_garbage_is_refused_at_its_first_bad_character() {
    let valid = "a | b\n".repeat(50_000) + "c & ";
    for byte in [0, b'?', b')', 0x81] {
        let error = syntax::read(valid.as_bytes().chain(io::repeat(byte)), &STANDARD).unwrap_err();
        assert_eq!(error.place().map(|place| (place.line, place.column)), Some((50_001, 5)));
    }
}

#[test]
fn any_text_is_read_or_refused_with_a_safe_message() {
    let parts: Vec<&str> =
        "a v é ₁ 𝑝 _ 1 20 or not exactly( , ( ) [ ] { } _{ {}_{ \" “ \\ \\u{ \\text{ \\symbol{ \\' \\alpha \
        \\left \\begin $ ~ - > < = & | ' ^ : . # % \n \r \u{1b} \u{301} \u{200b} \u{202e} \u{2028} forall in let .. := |- sum( \
        for show ≡ T"
            .split(' ')
            .chain([" "; 4])
            .collect();
    let mut random = Rng::with_seed(1);
    for _ in 0..30_000 {
        let text: String = (0..random.usize(1..7)).map(|_| *random.choice(&parts).unwrap()).collect();
        syntax::looks_like_dimacs(text.as_bytes(), STANDARD.syntax);
        match syntax::parse(&text, &random.choice([STANDARD, ALGEBRA, LIMBOOLE, COURSE, CODE]).unwrap()) {
            Ok(source) => {
                assert_eq!(parsed(&printed(&source.formula, Notation::Latex), STANDARD), source.formula)
            }
            Err(error) => {
                let message = format!("{error} {}", error.help().unwrap_or_default());
                assert!(
                    !message.contains(|shown: char| shown.is_control() || shown == '\u{202e}'),
                    "{text:?}"
                );
            }
        }
    }
}

#[test]
fn what_the_fuzzer_has_found_is_refused() {
    for (text, dialect) in
        [("F\nAnd(a[_{", COURSE), ("a <- Implies [b", LIMBOOLE), ("exactly(#\u{2028}", STANDARD)]
    {
        assert!(syntax::parse(text, &dialect).is_err(), "{text}");
    }
}
