//! The working of evaluation, simplification and Quine's method.

use verdict_logic::{Formula, NormalForm, Shape};
use verdict_render::explain::{evaluation, quine, simplification};
use verdict_render::{Block, Document, Format, Language, Text, write};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Checks that the English and the French each say these things, wherever the lines break.
#[track_caller]
fn assert_says(blocks: Vec<Block>, english: &[&str], french: &[&str]) {
    let document = Document::new(Text::default(), blocks);
    for (language, phrases) in [(Language::English, english), (Language::French, french)] {
        let mut output = Vec::new();
        write(&document, Format::Text, language, &mut output).unwrap();
        let text = String::from_utf8(output).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
        phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "no {phrase:?} in {text}"));
    }
}

#[test]
fn evaluation_names_the_operand_that_decides() {
    let (value, blocks) = evaluation::evaluation(&parse("p & q"), |var| (var.index() == 0).then_some(false));
    assert_eq!(value, Some(false));
    assert_says(
        blocks,
        &["As q has no value", "p ∧ q is false, since p is false: false absorbs"],
        &["Comme q n'a pas de valeur", "p ∧ q est fausse, car p est fausse : le faux est absorbant"],
    );
}

#[test]
fn evaluation_counts_operands() {
    let (value, blocks) =
        evaluation::evaluation(&parse("atmost(2, a, b, c)"), |var| (var.index() < 2).then_some(true));
    assert_eq!(value, None);
    assert_says(
        blocks,
        &["2 true operands and 1 unknown", "at most 2"],
        &["2 opérandes vrais et 1 indéterminé", "au plus 2"],
    );
}

#[test]
fn folding_shows_each_law_with_the_whole_formula() {
    let (_, blocks) = simplification::folding(&parse("(!p -> 0) & q"));
    assert_says(
        blocks,
        &["¬¬p ∧ q", "A → ⊥ ≡ ¬A", "double negation: ¬¬A ≡ A"],
        &["double négation : ¬¬A ≡ A"],
    );
}

#[test]
fn substitution_lists_what_is_replaced() {
    let replacement = parse("a | b");
    let (_, blocks) =
        simplification::substitution(&parse("p & q"), |var| (var.index() == 0).then_some(&replacement));
    assert_says(blocks, &["p becomes a ∨ b", "(a ∨ b) ∧ q"], &["p devient a ∨ b"]);
}

#[test]
fn each_change_to_a_clause_has_its_reason() {
    let formula = parse("(p | !p) & (p | q | r) & (q | p | q) & (p | q) & !p");
    let NormalForm { clauses, names, .. } = NormalForm::recognize(&formula, Shape::Cnf).unwrap();
    assert_says(
        simplification::clause_simplification(&clauses, &names).1,
        &[
            "Tautology: p ∨ ¬p",
            "q ∨ p ∨ q becomes q ∨ p",
            "Duplicate: p ∨ q",
            "contains the clause q ∨ p",
            "leaves 2 clauses",
        ],
        &["Tautologie", "Répétition", "Doublon", "Subsomption", "Il reste 2 clauses"],
    );
    assert_says(
        simplification::clause_substitution(&clauses, &names, |var| (var.index() == 0).then_some(true)).1,
        &["p ∨ q ∨ r is dropped, since p is true", "becomes the empty clause"],
        &["la clause vide", "Il reste 1 clause."],
    );
}

#[test]
fn quine_says_what_its_tree_shows() {
    assert_says(
        quine::quine(&parse("(!a & b) | (!a & c)"), &Default::default(), true).1,
        &["Case a = 1.", "The branch a = 0, b = 1 ends in ⊤", "The value of c does not matter"],
        &["Cas a = 1.", "La branche a = 0, b = 1 aboutit à ⊤", "La valeur de c est indifférente"],
    );
    assert_says(
        quine::quine(&parse("a & !a"), &Default::default(), true).1,
        &["one of the 2 leaves"],
        &["l'une des 2 feuilles", "antilogie"],
    );
}

#[test]
fn long_working_is_shortened_and_keeps_its_conclusion() {
    let chain =
        |length: usize| (0..length).map(|index| format!("x{index}")).collect::<Vec<_>>().join(" xor ");
    let contradiction = parse(&format!("({0}) & !({0})", chain(10)));
    assert_says(
        quine::quine(&contradiction, &Default::default(), true).1,
        &["shortened to 200 steps", "1024 leaves"],
        &["abrégée", "1024 feuilles"],
    );
    let large = parse(&format!("1 & ({})", chain(1500)));
    assert_says(
        quine::quine(&large, &Default::default(), true).1,
        &["more than 2000 subformulas", "ends in ⊤"],
        &["sous-formules"],
    );
    assert_says(simplification::folding(&large).1, &["more than 2000 subformulas"], &["sous-formules"]);
    assert_says(evaluation::evaluation(&large, |_| Some(true)).1, &["shortened to 200 steps"], &["abrégée"]);
}
