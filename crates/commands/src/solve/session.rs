//! `p inccnf` with an answer to each `a` line, handed to the host as soon as it is known.

use std::io::{self, Write};

use serde_json::json;
use verdict_cnf::Lit;
use verdict_cnf::dimacs::Call;

use super::calls::{Calls, listed_calls};
use super::{Report, Solve};
use crate::{Answered, Context, Diagnostic, Format, Problem, Reply};

pub fn run(solve: &Solve, problem: &Problem, context: &Context<'_>) -> Result<Reply<'static>, Diagnostic> {
    if !matches!(context.format(), Format::Text | Format::Dimacs | Format::Json) {
        return Err(context
            .wrong_format("`p inccnf` has several answers")
            .help("leave out --format, or give --json"));
    }
    let (mut calls, listed) = (Calls::new(solve, problem, context)?, listed_calls(problem));
    if listed.last().is_some_and(|last| !calls.covers_all_clauses(last)) {
        context.warn(
            Diagnostic::warning("no call solves the clauses after the last `a` line")
                .help("end the file with `a 0` to solve them too"),
        );
    }
    let mut answers = Vec::new();
    for call in &listed {
        let decided = calls.decide(call)?;
        let failed = calls.failed_assumptions(&decided.0);
        let answer = answered(&solve.report(Some(decided), context), failed, problem, context);
        context.host.answered(&answer)?;
        answers.push(Answered { lines: String::new(), ..answer });
    }
    Ok(conclude(solve, problem, &answers, context))
}

/// The end of the output, with "unknown" for every call that was not answered.
pub fn conclude(
    solve: &Solve,
    problem: &Problem,
    answers: &[Answered],
    context: &Context<'_>,
) -> Reply<'static> {
    let total = problem.calls().map_or(0, <[Call]>::len).max(1);
    let unknown = answered(&solve.report(None, context), None, problem, context);
    let text = if context.format() == Format::Json {
        let all = answers.iter().chain(std::iter::repeat(&unknown)).take(total);
        let all: Vec<&str> = all.map(|answer| answer.members.as_str()).collect();
        format!("{{{},\"calls\":[{{{}}}]}}\n", all[total - 1], all.join("},{"))
    } else {
        unknown.lines.repeat(total - answers.len())
    };
    let exit_code = answers.get(total - 1).unwrap_or(&unknown).exit_code;
    Reply::new(move |out| out.write_all(text.as_bytes())).with_exit_code(exit_code)
}

fn answered(report: &Report, failed: Option<&[Lit]>, problem: &Problem, context: &Context<'_>) -> Answered {
    let failed =
        failed.map(|literals| literals.iter().map(|literal| literal.to_dimacs()).collect::<Vec<_>>());
    let write = |out: &mut Vec<u8>| -> io::Result<()> {
        if context.format() == Format::Json {
            report.write_members(out, Some(problem))?;
            return write!(out, r#","failed":{}"#, json!(failed));
        }
        report.write_lines(out)?;
        match &failed {
            _ if context.is_quiet() => Ok(()),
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
    let (text, exit_code) = (String::from_utf8_lossy(&text).into_owned(), report.exit_code());
    match context.format() {
        Format::Json => Answered { lines: String::new(), members: text, exit_code },
        _ => Answered { lines: text, members: String::new(), exit_code },
    }
}
