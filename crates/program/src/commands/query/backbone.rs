//! `verdict backbone`: the literals that are true in every model.

use clap::Args;
use serde_json::{Value, json};
use verdict_cnf::Lit;
use verdict_logic::Names;
use verdict_render::{Block, text};

use crate::commands::valuation;
use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply};
use crate::problem::Problem;

pub const EXAMPLES: &str = "\
Examples:
  verdict backbone -e '(a | b) & (a | !b) & (a -> !c)'    What every model agrees on
  verdict backbone rules.txt -e sunroof                   What a choice forces

Exit codes: 0 found, 1 there is no model, 2 error.";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { common }: Arguments) -> i32 {
    job::run(common, &[Format::Csv], |job| {
        let problem = super::begin(job, "search")?;
        let backbone = verdict_query::backbone(&*problem.cnf()?, &problem.visible(), &job.limits())?;
        Ok(reply(job, problem, backbone.as_deref())?.with_exit_code(i32::from(backbone.is_none())))
    })
}

fn reply(job: &Job, problem: &Problem, backbone: Option<&[Lit]>) -> Result<Reply, Diagnostic> {
    match (job.format(), problem.dimacs()) {
        (Format::Json, Some(_)) => {
            let list =
                |literals: &[Lit]| literals.iter().map(|literal| literal.to_dimacs()).collect::<Value>();
            Ok(Reply::json(json!({ "backbone": backbone.map(list) })))
        }
        (Format::Json, None) => {
            let naming = problem.naming(problem.formula().names());
            let list =
                |literals: &[Lit]| literals.iter().map(|&literal| naming.literal(literal)).collect::<Value>();
            Ok(Reply::json(json!({ "backbone": backbone.map(list) })))
        }
        (Format::Text, Some(_)) => {
            let line = |literals: &[Lit]| {
                literals.iter().map(|literal| format!("{literal} ")).collect::<String>() + "0"
            };
            let line = backbone.map_or_else(|| "s UNSATISFIABLE".to_owned(), line);
            Ok(Reply::new(move |out| writeln!(out, "{line}")))
        }
        _ => in_words(job, problem, backbone),
    }
}

fn in_words(job: &Job, problem: &Problem, backbone: Option<&[Lit]>) -> Result<Reply, Diagnostic> {
    let verdict = match backbone {
        None => super::no_model(),
        Some([]) => text!(
            "No variable has the same value in every model.",
            "Aucune variable n'a la même valeur dans tous les modèles."
        ),
        Some(_) => text!("Every model has these values:", "Tous les modèles ont ces valeurs en commun :"),
    };
    let (backbone, mut names) = (backbone.unwrap_or_default(), Names::default());
    let all_names = problem.names_of(backbone.iter().map(|literal| literal.var()));
    let named = |(literal, name): (&Lit, &String)| names.insert(name).lit(literal.is_positive());
    let literals: Vec<Lit> = backbone.iter().zip(&all_names).map(named).collect();
    let blocks = vec![Block::Paragraph(verdict), valuation::values(&literals, &names, job.format())];
    job.document(text!("Backbone", "Littéraux forcés"), blocks)
}
