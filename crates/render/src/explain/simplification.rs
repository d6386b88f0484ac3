//! Substitution and constant folding in a formula, and their counterparts in a set of clauses.

use verdict_cnf::{Clauses, Var};
use verdict_logic::{
    Arena, ClauseChange, ClauseStep, Effect, FoldRule, Formula, Names, Shape, SubstitutionStep,
    fold_constants, simplify_clauses, substitute, substitute_constants, substitute_in_clauses,
};

use crate::{Block, Budget, Derivation, Steps, Text, math, text};

/// The most subformulas that a formula may have to be written out again at each step.
const REWRITTEN: usize = 2000;

/// Replaces variables by formulas, and shows the formula before and after.
pub fn substitution<'a>(
    formula: &Formula,
    replacement_of: impl Fn(Var) -> Option<&'a Formula>,
) -> (Formula, Vec<Block>) {
    replacements(formula, |observe| substitute(formula, replacement_of, observe))
}

/// Replaces variables by constants, and shows the formula before and after.
pub fn constant_substitution(
    formula: &Formula,
    value_of: impl Fn(Var) -> Option<bool>,
) -> (Formula, Vec<Block>) {
    replacements(formula, |observe| substitute_constants(formula, value_of, observe))
}

fn replacements(
    formula: &Formula,
    run: impl FnOnce(&mut dyn FnMut(SubstitutionStep<'_>)) -> Formula,
) -> (Formula, Vec<Block>) {
    let (mut budget, mut replacements) = (Budget::default(), Vec::new());
    let result = run(&mut |SubstitutionStep { var, replacement, arena, names }| {
        if budget.spend() {
            let (variable, image) = (math::variable(var, names), math::formula(arena, replacement, names));
            replacements.push((
                var,
                text!("{variable} becomes {image}", "{variable} devient {image}", variable, image),
            ));
        }
    });
    replacements.sort_by_key(|&(var, _)| var);
    let mut blocks =
        vec![Block::Heading(text!("Substitution", "Substitution")), Block::Display(math::whole(formula))];
    if replacements.is_empty() {
        blocks.push(Block::Paragraph(text!(
            "None of the variables to replace occurs in this formula.",
            "Aucune des variables à remplacer ne figure dans cette formule."
        )));
        return (result, blocks);
    }
    blocks.push(Block::Paragraph(text!(
        "In this formula we replace every occurrence of {n|one variable|these variables}, all at once:",
        "Dans cette formule, on remplace simultanément toutes les occurrences {n|d'une variable|de ces variables} :",
        n = replacements.len(),
    )));
    blocks.push(Block::List(replacements.into_iter().map(|(_, text)| text).collect()));
    blocks.extend(budget.notice());
    blocks.extend([
        Block::Paragraph(text!("This gives:", "On obtient :")),
        Block::Display(math::whole(&result)),
    ]);
    (result, blocks)
}

/// Folds a formula's constants, and shows it after each law.
pub fn folding(formula: &Formula) -> (Formula, Vec<Block>) {
    let (mut budget, mut derivation) = (Budget::default(), Derivation::new(math::whole(formula)));
    let (too_large, mut has_changed) = (too_large_to_rewrite(formula), false);
    let result = fold_constants(formula, |step| {
        has_changed = true;
        if too_large.is_none() && budget.spend() {
            derivation.push(math::whole(&step.formula()), law(step.rule));
        }
    });
    let mut blocks = vec![Block::Heading(text!("Constant folding", "Élimination des constantes"))];
    if has_changed {
        blocks.push(Block::Paragraph(text!(
            "We apply the laws of constants and of double negation, from the inside out. Each gives an \
             equivalent formula.",
            "On applique les lois des constantes et de la double négation, de l'intérieur vers \
             l'extérieur. Chacune donne une formule équivalente."
        )));
        blocks.push(Block::Derivation(derivation));
        blocks.extend(too_large.or(budget.notice()));
    } else {
        blocks.push(Block::Paragraph(text!(
            "No connective has a constant operand, and no negation is double: there is nothing to fold.",
            "Aucun connecteur n'a d'opérande constant, et aucune négation n'est double : il n'y a rien à éliminer."
        )));
    }
    (result, blocks)
}

/// If the formula is too large to be written out at each step, the notice that says so.
pub(super) fn too_large_to_rewrite(formula: &Formula) -> Option<Block> {
    (formula.arena().ids().len() > REWRITTEN).then(|| {
        Block::Notice(text!(
            "This explanation is shortened: a formula of more than {limit} subformulas is not written out at each step.",
            "Cette explication est abrégée : une formule de plus de {limit} sous-formules n'est pas récrite à chaque étape.",
            limit = REWRITTEN,
        ))
    })
}

fn law(rule: FoldRule) -> Text {
    let (mut arena, mut names) = (Arena::default(), Names::default());
    let any = arena.literal(names.insert("A").lit(true));
    let (name, before, after) = match rule {
        FoldRule::NegatedConstant(value) => {
            let constant = arena.constant(value);
            (
                text!("negated constant", "négation d'une constante"),
                arena.not(constant),
                arena.constant(!value),
            )
        }
        FoldRule::DoubleNegation => {
            let negation = arena.not(any);
            (text!("double negation", "double négation"), arena.not(negation), any)
        }
        FoldRule::ConstantOperand { connective, constant, is_left, effect } => {
            let constant = arena.constant(constant);
            let (left, right) = if is_left { (constant, any) } else { (any, constant) };
            let name = match effect {
                Effect::Decides(value) if arena.constant(value) == constant => {
                    text!("absorbing element", "élément absorbant")
                }
                Effect::Decides(_) => text!("the constant decides", "la constante décide"),
                Effect::Keeps => text!("neutral element", "élément neutre"),
                Effect::Negates => text!("the constant negates", "la constante donne la négation"),
            };
            (name, arena.binary(connective, left, right), effect.apply(&mut arena, any))
        }
        FoldRule::DecidedCount(value) => {
            return text!(
                "this count is {value|always|never} met",
                "cette contrainte de cardinalité {value|est toujours|n'est jamais} satisfaite",
                value,
            );
        }
        FoldRule::CountedConstants => {
            return text!(
                "constants leave a count, and each true one lowers its bound",
                "on ôte les constantes du décompte, et chaque constante vraie abaisse sa borne"
            );
        }
        FoldRule::SingleCounted => return text!("a count of one formula", "décompte d'une seule formule"),
    };
    let sides = [before, after].map(|side| math::formula(&arena, side, &names));
    text!("{name}: {law}", "{name} : {law}", name, law = Text::join(sides, &math::symbol(" ≡ ", r" \equiv ")))
}

/// Gives values to some variables of a set of clauses, and says what becomes of each clause.
pub fn clause_substitution(
    clauses: &Clauses,
    names: &Names,
    value_of: impl Fn(Var) -> Option<bool>,
) -> (Clauses, Vec<Block>) {
    let given = names.variables().filter_map(|var| Some(var.lit(value_of(var)?)));
    let method = text!(
        "We set {valuation} in these clauses. A clause with a true literal is satisfied and is dropped; the \
         others lose their false literals.",
        "On pose {valuation} dans ces clauses. Une clause qui a un littéral vrai est satisfaite et \
         disparaît ; les autres perdent leurs littéraux faux.",
        valuation = math::valuation(given, names),
    );
    let heading = text!("Substitution", "Substitution");
    clause_changes(heading, method, clauses, names, |observe| {
        substitute_in_clauses(clauses, value_of, observe)
    })
}

/// Simplifies a set of clauses, and says why each is dropped or shortened.
pub fn clause_simplification(clauses: &Clauses, names: &Names) -> (Clauses, Vec<Block>) {
    let method = text!(
        "We drop the tautologies, merge repeated literals, and drop each clause that contains another, \
         since it follows from that one. The models stay the same.",
        "On supprime les tautologies, on fusionne les littéraux répétés, puis on supprime toute clause qui \
         en contient une autre, car elle en est conséquence. Les modèles restent les mêmes."
    );
    let heading = text!("Clause simplification", "Simplification des clauses");
    clause_changes(heading, method, clauses, names, |observe| simplify_clauses(clauses, observe))
}

fn clause_changes(
    heading: Text,
    method: Text,
    clauses: &Clauses,
    names: &Names,
    run: impl FnOnce(&mut dyn FnMut(ClauseStep<'_>)) -> Clauses,
) -> (Clauses, Vec<Block>) {
    let (mut budget, mut steps) = (Budget::default(), Steps::default());
    let result = run(&mut |step| {
        if budget.spend() {
            steps.push(0, clause_change(step, names));
        }
    });
    let outcome = if steps.is_empty() {
        text!("No clause changes.", "Aucune clause ne change.")
    } else if result.is_empty() {
        text!(
            "No clause is left, and the empty set of clauses is true.",
            "Il ne reste aucune clause, et l'ensemble vide de clauses est vrai."
        )
    } else {
        text!("This leaves {n} {n|clause|clauses}.", "Il reste {n} {n|clause|clauses}.", n = result.len())
    };
    let mut blocks = vec![
        Block::Heading(heading),
        Block::Display(math::normal_form(Shape::Cnf, clauses.iter(), names)),
        Block::Paragraph(method),
        Block::Steps(steps),
    ];
    blocks.extend(budget.notice());
    blocks.push(Block::Paragraph(outcome));
    (result, blocks)
}

fn clause_change(step: ClauseStep<'_>, names: &Names) -> Text {
    let clause = math::clause(step.clause, names);
    match step.change {
        ClauseChange::Satisfied(literal) => text!(
            "{clause} is dropped, since {literal} is true.",
            "{clause} disparaît, car {literal} est vrai.",
            clause,
            literal = math::literal(literal, names),
        ),
        ClauseChange::Shortened([]) => text!(
            "{clause} has only false literals: it becomes the empty clause, which is false.",
            "{clause} n'a que des littéraux faux : elle devient la clause vide, qui est fausse.",
            clause,
        ),
        ClauseChange::Shortened(rest) => text!(
            "{clause} loses its false {n|literal|literals} and becomes {rest}.",
            "{clause} perd {n|son littéral faux|ses littéraux faux} et devient {rest}.",
            clause,
            n = step.clause.len() - rest.len(),
            rest = math::clause(rest, names),
        ),
        ClauseChange::Tautology(var) => text!(
            "Tautology: {clause} holds both {positive} and {negative}, and is dropped.",
            "Tautologie : {clause} contient à la fois {positive} et {negative}, on la supprime.",
            clause,
            positive = math::literal(var.lit(true), names),
            negative = math::literal(var.lit(false), names),
        ),
        ClauseChange::Merged(rest) => text!(
            "Repetition: {clause} becomes {rest}.",
            "Répétition : {clause} devient {rest}.",
            clause,
            rest = math::clause(rest, names),
        ),
        ClauseChange::Subsumed(by) if by.len() == step.clause.len() => text!(
            "Duplicate: {clause} has the same literals as an earlier clause, and is dropped.",
            "Doublon : {clause} a les mêmes littéraux qu'une clause précédente, on la supprime.",
            clause,
        ),
        ClauseChange::Subsumed([]) => text!(
            "Subsumption: the empty clause is already false, so {clause} is dropped.",
            "Subsomption : la clause vide est déjà fausse, on supprime donc {clause}.",
            clause,
        ),
        ClauseChange::Subsumed(by) => text!(
            "Subsumption: {clause} contains the clause {by}, and is dropped.",
            "Subsomption : {clause} contient la clause {by}, on la supprime.",
            clause,
            by = math::clause(by, names),
        ),
    }
}
