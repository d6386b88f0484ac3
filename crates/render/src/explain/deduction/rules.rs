//! The names of the rules, and what each says.

use verdict_logic::deduction::Rule;
use verdict_logic::syntax::Notation;

use crate::{Language, Text, math, text};

/// What stands beside a bar.
pub(super) fn label(rule: Rule) -> Text {
    match rule {
        Rule::Axiom => text!("ax", "ax"),
        Rule::Weakening => text!("weak", "aff"),
        Rule::AndIntroduction => math::symbol("∧i", r"\land_i"),
        Rule::AndElimination => math::symbol("∧e", r"\land_e"),
        Rule::OrIntroduction => math::symbol("∨i", r"\lor_i"),
        Rule::OrElimination => math::symbol("∨e", r"\lor_e"),
        Rule::ImpliesIntroduction => math::symbol("→i", r"\to_i"),
        Rule::ImpliesElimination => math::symbol("→e", r"\to_e"),
        Rule::NotIntroduction => math::symbol("¬i", r"\neg_i"),
        Rule::NotElimination => math::symbol("¬e", r"\neg_e"),
        Rule::IffIntroduction => math::symbol("↔i", r"\leftrightarrow_i"),
        Rule::IffElimination => math::symbol("↔e", r"\leftrightarrow_e"),
        Rule::TrueIntroduction => math::symbol("⊤i", r"\top_i"),
        Rule::FalseElimination => math::symbol("⊥e", r"\bot_e"),
        Rule::ExcludedMiddle => text!("em", "te"),
        Rule::Reductio => text!("raa", "raa"),
    }
}

/// The same for a keyboard, unless the notation is Unicode.
pub(super) fn typed(rule: Rule, notation: Notation, language: Language) -> String {
    let signs =
        [("∧", "&"), ("∨", "|"), ("→", "->"), ("¬", "!"), ("↔", "<->"), ("⊤", "true-"), ("⊥", "false-")];
    let signs = signs.into_iter().filter(|_| notation != Notation::Unicode);
    signs.fold(label(rule).plain(language), |name, (sign, keys)| name.replace(sign, keys))
}

/// The rule's label, its name in words, and what it gives from what.
pub(super) fn statement(rule: Rule) -> Text {
    let of = |sign: &str| {
        let (sign, is_introduction) =
            (math::scheme(sign), !rule.is_elimination() && rule != Rule::FalseElimination);
        text!(
            "{is_introduction|introduction|elimination} of {sign}",
            "{is_introduction|introduction|élimination} de {sign}",
            sign,
            is_introduction
        )
    };
    let (name, premises, conclusions): (Text, &[&str], &[&str]) = match rule {
        Rule::Axiom => (text!("axiom", "axiome"), &[], &["Γ, A ⊢ A"]),
        Rule::Weakening => (text!("weakening", "affaiblissement"), &["Γ ⊢ A"], &["Γ, B ⊢ A"]),
        Rule::AndIntroduction => (of("∧"), &["Γ ⊢ A", "Γ ⊢ B"], &["Γ ⊢ A ∧ B"]),
        Rule::AndElimination => (of("∧"), &["Γ ⊢ A ∧ B"], &["Γ ⊢ A", "Γ ⊢ B"]),
        Rule::OrIntroduction => (of("∨"), &["Γ ⊢ A"], &["Γ ⊢ A ∨ B", "Γ ⊢ B ∨ A"]),
        Rule::OrElimination => (of("∨"), &["Γ ⊢ A ∨ B", "Γ, A ⊢ C", "Γ, B ⊢ C"], &["Γ ⊢ C"]),
        Rule::ImpliesIntroduction => (of("→"), &["Γ, A ⊢ B"], &["Γ ⊢ A → B"]),
        Rule::ImpliesElimination => (of("→"), &["Γ ⊢ A → B", "Γ ⊢ A"], &["Γ ⊢ B"]),
        Rule::NotIntroduction => (of("¬"), &["Γ, A ⊢ ⊥"], &["Γ ⊢ ¬A"]),
        Rule::NotElimination => (of("¬"), &["Γ ⊢ ¬A", "Γ ⊢ A"], &["Γ ⊢ ⊥"]),
        Rule::IffIntroduction => (of("↔"), &["Γ ⊢ A → B", "Γ ⊢ B → A"], &["Γ ⊢ A ↔ B"]),
        Rule::IffElimination => (of("↔"), &["Γ ⊢ A ↔ B"], &["Γ ⊢ A → B", "Γ ⊢ B → A"]),
        Rule::TrueIntroduction => (of("⊤"), &[], &["Γ ⊢ ⊤"]),
        Rule::FalseElimination => (of("⊥"), &["Γ ⊢ ⊥"], &["Γ ⊢ A"]),
        Rule::ExcludedMiddle => (text!("excluded middle", "tiers exclu"), &[], &["Γ ⊢ A ∨ ¬A"]),
        Rule::Reductio => (text!("reductio", "raisonnement par l'absurde"), &["Γ, ¬A ⊢ ⊥"], &["Γ ⊢ A"]),
    };
    let schemes =
        |list: &[&str], word: Text| Text::join(list.iter().map(|scheme| math::scheme(scheme)), &word);
    let (premises, conclusion) =
        (schemes(premises, text!(" and ", " et ")), schemes(conclusions, text!(" or ", " ou ")));
    let what = match premises.is_empty() {
        true => text!("{conclusion} needs no premise", "{conclusion} ne demande aucune prémisse", conclusion),
        false => text!(
            "from {premises}, conclude {conclusion}",
            "de {premises}, on déduit {conclusion}",
            premises,
            conclusion
        ),
    };
    text!("{label} ({name}): {what}.", "{label} ({name}) : {what}.", label = label(rule), name, what)
}
