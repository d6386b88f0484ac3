//! Seeded formulas that are written, in plain or random layout, and read back.

use std::fmt::Write;

use fastrand::Rng;
use verdict_cnf::Cnf;
use verdict_cnf::dimacs::{self, Strictness};

use crate::support::*;

fn in_random_layout(rng: &mut Rng, cnf: &Cnf) -> String {
    const GAPS: [&str; 11] = [
        "\n",
        "\r\n",
        "\r",
        "\t",
        "   ",
        " \n\n ",
        "\u{a0}",
        "\n\u{feff}",
        " c 1 0\n",
        "\nc é -1 0\r",
        "\r\r\n",
    ];
    let mut text = format!("p cnf {} {}\n", cnf.variable_count(), cnf.clauses().len() + cnf.xors().len());
    let plainness = rng.usize(1..12);
    let mut lists = [("", numbers(cnf.clauses()).into_iter()), ("x", numbers(cnf.xors()).into_iter())];
    while let total @ 1.. = lists[0].1.len() + lists[1].1.len() {
        let (mark, list) = &mut lists[usize::from(rng.usize(..total) >= lists[0].1.len())];
        text.push_str(mark);
        for number in list.next().unwrap().into_iter().chain([0]) {
            let gap = GAPS.get(rng.usize(..plainness * GAPS.len())).unwrap_or(&" ");
            match rng.u8(..30) {
                0 => write!(text, "{number:+}{gap}"),
                1 => write!(text, "{number:0width$}{gap}", width = rng.usize(..20)),
                _ => write!(text, "{number}{gap}"),
            }
            .unwrap();
        }
    }
    text
}

#[test]
fn the_writer_puts_one_constraint_on_a_line() {
    let mut cnf = formula(&[&[1, -20], &[]], &[&[-3, 4]]);
    cnf.declare(var(25));
    assert_eq!(written(&cnf), b"p cnf 25 3\n1 -20 0\n0\nx-3 4 0\n");
}

#[test]
fn the_writer_reports_a_full_sink() {
    assert!(dimacs::write(&mut [0; 12][..], &formula(&[&[1, 2]], &[])).is_err());
}

#[test]
fn formulas_come_back_in_any_layout() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let cnf = random_formula(&mut rng, if seed % 100 == 0 { 10_000 } else { seed as usize % 50 });
        assert!(read_clean(written(&cnf)).cnf == cnf, "seed {seed}");
        let text = in_random_layout(&mut rng, &cnf);
        assert!(read_clean(&text).cnf == cnf, "seed {seed}");

        let lines = text.replace("\r\n", "\n").split(['\n', '\r']).count() as u64;
        assert_eq!(located(&refusal(text + " ?")).0, lines, "seed {seed}");
    }
}

/// The clauses of a text of numbers and spaces, by the standard library's parser.
fn plainly_read(text: &str) -> Option<Vec<Vec<i32>>> {
    let literal =
        |word: &str| word.parse().ok().filter(|&n: &i32| n != i32::MIN && (n < 0) == word.starts_with('-'));
    let numbers: Vec<i32> = text.split_whitespace().map(literal).collect::<Option<_>>()?;
    let clauses = numbers.split_inclusive(|&number| number == 0);
    Some(clauses.map(|clause| clause[..clause.len() - 1].to_vec()).collect())
}

#[test]
fn a_mistyped_byte_is_read_as_the_standard_library_reads_it() {
    let mut rng = Rng::with_seed(3);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..3000 {
        let mut text: Vec<u8> =
            (0..12).flat_map(|_| format!("{} ", rng.i32(..) >> rng.u32(..32)).into_bytes()).collect();
        let offset = rng.usize(..text.len());
        text[offset] = rng.choice(*b"0123456789--+ \t\n\r\x0b/:.!\0\x7f").unwrap();
        let text = String::from_utf8(text).unwrap() + " 0                ";
        let result = dimacs::read(text.as_bytes(), Strictness::Normal).ok();
        *if result.is_some() { &mut accepted } else { &mut refused } += 1;
        assert_eq!(result.map(|dimacs| numbers(dimacs.cnf.clauses())), plainly_read(&text), "{text:?}");
    }
    assert!(accepted > 500 && refused > 500);
}

#[test]
fn arbitrary_damage_gives_a_result_or_a_printable_error() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..3000 {
        let mut bytes =
            "c 1$ é\nc ind 1 2 0\np cnf 3 3\n1 -2 0\r\nx2 3 0\n-3 0 c end\n%\n0\n".as_bytes().to_vec();
        for _ in 0..rng.usize(1..5) {
            let byte = if rng.bool() { rng.u8(..) } else { rng.choice(*b"cpx%0-9 \n\r\0").unwrap() };
            let offset = rng.usize(..bytes.len());
            bytes[offset] = byte;
        }
        if let Err(error) = read_as(&bytes, Strictness::Relaxed) {
            let excerpt = error.place().map_or("", |place| &place.excerpt);
            assert!(!format!("{error}{excerpt}").contains(char::is_control), "{bytes:?}");
            assert!(error.place().is_none_or(|place| excerpt.get(place.span.clone()).is_some()));
        }
    }
}
