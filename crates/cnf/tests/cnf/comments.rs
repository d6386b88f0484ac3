//! Names and projections.

use verdict_cnf::dimacs::Strictness::{Normal, Strict};
use verdict_cnf::dimacs::{self, Name};

use crate::support::*;

fn names(comments: &str) -> Vec<String> {
    let names = read_clean(format!("{comments}\np cnf 20 0\n")).names;
    names
        .iter()
        .map(|name| format!("{}{}={}", name.var, if name.is_auxiliary { "$" } else { "" }, name.text))
        .collect()
}

#[test]
fn names_come_in_order_of_variable() {
    let comments = "c 12 q[1,2]\r\nc 3$ _t1 \nc\t1\tété\nc 4 \"two words\"\nc 5 \"clauses\"\nc 6 \"7\"";
    assert_eq!(names(comments), ["1=été", "3$=_t1", "4=two words", "5=clauses", "6=7", "12=q[1,2]"]);
}

#[test]
fn prose_is_not_a_name() {
    for comment in [
        "c 12 clauses were removed",
        "c 12 clauses",
        "c 12 Variables.",
        "c 2 0",
        "c 1 -2 0",
        "c 12",
        "c 12 ---",
        "c 0 zero",
        "c -1 minus",
        "c 21 beyond",
        "c 1.5 factor",
        "c12 glued",
        "c 1 \"a\u{1b}b\"",
        "c 1 a\u{1b}b",
    ] {
        assert_eq!(names(comment), [""; 0], "{comment:?}");
    }
    assert_eq!(read_clean("p cnf 1 1\n1 0 c 1 unit\n").names, []);
}

#[test]
fn quotes_hold_escapes() {
    let comments = [r#"c 1 "a\u{1b}b""#, r#"c 2 "\c\u{d800}\u{""#, r"c 3 a\u{62}", r#"c 4 """#].join("\n");
    assert_eq!(names(&comments), ["1=a\u{1b}b", r"2=\c\u{d800}\u{", r"3=a\u{62}", "4="]);
}

#[test]
fn any_name_reads_back_and_none_is_written_raw() {
    let pieces = [
        "a",
        "é",
        "7",
        " ",
        "\"",
        "\\",
        "\\u{",
        "41}",
        "\n",
        "\r",
        "\t",
        "\0",
        "\u{1a}",
        "\u{1b}[2J",
        "\u{85}",
        "\u{a0}",
        "\u{200b}",
        "\u{202e}",
        "\u{2028}",
        "\u{feff}",
        "\u{301}",
        "clauses",
        "$",
        "%",
    ];
    let random = &mut fastrand::Rng::with_seed(0);
    let mut texts: Vec<String> =
        (0..3000).map(|size| (0..size % 5).map(|_| pieces[random.usize(..pieces.len())]).collect()).collect();
    texts.extend((4090..4100).chain([300_000]).map(|length| "n".repeat(length)));
    texts.sort();
    texts.dedup();

    let mut file = read_clean(format!("c p show 2 3 0\np cnf {} 1\n1 -2 0\n", texts.len()));
    let name =
        |(index, text)| Name { var: verdict_cnf::Var::from_index(index), text, is_auxiliary: index % 3 == 0 };
    file.names = texts.into_iter().enumerate().map(name).collect();
    let mut bytes = Vec::new();
    dimacs::write_named(&mut bytes, &file).unwrap();
    let written = String::from_utf8(bytes).unwrap();
    assert!(
        !written.contains(|raw: char| raw != '\n' && raw.is_control() || "\u{202e}\u{2028}".contains(raw))
    );
    assert!(read_clean(written) == file);
}

#[test]
fn the_first_of_clashing_names_stays() {
    assert_eq!(names("c 2 a\nc 2 b\nc 1 a\nc 3 b"), ["2=a", "3=b"]);
}

#[test]
fn projections_add_up() {
    let projection = |comments: &str| read_clean(format!("{comments}\np cnf 9 0\n")).projection;
    assert_eq!(projection("c p show 3 1 0\nc ind 9 3 0\nc ind 2"), Some([1, 2, 3, 9].map(var).to_vec()));
    assert_eq!(projection(&format!("c ind {}2 0", "1 ".repeat(9000))), Some(vec![var(1), var(2)]));
    assert_eq!(projection("c p show 0"), Some(vec![]));
    assert_eq!(projection("c ind is short for independent\nc index 1 0\nc p weight 1 0.5 0"), None);
}

#[test]
fn a_malformed_projection_is_ignored_with_a_warning() {
    for list in ["1 two 0", "-1 0", "1 0 2 0", "4294967297 0"] {
        let dimacs = read_as(format!("p cnf 2 0\nc ind {list}\n"), Strict).unwrap();
        assert_eq!(dimacs.projection, None);
        assert!(warnings(&dimacs)[0].starts_with("line 2: a projection must be"));
    }
}

#[test]
fn a_projected_variable_is_a_variable_of_the_formula() {
    let text = "c ind 1 5 0\np cnf 2 0\n";
    assert_eq!(located(&read_as(text, Strict).unwrap_err()).0, 1);
    let dimacs = read_as(text, Normal).unwrap();
    assert_eq!((dimacs.cnf.variable_count(), dimacs.warnings.len()), (5, 1));
}
