//! Truth tables: the table itself, how it is filled, and what it shows.

mod columns;
mod several;

use verdict_logic::{Classification, Connective, Formula, Id, Node, RowOrder, Tally, TruthTable};

use self::columns::Columns;
pub use self::several::{comparison, side_by_side, true_rows_of_each};
use super::evaluation::count_rule;
use crate::{Block, Budget, Steps, Table, Text, math, text};

/// Counting comes before the first row is written, so a table too long to ever end is not counted.
const MAX_COUNTED_ROWS: u64 = 1 << 32;

/// What is shown of a truth table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TableView {
    /// A column for each subformula.
    pub steps: bool,
    /// How the table is filled and read. This also shows the steps, unless they are too many.
    pub working: bool,
    /// The table alone, as for CSV, and so with no name standing for a long subformula.
    pub bare: bool,
}

/// A truth table, whose rows are computed as they are written, and what it makes of the formula.
pub fn truth_table(table: TruthTable<'_>, view: TableView) -> Vec<Block> {
    let (formula, steps) = (table.formula(), table.steps());
    let has_steps = view.steps || (view.working && steps.len() <= Budget::STEPS);
    let ids = if has_steps { steps } else { vec![formula.root()] };
    if view.bare {
        return vec![streamed(table, Columns::in_full(formula, &ids).headings, ids, 1)];
    }

    let Columns { headings, definitions } = Columns::abridged(formula, &ids);
    let mut blocks = Vec::new();
    if view.working {
        blocks.push(Block::Heading(text!("Filling the table", "Construction de la table")));
        blocks.extend([Block::Display(math::whole(formula)), Block::Paragraph(listing(table, false))]);
    }
    if view.working && !definitions.is_empty() {
        blocks.push(Block::Paragraph(text!(
            "To keep the table narrow, long formulas get a name.",
            "Pour alléger la table, on donne un nom aux formules longues."
        )));
    }
    blocks.extend(definitions.into_iter().map(Block::Display));
    if view.working {
        blocks.extend(if has_steps { filling(formula, &ids, &headings) } else { vec![too_many_steps()] });
    }
    blocks.push(streamed(table, headings, ids, 1));

    if table.row_count() > MAX_COUNTED_ROWS {
        blocks.push(Block::Notice(text!(
            "The true rows of so long a table are not counted here: `--json` counts them.",
            "Les lignes vraies d'une table aussi longue ne sont pas comptées ici : `--json` les compte."
        )));
        return blocks;
    }
    let tally = table.tally();
    if view.working {
        blocks.push(Block::Heading(text!("Reading the table", "Lecture de la table")));
        blocks.push(Block::Paragraph(reading(table)));
    }
    blocks.push(Block::Paragraph(conclusion(tally)));
    blocks
}

/// A rule sets off the last few columns, which are the results.
fn streamed(table: TruthTable<'_>, headings: Vec<Text>, ids: Vec<Id>, results: usize) -> Block {
    let (formula, order) = (table.formula().clone(), table.order());
    let variable_count = formula.names().len();
    let header: Vec<Text> = formula.names().iter().map(math::name).chain(headings).collect();
    let last = header.len() - results;
    let rows = Table::streamed(header, move |write| {
        let table = verdict_logic::truth_table(&formula, variable_count).expect("it has had a table already");
        let mut rows = table.in_order(order).rows(&ids);
        while let Some(row) = rows.next_row() {
            write(row)?;
        }
        Ok(())
    });
    Block::Table(rows.divided_before(variable_count).divided_before(last))
}

