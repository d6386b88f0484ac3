//! Which wishes the best model gives up, and what each of them is in conflict with.

use verdict_cnf::linear::Instance;
use verdict_cnf::{Integer, Lit, Model};
use verdict_logic::encoding::Linearizer;
use verdict_render::{Block, Text, math, text};

use super::answer::number;
use super::{Found, Task, failure};
use crate::{Context, Diagnostic, Problem};

/// So many wishes are explained, and so many members of a conflict are named.
const MOST_EXPLAINED: usize = 20;
const MOST_NAMED: usize = 12;

/// A rule or a wish, with the literal that says that it holds.
struct Member {
    holds: Option<Lit>,
    name: Box<dyn Fn() -> Text>,
    /// A rule has none.
    weight: Option<Integer>,
    is_kept: bool,
}

pub(super) fn working(task: &Task, found: &Found, context: &Context<'_>) -> Result<Vec<Block>, Diagnostic> {
    let Some((model, _)) = &found.best else { return Ok(Vec::new()) };
    context.begin("explaining");
    let (instance, members) = match &task.problem {
        Some(problem) => of_formulas(problem, model).map(|(instance, members)| (instance.into(), members))?,
        None => (task.instance.clone(), of_clauses(&task.instance, model)),
    };
    let mut lost: Vec<&Member> = members.iter().filter(|member| !member.is_kept).collect();
    let (total, n) = (members.iter().filter(|member| member.weight.is_some()).count(), lost.len());
    let summary = match (total, n) {
        (0, _) => text!(
            "There is no wish to give up, only sums to make least or greatest.",
            "Il n'y a aucun souhait à abandonner, seulement des sommes à minimiser ou à maximiser."
        ),
        (_, 0) => text!("Every wish is granted.", "Tous les souhaits sont exaucés."),
        _ => text!(
            "Of {total} {total|wish|wishes}, {n} {n|is|are} given up:",
            "Sur {total} {total|souhait|souhaits}, {n} {n|est abandonné|sont abandonnés} :",
            total,
            n
        ),
    };
    lost.sort_by(|left, right| right.weight.cmp(&left.weight));
    lost.truncate(MOST_EXPLAINED);
    let kept: Vec<&Member> =
        members.iter().filter(|member| member.is_kept && member.holds.is_some()).collect();
    let literals =
        |members: &[&Member]| members.iter().filter_map(|member| member.holds).collect::<Vec<Lit>>();
    let conflicts =
        verdict_optimize::conflicts(instance, &literals(&kept), &literals(&lost), &context.limits);
    let mut conflicts = conflicts.map_err(|error| failure(error, context))?.into_iter();
    let item = |wish: &&Member| {
        let conflict = wish.holds.map_or(Some(Vec::new()), |_| conflicts.next().flatten());
        let (name, weight) = ((wish.name)(), wish.weight.as_ref().map(number).unwrap_or_default());
        let mut item = text!("{name}, of weight {weight}. ", "{name}, de poids {weight}. ", name, weight);
        item.append(&reason(
            conflict.map(|it| it.into_iter().map(|position| kept[position]).collect()),
            task.problem.is_some(),
        ));
        item
    };
    let mut blocks = vec![Block::Paragraph(summary)];
    blocks.extend((n > 0).then(|| Block::List(lost.iter().map(item).collect())));
    if n > MOST_EXPLAINED {
        let n = n - MOST_EXPLAINED;
        blocks.push(Block::Paragraph(text!(
            "The {n} others weigh no more.",
            "Les {n} autres ne pèsent pas davantage.",
            n
        )));
    }
    Ok(blocks)
}

fn reason(conflict: Option<Vec<&Member>>, names_rules: bool) -> Text {
    let Some(conflict) = conflict else {
        return text!(
            "No conflict with the granted wishes was found: it may give way to another aim.",
            "Aucun conflit avec les souhaits exaucés n'a été trouvé : il cède peut-être à un autre objectif."
        );
    };
    let list = |members: &[&Member]| {
        let more = (members.len() > MOST_NAMED)
            .then(|| text!("{n} more", "{n} de plus", n = members.len() - MOST_NAMED));
        math::sequence(
            members.iter().take(MOST_NAMED).map(|member| (member.name)()).chain(more),
            &text!("; ", " ; "),
        )
    };
    let (wishes, rules): (Vec<&Member>, Vec<&Member>) =
        conflict.into_iter().partition(|member| member.weight.is_some());
    let (n, count) = (wishes.len(), rules.len());
    let mut reason = match n {
        0 if names_rules && count == 0 => return text!("It can never hold.", "Il ne peut jamais être vrai."),
        0 if names_rules => text!("No model has it", "Aucun modèle ne le respecte"),
        0 => text!("The hard clauses rule it out", "Les clauses dures l'excluent"),
        _ => text!(
            "It cannot hold together with the granted {n|wish|wishes} {wishes}",
            "Il est incompatible avec {n|le souhait exaucé|les souhaits exaucés} {wishes}",
            n,
            wishes = list(&wishes)
        ),
    };
    if count > 0 {
        reason.append(&text!(
            ", by the {count|rule|rules} {rules}",
            ", d'après {count|la règle|les règles} {rules}",
            count,
            rules = list(&rules)
        ));
    }
    reason.append(&Text::verbatim("."));
    reason
}

/// The rules are not required here, so that a conflict can name them.
fn of_formulas(problem: &Problem, model: &Model) -> Result<(Instance, Vec<Member>), Diagnostic> {
    let ((arena, operands), names) = (problem.operands_of_goals(), problem.formula().names());
    let (arena, truths) = (std::rc::Rc::new(arena), problem.truths_of_goals(model));
    let mut linearizer = Linearizer::new(&arena, names.len());
    let statements = problem.statements();
    let rules = statements.iter().map(|rule| (rule.root, rule.label, None, true));
    let wishes = problem
        .aims()
        .iter()
        .filter(|aim| aim.is_wishes)
        .flat_map(|aim| &aim.terms)
        .filter(|it| it.weight.is_positive());
    let wishes = wishes
        .map(|it| (operands[it.operand], it.label.as_deref(), Some(it.weight.clone()), truths[it.operand]));
    let mut members = Vec::new();
    for (root, label, weight, is_kept) in rules.chain(wishes) {
        let (arena, names, label) = (arena.clone(), names.clone(), label.map(Text::verbatim));
        let name = Box::new(move || label.clone().unwrap_or_else(|| math::formula(&arena, root, &names)));
        members.push(Member { holds: Some(linearizer.literal(root)?), name, weight, is_kept });
    }
    Ok((linearizer.instance, members))
}

fn of_clauses(instance: &Instance, model: &Model) -> Vec<Member> {
    let soft = &instance.soft;
    let weighted = soft.clauses.iter().zip(&soft.terms).zip(&soft.places);
    weighted
        .filter(|((_, (weight, _)), _)| weight.is_positive())
        .map(|((clause, (weight, penalty)), &place)| Member {
            holds: penalty.map(|penalty| !penalty),
            name: Box::new(move || {
                text!("clause {place}", "clause {place}", place = Text::verbatim(&place.to_string()))
            }),
            weight: Some(weight.clone()),
            is_kept: clause.iter().any(|&literal| model.satisfies(literal)),
        })
        .collect()
}
