//! `core`: a minimal set of the clauses or formulas that has no model.
//!
//! As text, the result is itself an input: DIMACS for DIMACS, and formulas with their labels otherwise.

use clap::Args;
use serde_json::json;
use verdict_cnf::dimacs::{self, Dimacs};
use verdict_cnf::{Cnf, Lit};
use verdict_logic::syntax::{self, Notation, print_name};
use verdict_query::{Parts, minimal_core};
use verdict_render::{Block, Text, math, text};

use crate::problem::{Problem, Statement};
use crate::{Command, Context, Diagnostic, Format, Inputs, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict core -e 'want: tls' -e 'needs: tls -> crypto' -e 'log | quiet' -e 'small: !crypto'
  verdict core problem.cnf --output core.cnf    Keep only the clauses at fault

Exit codes: 0 found, 1 there is a model and so no core, 2 error.";

#[derive(Args)]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Core {}

impl Command for Core {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dimacs]
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        context.begin_unexplained("search");
        let problem = inputs.joined();
        if context.format() == Format::Dimacs && !problem.is_numbered() {
            return Err(context.wrong_format("the core of formulas is formulas").help("leave out --format"));
        }
        match (positions(problem, context)?, problem.dimacs()) {
            (None, _) => none(context, problem.is_numbered()),
            (Some(core), Some(file)) => of_clauses(context, file, &core),
            (Some(core), None) => of_formulas(context, problem, &problem.statements(), &core),
        }
    }
}

/// The parts of a minimal core, from zero, unless there is a model. The `x` lines of DIMACS count after its clauses.
pub fn positions(problem: &Problem, context: &Context<'_>) -> Result<Option<Vec<usize>>, Diagnostic> {
    let parts = if problem.is_numbered() {
        Parts::of_clauses(&*problem.cnf()?)?
    } else {
        let roots: Vec<_> = problem.statements().iter().map(|statement| statement.root).collect();
        Parts::of_formula(problem.formula(), &roots)?
    };
    Ok(minimal_core(&parts, &context.limits)?)
}

fn none(context: &Context<'_>, is_dimacs: bool) -> Result<Reply<'static>, Diagnostic> {
    let sentence = text!(
        "The formula is satisfiable, so no part of it is contradictory.",
        "La formule est satisfiable : aucune de ses parties n'est contradictoire."
    );
    let reply = match context.format() {
        Format::Json => Reply::json(json!({ "core": null, "labels": null })),
        Format::Text | Format::Dimacs if is_dimacs => Reply::new(|out| writeln!(out, "s SATISFIABLE")),
        _ => context.document(title(), vec![Block::Paragraph(sentence)])?,
    };
    Ok(reply.with_exit_code(1))
}

fn of_clauses(context: &Context<'_>, file: &Dimacs, core: &[usize]) -> Result<Reply<'static>, Diagnostic> {
    let (clauses, xors) = (file.cnf.clauses(), file.cnf.xors());
    // Each with its position in the file, where `x` lines stand among the clauses.
    let located = |&part: &usize| match part.checked_sub(clauses.len()) {
        None => (part + file.xor_places.partition_point(|&place| place <= part) + 1, "", clauses.get(part)),
        Some(xor) => (file.xor_places[xor] + xor + 1, "x ", xors.get(xor)),
    };
    let mut members: Vec<(usize, &str, &[Lit])> = core.iter().map(located).collect();
    members.sort_unstable();
    let positions: Vec<usize> = members.iter().map(|member| member.0).collect();
    match context.format() {
        Format::Json => Ok(Reply::json(json!({ "core": positions, "labels": [] }))),
        Format::Text | Format::Dimacs => {
            let mut cnf = Cnf::over(file.cnf.variable_count());
            for (_, mark, literals) in members {
                if mark.is_empty() { cnf.add_clause(literals) } else { cnf.add_xor(literals) }?;
            }
            let list: String = positions.iter().map(|position| format!(" {position}")).collect();
            let result = Dimacs { cnf, names: file.names.clone(), ..Dimacs::default() };
            Ok(Reply::new(move |out| {
                writeln!(out, "c positions in the input:{list}")?;
                dimacs::write_named(out, &result)
            }))
        }
        _ => {
            let item = |(position, mark, literals): (usize, &str, &[Lit])| {
                let literals: String = literals.iter().map(|literal| format!("{literal} ")).collect();
                Text::verbatim(&format!("({position}) {mark}{literals}0"))
            };
            let sentence = summary(core.len(), clauses.len() + xors.len());
            context.document(
                title(),
                vec![Block::Paragraph(sentence), Block::List(members.into_iter().map(item).collect())],
            )
        }
    }
}

fn of_formulas(
    context: &Context<'_>,
    problem: &Problem,
    statements: &[Statement<'_>],
    core: &[usize],
) -> Result<Reply<'static>, Diagnostic> {
    let (arena, names) = (problem.formula().arena(), problem.formula().names());
    let members = core.iter().map(|&part| (part + 1, &statements[part]));
    let sentence = summary(core.len(), statements.len());
    match context.format() {
        Format::Json => {
            let labels: Vec<&str> = members.clone().filter_map(|(_, statement)| statement.label).collect();
            let positions: Vec<usize> = members.map(|(position, _)| position).collect();
            Ok(Reply::json(json!({ "core": positions, "labels": labels })))
        }
        Format::Text => {
            let mut text = format!("# {}\n", sentence.plain(context.language()));
            for (position, &Statement { label, root }) in members {
                let printed = syntax::print(arena, root, names, context.style(problem))?;
                text += &match label {
                    Some(label) => format!("{}: {printed}\n", print_name(label, Notation::Ascii)),
                    None => format!("{printed}  # {position}\n"),
                };
            }
            Ok(Reply::new(move |out| out.write_all(text.as_bytes())))
        }
        _ => {
            let item = |(position, statement): (usize, &Statement<'_>)| {
                let name = statement.label.map_or_else(|| position.to_string(), str::to_owned);
                let mut item = Text::verbatim(&format!("({name}) "));
                item.append(&math::formula(arena, statement.root, names));
                item
            };
            context
                .document(title(), vec![Block::Paragraph(sentence), Block::List(members.map(item).collect())])
        }
    }
}

fn title() -> Text {
    text!("Minimal unsatisfiable subset", "Sous-ensemble insatisfiable minimal")
}

fn summary(size: usize, total: usize) -> Text {
    if size == 1 {
        return text!(
            "This formula is contradictory by itself.",
            "Cette formule est contradictoire à elle seule."
        );
    }
    text!(
        "These {size} of the {total} formulas contradict each other, and no smaller part of these {size} does.",
        "Ces {size} formules sur {total} se contredisent, et aucune partie stricte de ces {size} formules n'est contradictoire.",
        size = size,
        total = total,
    )
}