/// Which rows there are, and in what order.
fn listing(table: TruthTable<'_>, several: bool) -> Text {
    let names = table.formula().names();
    let variables = || names.iter().map(math::name);
    let (Some(first), Some(last)) = (variables().next(), variables().next_back()) else {
        return text!(
            "{several|The formulas have|The formula has} no variable, so the table has a single row. We write 1 for true and 0 for false.",
            "{several|Les formules n'ont|La formule n'a} aucune variable : la table n'a donc qu'une ligne. On note 1 le vrai et 0 le faux.",
            several
        );
    };
    let rows = text!(
        "{several|The formulas have|The formula has} {n} {n|variable|variables}, {variables}. Each variable is true (1) or false (0), \
         which makes {rows} valuations, with a row for each.",
        "{several|Les formules ont|La formule a} {n} {n|variable|variables}, {variables}. Chaque variable est vraie (1) ou fausse (0), \
         ce qui fait {rows} valuations, à raison d'une par ligne.",
        several,
        n = names.len(),
        variables = Text::list(variables()),
        rows = table.row_count(),
    );
    if names.len() == 1 {
        return rows;
    }
    let (slowest, fastest) = if table.order() == RowOrder::Counting { (last, first) } else { (first, last) };
    rows.then(text!(
        "To miss none, we count {down|down|up} in binary: {fastest} changes on every row, and {slowest} only \
         once, halfway down.",
        "Pour n'en oublier aucune, on compte en binaire dans l'ordre {down|décroissant|croissant} : {fastest} \
         change à chaque ligne, et {slowest} une seule fois, à mi-hauteur.",
        down = table.order() == RowOrder::TrueFirst,
        fastest,
        slowest,
    ))
}

/// The rule for each column.
fn filling(formula: &Formula, ids: &[Id], headings: &[Text]) -> Vec<Block> {
    let arena = formula.arena();
    let heading = |id: Id| match ids.binary_search(&id) {
        Ok(position) => headings[position].clone(),
        Err(_) => math::formula(arena, id, formula.names()),
    };
    let mut budget = Budget::default();
    let steps: Steps = (ids.iter().filter(|_| budget.spend()))
        .map(|&id| {
            let rule = rule(arena.node(id), Text::list(arena.operands(id).map(heading)), heading);
            text!("Column {column}: {rule}.", "Colonne {column} : {rule}.", column = heading(id), rule)
        })
        .collect();
    let opening = text!(
        "Then we fill a column for each subformula, from the inside out, so that each follows from columns \
         on its left.",
        "On remplit ensuite une colonne par sous-formule, de l'intérieur vers l'extérieur : chacune se déduit \
         ainsi de colonnes situées à sa gauche."
    );
    [Block::Paragraph(opening), Block::Steps(steps)].into_iter().chain(budget.notice()).collect()
}

fn rule(node: Node, operands: Text, heading: impl Fn(Id) -> Text) -> Text {
    match node {
        Node::Constant(value) => text!(
            "a constant, which is {value|1|0} on every row",
            "une constante, qui vaut {value|1|0} sur chaque ligne",
            value
        ),
        Node::Variable(_) => text!("a copy of the variable's column", "on recopie la colonne de la variable"),
        Node::Not(_) => text!(
            "a negation is 1 where {operands} is 0, and 0 where it is 1",
            "une négation vaut 1 là où {operands} vaut 0, et inversement",
            operands
        ),
        Node::Binary(Connective::And, ..) => text!(
            "a conjunction is 1 only where {operands} are both 1",
            "une conjonction ne vaut 1 que là où {operands} valent toutes deux 1",
            operands
        ),
        Node::Binary(Connective::Or, ..) => text!(
            "a disjunction is 0 only where {operands} are both 0",
            "une disjonction ne vaut 0 que là où {operands} valent toutes deux 0",
            operands
        ),
        Node::Binary(Connective::Xor, ..) => text!(
            "an exclusive “or” is 1 only where {operands} differ",
            "un « ou » exclusif ne vaut 1 que là où {operands} diffèrent",
            operands
        ),
        Node::Binary(Connective::Implies, left, right) => text!(
            "an implication is 0 only where {left} is 1 and {right} is 0",
            "une implication ne vaut 0 que là où {left} vaut 1 et {right} vaut 0",
            left = heading(left),
            right = heading(right),
        ),
        Node::Binary(Connective::Iff, ..) => text!(
            "an equivalence is 1 only where {operands} have the same value",
            "une équivalence ne vaut 1 que là où {operands} ont la même valeur",
            operands
        ),
        Node::Binary(Connective::Nand, ..) => text!(
            "a “nand” is 0 only where {operands} are both 1",
            "un « non-et » ne vaut 0 que là où {operands} valent toutes deux 1",
            operands
        ),
        Node::Binary(Connective::Nor, ..) => text!(
            "a “nor” is 1 only where {operands} are both 0",
            "un « non-ou » ne vaut 1 que là où {operands} valent toutes deux 0",
            operands
        ),
        Node::Sum(..) => text!(
            "on each row we add up the weights of the true operands, and compare the sum with the bound",
            "sur chaque ligne, on additionne les poids des opérandes vrais, et on compare la somme à la borne"
        ),
        Node::Count(bound, threshold, _) => text!(
            "on each row we count the formula's true operands, and {rule}",
            "sur chaque ligne, on compte les opérandes vrais de la formule, et {rule}",
            rule = count_rule(bound, threshold),
        ),
    }
}

