//! The same text in each encoding and with each line end.

use verdict_cnf::input;

use crate::support::*;

const TEXT: &str = "c 1 cœur€\np cnf 2 2\n1\u{a0}–2 0\nc généré\n2 0\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn unicode_forms(text: &str) -> Vec<Vec<u8>> {
    let forms =
        |text: String| [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()];
    ["", "\u{feff}"].iter().flat_map(|mark| forms(format!("{mark}{text}"))).collect()
}

#[test]
fn every_encoding_reads_alike() {
    let expected = read_clean(TEXT);
    assert_eq!((&expected.cnf, &expected.names[0].text[..]), (&formula(&[&[1, -2], &[2]], &[]), "cœur€"));
    for end in ["\n", "\r\n", "\r"] {
        for bytes in unicode_forms(&TEXT.replace('\n', end)) {
            assert_eq!(read_clean(bytes), expected);
        }
    }
    assert_eq!(read_clean(b"c 1 c\x9cur\x80\np cnf 2 2\n1\xa0\x962 0\nc g\xe9n\xe9r\xe9\n2 0\n"), expected);
}

#[test]
fn places_are_the_same_in_every_encoding() {
    for bytes in unicode_forms("c 𝔽\r\n1\u{a0}𝑥 0") {
        assert_eq!(located(&refusal(bytes)), (2, 3, "𝑥"));
    }
    assert_eq!(located(&refusal(b"1\xa0\xe9 0")), (1, 3, "é"));
}

#[test]
fn half_a_utf16_character_is_not_dropped() {
    let bytes = utf16("p cnf 1 1\n1 0\n-", u16::to_le_bytes);
    assert_eq!(located(&refusal(&bytes[..bytes.len() - 1])), (3, 1, "\u{fffd}"));
}

#[test]
fn a_parser_sees_characters_and_plain_line_ends() {
    for bytes in unicode_forms(&"¬p ∧ 𝑞\r\nr\rs\n".repeat(9000)).into_iter().take(3) {
        let seen = input::parse(Trickle::new(&bytes, 1001), |text| {
            Ok::<String, input::Error>(
                std::iter::from_fn(|| text.peek().inspect(|_| text.advance())).collect(),
            )
        });
        assert!(seen.unwrap() == "¬p ∧ 𝑞\nr\ns\n".repeat(9000));
    }
}

#[test]
fn utf16_may_start_beyond_ascii() {
    for bytes in unicode_forms("⊤ or p").into_iter().take(3) {
        assert_eq!(input::parse(&bytes[..], |text| Ok::<_, input::Error>(text.peek())).unwrap(), Some('⊤'));
    }
}
