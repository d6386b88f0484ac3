//! Quine's method: each substitution with what it folds to, the tree, and how to read it.

use std::collections::HashSet;

use verdict_cnf::{Lit, Model, Var};
use verdict_logic::{Formula, Names, QuineNode, QuinePlan, QuineStep, substitute_constants};

use super::simplification::too_large_to_rewrite;
use crate::{Block, Budget, Steps, Text, Tree, math, text};

/// Looks for a model by Quine's method, and draws the tree of the search. The `working` adds each step in words.
pub fn quine(formula: &Formula, plan: &QuinePlan, working: bool) -> (Option<Model>, Vec<Block>) {
    let (names, too_large) = (formula.names(), too_large_to_rewrite(formula));
    let (mut budget, mut steps) = (Budget::default(), Steps::default());
    let mut tree = Tree::new(text!("Quine's tree", "Arbre de Quine"));
    let (mut leaves, mut true_path, mut named) = ([0_u64; 2], None, Vec::new());
    // The folded formula at each node from the root to the latest.
    let mut ancestors: Vec<Formula> = Vec::new();
    let model = verdict_logic::quine(formula, plan, |step| {
        if let QuineNode::Leaf(value) = step.node {
            leaves[usize::from(value)] += 1;
            true_path = true_path.take().or_else(|| value.then(|| step.path.to_vec()));
        }
        if !budget.spend() {
            return tree.skip(1);
        }
        let depth = step.path.len();
        let (label, arrival) = if too_large.is_some() {
            arrival_in_brief(step, names)
        } else {
            ancestors.truncate(depth);
            let folded = step.formula();
            let texts =
                (label(&folded, &mut named), arrival(ancestors.last().unwrap_or(formula), step, &folded));
            ancestors.push(folded);
            texts
        };
        steps.push(0, arrival.then(sequel(step.node, plan, names)));
        let edge = step.path.last().map(|&choice| math::assignment(choice, names));
        tree.push(depth, edge.unwrap_or_default(), label);
        if let QuineNode::Leaf(value) = step.node {
            tree.mark(value);
        }
    });

    let (top, bottom) = (math::constant(true), math::constant(false));
    let method = text!(
        "Quine's method folds the constants of the formula, and stops if it gets {top} or {bottom}. \
         Otherwise it replaces the first variable that is left by {top} and{is_full| then|, if that gives no model,} by {bottom}.",
        "La méthode de Quine élimine les constantes de la formule, et s'arrête si elle obtient {top} ou \
         {bottom}. Sinon, elle remplace la première variable restante par {top} puis{is_full||, faute de modèle,} par {bottom}.",
        is_full = plan.is_full,
        top,
        bottom,
    );
    let legend = text!(
        "In the tree, each edge gives a value to a variable, and each node stands for what is left of the \
         formula under the values above it.",
        "Dans l'arbre, chaque arête donne une valeur à une variable, et chaque nœud représente ce qui reste \
         de la formule avec les valeurs choisies au-dessus de lui."
    );
    let order = Text::list(plan.order.iter().map(|&var| math::variable(var, names)));
    let order = (!order.is_empty())
        .then(|| text!("The order starts with {order}.", "L'ordre commence par {order}.", order));
    let reading = match true_path {
        None => why_none(leaves[0]),
        Some(_) if plan.is_full => classification(leaves),
        Some(path) => why_a_model(&path, names),
    };
    if !working {
        return (model, vec![Block::Tree(tree), Block::Paragraph(reading)]);
    }
    let method = method.then(order.unwrap_or_default());
    let mut blocks =
        vec![Block::Display(math::whole(formula)), Block::Paragraph(method), Block::Steps(steps)];
    blocks.extend(too_large.into_iter().chain(budget.notice()));
    blocks.extend([Block::Tree(tree), Block::Paragraph(legend.then(reading))]);
    (model, blocks)
}

/// A formula that a picture cuts short also gets a number, so that two different ones never look the same.
fn label(formula: &Formula, named: &mut Vec<Formula>) -> Text {
    let label = math::whole(formula);
    if !label.is_cut_in_pictures() {
        return label;
    }
    let position = named.iter().position(|known| known == formula).unwrap_or_else(|| {
        named.push(formula.clone());
        named.len() - 1
    });
    text!("[{n}] {label}", "[{n}] {label}", n = position + 1, label)
}