fn too_many_steps() -> Block {
    Block::Notice(text!(
        "This explanation is shortened: there are over {limit} subformulas, so only the formula itself has a \
         column. `--steps` shows them all.",
        "Cette explication est abrégée : il y a plus de {limit} sous-formules, et seule la formule entière a \
         sa colonne. `--steps` les affiche toutes.",
        limit = Budget::STEPS,
    ))
}

/// The first row of each kind, or that there is none.
fn reading(table: TruthTable<'_>) -> Text {
    let names = table.formula().names();
    let first = |value| {
        let valuation = table.valuations(value).next()?;
        let literals = names.variables().map(|var| var.lit(valuation >> var.index() & 1 == 1));
        Some(if names.is_empty() {
            text!("the empty valuation", "la valuation vide")
        } else {
            math::valuation(literals, names)
        })
    };
    let opening = text!("The last column is the formula's.", "La dernière colonne est celle de la formule.");
    let models = match first(true) {
        Some(model) => text!(
            "Each 1 in it marks a model, such as {model}: the formula is satisfiable.",
            "Chaque 1 y signale un modèle, par exemple {model} : la formule est satisfiable.",
            model
        ),
        None => text!(
            "It holds no 1, so there is no model: the formula is unsatisfiable.",
            "Elle ne contient aucun 1, il n'y a donc pas de modèle : la formule est insatisfiable."
        ),
    };
    let counter_models = match first(false) {
        Some(counter_model) => text!(
            "Each 0 marks a counter-model, such as {counter_model}: the formula is not valid.",
            "Chaque 0 signale un contre-modèle, par exemple {counter_model} : la formule n'est pas valide.",
            counter_model
        ),
        None => text!(
            "There is no 0, and so no counter-model: the formula is valid.",
            "Il n'y a aucun 0, donc aucun contre-modèle : la formule est valide."
        ),
    };
    opening.then(models).then(counter_models)
}

fn conclusion(tally: Tally) -> Text {
    match tally.classification() {
        Classification::Tautology => text!(
            "The formula is a tautology: it is true in every row.",
            "La formule est une tautologie : elle est vraie sur toutes les lignes."
        ),
        Classification::Contradiction => text!(
            "The formula is a contradiction: it is false in every row.",
            "La formule est une antilogie : elle est fausse sur toutes les lignes."
        ),
        Classification::Contingent => text!(
            "The formula is contingent: it is true in {n} {n|row|rows} out of {rows}.",
            "La formule est contingente : elle est vraie sur {n} {n|ligne|lignes} parmi {rows}.",
            n = tally.true_rows,
            rows = tally.rows,
        ),
    }
}
