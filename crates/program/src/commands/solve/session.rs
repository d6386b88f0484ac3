//! `p inccnf` with an answer to each `a` line, printed as soon as it is known.

use std::io::{self, Write};

use serde_json::json;
use verdict_cnf::Lit;
use verdict_cnf::dimacs::Call;

use super::calls::{Calls, listed_calls};
use super::{Flags, Report};
use crate::diagnostic::Diagnostic;
use crate::job::{Format, Job};
use crate::memory::Shared;
use crate::problem::Problem;
use crate::supervisor::Halt;

/// The answers so far. They are kept outside the worker, which a halt may leave behind.
#[derive(Default)]
pub struct Session(Shared<Vec<Answered>>);

struct Answered {
    exit_code: i32,
    /// The members of its JSON object, if that is the format.
    members: String,
}

impl Session {
    pub fn run(&self, flags: &Flags, job: &Job, problem: &Problem) -> Result<(), Diagnostic> {
        if !matches!(job.format(), Format::Text | Format::Dimacs | Format::Json) {
            return Err(job
                .wrong_format("`p inccnf` has several answers")
                .help("leave out --format, or give --json"));
        }
        let (mut calls, listed) = (Calls::new(flags, job, problem)?, listed_calls(problem));
        if listed.last().is_some_and(|last| !calls.covers_all_clauses(last)) {
            Diagnostic::warning("no call solves the clauses after the last `a` line")
                .help("end the file with `a 0` to solve them too")
                .print();
        }
        for call in &listed {
            let (decision, implicant) = calls.decide(call)?;
            let report = flags.answer(Some(&decision), implicant, None);
            let (text, exit_code) = written(job, &report, calls.failed_assumptions(&decision));
            self.0.with(|answers| match job.format() {
                Format::Json => answers.push(Answered { exit_code, members: text }),
                _ => {
                    job.output.write_lines(&text);
                    answers.push(Answered { exit_code, members: String::new() });
                }
            });
        }
        Ok(())
    }

    /// Ends the output, with "unknown" for every call that was not answered.
    pub fn report(&self, flags: &Flags, job: &Job, halt: Option<Halt>) -> Result<i32, Diagnostic> {
        let total = job.problem().and_then(Problem::calls).map_or(0, <[Call]>::len).max(1);
        let (unknown, _) = written(job, &flags.answer(None, None, halt), None);
        let summary = job.monitor.summary("printing", None, None);
        // The lock is held to the end, so that the worker cannot print one more answer in between.
        self.0.with(|answers| {
            job.output.finish(|out| {
                let missing = std::iter::repeat_n(unknown.as_str(), total - answers.len());
                if job.format() == Format::Json {
                    let known = answers.iter().map(|answer| answer.members.as_str());
                    let all: Vec<&str> = known.chain(missing).collect();
                    return writeln!(out, r#"{{{},"calls":[{{{}}}]}}"#, all[total - 1], all.join("},{"));
                }
                missing.into_iter().try_for_each(|text| out.write_all(text.as_bytes()))?;
                if job.is_quiet() || flags.result.is_some() { Ok(()) } else { summary.write(out, false) }
            })?;
            Ok(answers.get(total - 1).map_or(0, |last| last.exit_code))
        })
    }
}

/// One answer as lines or as the members of an object, and its exit code.
fn written(job: &Job, report: &Report<'_>, failed: Option<&[Lit]>) -> (String, i32) {
    let failed =
        failed.map(|literals| literals.iter().map(|literal| literal.to_dimacs()).collect::<Vec<_>>());
    let write = |out: &mut Vec<u8>| -> io::Result<()> {
        if job.format() == Format::Json {
            report.write_members(out, job.problem())?;
            return write!(out, r#","failed":{}"#, json!(failed));
        }
        report.write_lines(out)?;
        match &failed {
            _ if job.is_quiet() => Ok(()),
            Some(numbers) => {
                writeln!(
                    out,
                    "c failed assumptions:{} 0",
                    numbers.iter().map(|n| format!(" {n}")).collect::<String>()
                )
            }
            None => report.write_reason(out),
        }
    };
    let mut text = Vec::new();
    write(&mut text).expect("memory takes any text");
    (String::from_utf8_lossy(&text).into_owned(), report.exit_code())
}
