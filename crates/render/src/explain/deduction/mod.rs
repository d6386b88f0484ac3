//! A proof by natural deduction: as a tree, as numbered lines, and in words.

mod contexts;
mod review;
mod rules;

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;
use verdict_logic::deduction::{Proof, Rule};
use verdict_logic::syntax::{Notation, Style, print_shortened};
use verdict_logic::{Connective, Id, Node};

use self::contexts::{Contexts, Shown};
pub use self::review::reviewed;
use crate::{Block, Budget, Language, ProofTree, Steps, Table, Text, math, text};

fn turnstile(context: Vec<Text>, conclusion: Text) -> Text {
    let sign = math::scheme(if context.is_empty() { "⊢ " } else { " ⊢ " });
    Text::join([Text::join(context, &Text::verbatim(", ")), conclusion], &sign)
}

/// A rule's label, and the numbers of its premises.
fn justification(rule: Rule, numbers: impl Iterator<Item = u64>) -> Text {
    let numbers = numbers.map(|number| Text::verbatim(&number.to_string()));
    rules::label(rule).then(Text::join(numbers, &Text::verbatim(", ")))
}

fn numbered(rows: Vec<Vec<Text>>) -> Block {
    Block::Table(Table::new(
        vec![text!("No.", "N°"), text!("Sequent", "Séquent"), text!("Rule", "Règle")],
        rows,
    ))
}

/// The definitions of the contexts' names, and the sequent of each step.
fn sequents(proof: &Proof) -> (Vec<Text>, Vec<Text>) {
    let (contexts, formula) = (Contexts::new(proof), |id| math::formula(&proof.arena, id, &proof.names));
    let members = |shown: &Shown| contexts.members(shown, math::name, formula);
    let legend = contexts.definitions.iter().map(|(name, shown)| {
        Text::join(
            [math::name(name), Text::join(members(shown), &Text::verbatim(", "))],
            &math::scheme(" = "),
        )
    });
    let steps = contexts.of_steps.iter().zip(&proof.steps);
    (
        legend.collect(),
        steps.map(|(shown, step)| turnstile(members(shown), formula(step.sequent.conclusion))).collect(),
    )
}

/// Whether the sequent needs a classical rule.
pub fn verdict(proof: &Proof) -> Text {
    match proof.is_classical() {
        true => text!(
            "The sequent is valid. It has no proof without a classical rule.",
            "Le séquent est valide. Il n'a pas de preuve sans règle classique."
        ),
        false => text!(
            "The sequent is valid, and its proof needs no classical rule.",
            "Le séquent est valide, et sa preuve se passe de règle classique."
        ),
    }
}

/// The proof as one tree, or as several if it is large.
pub fn tree(proof: &Proof) -> Vec<Block> {
    let (legend, sequents) = sequents(proof);
    let steps = sequents
        .into_iter()
        .zip(&proof.steps)
        .map(|(it, step)| (it, Some(rules::label(step.rule)), step.premises.clone()));
    ProofTree::of_steps(text!("The proof", "La preuve"), legend, steps.collect())
}

/// The proof as a table of numbered lines.
pub fn lines(proof: &Proof) -> Vec<Block> {
    let (legend, sequents) = sequents(proof);
    let rows = sequents.into_iter().zip(&proof.steps).enumerate().map(|(position, (sequent, step))| {
        let numbers = step.premises.iter().map(|&premise| premise as u64 + 1);
        vec![Text::verbatim(&(position + 1).to_string()), sequent, justification(step.rule, numbers)]
    });
    legend.into_iter().map(Block::Display).chain([numbered(rows.collect())]).collect()
}

/// The proof as the plain text that `review` reads.
pub fn typed(proof: &Proof, style: Style, language: Language) -> String {
    let (contexts, sign) =
        (Contexts::new(proof), if style.notation == Notation::Unicode { "⊢" } else { "|-" });
    let formula = |id| print_shortened(&proof.arena, id, &proof.names, style, usize::MAX);
    let list = |shown: &Shown| contexts.members(shown, str::to_owned, formula).join(", ");
    let mut text = format!("# {}\n", verdict(proof).plain(language));
    text.extend(contexts.definitions.iter().map(|(name, shown)| format!("{name} := {}\n", list(shown))));
    let digits = proof.steps.len().to_string().len();
    let sequents = contexts.of_steps.iter().zip(&proof.steps).enumerate().map(|(position, (shown, step))| {
        let sequent = format!("{} {sign} {}", list(shown), formula(step.sequent.conclusion));
        format!("{:digits$}. {}", position + 1, sequent.trim_start())
    });
    let sequents: Vec<String> = sequents.collect();
    // One long line, which is often the last, does not push all the rules aside.
    let width = sequents.iter().map(|line| line.width()).filter(|&width| width <= 64).max().unwrap_or(0);
    for (sequent, step) in sequents.iter().zip(&proof.steps) {
        let numbers: Vec<String> = step.premises.iter().map(|premise| (premise + 1).to_string()).collect();
        let (gap, by) =
            (" ".repeat(width.saturating_sub(sequent.width()) + 3), text!("by", "par").plain(language));
        let line = format!(
            "{sequent}{gap}{by} {} {}",
            rules::typed(step.rule, style.notation, language),
            numbers.join(", ")
        );
        text.extend([line.trim_end(), "\n"]);
    }
    text
}

