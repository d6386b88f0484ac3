//! The answer of `optimize`: as the competitions' lines, as JSON, or in words.

use std::io::{self, Write};

use serde_json::{Value, json};
use verdict_cnf::linear::{self, Instance};
use verdict_cnf::{Integer, Lit, Model, Var};
use verdict_logic::{Names, natural_order};
use verdict_render::{Block, Language, Text, text};

use super::{Found, Session, Task, has_lines};
use crate::method::Method;
use crate::problem::check_listable;
use crate::solve::{Shown, write_names, write_values};
use crate::{Answered, Context, Diagnostic, Format, Reply, Undecided};

/// Shows what is new since the cost and the bound that were `told`.
pub(super) fn tell(
    task: &Task,
    found: &Found,
    told: &mut (Option<Integer>, Option<Integer>),
    context: &Context<'_>,
) -> Result<(), Diagnostic> {
    let (cost, bound) = std::mem::replace(told, (found.cost().cloned(), found.bound.clone()));
    context.host.improved(told.0.as_ref(), told.1.as_ref());
    let cost = told.0.as_ref().filter(|_| told.0 != cost).map(|cost| format!("o {cost}\n"));
    let is_news = told.1 != bound && found.interruption.is_some() && !context.is_quiet();
    let bound = told.1.as_ref().filter(|_| is_news).map(|bound| format!("c bound {bound}\n"));
    let lines: String = cost.into_iter().chain(bound).collect();
    if lines.is_empty() || !has_lines(Some(task), context) {
        return Ok(());
    }
    context.host.answered(&Answered { lines, members: String::new(), exit_code: 0 })
}

pub(super) fn reply<'a>(
    session: Session<'_>,
    task: Option<&'a Task>,
    found: Found,
    working: Vec<Block>,
    context: &Context<'_>,
) -> Result<Reply<'a>, Diagnostic> {
    let undecided = found.interruption.map(|interruption| Undecided::new(interruption, context.host.halt()));
    let (exit_code, status, line) = match (&found.best, &undecided) {
        (Some(_), None) if found.cost().is_some() => (30, "optimal", "OPTIMUM FOUND"),
        (Some(_), _) => (10, "sat", "SATISFIABLE"),
        (None, None) => (20, "unsat", "UNSATISFIABLE"),
        (None, Some(_)) => (0, "unknown", "UNKNOWN"),
    };
    let (method, statistics) = (found.strategy.map(Method::Optimizer), found.statistics);
    let shown = task
        .zip(found.best.as_ref())
        .filter(|_| session.with_model)
        .map(|(task, best)| (task, best.0.clone()));
    let mut reply = if has_lines(task, context) {
        let (comments, is_quiet) = (context.comments(working), context.is_quiet());
        Reply::new(move |out| {
            out.write_all(comments.as_bytes())?;
            task.and_then(|task| task.problem.as_ref())
                .map_or(Ok(()), |problem| write_names(out, problem))?;
            found
                .verified
                .map_or(Ok(()), |it| writeln!(out, "c {}", it.sentence().plain(Language::English)))?;
            writeln!(out, "s {line}")?;
            shown.map_or(Ok(()), |(task, model)| write_model(out, task, &model))?;
            undecided.filter(|_| !is_quiet).map_or(Ok(()), |why| writeln!(out, "{}", why.comment()))
        })
    } else if context.format() == Format::Json {
        let costs = found.best.as_ref().map(|best| best.1.iter().map(Integer::to_string).collect::<Vec<_>>());
        let mut members = json!({
            "status": status,
            "cost": found.cost().map(Integer::to_string),
            "bound": found.bound.as_ref().map(Integer::to_string),
            "costs": costs,
            "method": method.map(Method::name),
            "reason": undecided.map(|why| why.key),
        });
        if session.search.verify {
            members["verified"] = json!(found.verified.map(|_| true));
        }
        members["model"] = shown.map(|(task, model)| model_as_json(task, &model)).transpose()?.into();
        Reply::json(members)
    } else {
        let shown = match &shown {
            Some((Task { problem: Some(problem), .. }, model)) => Shown::new(problem, model, None, context),
            Some((task, model)) => listed(&task.instance, model)?,
            None => Shown::default(),
        };
        let verdict = verdict(task, &found, undecided);
        let blocks = shown.conclude(working, verdict, found.verified, context);
        context.document(text!("The best model", "Le meilleur modèle"), blocks)?
    };
    (reply.exit_code, reply.method, reply.statistics) = (exit_code, method, statistics);
    Ok(reply)
}

