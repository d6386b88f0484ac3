//! `verdict minisat`: `solve` for scripts that were written for MiniSat.

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{Args, Parser};
use verdict_engine::Answer;

use super::method::{Decision, Search};
use crate::arguments::{self, minisat};
use crate::diagnostic::{Diagnostic, ERROR_EXIT};
use crate::files::Output;
use crate::job::{self, Common, Format, Job};

pub const EXAMPLES: &str = "\
Examples:
  verdict minisat problem.cnf result.txt             Write SAT and a model, UNSAT or INDET
  verdict minisat -verb=0 -cpu-lim=60 problem.cnf    Print the verdict alone, and give up after a minute
  ln -s \"$(command -v verdict)\" ~/bin/minisat        Under this name, the program is this command

-verb, -cpu-lim, -mem-lim, -rnd-seed and -strict are honoured. MiniSat's other settings have no effect.

Exit codes: 10 satisfiable, 20 unsatisfiable, 0 undecided, 2 error.";

#[derive(Args)]
pub struct Arguments {
    /// MiniSat's flags, the input, and the file for the result
    #[arg(value_name = "ARGUMENT", trailing_var_arg = true, allow_hyphen_values = true)]
    words: Vec<OsString>,
}

#[derive(Parser)]
#[command(args_override_self = true)]
struct Translated {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    search: Search,
}

pub fn run(Arguments { words }: Arguments) -> i32 {
    let Ok(words) = minisat::translate(words).inspect_err(Diagnostic::print) else { return ERROR_EXIT };
    let Translated { common, search } = arguments::parse_as(&words);
    let has_result_file = common.writing.output.is_some();
    let decide = move |job: &Job| {
        let problem = job.read()?;
        if problem.dimacs().is_none() {
            return Err(Diagnostic::error("`verdict minisat` reads only DIMACS, and this is a formula")
                .help("`verdict solve` reads both"));
        }
        job.output.open()?;
        Ok(search.decide(problem, job, search.request(job)?, None)?)
    };
    job::supervise(common, &[Format::Dimacs], decide, move |job, decision: Option<Decision>, _| {
        let answer = decision.as_ref().map(|decision| &decision.answer);
        if has_result_file {
            job.output.finish(|out| write_result(out, answer))?;
        }
        let (verdict, exit_code) = match answer {
            Some(Answer::Satisfiable(_)) => ("SATISFIABLE", 10),
            Some(Answer::Unsatisfiable) => ("UNSATISFIABLE", 20),
            _ => ("INDETERMINATE", 0),
        };
        let summary =
            job.monitor.summary("printing", None, decision.and_then(|decision| decision.statistics));
        Output::new(None, job.stop.clone()).finish(|out| {
            if !job.is_quiet() {
                summary.write(out, false)?;
            }
            writeln!(out, "{verdict}")
        })?;
        Ok(exit_code)
    })
}

fn write_result(out: &mut dyn Write, answer: Option<&Answer>) -> io::Result<()> {
    match answer {
        Some(Answer::Satisfiable(model)) => {
            writeln!(out, "SAT")?;
            model.literals().try_for_each(|literal| write!(out, "{} ", literal.to_dimacs()))?;
            writeln!(out, "0")
        }
        Some(Answer::Unsatisfiable) => writeln!(out, "UNSAT"),
        _ => writeln!(out, "INDET"),
    }
}
