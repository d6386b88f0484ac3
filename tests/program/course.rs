//! `prove`, `review`, and the smaller methods of a first course.

use serde_json::json;

use crate::harness::{Folder, gzip, utf16, verdict};

/// Each with the most lines that its proof may take.
const INTUITIONISTIC: [(&str, usize); 31] = [
    ("p ⊢ p", 1),
    ("p ∧ q ⊢ q ∧ p", 4),
    ("p ∨ q ⊢ q ∨ p", 6),
    ("(p ∧ q) ∧ r ⊢ p ∧ (q ∧ r)", 7),
    ("(p ∨ q) ∨ r ⊢ p ∨ (q ∨ r)", 12),
    ("p ∧ (q ∨ r) ⊢ (p ∧ q) ∨ (p ∧ r)", 13),
    ("(p ∧ q) ∨ (p ∧ r) ⊢ p ∧ (q ∨ r)", 12),
    ("p ∨ (q ∧ r) ⊢ (p ∨ q) ∧ (p ∨ r)", 12),
    ("(p ∨ q) ∧ (p ∨ r) ⊢ p ∨ (q ∧ r)", 14),
    ("¬(p ∨ q) ⊢ ¬p ∧ ¬q", 11),
    ("¬p ∧ ¬q ⊢ ¬(p ∨ q)", 11),
    ("¬p ∨ ¬q ⊢ ¬(p ∧ q)", 11),
    ("p → q ⊢ ¬q → ¬p", 7),
    ("(p ∧ q) → r ⊢ p → (q → r)", 7),
    ("p → (q → r) ⊢ (p ∧ q) → r", 7),
    ("p → q, q → r ⊢ p → r", 6),
    ("p → q, ¬q ⊢ ¬p", 6),
    ("p ∨ q, ¬p ⊢ q", 7),
    ("p ⊢ ¬¬p", 4),
    ("¬¬¬p ⊢ ¬p", 7),
    ("⊢ ¬(p ∧ ¬p)", 5),
    ("⊢ ¬¬(p ∨ ¬p)", 9),
    ("⊢ p → (q → p)", 3),
    ("⊢ (p → (q → r)) → ((p → q) → (p → r))", 9),
    ("¬p ∨ q ⊢ p → q", 8),
    ("p → r, q → s, p ∨ q ⊢ r ∨ s", 10),
    ("⊢ ((p ∨ q) → r) ↔ ((p → r) ∧ (q → r))", 25),
    ("⊢ ¬(p ↔ ¬p)", 13),
    ("p ↔ q, q ↔ r ⊢ p ↔ r", 17),
    ("p, ¬p ⊢ q", 4),
    ("¬¬(p → q), ¬¬p ⊢ ¬¬q", 12),
];
const CLASSICAL: [(&str, usize); 13] = [
    ("¬(p ∧ q) ⊢ ¬p ∨ ¬q", 11),
    ("¬q → ¬p ⊢ p → q", 7),
    ("⊢ ((p → q) → p) → p", 11),
    ("¬¬p ⊢ p", 4),
    ("⊢ p ∨ ¬p", 1),
    ("p → q ⊢ ¬p ∨ q", 8),
    ("¬(p → q) ⊢ p ∧ ¬q", 14),
    ("⊢ (p → q) ∨ (q → p)", 11),
    ("¬p → p ⊢ p", 5),
    ("p → (q ∨ r) ⊢ (p → q) ∨ (p → r)", 16),
    ("p ↔ q ⊢ (p ∧ q) ∨ (¬p ∧ ¬q)", 18),
    ("(p ↔ q) ↔ r ⊢ p ↔ (q ↔ r)", 52),
    ("p ⊕ q ⊢ (p ∨ q) ∧ ¬(p ∧ q)", 27),
];
const PROOF: &str = "\
# Contraposée
p -> é |- !é -> !p
Γ := p -> é, !é, p
1. Γ |- p -> é          by ax
2) Γ |- p               par Axiome
(3) Γ |- é              by mp (1, 2)
4. !é |- !é
5. Γ |- false           by not-elim 3 and 4
6. p -> é, !é |- !p     by !I
7. p -> é |- !é -> !p   by 6  # done
";

#[test]
fn standard_sequents_get_short_proofs_that_pass_review() {
    let folder = Folder::with(&[]);
    let all = INTUITIONISTIC.map(|it| (it, false)).into_iter().chain(CLASSICAL.map(|it| (it, true)));
    for (((sequent, most), is_classical), language) in all.zip(["en", "fr"].into_iter().cycle()) {
        assert_eq!(
            verdict(&format!("prove --json -e '{sequent}'")).json(0)["classical"],
            is_classical,
            "{sequent}"
        );
        let proof = verdict(&format!("prove --lang {language} -e '{sequent}'")).stdout;
        assert!(
            proof.lines().filter(|line| line.contains('⊢') || line.contains("|-")).count() <= most,
            "{proof}"
        );
        assert_eq!(folder.feed(&proof, "review --json").json(0)["correct"], true, "{proof}");
        verdict(&format!("prove --system resolution -e '{sequent}'")).exits(0).prints("⊥");
    }
}