fn verdict(task: Option<&Task>, found: &Found, undecided: Option<Undecided>) -> Text {
    let Some(((_, costs), task)) = found.best.as_ref().zip(task) else {
        let none = || {
            text!(
                "There is no model: no valuation meets all the constraints.",
                "Il n'y a pas de modèle : aucune valuation ne respecte toutes les contraintes."
            )
        };
        return undecided.map_or_else(none, |why| why.sentence());
    };
    let Some(cost) = costs.first().map(number) else {
        return text!(
            "There is a model, and no aim to compare it by.",
            "Il y a un modèle, et aucun objectif pour le comparer."
        );
    };
    let is_maximized = task.instance.is_maximized;
    let mut verdict = match (undecided, found.bound.as_ref().map(number).unwrap_or_default()) {
        (None, _) if is_maximized => text!(
            "The best model reaches {cost}, and no model reaches more.",
            "Le meilleur modèle atteint {cost}, et aucun modèle n'atteint davantage.",
            cost
        ),
        (None, _) => text!(
            "The best model costs {cost}, and no model costs less.",
            "Le meilleur modèle coûte {cost}, et aucun modèle ne coûte moins.",
            cost
        ),
        (Some(Undecided { words: why, .. }), bound) if is_maximized => text!(
            "The best model so far reaches {cost}, and none reaches more than {bound}: {why}.",
            "Le meilleur modèle trouvé atteint {cost}, et aucun ne dépasse {bound} : {why}.",
            cost,
            bound,
            why
        ),
        (Some(Undecided { words: why, .. }), bound) => text!(
            "The best model so far costs {cost}, and none costs less than {bound}: {why}.",
            "Le meilleur modèle trouvé coûte {cost}, et aucun ne coûte moins de {bound} : {why}.",
            cost,
            bound,
            why
        ),
    };
    if costs.len() > 1 {
        let values = verdict_render::math::sequence(costs[1..].iter().map(number), &Text::verbatim(", "));
        verdict.append(&text!(
            " The {n|next aim has the value|further aims have the values} {values}.",
            " {n|L'objectif suivant vaut|Les objectifs suivants valent} {values}.",
            n = costs.len() - 1,
            values
        ));
    }
    verdict
}

pub(super) fn number(value: &Integer) -> Text {
    Text::verbatim(&value.to_string())
}

/// The instance's own variables, in natural order if they have names.
fn variables(instance: &Instance) -> Vec<Var> {
    let mut variables: Vec<Var> = (0..instance.names.len()).map(Var::from_index).collect();
    variables
        .sort_by(|left, right| natural_order(&instance.names[left.index()], &instance.names[right.index()]));
    variables
}

fn write_model(out: &mut dyn Write, task: &Task, model: &Model) -> io::Result<()> {
    let instance = &task.instance;
    match (&task.problem, instance.format) {
        (Some(problem), _) => {
            write_values(out, model.literals().take(problem.formula().names().len()).map(Lit::to_dimacs))
        }
        (_, linear::Format::Cardinality) => write_values(out, model.literals().map(Lit::to_dimacs)),
        (_, linear::Format::Wcnf) => {
            out.write_all(b"v ")?;
            model
                .literals()
                .try_for_each(|literal| out.write_all(&[b'0' + u8::from(literal.is_positive())]))?;
            writeln!(out)
        }
        (_, linear::Format::Opb) => {
            out.write_all(b"v")?;
            let sign = |var| if model.value(var) { "" } else { "-" };
            variables(instance)
                .into_iter()
                .try_for_each(|var| write!(out, " {}{}", sign(var), instance.name(var)))?;
            writeln!(out)
        }
    }
}

fn model_as_json(task: &Task, model: &Model) -> Result<Value, Diagnostic> {
    let instance = &task.instance;
    Ok(match &task.problem {
        Some(problem) => problem.shown_as_json(model, |_| true),
        None if instance.format == linear::Format::Opb => {
            variables(instance).into_iter().map(|var| (instance.name(var), model.value(var))).collect()
        }
        None => check_listable(instance).map(|()| model.literals().map(Lit::to_dimacs).collect())?,
    })
}

fn listed(instance: &Instance, model: &Model) -> Result<Shown, Diagnostic> {
    check_listable(instance)?;
    let names: Names = model.literals().map(|literal| instance.name(literal.var()).into_owned()).collect();
    let literals = match instance.format {
        linear::Format::Opb => variables(instance).into_iter().map(|var| var.lit(model.value(var))).collect(),
        _ => model.literals().collect(),
    };
    Ok(Shown { literals, names, grids: Vec::new() })
}
