//! Sequents and warnings in the commands, and the signs and brackets of their results.

use crate::harness::verdict;

#[test]
fn a_sequent_is_a_claim() {
    verdict("valid -e 'p -> q, p |- q'").exits(0);
    verdict("entails -e 'p -> q, q ⊢ p'").exits(1).prints("p = 0");
    verdict("-e 'p |- q'").exits(10).says("reads a sequent as an implication");
}

#[test]
fn a_warning_points_at_the_place_and_changes_no_answer() {
    verdict("valid -e 'F = P ⇒ (Q ⇒ P)'")
        .exits(1)
        .says("-e:1:1")
        .says("`F ↔ (P → (Q → P))`")
        .says("--syntax course");
    assert_eq!(verdict("valid --syntax cours -e 'F = P ⇒ (Q ⇒ P)'").exits(0).stderr, "");
}

#[test]
fn brackets_are_clear_unless_asked_otherwise() {
    let printed = |flags| verdict(&format!("simplify {flags} -e '¬(x ∧ y → z ↔ x → y → z)'")).stdout;
    assert_eq!(printed(""), "¬(((x ∧ y) → z) ↔ (x → (y → z)))\n");
    assert_eq!(printed("--brackets fewest"), "¬(x ∧ y → z ↔ x → y → z)\n");
    assert_eq!(verdict("simplify --brackets all -e 'a & b & !c'").stdout, "(a & b) & !c\n");
    assert_eq!(verdict("simplify --json -e 'a ∧ b → c'").json(0)["formula"], "a & b -> c");
}

#[test]
fn a_result_has_the_signs_of_the_input() {
    let cases = [
        ("!(p & q)", "!p | !q"),
        ("¬(p ∧ q)", "¬p ∨ ¬q"),
        ("non (p et q)", "non p ou non q"),
        ("not (p and q)", "not p or not q"),
        ("!(p && q)", "!p || !q"),
        (r"\neg(p \land q)", r"\neg p \lor \neg q"),
    ];
    for (typed, result) in cases {
        assert_eq!(verdict(&format!("convert --to nnf -e '{typed}'")).stdout.trim_end(), result);
    }
}