#[test]
fn an_invalid_sequent_gets_its_counter_model_in_every_format() {
    let answer = verdict("prove --json -e 'p -> q, q |- p'").json(1);
    assert_eq!(
        (&answer["holds"], &answer["counterexample"]),
        (&json!(false), &json!({"p": false, "q": true}))
    );
    for format in ["text", "markdown", "latex", "html", "svg", "dot"] {
        verdict(&format!("prove --format {format} -e 'p | q' -e p")).exits(1).prints("not valid");
        verdict(&format!("prove --format {format} --explain -e 'p & q' -e p")).exits(0).prints("ax");
    }
}

#[test]
fn a_proof_too_large_to_show_is_refused_by_its_limit() {
    let chain: Vec<String> = (0..200).map(|step| format!("p{step} -> p{}", step + 1)).collect();
    let folder = Folder::with(&[("chain", &chain.join("\n"))]);
    folder.run("prove chain -e 'p0 -> p200'").fails(&["400 symbols", "is valid"]);
    folder.run("prove chain -e 'p200 -> p0'").exits(1);
}

#[test]
fn a_proof_reads_however_it_was_saved() {
    let (folder, crlf) = (Folder::with(&[]), PROOF.replace('\n', "\r\n"));
    let decomposed = format!("\u{feff}{}", PROOF.replace('é', "e\u{301}").replace("   ", "\u{a0}\t"));
    for saved in [
        PROOF.into(),
        crlf.into(),
        PROOF.replace('\n', "\r").into(),
        decomposed.into(),
        utf16(PROOF),
        gzip(PROOF),
    ] {
        folder.write("proof", saved);
        folder.run("review proof").exits(0).prints("¬i 5").prints("→i 6").prints("no classical rule");
    }
}

#[test]
fn the_first_wrong_line_is_named_with_its_reason() {
    let folder = Folder::with(&[]);
    for (old, new, step, reason) in [
        ("2) Γ |- p ", "2) Γ |- !p ", 2, "¬p is not among its hypotheses"),
        ("mp (1, 2)", "&e 1", 3, "no cited line has a formula from which ∧e gives é"),
        ("mp (1, 2)", "&i 1, 2", 3, "it follows by →e, and not by ∧i"),
        ("mp (1, 2)", "mp 1, 9", 3, "no earlier line has the number 9"),
        ("mp (1, 2)", "mp 1", 3, "takes 2 premises"),
        ("3 and 4", "2 and 4", 5, "needs a proof of é"),
        ("6. p -> é, !é", "6. p -> é", 6, "line 5 rests on the hypothesis ¬é"),
        ("4. !é |- !é", "4. !é |- !p", 4, "no rule gives it"),
        ("p -> é |- !é -> !p\nΓ", "|- !é -> !p\nΓ", 7, "not the sequent to prove"),
    ] {
        let changed = PROOF.replace(old, new);
        assert_eq!(folder.feed(&changed, "review --json").json(1)["step"], step, "{changed}");
        folder.feed(&changed, "review").exits(1).prints(reason);
    }
    let invalid = folder.feed(&PROOF.replace("6. p -> é, !é", "6. p -> é"), "review --json").json(1);
    assert_eq!(invalid["counterexample"], json!({"p": true, "é": true}));
}

#[test]
fn a_work_that_cannot_be_read_is_refused_at_its_place() {
    let folder = Folder::with(&[]);
    for (text, words) in [
        ("1. p |- p by magic", ["not a rule", "1:14"]),
        ("1. p |- p\n1. p |- p", ["an earlier line has this number", "2:1"]),
        ("1. p |- p\nso p", ["has no `⊢`", "2:1"]),
        ("1. p |- p\n2. p, (q |- p", ["one `⊢`", "2:"]),
        ("p & q\n≡ q & & p", ["expected", "2:7"]),
        ("p ≡ ≡ p", ["a formula is missing", "1:3"]),
        ("p ≡ p\np & p", ["no sign before it", "1:5"]),
        ("p & q", ["no step to check", "1:1"]),
    ] {
        folder.feed(text, "review").fails(&words);
    }
    folder.feed("# nothing", "review").fails(&["empty"]);
}

