//! `verdict core`: a minimal set of the clauses or formulas that has no model.
//!
//! As text, the result is itself an input: DIMACS for DIMACS, and formulas with their labels otherwise.

use clap::Args;
use serde_json::json;
use verdict_cnf::dimacs::{self, Dimacs};
use verdict_cnf::{Cnf, Lit};
use verdict_logic::Formula;
use verdict_logic::syntax::{self, Notation, print_name};
use verdict_query::{Parts, minimal_core};
use verdict_render::{Block, Text, math, text};

use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply};
use crate::problem::Statement;

pub const EXAMPLES: &str = "\
Examples:
  verdict core -e 'want: tls' -e 'needs: tls -> crypto' -e 'log | quiet' -e 'small: !crypto'
  verdict core problem.cnf --output core.cnf    Keep only the clauses at fault

Exit codes: 0 found, 1 there is a model and so no core, 2 error.";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { common }: Arguments) -> i32 {
    job::run(common, &[Format::Dimacs], |job| {
        let problem = super::begin(job, "search")?;
        if let Some(file) = problem.dimacs() {
            let core = minimal_core(&Parts::of_clauses(&file.cnf)?, &job.limits())?;
            return core.map_or_else(|| none(job, true), |core| of_clauses(job, file, &core));
        }
        if job.format() == Format::Dimacs {
            return Err(job.wrong_format("the core of formulas is formulas").help("leave out --format"));
        }
        let statements = problem.statements();
        let roots: Vec<_> = statements.iter().map(|statement| statement.root).collect();
        let core = minimal_core(&Parts::of_formula(problem.formula(), &roots)?, &job.limits())?;
        core.map_or_else(|| none(job, false), |core| of_formulas(job, problem.formula(), &statements, &core))
    })
}

fn none(job: &Job, is_dimacs: bool) -> Result<Reply, Diagnostic> {
    let sentence = text!(
        "The formula is satisfiable, so no part of it is contradictory.",
        "La formule est satisfiable : aucune de ses parties n'est contradictoire."
    );
    let reply = match job.format() {
        Format::Json => Reply::json(json!({ "core": null, "labels": null })),
        Format::Text | Format::Dimacs if is_dimacs => Reply::new(|out| writeln!(out, "s SATISFIABLE")),
        _ => job.document(title(), vec![Block::Paragraph(sentence)])?,
    };
    Ok(reply.with_exit_code(1))
}

fn of_clauses(job: &Job, file: &Dimacs, core: &[usize]) -> Result<Reply, Diagnostic> {
    let (clauses, xors) = (file.cnf.clauses(), file.cnf.xors());
    // Each with its position in the file, where `x` lines stand among the clauses.
    let located = |&part: &usize| match part.checked_sub(clauses.len()) {
        None => (part + file.xor_places.partition_point(|&place| place <= part) + 1, "", clauses.get(part)),
        Some(xor) => (file.xor_places[xor] + xor + 1, "x ", xors.get(xor)),
    };
    let mut members: Vec<(usize, &str, &[Lit])> = core.iter().map(located).collect();
    members.sort_unstable();
    let positions: Vec<usize> = members.iter().map(|member| member.0).collect();
    match job.format() {
        Format::Json => Ok(Reply::json(json!({ "core": positions, "labels": [] }))),
        Format::Text | Format::Dimacs => {
            let mut cnf = Cnf::over(file.cnf.variable_count());
            for (_, mark, literals) in members {
                if mark.is_empty() { cnf.add_clause(literals) } else { cnf.add_xor(literals) }
                    .map_err(Diagnostic::error)?;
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
            job.document(
                title(),
                vec![Block::Paragraph(sentence), Block::List(members.into_iter().map(item).collect())],
            )
        }
    }
}

fn of_formulas(
    job: &Job,
    formula: &Formula,
    statements: &[Statement<'_>],
    core: &[usize],
) -> Result<Reply, Diagnostic> {
    let (arena, names) = (formula.arena(), formula.names());
    let members = core.iter().map(|&part| (part + 1, &statements[part]));
    let sentence = summary(core.len(), statements.len());
    match job.format() {
        Format::Json => {
            let labels: Vec<&str> = members.clone().filter_map(|(_, statement)| statement.label).collect();
            let positions: Vec<usize> = members.map(|(position, _)| position).collect();
            Ok(Reply::json(json!({ "core": positions, "labels": labels })))
        }
        Format::Text => {
            let mut text = format!("# {}\n", sentence.plain(job.language()));
            for (position, &Statement { label, root }) in members {
                let printed =
                    syntax::print(arena, root, names, Notation::Ascii).map_err(Diagnostic::error)?;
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
            job.document(title(), vec![Block::Paragraph(sentence), Block::List(members.map(item).collect())])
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
