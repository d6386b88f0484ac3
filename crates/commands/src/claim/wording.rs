//! What is said about each claim, in both languages.

use verdict_logic::Formula;
use verdict_render::{Block, Text, math, text};

use super::Claim;

impl Claim {
    pub(super) fn title(self) -> Text {
        match self {
            Self::Valid => text!("Validity", "Validité"),
            Self::Equivalent => text!("Equivalence", "Équivalence"),
            Self::Entails => text!("Logical consequence", "Conséquence logique"),
        }
    }

    /// Why the claim holds exactly when this formula has no model, and then the search for one.
    pub(super) fn reduction(self, refutation: &Formula, mut search: Vec<Block>) -> Vec<Block> {
        let reason = match self {
            Self::Valid => text!(
                "A formula is valid when no valuation makes it false, that is, when its negation is unsatisfiable.",
                "Une formule est valide lorsqu'aucune valuation ne la rend fausse, c'est-à-dire lorsque sa négation est insatisfiable."
            ),
            Self::Equivalent => text!(
                "Two formulas are equivalent when no valuation gives them different values, that is, when the negation of their equivalence is unsatisfiable.",
                "Deux formules sont équivalentes lorsqu'aucune valuation ne leur donne des valeurs différentes, c'est-à-dire lorsque la négation de leur équivalence est insatisfiable."
            ),
            Self::Entails => text!(
                "A conclusion follows from premises when no valuation makes them true and it false, that is, when the premises together with its negation are unsatisfiable.",
                "Une conclusion est conséquence logique de prémisses lorsqu'aucune valuation ne les rend vraies en la rendant fausse, c'est-à-dire lorsque la conjonction des prémisses et de sa négation est insatisfiable."
            ),
        };
        let formula = math::whole(refutation);
        if matches!(search.first(), Some(Block::Display(first)) if *first == formula) {
            search.remove(0);
        }
        let reduction = [
            Block::Heading(text!("Reduction to satisfiability", "Réduction à la satisfiabilité")),
            Block::Paragraph(reason.then(text!(
                "So we look for a model of this formula, which would be a counterexample:",
                "On cherche donc un modèle de cette formule, qui serait un contre-exemple :"
            ))),
            Block::Display(formula),
        ];
        reduction.into_iter().chain(search).collect()
    }

    /// How to read the inputs' columns side by side, unless the claim is about their conjunction.
    pub(super) fn reading_of_table(self) -> Option<Text> {
        match self {
            Self::Valid => None,
            Self::Equivalent => Some(text!(
                "The last two columns are those of the two formulas. These are equivalent if the columns agree on every row.",
                "Les deux dernières colonnes sont celles des deux formules. Celles-ci sont équivalentes si les colonnes coïncident sur chaque ligne."
            )),
            Self::Entails => Some(text!(
                "The last column is the conclusion's, after those of the premises. It follows if it is 1 on every row where all the premises are.",
                "La dernière colonne est celle de la conclusion, après celles des prémisses. Elle en est conséquence si elle vaut 1 sur chaque ligne où toutes les prémisses valent 1."
            )),
        }
    }

    pub(super) fn holds(self) -> Text {
        match self {
            Self::Valid => text!(
                "The formula is valid: every valuation makes it true.",
                "La formule est valide : c'est une tautologie, vraie pour toute valuation."
            ),
            Self::Equivalent => text!(
                "The formulas are equivalent: every valuation gives them the same value.",
                "Les formules sont équivalentes : toute valuation leur donne la même valeur."
            ),
            Self::Entails => text!(
                "The conclusion follows: every model of the premises makes it true.",
                "La conclusion est conséquence logique des prémisses : tout modèle de celles-ci la rend vraie."
            ),
        }
    }

    pub(super) fn fails(self) -> Text {
        match self {
            Self::Valid => text!("The formula is not valid.", "La formule n'est pas valide."),
            Self::Equivalent => {
                text!("The formulas are not equivalent.", "Les formules ne sont pas équivalentes.")
            }
            Self::Entails => text!(
                "The conclusion does not follow.",
                "La conclusion n'est pas conséquence logique des prémisses."
            ),
        }
    }

    /// What the counterexample that comes next does. `last` is the value that it gives the last input.
    pub(super) fn counterexample(self, last: bool) -> Text {
        match self {
            Self::Valid => text!("This valuation makes it false:", "Cette valuation la rend fausse :"),
            Self::Equivalent => text!(
                "This valuation makes the first {last|false|true} and the second {last|true|false}:",
                "Cette valuation rend la première {last|fausse|vraie} et la seconde {last|vraie|fausse} :",
                last
            ),
            Self::Entails => text!(
                "This valuation makes the premises true and the conclusion false:",
                "Cette valuation rend les prémisses vraies et la conclusion fausse :"
            ),
        }
    }
}
