//! A student's proof: its right lines with their rules, and what is wrong with the next.

use verdict_logic::deduction::{Flaw, Line, Mistake, Rule, Step};
use verdict_logic::{Arena, Names};

use super::{justification, numbered, rules, turnstile};
use crate::{Block, Text, math, text};

/// The lines up to the first wrong one, and why that is wrong.
pub fn reviewed(
    arena: &Arena,
    names: &Names,
    lines: &[Line],
    right: &[Step],
    mistake: Option<Mistake>,
) -> Vec<Block> {
    let formula = |id| math::formula(arena, id, names);
    let rows =
        lines.iter().take(right.len() + 1).enumerate().map(|(position, Line { number, sequent, .. })| {
            let rule = right.get(position).map_or(text!("✗ wrong", "✗ faux"), |step| {
                justification(step.rule, step.premises.iter().map(|&premise| lines[premise].number))
            });
            let context = sequent.context.iter().map(|&id| formula(id)).collect();
            vec![Text::verbatim(&number.to_string()), turnstile(context, formula(sequent.conclusion)), rule]
        });
    let mut blocks = vec![numbered(rows.collect())];
    let Some(mistake) = mistake else { return blocks };
    let line = &lines[right.len()];
    let (goal, is_cited) = (formula(line.sequent.conclusion), !line.cited.is_empty());
    let why = match mistake {
        Mistake::Citation(number) => {
            text!(
                "no earlier line has the number {number}",
                "aucune ligne précédente ne porte le numéro {number}",
                number
            )
        }
        Mistake::Count(rule) => text!(
            "{rule} takes {n} {n|premise|premises}, and the line cites {cited}",
            "{rule} demande {n} {n|prémisse|prémisses}, et la ligne en cite {cited}",
            rule = rules::label(rule),
            n = rule.premise_count(),
            cited = line.cited.len(),
        ),
        Mistake::Misnamed(named, rule) => text!(
            "it follows by {rule}, and not by {named}",
            "elle s'obtient par {rule}, et non par {named}",
            rule = rules::label(rule),
            named = rules::label(named),
        ),
        Mistake::NoRule => text!(
            "no rule gives it in one step from the {is_cited|lines that it cites|earlier lines}",
            "aucune règle ne la donne en une étape à partir des lignes {is_cited|citées|précédentes}",
            is_cited
        ),
        Mistake::Flaw(Rule::Axiom, _) => {
            text!("{goal} is not among its hypotheses", "{goal} ne figure pas parmi ses hypothèses", goal)
        }
        Mistake::Flaw(rule, Flaw::Conclusion) => {
            text!(
                "{rule} cannot conclude {goal}",
                "{rule} ne peut pas conclure {goal}",
                rule = rules::label(rule),
                goal
            )
        }
        Mistake::Flaw(rule, Flaw::Major) => text!(
            "no {is_cited|cited|earlier} line has a formula from which {rule} gives {goal}",
            "aucune ligne {is_cited|citée|précédente} n'a de formule dont {rule} tire {goal}",
            rule = rules::label(rule),
            goal,
            is_cited
        ),
        Mistake::Flaw(rule, Flaw::Missing(needed)) => text!(
            "{rule} needs a proof of {needed} here, and no {is_cited|cited|earlier} line is one",
            "{rule} demande ici une preuve de {needed}, qu'aucune ligne {is_cited|citée|précédente} ne fournit",
            rule = rules::label(rule),
            needed = formula(needed),
            is_cited
        ),
        Mistake::Flaw(_, Flaw::Hypothesis(position, hypothesis)) => text!(
            "line {number} rests on the hypothesis {hypothesis}, which this line neither has nor discharges",
            "la ligne {number} repose sur l'hypothèse {hypothesis}, que cette ligne ne possède ni ne décharge",
            number = lines[position].number,
            hypothesis = formula(hypothesis),
        ),
    };
    blocks.push(Block::Paragraph(text!(
        "Line {n} is wrong: {why}.",
        "La ligne {n} est fausse : {why}.",
        n = line.number,
        why
    )));
    if let Mistake::Count(rule) | Mistake::Flaw(rule, _) | Mistake::Misnamed(rule, _) = mistake {
        blocks.push(Block::List(vec![rules::statement(rule)]));
    }
    blocks
}
