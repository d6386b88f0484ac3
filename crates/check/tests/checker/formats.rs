//! Every way to write a proof, and how the ways are told apart.

use verdict_check::Encoding::{Binary, Text};
use verdict_check::System::{Drat, Lrat};
use verdict_check::{Encoding, Error, Failure, Format, Options, Rejection, System, Verified, check_proof};

use crate::{SQUARE, check_as, gzip, parse, rejection};
use verdict_testing::refutation;

/// Each proof of the square opens once with an addition and once with a deletion.
const PROOFS: [(System, &str); 4] = [
    (Drat, "1 0\nd 1 2 0\n0\n"),
    (Drat, "d 1 2 3 0\n-2 0\n0\n"),
    (Lrat, "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"),
    (Lrat, "4 d 0\n5 1 0 1 2 0\n6 0 5 3 4 0\n"),
];

/// Rewrites a text proof that has one step on each line.
fn binary(proof: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for line in proof.lines() {
        let (mark, numbers) = line.split_once('d').map_or((b'a', line), |(_, rest)| (b'd', rest));
        bytes.push(mark);
        for number in numbers.split_whitespace().map(|word| word.parse::<i128>().unwrap()) {
            let code = 2 * number.unsigned_abs() + u128::from(number < 0);
            let last = code.max(1).ilog2() / 7;
            bytes.extend(
                (0..=last).map(|group| (code >> (7 * group)) as u8 & 0x7f | u8::from(group < last) << 7),
            );
        }
    }
    bytes
}

fn detect(formula: &str, proof: &[u8]) -> Result<Verified, Failure> {
    check_proof(&parse(formula), proof, Options::default())
}

#[track_caller]
fn assert_accepted(formula: &str, proof: &[u8], system: System, encoding: Encoding) {
    for bytes in [proof, &gzip(proof)] {
        let format = detect(formula, bytes).map(|verified| verified.format).map_err(|why| why.to_string());
        assert_eq!(
            format,
            Ok(Format { system, encoding }),
            "{}",
            proof[..proof.len().min(99)].escape_ascii()
        );
    }
}

#[track_caller]
fn assert_accepted_in_both_encodings(formula: &str, proof: &str, system: System) {
    assert_accepted(formula, proof.as_bytes(), system, Text);
    assert_accepted(formula, &binary(proof), system, Binary);
}

#[test]
fn each_format_is_recognised() {
    assert_eq!(binary("d -64 1 0"), b"d\x81\x01\x02\0");
    PROOFS.into_iter().for_each(|(system, proof)| assert_accepted_in_both_encodings(SQUARE, proof, system));
    assert_eq!(Format { system: Lrat, encoding: Binary }.to_string(), "binary LRAT");
}

#[test]
fn text_is_read_as_editors_and_shells_save_it() {
    for (system, proof) in PROOFS {
        let windows = proof.replace('\n', "\r\n");
        let marked = format!("\u{feff}{windows}");
        for text in [
            &windows,
            &marked,
            &proof.replace(' ', " \t "),
            &proof.replace('\n', "\nc d 0\n\n"),
            &format!("c réfutation\n\n  {}", proof.trim_end()),
        ] {
            assert_accepted(SQUARE, text.as_bytes(), system, Text);
        }
        for (text, order) in [&windows, &marked]
            .into_iter()
            .flat_map(|text| [u16::to_le_bytes, u16::to_be_bytes].map(|order| (text, order)))
        {
            assert_accepted(SQUARE, &text.encode_utf16().flat_map(order).collect::<Vec<_>>(), system, Text);
        }
    }
}

#[test]
fn a_binary_proof_may_open_like_text() {
    let proof = binary("d 16 -24 16 25 16 24 5 0\n1 0\n0");
    assert!(proof.starts_with(b"d 1 2 0\n"));
    assert_accepted(SQUARE, &proof, Drat, Binary);
    assert_accepted(SQUARE, &binary(&format!("d {}0\n1 0\n0", "16 -24 ".repeat(2000))), Drat, Binary);
}

