//! `verdict minisat`: `solve` for scripts that were written for MiniSat.

use std::ffi::OsString;
use std::io::{self, Write};

use verdict_commands::Diagnostic;
use verdict_engine::Answer;

use crate::arguments::{self, Invocation, minisat};
use crate::diagnostic::fail;
use crate::files::Output;
use crate::job::{self, Job};

pub fn run(words: Vec<OsString>) -> i32 {
    let (command, flags) = match minisat::translate(words).map(|words| arguments::parse(&words)) {
        Ok(Invocation::Command(command, flags)) => (command, *flags),
        Ok(Invocation::Tool(_)) => unreachable!("the words are those of `solve`"),
        Err(error) => return fail(error),
    };
    let decide = |job: &Job| {
        let Some(problem) =
            job.read()?.problem().filter(|problem| problem.is_numbered() && !problem.has_calls())
        else {
            return Err(Diagnostic::error("`verdict minisat` reads only `p cnf` DIMACS")
                .help("`verdict solve` reads this"));
        };
        job.output.open()?;
        Ok(job.command.search().expect("`solve` searches").decide(problem, &job.context())?.answer)
    };
    job::supervise(command, flags, decide, |job, answer| {
        if job.flags.common.output.is_some() {
            job.output.finish(|out| write_result(out, answer.as_ref()))?;
        }
        let (verdict, exit_code) = match answer {
            Some(Answer::Satisfiable(_)) => ("SATISFIABLE", 10),
            Some(Answer::Unsatisfiable) => ("UNSATISFIABLE", 20),
            _ => ("INDETERMINATE", 0),
        };
        let summary = (!job.flags.common.settings.quiet).then(|| job.monitor.summary(None, None));
        Output::standard_output(job.stop()).finish(|out| {
            summary.map_or(Ok(()), |summary| summary.write(out, false))?;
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
