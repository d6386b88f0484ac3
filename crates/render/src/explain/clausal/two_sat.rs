//! 2-SAT: the graph and its components, then the model that they give or the contradiction.

use verdict_cnf::{Lit, Var};
use verdict_logic::clausal::two_sat::{Conclusion, conclude};
use verdict_logic::clausal::{ClauseTooLong, Components, ImplicationGraph};
use verdict_logic::{Names, NormalForm};

use super::{Explained, conflict, explained_graph};
use crate::{Block, Budget, Table, Text, math, text};

/// Decides clauses of at most two literals.
pub fn two_sat(form: &NormalForm) -> Result<Explained, ClauseTooLong> {
    let graph = ImplicationGraph::new(form)?;
    let (components, mut blocks) = explained_graph(form, &graph);
    let conclusion = conclude(&graph, &components);
    blocks.push(Block::Heading(text!(
        "Reading the answer off the graph",
        "Lecture de la réponse sur le graphe"
    )));
    match &conclusion {
        Conclusion::Model(model) => blocks.extend(why_this_model(model, &components, &form.names)),
        Conclusion::Contradiction(paths) => blocks.extend(contradiction(paths, &form.names)),
        Conclusion::EmptyClause(position) => {
            blocks.push(Block::Paragraph(conflict(*position, &[], &form.names)))
        }
    }
    Ok((conclusion.into_model(), blocks))
}

fn why_this_model(model: &[bool], components: &Components, names: &Names) -> Vec<Block> {
    let rule = text!(
        "No variable shares a component with its negation, so there is a model. Of the two literals of each variable, we make true the one whose component comes later. Then no edge leads from a true literal to a false one, which is to say that every clause is true.",
        "Aucune variable n'est dans la même composante que sa négation : il existe donc un modèle. Des deux littéraux de chaque variable, on rend vrai celui dont la composante vient le plus tard. Aucun arc ne mène alors d'un littéral vrai à un littéral faux, ce qui revient à dire que toutes les clauses sont vraies.",
    );
    let component = |literal: Lit| Text::verbatim(&format!("C{}", components.position(literal) + 1));
    let row = |var: Var| {
        let value = Text::verbatim(if model[var.index()] { "1" } else { "0" });
        vec![math::variable(var, names), component(var.lit(true)), component(var.lit(false)), value]
    };
    let header = vec![
        text!("Variable", "Variable"),
        text!("Its component", "Sa composante"),
        text!("That of its negation", "Celle de sa négation"),
        text!("Value", "Valeur"),
    ];
    let mut budget = Budget::default();
    let rows = names.variables().filter(|_| budget.spend()).map(row).collect();
    [Block::Paragraph(rule), Block::Table(Table::new(header, rows))]
        .into_iter()
        .chain(budget.notice())
        .collect()
}

fn contradiction(paths: &[Vec<Lit>; 2], names: &Names) -> Vec<Block> {
    let shown = |literal: &Lit| math::literal(*literal, names);
    let (positive, negative) = (shown(&paths[0][0]), shown(&paths[1][0]));
    let mut blocks = vec![Block::Paragraph(text!(
        "The literals {positive} and {negative} are in the same component, so each implies the other:",
        "Les littéraux {positive} et {negative} sont dans la même composante, donc chacun implique l'autre :",
        positive,
        negative,
    ))];
    blocks.extend(paths.iter().map(|path| Block::Display(math::path(path.iter().map(shown)))));
    blocks.push(Block::Paragraph(text!(
        "If {positive} is true, the first path makes it false. If it is false, the second makes it true. So there is no model.",
        "Si {positive} est vrai, le premier chemin le rend faux. S'il est faux, le second le rend vrai. Il n'y a donc pas de modèle.",
        positive,
    )));
    blocks
}
