//! Evaluation in two or three values, from the variables up to the whole formula.

use verdict_cnf::Var;
use verdict_logic::{Bound, Connective, EvaluationStep, Formula, Id, Node, evaluate_partial};

use crate::{Block, Budget, Steps, Text, math, text};

/// Evaluates a formula, in three values if some variable has none, and says how each part gets its value.
pub fn evaluation(formula: &Formula, value_of: impl Fn(Var) -> Option<bool>) -> (Option<bool>, Vec<Block>) {
    let (mut budget, mut steps) = (Budget::default(), Steps::default());
    let (mut given, mut unknown) = (Vec::new(), Vec::new());
    let value = evaluate_partial(formula, value_of, |step| match formula.arena().node(step.id) {
        Node::Constant(_) => {}
        Node::Variable(var) => match step.values[step.id.index()] {
            Some(value) => given.push(var.lit(value)),
            None => unknown.push(var),
        },
        _ if budget.spend() => steps.push(0, sentence(formula, step)),
        _ => {}
    });
    given.sort_unstable();
    unknown.sort_unstable();

    let mut setting = text!(
        "We evaluate this formula from the inside out.",
        "On évalue cette formule de l'intérieur vers l'extérieur."
    );
    if !given.is_empty() {
        let valuation = math::valuation(given, formula.names());
        setting = setting.then(text!("We are given {valuation}.", "On se donne {valuation}.", valuation));
    }
    if !unknown.is_empty() {
        setting = setting.then(text!(
            "As {variables} {n|has|have} no value, we use Kleene's three-valued logic: a connective is \
             unknown unless its known operands are enough to decide it.",
            "Comme {variables} {n|n'a|n'ont} pas de valeur, on emploie la logique à trois valeurs de \
             Kleene : un connecteur est indéterminé, sauf si ses opérandes connus suffisent à le décider.",
            variables = Text::list(unknown.iter().map(|&var| math::variable(var, formula.names()))),
            n = unknown.len(),
        ));
    }
    let mut blocks =
        vec![Block::Display(math::whole(formula)), Block::Paragraph(setting), Block::Steps(steps)];
    blocks.extend(budget.notice());
    match value {
        None => blocks.push(Block::Paragraph(text!(
            "Unknown need not mean that the formula can go both ways. This evaluation looks at one \
             connective at a time, so even {example} is unknown.",
            "Indéterminée ne signifie pas forcément que la formule peut prendre les deux valeurs. Cette évaluation \
             regarde un connecteur à la fois, si bien que même {example} est indéterminée.",
            example = math::symbol("A ∨ ¬A", r"A \lor \neg A"),
        ))),
        Some(_) if !unknown.is_empty() => blocks.push(Block::Paragraph(text!(
            "The result is the same however the assignment is completed.",
            "Le résultat est le même quelle que soit la façon de compléter la valuation."
        ))),
        Some(_) => {}
    }
    (value, blocks)
}

/// "true", "false" or "unknown", as said of a formula.
pub fn truth_value(value: Option<bool>) -> Text {
    match value {
        Some(value) => text!("{value|true|false}", "{value|vraie|fausse}", value),
        None => text!("unknown", "indéterminée"),
    }
}

fn sentence(formula: &Formula, EvaluationStep { id, values }: EvaluationStep<'_>) -> Text {
    let arena = formula.arena();
    let of = |id: Id| values[id.index()];
    let fact = |id| {
        let (part, value) = (math::formula(arena, id, formula.names()), truth_value(of(id)));
        text!("{part} is {value}", "{part} est {value}", part, value)
    };
    let (reason, rule) = match arena.node(id) {
        Node::Binary(connective, left, right) => {
            let needed = if connective.apply_partial(of(left), None).is_some() {
                vec![left]
            } else if connective.apply_partial(None, of(right)).is_some() {
                vec![right]
            } else {
                vec![left, right]
            };
            (Text::list(needed.into_iter().map(fact)), connective_rule(connective, of(id)))
        }
        Node::Count(bound, threshold, list) => {
            let count = |value| arena.list(list).iter().filter(|&&operand| of(operand) == value).count();
            (tally(count(Some(true)), count(None)), count_rule(bound, threshold))
        }
        Node::Sum(..) => {
            let [least, most] = arena.linear(id).extremes(of).map(|number| number.to_string());
            let reason = match least == most {
                true => text!("the sum is {least}", "la somme vaut {least}", least),
                false => text!(
                    "the sum is between {least} and {most}",
                    "la somme est entre {least} et {most}",
                    least,
                    most
                ),
            };
            (reason, text!("each true operand adds its weight", "chaque opérande vrai ajoute son poids"))
        }
        _ if of(id).is_none() => (
            Text::list(arena.operands(id).map(fact)),
            text!("negation keeps it so", "la négation n'y change rien"),
        ),
        _ => (
            Text::list(arena.operands(id).map(fact)),
            text!("negation swaps true and false", "la négation échange le vrai et le faux"),
        ),
    };
    text!("{fact}, since {reason}: {rule}.", "{fact}, car {reason} : {rule}.", fact = fact(id), reason, rule)
}

fn connective_rule(connective: Connective, value: Option<bool>) -> Text {
    let Some(value) = value else {
        return text!("what is known does not decide it", "ce que l'on sait ne suffit pas à conclure");
    };
    match (connective, value) {
        (Connective::And, false) => text!("false absorbs “and”", "le faux est absorbant pour « et »"),
        (Connective::Or, true) => text!("true absorbs “or”", "le vrai est absorbant pour « ou »"),
        (Connective::And, true) => text!(
            "a conjunction holds when both sides do",
            "une conjonction est vraie quand ses deux membres le sont"
        ),
        (Connective::Or, false) => {
            text!("a disjunction needs a true side", "il faut un membre vrai à une disjonction")
        }
        (Connective::Implies, _) => {
            text!("only “true implies false” is false", "seul « vrai implique faux » est faux")
        }
        (Connective::Xor, _) => {
            text!("“xor” says that its sides differ", "le « ou » exclusif dit que ses membres diffèrent")
        }
        (Connective::Iff, _) => text!(
            "an equivalence says that its sides agree",
            "une équivalence dit que ses membres ont la même valeur"
        ),
        (Connective::Nand, _) => {
            text!("“nand” says that a side is false", "« non-et » dit qu'un membre est faux")
        }
        (Connective::Nor, _) => {
            text!("“nor” says that both sides are false", "« non-ou » dit que les deux membres sont faux")
        }
    }
}

fn tally(true_count: usize, unknown_count: usize) -> Text {
    let known = text!(
        "it has {n} true {n|operand|operands}",
        "elle a {n} {n|opérande vrai|opérandes vrais}",
        n = true_count
    );
    if unknown_count == 0 {
        return known;
    }
    text!("{known} and {n} unknown", "{known} et {n} {n|indéterminé|indéterminés}", known, n = unknown_count)
}

pub(super) fn count_rule(bound: Bound, threshold: u32) -> Text {
    let bound = match bound {
        Bound::Exactly => text!("exactly", "exactement"),
        Bound::AtMost => text!("at most", "au plus"),
        Bound::AtLeast => text!("at least", "au moins"),
    };
    text!(
        "it asks for {bound} {threshold} to be true",
        "elle en demande {bound} {threshold} de {threshold|vrai|vrais}",
        bound,
        threshold
    )
}
