//! How a formula that is not written as clauses became the clauses that a method works on.

use verdict_logic::{Formula, NormalForm};

use crate::{Block, Derivation, Text, math, text};

/// The formula has been distributed into these clauses.
pub fn converted(formula: &Formula, form: &NormalForm) -> Vec<Block> {
    let mut derivation = Derivation::new(math::whole(formula));
    derivation.push(
        math::normal_form(form.shape, form.clauses.iter(), &form.names),
        text!("conjunctive normal form", "forme normale conjonctive"),
    );
    let remark = text!(
        "The method works on clauses, so we first rewrite the formula. The command `convert --to cnf --explain` shows how.",
        "La méthode s'applique à des clauses : on commence donc par réécrire la formule. La commande `convert --to cnf --explain` en donne le détail.",
    );
    vec![Block::Paragraph(remark), Block::Derivation(derivation)]
}

/// The formula has been encoded as these clauses, whose last variables are new.
pub fn encoded(formula: &Formula, form: &NormalForm) -> Vec<Block> {
    let auxiliaries = form.names.variables().skip(formula.names().len());
    vec![Block::Paragraph(text!(
        "The method works on clauses, and an equivalent set of them would be large. So we encode the formula with the new {n|variable|variables} {auxiliaries}, as `encode --encoding polarity` does. The clauses have a model exactly when the formula has one.",
        "La méthode s'applique à des clauses, et un ensemble équivalent serait volumineux. On encode donc la formule avec {n|la nouvelle variable|les nouvelles variables} {auxiliaries}, comme le fait `encode --encoding polarity`. Les clauses ont un modèle si et seulement si la formule en a un.",
        n = auxiliaries.len(),
        auxiliaries = Text::list(auxiliaries.clone().map(|var| math::variable(var, &form.names))),
    ))]
}