/// What a full tree with a true leaf shows.
fn classification([false_leaves, true_leaves]: [u64; 2]) -> Text {
    let (top, bottom) = (math::constant(true), math::constant(false));
    if false_leaves == 0 {
        return text!(
            "Every leaf is {top}: the formula is a tautology.",
            "Chaque feuille vaut {top} : la formule est une tautologie.",
            top
        );
    }
    text!(
        "The tree has {true_leaves} {true_leaves|leaf|leaves} {top} and {false_leaves} {false_leaves|leaf|leaves} {bottom}: the formula is satisfiable, and is not a tautology.",
        "L'arbre a {true_leaves} {true_leaves|feuille|feuilles} {top} et {false_leaves} {false_leaves|feuille|feuilles} {bottom} : la formule est satisfiable, sans être une tautologie.",
        true_leaves,
        false_leaves,
        top,
        bottom
    )
}

/// How the search gets from the parent's formula to this node's.
fn arrival(parent: &Formula, step: QuineStep<'_>, folded: &Formula) -> Text {
    let result = math::whole(folded);
    let Some(choice) = step.path.last() else {
        if parent == folded {
            return text!(
                "The formula has no constant to fold.",
                "La formule n'a pas de constante à éliminer."
            );
        }
        return text!("The formula folds to {result}.", "La formule se simplifie en {result}.", result);
    };
    let substituted =
        substitute_constants(parent, |var| (var == choice.var()).then_some(choice.is_positive()), |_| ());
    let mut outcome = math::whole(&substituted);
    if substituted != *folded {
        outcome = text!(
            "{outcome}, which folds to {result}",
            "{outcome}, qui se simplifie en {result}",
            outcome,
            result
        );
    }
    let case = case(step.path, parent.names());
    case.then(text!("We get {outcome}.", "On obtient {outcome}.", outcome))
}

/// A node's label and its step, without the formula.
fn arrival_in_brief(step: QuineStep<'_>, names: &Names) -> (Text, Text) {
    let label = match step.node {
        QuineNode::Leaf(value) => math::constant(value),
        QuineNode::Split(_) => math::symbol("…", r"\dots"),
    };
    (label, if step.path.is_empty() { Text::default() } else { case(step.path, names) })
}

fn case(path: &[Lit], names: &Names) -> Text {
    // The latest choice is the one that matters, so it is a long path's start that is cut.
    let start = path.len().saturating_sub(Budget::ITEMS);
    let cut = if start > 0 { text!("…, ", "…, ") } else { Text::default() };
    let values = math::valuation(path[start..].iter().copied(), names);
    text!("Case {cut}{values}.", "Cas {cut}{values}.", cut, values)
}

fn sequel(node: QuineNode, plan: &QuinePlan, names: &Names) -> Text {
    match node {
        QuineNode::Split(var) => {
            text!(
                "We split on {variable}.",
                "On distingue deux cas selon {variable}.",
                variable = math::variable(var, names)
            )
        }
        QuineNode::Leaf(true) if plan.is_full => text!("This leaf is true.", "Cette feuille est vraie."),
        QuineNode::Leaf(true) => {
            text!("This leaf is true: the search stops.", "Cette feuille est vraie : la recherche s'arrête.")
        }
        QuineNode::Leaf(false) => text!(
            "This leaf is false: it holds no model.",
            "Cette feuille est fausse : elle ne donne aucun modèle."
        ),
    }
}

fn why_a_model(path: &[Lit], names: &Names) -> Text {
    let top = math::constant(true);
    let reason = if path.is_empty() {
        text!(
            "The root is already {top}, so the formula is a tautology: every valuation is a model.",
            "La racine est déjà {top}, donc la formule est une tautologie : toute valuation en est un modèle.",
            top,
        )
    } else {
        text!(
            "The branch {values} ends in {top}, so these values make the formula true.",
            "La branche {values} aboutit à {top}, donc ces valeurs rendent la formule vraie.",
            values = math::valuation(path.iter().copied(), names),
            top,
        )
    };
    if path.len() == names.len() {
        return reason;
    }
    let chosen: HashSet<Var> = path.iter().map(|choice| choice.var()).collect();
    let is_free = |var: &Var| !chosen.contains(var);
    reason.then(text!(
        "The {n|value|values} of {variables} {n|does|do} not matter: we take 0.",
        "{n|La valeur|Les valeurs} de {variables} {n|est indifférente|sont indifférentes} : on prend 0.",
        variables = Text::list(names.variables().filter(is_free).map(|var| math::variable(var, names))),
        n = names.len() - path.len(),
    ))
}

fn why_none(leaves: u64) -> Text {
    let bottom = math::constant(false);
    if leaves == 1 {
        return text!(
            "The root is already {bottom}, so the formula is a contradiction.",
            "La racine est déjà {bottom}, donc la formule est une antilogie.",
            bottom,
        );
    }
    text!(
        "Every valuation leads to one of the {leaves} leaves, and each of them is {bottom}: the formula is a contradiction.",
        "Toute valuation mène à l'une des {leaves} feuilles, et chacune vaut {bottom} : la formule est une antilogie.",
        leaves,
        bottom,
    )
}