#[test]
fn a_calculation_is_linked_by_any_usual_sign() {
    let folder = Folder::with(&[]);
    for text in [
        "!(p & q) ≡ !p | !q ≡ p -> !q",
        "  !(p & q)\n= !p | !q  # De Morgan\n= p -> !q\n",
        "!(p & q) <=>\n!p | !q <=>\np -> !q",
        "!(p & q)\n!p | !q\np -> !q",
        "F := p & q\n!F ≡ !p | !q ≡ p -> !q",
        "G = !(p & q) = !p | !q = p -> !q",
        "(r <-> r) & !(p & q) ≡ !(p & q) ≡ !p | !q ≡ p -> !q",
    ] {
        folder.feed(text, "review").exits(0).prints("De Morgan").prints("implication");
    }
    let wrong = folder.feed("(ab)' = a' + b' = (a + b)' = a'b'", "review --json --syntax algebra").json(1);
    assert!(wrong["step"] == 2 && wrong["counterexample"]["a"] != wrong["counterexample"]["b"]);
}

#[test]
fn horn_and_resolution_show_their_working() {
    let least = verdict("--json --method horn -e a -e 'a -> b' -e 'b & c -> d'").json(10);
    assert_eq!(least["model"], json!({"a": true, "b": true, "c": false, "d": false}));
    verdict("--method horn -e 'a | b'").fails(&["a ∨ b has two positive literals"]);
    verdict("--method horn --explain -e 'a & (a -> b) & !b'").exits(20).prints("we mark b").prints("b → ⊥");
    verdict("--method resolution --explain --verify -e 'p xor q' -e 'p <-> q'")
        .exits(20)
        .prints("(5) and (6), on q");
    verdict("--method resolution --explain -e '(p | q) & (!p | r)'")
        .exits(10)
        .prints("q ∨ r")
        .prints("saturated");
}

#[test]
fn a_small_formula_is_explained_by_its_table_unless_a_picture_is_wanted() {
    verdict("equiv --explain -e '!(p & q)' -e '!p | !q'").exits(0).prints("│ ¬(p ∧ q)  ¬p ∨ ¬q");
    verdict("valid --explain -e 'p -> q'").exits(1).prints("such as p = 1, q = 0");
    verdict("--explain -e 'p -> q'").exits(10).prints("Filling the table");
    verdict("--explain --format svg -e 'p -> q'").exits(10).prints("The implication graph");
    verdict("--explain -e '(a | b) & (c | d) & (d | e)'").exits(10).prints("Kosaraju");
}

#[test]
fn quines_tree_can_be_full_and_in_any_order() {
    verdict("--method quine --all --order q -e 'p -> q'")
        .exits(10)
        .prints("├─ q = 1: ⊤")
        .prints("not a tautology");
    verdict("valid --method quine --all -e 'p | !p'").exits(0).prints("is a tautology");
    verdict("--all -e p").fails(&["--method quine"]);
    verdict("--method quine --order z -e p").fails(&["no variable `z`"]);
    let long = "(a | b | c) & (d | e | f) & (g | h | i) & (j | k | l) & (m | n | last)";
    verdict(&format!("--method quine --explain --format svg -e '{long}'")).exits(10).prints(">last<");
}

#[test]
fn a_function_is_given_by_its_rows() {
    let rows = "--variables c,b,a --minterms 1,3,5 --dont-care 7";
    assert_eq!(verdict(&format!("convert --to dnf --minimal {rows}")).stdout, "a\n");
    verdict(&format!("table --karnaugh {rows}")).exits(0).prints("X (G1)");
    verdict(&format!("count {rows}")).prints("3").says("taken as false");
    verdict("equiv --variables a,b --minterms 2-3 -e a").exits(0);
    verdict("count --variables a,b --minterms 4").fails(&["`4`", "0 to 3"]);
    verdict("count --variables a,a --minterms 1").fails(&["not a new name"]);
    verdict("count --variables a --minterms 1 --dont-care 1").fails(&["both"]);
}

#[test]
fn the_small_commands_answer_in_json() {
    assert_eq!(verdict("tree --json -e '(p -> q) & !p'").json(0), json!({"size": 6, "height": 2}));
    assert_eq!(
        verdict("table --json --each -e p -e 'p | q' -e p").json(0)["true_rows_each"],
        json!([2, 3, 2])
    );
    assert_eq!(verdict("convert --json --to nand -e 'p -> q'").json(0)["formula"], "p nand (q nand q)");
    assert_eq!(verdict("simplify --json --laws --assign r=1 -e 'p | p & q & r'").json(0)["formula"], "p");
    assert_eq!(verdict("eval --json --valuation 0b110 -e '!a & b & c'").json(0)["value"], true);
    verdict("eval --valuation 4 -e 'a & b'").fails(&["below 2^2"]);
    verdict("simplify -e 'p | p & q'").says("--laws");
    assert_eq!(verdict("simplify -e 'p | q & r'").stderr, "");
    let graph = verdict("graph --json --directed -e '10 -> 2 <-> 1; \"x y\" <- 1, 2'").json(0);
    assert_eq!(graph["components"], json!([["10"], ["1", "2"], ["x y"]]));
    verdict("graph --directed -e 'a b'").fails(&["an arrow is missing", "1:3"]);
}
