//! The syntax tree of a formula, with its size and its height.

use verdict_logic::{Bound, Formula, Id, Node};

use crate::{Block, Budget, Text, Tree, math, text};

/// The tree and its measures. The `working` adds how to read it, and the subformulas.
pub fn syntax_tree(formula: &Formula, working: bool) -> Vec<Block> {
    let (arena, mut tree) = (formula.arena(), Tree::new(text!("The syntax tree", "L'arbre syntaxique")));
    let mut pending = vec![(formula.root(), 0, None)];
    while !tree.is_full()
        && let Some((id, depth, weight)) = pending.pop()
    {
        tree.push(
            depth,
            weight.map(|it: i64| math::scheme(&it.to_string())).unwrap_or_default(),
            label(formula, id),
        );
        let weight =
            |place: usize| matches!(arena.node(id), Node::Sum(..)).then(|| arena.linear(id).weights[place]);
        let operands: Vec<_> = arena
            .operands(id)
            .take(Tree::NODES)
            .enumerate()
            .map(|(place, it)| (it, depth + 1, weight(place)))
            .collect();
        pending.extend(operands.into_iter().rev());
    }
    tree.skip(formula.size().saturating_sub(Tree::NODES as u64));
    let measures = text!(
        "Its size is {size}, and its height is {height}.",
        "Sa taille est {size}, et sa hauteur {height}.",
        size = formula.size(),
        height = formula.height()
    );
    let mut blocks = vec![Block::Tree(tree), Block::Paragraph(measures)];
    if working {
        blocks.insert(0, Block::Display(math::whole(formula)));
        blocks.push(Block::Paragraph(text!(
            "The root is the main connective, and the leaves are the variables and the constants. The size counts the nodes, and the height the edges on a longest branch. Each node is the root of a subformula, and {n} of these {n|is|are} distinct:",
            "La racine est le connecteur principal, et les feuilles sont les variables et les constantes. La taille compte les nœuds, et la hauteur les arêtes d'une plus longue branche. Chaque nœud est la racine d'une sous-formule, et il y en a {n} {n|distincte|distinctes} :",
            n = arena.ids().len()
        )));
        let mut budget = Budget::default();
        let shown = arena.ids().filter(|_| budget.spend());
        blocks.push(Block::List(shown.map(|id| math::formula(arena, id, formula.names())).collect()));
        blocks.extend(budget.notice());
    }
    blocks
}

fn label(formula: &Formula, id: Id) -> Text {
    let compared = |what: Text, bound: Bound, threshold: i64| {
        let sign = match bound {
            Bound::Exactly => "=",
            Bound::AtMost => "≤",
            Bound::AtLeast => "≥",
        };
        what.then(math::scheme(&format!("{sign} {threshold}")))
    };
    match formula.arena().node(id) {
        Node::Constant(value) => math::constant(value),
        Node::Variable(var) => math::variable(var, formula.names()),
        Node::Not(_) => math::scheme("¬"),
        Node::Binary(connective, ..) => math::sign(connective),
        Node::Count(bound, threshold, _) => compared(text!("count", "nombre"), bound, threshold.into()),
        Node::Sum(bound, ..) => compared(text!("sum", "somme"), bound, formula.arena().linear(id).threshold),
    }
}
