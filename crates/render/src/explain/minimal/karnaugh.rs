//! A Karnaugh map, with the minimal DNF that is read off it.

use verdict_logic::minimal::{KarnaughMap, Limits};
use verdict_logic::{Formula, Shape};

use super::{conclusion, minimal_form};
use crate::{Block, math, text};

/// The map of a formula and its DNF. The `working` adds how to read it, and how its groups are chosen.
pub fn karnaugh(formula: &Formula, map: KarnaughMap, working: bool) -> Vec<Block> {
    let (mut blocks, result) = (Vec::new(), map.cover.to_formula());
    let after = if working {
        blocks = guide(map.columns.variables().len() == 3);
        minimal_form(formula, map.dont_care.as_ref(), Shape::Dnf, Limits::default())
            .expect("a map has few primes")
            .1
    } else {
        conclusion(&map.cover, true)
    };
    let legend = text!(
        "An X marks a cell whose value does not matter: a group may take it in, and need not.",
        "Un X signale une case indifférente : un groupe peut la contenir, sans y être obligé."
    );
    let legend = map.dont_care.is_some().then_some(Block::Paragraph(legend));
    blocks.extend([Block::Figure(Box::new(map))].into_iter().chain(legend));
    blocks.extend(after);
    math::with_result(blocks, &result)
}

fn guide(has_mirror: bool) -> Vec<Block> {
    let mut reading = text!(
        "Each cell is a valuation, and holds the formula's value. Rows and columns follow the Gray code, so \
         neighbouring cells differ by one variable, and so do those at opposite edges.",
        "Chaque case est une valuation, et contient la valeur de la formule. Lignes et colonnes suivent le \
         code de Gray : deux cases voisines ne diffèrent que par une variable, de même que celles de deux \
         bords opposés."
    );
    if has_mirror {
        reading = reading.then(text!(
            "Along eight cells, the same holds for mirror images about the middle of the whole or of a half.",
            "Sur une rangée de huit cases, il en va de même des cases symétriques par rapport au milieu de la \
             rangée ou de l'une de ses moitiés."
        ));
    }
    let grouping = text!(
        "A group is a set of 1, 2, 4, 8… true cells in which some variables take all their values. Its term \
         is made of the others, which stay fixed. A group that cannot be enlarged is a prime implicant.",
        "Un groupe est un ensemble de 1, 2, 4, 8… cases vraies où certaines variables prennent toutes leurs \
         valeurs. Son terme est formé des autres, qui restent fixes. Un groupe que l'on ne peut pas agrandir \
         est un impliquant premier."
    );
    vec![Block::Paragraph(reading), Block::Paragraph(grouping)]
}