#[test]
fn a_drat_lemma_may_open_like_the_number_of_a_clause() {
    for proof in ["5 1 0\n1 0\n0\n", "5 0\nd 1 3 0\n1 0\n0\n", "60 0\n61 0\n1 0\n0\n"] {
        assert_accepted_in_both_encodings(SQUARE, proof, Drat);
    }
}

#[test]
fn binary_hints_may_look_like_the_marks_of_drat() {
    // The number 50 is written as the byte `d`.
    let formula = format!("-3 1 2 0  1 -2 0  -1 2 0  -1 -2 0  {} 3 0", "4 5 0 ".repeat(45));
    assert_accepted_in_both_encodings(&formula, "51 1 0 50 1 2 0\n52 0 50 51 3 4 0\n", Lrat);
}

#[test]
fn a_wrong_hint_does_not_turn_lrat_into_drat() {
    let proof = "5 1 0 1 2 0\n6 0 5 3 77 0\n";
    for bytes in [proof.as_bytes(), &binary(proof)] {
        assert_eq!(rejection(detect(SQUARE, bytes)), Rejection::UnknownHint { step: 2, hint: 77 });
    }
}

#[test]
fn lrat_may_open_with_a_very_long_deletion() {
    let formula = format!("{SQUARE} {}", "3 4 0 ".repeat(30_000));
    let (_, lrat) = refutation::check(&parse(&formula), b"1 0\n").unwrap();
    assert!(binary(lrat.lines().next().unwrap()).len() > 1 << 16);
}

#[test]
fn numbers_may_be_sparse_and_huge() {
    let formula = "2147483647 9 0  2147483647 -9 0  -2147483647 9 0  -2147483647 -9 0";
    let drat = "2000000000 0\n-2000000000 2147483647 0\n0\n";
    assert_accepted_in_both_encodings(formula, drat, Drat);
    assert!(
        refutation::check(&parse(formula), drat.as_bytes()).unwrap().1.contains(" -2000000000 2147483647 0")
    );
    let id = (1_u64 << 62) - 2;
    let lrat = format!("{id} 2147483647 0 1 2 0\n{} 0 {id} 3 4 0\n", id + 1);
    assert_accepted_in_both_encodings(formula, &lrat, Lrat);
}

#[test]
fn a_number_out_of_range_is_an_error_and_does_not_wrap() {
    let cnf = parse(SQUARE);
    for (system, proof) in [
        (Drat, "2147483648 0"),
        (Drat, "-2147483648 0"),
        (Drat, "4294967297 0"),
        (Drat, "18446744073709551617 0"),
        (Lrat, "5 4294967297 0 1 2 0"),
        (Lrat, "5 1 0 18446744073709551617 2 0"),
        (Lrat, "-5 1 0 1 2 0"),
    ] {
        for bytes in [proof.as_bytes(), &binary(proof)] {
            let result = check_as(system, &cnf, bytes);
            assert!(matches!(result, Err(Failure::Error(_))), "{proof}: {result:?}");
        }
    }
    let wrapped = check_as(Lrat, &cnf, "5 1 0 4294967297 2 0");
    assert_eq!(rejection(wrapped), Rejection::UnknownHint { step: 1, hint: 4_294_967_297 });
}

#[test]
fn a_damaged_proof_is_an_error_that_says_where() {
    for proof in ["1 2 3 0\n1 x 0\n", "1 2 3 0\n1 -0\n", "p cnf 2 4\n"] {
        let result = detect(SQUARE, proof.as_bytes());
        assert!(matches!(&result, Err(Failure::Error(error)) if error.place().is_some()), "{result:?}");
    }
    for proof in [&b"a\x02\x04\0x\x02\0"[..], b"a\x02\x04\0a\x01\0"] {
        let result = detect(SQUARE, proof);
        assert!(matches!(result, Err(Failure::Error(Error::Malformed { step: 2, .. }))), "{result:?}");
    }
    assert_eq!(rejection(detect(SQUARE, b"a\x02\x04\0a\x82")), Rejection::CutShort { step: 2 });
    let packed = gzip(b"1 0\n0\n");
    assert!(matches!(detect(SQUARE, &packed[..packed.len() - 9]), Err(Failure::Error(Error::Input(_)))));
}
