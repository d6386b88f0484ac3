//! `convert --minimal` and `table --karnaugh`.

use serde_json::json;

use crate::harness::{Folder, verdict};

const RING: &str = "-e 'u & !v | v & !w | w & !u'";

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (0..count).map(term).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_minimal_form_stands_alone() {
    for (flags, expected) in [
        ("--to dnf -e 'a & b | !a & c | b & c'", "(a & b) | (!a & c)\n"),
        ("--to cnf -e 'a & b | a & !b'", "a\n"),
        ("--to dnf -e 'a | !a'", "true\n"),
        ("--to cnf -e 'a xor a'", "false\n"),
    ] {
        let ended = verdict(&format!("convert --minimal {flags}"));
        assert_eq!((ended.exits(0).stdout.as_str(), ended.stderr.as_str()), (expected, ""));
    }
    let dimacs = Folder::with_input("p cnf 9 2\n4 9 0\n4 -9 0\n").run("convert --to cnf --minimal in.cnf");
    assert_eq!(dimacs.exits(0).stdout, "p cnf 9 1\n4 0\n");
}

#[test]
fn json_has_the_groups_and_says_that_they_are_minimal() {
    let clauses = verdict("convert --json --to cnf --minimal -e '(p | q) & (!p | q | r)'").json(0);
    assert_eq!((&clauses["clauses"], &clauses["minimal"]), (&json!([["p", "q"], ["q", "r"]]), &json!(true)));
    let wide = sum(70, |index| format!("y{index}")) + " | y1 & y5";
    for (input, count) in [(RING.to_owned(), 3), (format!("-e '{wide}'"), 70)] {
        let result = verdict(&format!("convert --json --to dnf --minimal {input}")).json(0);
        assert_eq!(result["terms"].as_array().unwrap().len(), count);
    }
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let run = |flags: &str| verdict(&format!("convert --to dnf --minimal --effort 1e-9 {flags} {RING}"));
    let plain = run("");
    plain.exits(0).says("may not be minimal").says("--effort");
    Folder::with_input("").feed(&plain.stdout, &format!("equiv - {RING}")).exits(0);
    assert_eq!(run("--json").json(0)["minimal"], false);
    run("--format markdown").prints("may not be minimal");
    run("--explain --lang fr").prints("n'est peut-être pas minimale");
}

#[test]
fn refusals_name_the_way_round() {
    let products = sum(25, |index| format!("p{index} & q{index}"));
    verdict(&format!("convert --to cnf --minimal -e '{products}'")).fails(&[
        "33554432 prime implicates",
        "--force",
        "encode",
    ]);
    verdict("convert --to nnf --minimal -e p").fails(&["--to cnf", "--minimal"]);
    verdict("convert --to dnf --minimal --canonical -e p").fails(&["--canonical"]);
    verdict("convert --to dnf --minimal --effort 0 -e p").fails(&["above zero"]);
}

#[test]
fn the_working_shows_primes_table_and_choice() {
    let path = "-e '!a & !c | !a & b | a & c'";
    verdict(&format!("convert --to dnf --minimal --explain {path}"))
        .prints("The formula has 4 primes")
        .prints("Only P1 covers a = 1, b = 0, c = 1.")
        .prints("0  1  1 │     ×       ×")
        .prints("we drop P4, since P2")
        .prints("We keep P1, P2 and P3.");
    verdict(&format!("convert --to cnf --minimal --explain --lang fr {path}"))
        .prints("Impliqués premiers essentiels")
        .prints("avec 2 clauses et 5 littéraux");
    verdict(&format!("convert --to dnf --minimal --explain {RING}")).prints("cyclic core");
}

#[test]
fn a_map_names_the_groups_in_each_cell() {
    let corners = "table --karnaugh -e '!b & !d | a & b & !c & d'";
    assert_eq!(
        verdict(&format!("{corners} --format csv")).exits(0).stdout,
        "\"a, b \\ c, d\",00,01,11,10\n00,1 (G2),0,0,1 (G2)\n01,0,0,0,0\n11,0,1 (G1),0,0\n10,1 (G2),0,0,1 (G2)\n"
    );
    verdict(corners).prints("G2: ¬b ∧ ¬d").prints("2 terms and 6 literals");
    verdict(&format!("{corners} --explain --lang fr")).prints("code de Gray").prints("Table de couverture");
    let summary = verdict(&format!("{corners} --json")).json(0);
    assert_eq!(summary["true_rows"], 5);
    assert_eq!(summary["terms"], json!([["a", "b", "!c", "d"], ["!b", "!d"]]));
    verdict("table --karnaugh -e false").prints("with no group");
    let parity = verdict("table --karnaugh -e 'a xor b xor c xor d xor e xor f'");
    assert!(!parity.prints("32 terms and 192 literals").stdout.contains('…'));
}

#[test]
fn each_block_of_a_group_is_drawn_with_its_name() {
    // A plain group, one that wraps round, the four corners, a mirrored one, and both at once.
    for (unused, term, blocks) in [
        ("b", "a", 1),
        ("a | b", "!c", 2),
        ("a | c", "!b & !d", 4),
        ("a | b | c", "d & e", 2),
        ("a | b | d | e", "!c & !f", 9),
    ] {
        for format in ["svg", "html", "latex"] {
            let ended =
                verdict(&format!("table --karnaugh --format {format} -e '{term} & ({unused} | true)'"));
            // The legend has the name once more.
            assert_eq!(ended.exits(0).stdout.matches("G1").count(), blocks + 1, "{term} as {format}");
        }
    }
}

#[test]
fn names_in_a_map_stay_text() {
    let run =
        |format: &str| verdict(&format!(r#"table --karnaugh --format {format} -e '"<b>x</b>" | "=1+1"'"#));
    for format in ["svg", "html"] {
        assert!(!run(format).prints("&lt;b&gt;").stdout.contains("<b>x"));
    }
}

#[test]
fn a_map_has_at_most_six_variables() {
    let input = sum(7, |index| format!("y{index}"));
    verdict(&format!("table --karnaugh -e '{input}'")).fails(&["at most 6", "has 7", "--minimal"]);
}
