//! `cube`: the input with a list of cubes that together cover every assignment, as `p inccnf`.

use clap::Args;
use serde_json::json;
use verdict_cnf::{Lit, dimacs};
use verdict_render::{Block, text};

use crate::problem::PROOF_ENCODING;
use crate::{Command, Context, Diagnostic, Format, Inputs, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict cube problem.cnf --output cubes.icnf        Split into 256 cubes
  verdict cube -n 4 -e 'exactly(2, a, b, c, d, e)'    The clauses, then an `a` line for each cube
  verdict cube -n 1000 problem.cnf | verdict          Solve the cubes in turn, and give one answer

The input has a model exactly if one of the cubes has. There are fewer cubes if look-ahead decides them all.";

const MOST_CUBES: usize = 1 << 24;

#[derive(Args)]
pub struct Cube {
    /// How many cubes to make
    #[arg(short = 'n', long, value_name = "N", default_value = "256", value_parser = count)]
    #[arg(allow_negative_numbers = true)]
    cubes: usize,
}

fn count(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=MOST_CUBES).contains(count));
    count.ok_or_else(|| format!("give a whole number from 1 to {MOST_CUBES}"))
}

impl Command for Cube {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dimacs]
    }

    fn check(&self, _: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        match context.format() {
            Format::Text | Format::Dimacs | Format::Json => Ok(()),
            _ => Err(context.wrong_format("cubes are `p inccnf`").help("leave out --format, or give --json")),
        }
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let problem = inputs.joined();
        context.begin("look-ahead");
        let cnf = problem.cnf()?;
        let cubes = verdict_engine::split(&cnf, &[], self.cubes, &context.limits())?;
        let cubes = cubes.ok_or_else(Diagnostic::stop)?;
        if context.format() == Format::Json {
            let numbers = |cube: &Vec<Lit>| cube.iter().map(|literal| literal.to_dimacs()).collect();
            return Ok(Reply::json(json!({ "cubes": cubes.iter().map(numbers).collect::<Vec<Vec<_>>>() })));
        }
        // Few solvers read `x` lines.
        let clauses = cnf.with_xors_as_clauses()?.into_owned();
        let file = problem.outline(PROOF_ENCODING).with_clauses(clauses);
        let working = text!(
            "Each `a` line is a leaf of a tree of case distinctions. The formula is satisfiable if and only if it is so in one of these cases.",
            "Chaque ligne `a` est une feuille d'un arbre de disjonctions de cas. La formule est satisfiable si et seulement si elle l'est dans l'un de ces cas."
        );
        let comments =
            context.comments(context.explains().then_some(Block::Paragraph(working)).into_iter().collect());
        Ok(Reply::new(move |out| {
            out.write_all(comments.as_bytes())?;
            dimacs::write_names(&mut *out, &file.names)?;
            dimacs::write_cubes(out, &file.cnf, &cubes)
        }))
    }
}
