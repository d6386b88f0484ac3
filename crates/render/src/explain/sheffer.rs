//! A formula with "nand" alone or "nor" alone, and how each of its connectives is written with that.

use verdict_logic::convert::to_single_connective;
use verdict_logic::{Connective, Formula};

use crate::{Block, Text, math, text};

/// The formula over `stroke`, and the equivalences that give it.
pub fn single_connective(formula: &Formula, stroke: Connective) -> (Formula, Vec<Block>) {
    let mut used = vec![None];
    let result = to_single_connective(formula, stroke, |it| {
        if !used.contains(&it) {
            used.push(it);
        }
    });
    // The same code rewrites each connective alone, so that the laws shown are those applied.
    let laws = used.into_iter().filter(|&it| it != Some(stroke)).map(|connective| {
        let sign = connective.map(|it| math::sign(it).plain(crate::Language::English));
        let alone: Formula =
            sign.map_or("¬A".into(), |sign| format!("A {sign} B")).parse().expect("it is a formula");
        let sides = [&alone, &to_single_connective(&alone, stroke, |_| ())].map(math::whole);
        Text::join(sides, &math::scheme(" ≡ "))
    });
    let plan = text!(
        "Every connective can be written with {stroke} alone. We replace each from the inside out, and cancel two negations wherever they meet:",
        "Tout connecteur s'écrit avec le seul {stroke}. On remplace chacun, de l'intérieur vers l'extérieur, en supprimant deux négations dès qu'elles se suivent :",
        stroke = math::sign(stroke)
    );
    let blocks = vec![
        Block::Display(math::whole(formula)),
        Block::Paragraph(plan),
        Block::List(laws.collect()),
        Block::Paragraph(text!("This gives:", "On obtient :")),
        Block::Display(math::whole(&result)),
    ];
    (result, blocks)
}
