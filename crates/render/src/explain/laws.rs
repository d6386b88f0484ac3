//! The named laws: a simplification by them, and the steps of a student's calculation.

use std::collections::BTreeSet;

use verdict_logic::Formula;
use verdict_logic::laws::Law;

use crate::{Block, Derivation, Text, math, text};

/// Each step of a simplification with its law, and what those laws say.
pub fn simplification(formula: &Formula, steps: &[(Law, Formula)]) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(text!("Simplification by laws", "Simplification par les lois"))];
    if steps.is_empty() {
        blocks.push(Block::Paragraph(text!(
            "No law shortens the formula.",
            "Aucune loi ne raccourcit la formule."
        )));
        return blocks;
    }
    let mut derivation = Derivation::new(math::whole(formula));
    steps.iter().for_each(|(law, result)| derivation.push(math::whole(result), describe(*law).0));
    blocks.push(Block::Derivation(derivation));
    blocks.extend(statements(steps.iter().map(|step| step.0)));
    blocks
}

/// The members of a calculation, with the laws of each right step if they are known, up to a first wrong one.
pub fn calculation(members: &[Formula], right: &[Option<Vec<Law>>], explains: bool) -> Vec<Block> {
    let mut derivation = Derivation::new(math::whole(&members[0]));
    for (position, pair) in members.windows(2).enumerate().take(right.len() + 1) {
        let (sign, why) = match right.get(position) {
            None => ("≢", text!("✗ wrong", "✗ faux")),
            Some(None) => ("≡", text!("right, but not by a few laws", "juste, mais pas par quelques lois")),
            Some(Some(_)) if pair[0] == pair[1] => ("≡", text!("no change", "aucun changement")),
            Some(Some(laws)) if laws.is_empty() => {
                ("≡", text!("commutativity, associativity", "commutativité, associativité"))
            }
            Some(Some(laws)) => {
                ("≡", Text::join(laws.iter().map(|&law| describe(law).0), &Text::verbatim(", ")))
            }
        };
        derivation.push_related(math::scheme(sign), math::whole(&pair[1]), why);
    }
    let laws = right.iter().flatten().flatten().copied().filter(|_| explains);
    [Block::Derivation(derivation)].into_iter().chain(statements(laws)).collect()
}

fn statements(laws: impl Iterator<Item = Law>) -> Vec<Block> {
    let lines: Vec<Text> = (BTreeSet::from_iter(laws).into_iter().map(describe))
        .map(|(name, schemes)| {
            let schemes = Text::list(schemes.iter().map(|scheme| math::scheme(scheme)));
            text!("{name}: {schemes}", "{name} : {schemes}", name, schemes)
        })
        .collect();
    let opening = text!(
        "The laws used, up to order and grouping:",
        "Les lois utilisées, à l'ordre et au parenthésage près :"
    );
    if lines.is_empty() { Vec::new() } else { vec![Block::Paragraph(opening), Block::List(lines)] }
}

fn describe(law: Law) -> (Text, &'static [&'static str]) {
    match law {
        Law::DoubleNegation => (text!("double negation", "double négation"), &["¬¬A ≡ A"]),
        Law::Constant => (text!("constants", "constantes"), &["¬⊤ ≡ ⊥", "⊤ → A ≡ A", "A → ⊥ ≡ ¬A"]),
        Law::Identity => (text!("identity", "élément neutre"), &["A ∧ ⊤ ≡ A", "A ∨ ⊥ ≡ A"]),
        Law::Domination => (text!("domination", "élément absorbant"), &["A ∧ ⊥ ≡ ⊥", "A ∨ ⊤ ≡ ⊤"]),
        Law::Idempotence => (text!("idempotence", "idempotence"), &["A ∧ A ≡ A", "A ∨ A ≡ A"]),
        Law::Complement => (text!("complement", "complémentarité"), &["A ∧ ¬A ≡ ⊥", "A ∨ ¬A ≡ ⊤"]),
        Law::Reflexivity => (text!("reflexivity", "réflexivité"), &["A → A ≡ ⊤", "A ↔ A ≡ ⊤", "A ⊕ A ≡ ⊥"]),
        Law::Absorption => (text!("absorption", "absorption"), &["A ∨ (A ∧ B) ≡ A", "A ∧ (A ∨ B) ≡ A"]),
        Law::Redundancy => {
            (text!("redundancy", "allègement"), &["A ∨ (¬A ∧ B) ≡ A ∨ B", "A ∧ (¬A ∨ B) ≡ A ∧ B"])
        }
        Law::Adjacency => {
            (text!("adjacency", "adjacence"), &["(A ∧ B) ∨ (A ∧ ¬B) ≡ A", "(A ∨ B) ∧ (A ∨ ¬B) ≡ A"])
        }
        Law::Consensus => (
            text!("consensus", "consensus"),
            &[
                "(A ∧ B) ∨ (¬A ∧ C) ∨ (B ∧ C) ≡ (A ∧ B) ∨ (¬A ∧ C)",
                "(A ∨ B) ∧ (¬A ∨ C) ∧ (B ∨ C) ≡ (A ∨ B) ∧ (¬A ∨ C)",
            ],
        ),
        Law::DeMorgan => (text!("De Morgan", "De Morgan"), &["¬(A ∧ B) ≡ ¬A ∨ ¬B", "¬(A ∨ B) ≡ ¬A ∧ ¬B"]),
        Law::Distribution => (
            text!("distribution", "distributivité"),
            &["A ∧ (B ∨ C) ≡ (A ∧ B) ∨ (A ∧ C)", "A ∨ (B ∧ C) ≡ (A ∨ B) ∧ (A ∨ C)"],
        ),
        Law::Factoring => (
            text!("factoring", "factorisation"),
            &["(A ∧ B) ∨ (A ∧ C) ≡ A ∧ (B ∨ C)", "(A ∨ B) ∧ (A ∨ C) ≡ A ∨ (B ∧ C)"],
        ),
        Law::Implication => (text!("implication", "implication"), &["A → B ≡ ¬A ∨ B"]),
        Law::NegatedImplication => {
            (text!("negated implication", "négation d'une implication"), &["¬(A → B) ≡ A ∧ ¬B"])
        }
        Law::Contraposition => (text!("contraposition", "contraposition"), &["A → B ≡ ¬B → ¬A"]),
        Law::Exportation => (text!("exportation", "curryfication"), &["A → (B → C) ≡ (A ∧ B) → C"]),
        Law::Equivalence => (
            text!("equivalence", "équivalence"),
            &["A ↔ B ≡ (A → B) ∧ (B → A)", "A ↔ B ≡ (A ∧ B) ∨ (¬A ∧ ¬B)"],
        ),
        Law::ExclusiveOr => {
            (text!("exclusive or", "ou exclusif"), &["A ⊕ B ≡ ¬(A ↔ B)", "A ⊕ B ≡ (A ∧ ¬B) ∨ (¬A ∧ B)"])
        }
        Law::Sheffer => (text!("nand, nor", "non-et, non-ou"), &["A ↑ B ≡ ¬(A ∧ B)", "A ↓ B ≡ ¬(A ∨ B)"]),
    }
}