/// How the proof is found, from its goal up, and the rules that it uses.
pub fn reasoning(proof: &Proof) -> Vec<Block> {
    let (mut steps, mut budget) = (Steps::default(), Budget::default());
    // Each step to explain, with its depth and the case that it opens.
    let mut pending = vec![(proof.steps.len() - 1, 0, None)];
    while let Some((position, depth, case)) = pending.pop() {
        let step = &proof.steps[position];
        if budget.spend() {
            let opening = case.map(|id| {
                text!("Case {case}.", "Cas {case}.", case = math::formula(&proof.arena, id, &proof.names))
            });
            let sentence = text!(
                "{why} ({rule}).",
                "{why} ({rule}).",
                why = reason(proof, position),
                rule = rules::label(step.rule)
            );
            steps.push(depth, opening.unwrap_or_default().then(sentence));
        }
        let case_of = |premise: usize| {
            let assumed = proof.steps[premise].sequent.context.get(step.sequent.context.len());
            assumed.copied().filter(|_| step.rule == Rule::OrElimination)
        };
        let open =
            step.premises.iter().filter(|&&it| !proof.steps[it].premises.is_empty() || case_of(it).is_some());
        let depth = depth + usize::from(open.clone().count() > 1 || case.is_some());
        pending.extend(open.rev().map(|&premise| (premise, depth, case_of(premise))));
    }
    let used: BTreeSet<Rule> = proof.steps.iter().map(|step| step.rule).collect();
    let mut blocks = vec![
        Block::Heading(text!("Finding the proof", "Recherche de la preuve")),
        Block::Paragraph(text!(
            "We start from the conclusion. Its shape suggests an introduction, and where none helps, we take a hypothesis apart by eliminations. A branch ends at a hypothesis.",
            "On part de la conclusion. Sa forme suggère une introduction ; lorsqu'aucune ne convient, on décompose une hypothèse par des éliminations. Une branche s'arrête sur une hypothèse."
        )),
        Block::Steps(steps),
    ];
    blocks.extend(budget.notice());
    blocks.push(Block::Heading(text!("The rules used", "Les règles utilisées")));
    blocks.push(Block::List(used.into_iter().map(rules::statement).collect()));
    let is_defined = |id: Id| {
        matches!(proof.arena.node(id), Node::Binary(Connective::Xor | Connective::Nand | Connective::Nor, ..))
    };
    if proof.arena.ids().any(is_defined) {
        blocks.push(Block::Paragraph(text!(
            "For the rules, {short} stand for {long}.",
            "Pour les règles, {short} abrègent {long}.",
            short = Text::list(["A ⊕ B", "A ↑ B", "A ↓ B"].map(math::scheme)),
            long = Text::list(["¬(A ↔ B)", "¬(A ∧ B)", "¬(A ∨ B)"].map(math::scheme)),
        )));
    }
    blocks.push(Block::Heading(text!("Result", "Résultat")));
    blocks
}

fn reason(proof: &Proof, position: usize) -> Text {
    let (step, formula) = (&proof.steps[position], |id| math::formula(&proof.arena, id, &proof.names));
    let premises = || step.premises.iter().map(|&premise| &proof.steps[premise].sequent);
    let (goal, from) =
        (formula(step.sequent.conclusion), Text::list(premises().map(|it| formula(it.conclusion))));
    let assumed = premises().filter_map(|premise| premise.context.get(step.sequent.context.len()));
    let assumed = Text::list(assumed.map(|&id| formula(id)));
    match step.rule {
        Rule::Axiom => text!("{goal} is a hypothesis", "{goal} est une hypothèse", goal),
        Rule::TrueIntroduction | Rule::ExcludedMiddle => {
            text!("{goal} needs no premise", "{goal} ne demande aucune prémisse", goal)
        }
        Rule::OrElimination => text!(
            "Since we have {major}, we prove {goal} in each of its two cases",
            "Puisqu'on a {major}, on prouve {goal} dans chacun de ses deux cas",
            major = formula(proof.steps[step.premises[0]].sequent.conclusion),
            goal
        ),
        rule if rule.is_elimination() => {
            text!("{goal} follows from {from}", "{goal} se déduit de {from}", goal, from)
        }
        _ if assumed.is_empty() => {
            text!("To prove {goal}, we prove {from}", "Pour prouver {goal}, on prouve {from}", goal, from)
        }
        _ => text!(
            "To prove {goal}, we assume {assumed} and prove {from}",
            "Pour prouver {goal}, on suppose {assumed} et on prouve {from}",
            goal,
            assumed,
            from
        ),
    }
}
