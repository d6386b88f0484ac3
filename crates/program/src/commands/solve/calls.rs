//! `p inccnf`: one solver takes the clauses as they come, and answers each `a` line in turn.
//!
//! An answer is printed as soon as it is known. Under `--verify` or a method of the user's choice, each
//! call is a problem of its own instead, with its assumptions as unit clauses.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::json;
use verdict_cnf::dimacs::{Call, Dimacs};
use verdict_cnf::{Cnf, Lit, Model, TooLarge};
use verdict_engine::{Answer, Error, Solver, Status};

use super::Flags;
use crate::commands::method::{Decision, Method};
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
    pub fn run(
        &self,
        flags: &Flags,
        job: &Job,
        problem: &Problem,
        wants_proof: bool,
    ) -> Result<(), Diagnostic> {
        refuse_what_needs_one_answer(job, wants_proof)?;
        job.output.open()?;
        let input = problem.dimacs().expect("only DIMACS has calls");
        let request = flags.request(job, true)?;
        let mut solver = Solver::new(request.options);
        solver.set_limits(request.limits);
        solver.set_threads(request.threads);
        let is_incremental =
            !flags.search.verify && matches!(flags.search.method, Method::Auto | Method::Cdcl);
        let (mut so_far, mut highest) = (Cnf::new(), input.cnf.variable_count());
        job.monitor.begin("search");

        for call in calls(&input.cnf, problem.calls().unwrap_or_default()) {
            let ranges = [so_far.clauses().len()..call.clauses, so_far.xors().len()..call.xors];
            let piece = piece(&input.cnf, ranges, highest).map_err(Diagnostic::error)?;
            let (decision, failed);
            if is_incremental {
                let clauses = piece.with_xors_as_clauses().map_err(Diagnostic::error)?;
                solver.add_cnf(&clauses).map_err(Diagnostic::error)?;
                highest = clauses.variable_count();
                so_far.append(piece).map_err(Diagnostic::error)?;
                decision = ask(&mut solver, &so_far, &call.assumptions, input.cnf.variable_count())?;
                failed =
                    matches!(decision.answer, Answer::Unsatisfiable).then(|| solver.failed_assumptions());
            } else {
                so_far.append(piece).map_err(Diagnostic::error)?;
                let mut cnf = so_far.clone();
                call.assumptions
                    .iter()
                    .try_for_each(|&unit| cnf.add_clause(&[unit]))
                    .map_err(Diagnostic::error)?;
                let alone = Dimacs { cnf, ..Dimacs::default() }.into();
                (decision, failed) =
                    (flags.search.decide(&alone, job, flags.request(job, true)?, None)?, None);
            }
            if job.stop.is_raised() && matches!(decision.answer, Answer::Unknown(_)) {
                return Err(Diagnostic::stop());
            }
            let (text, exit_code) = written(flags, job, Some(&decision), failed, None);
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
        let (unknown, _) = written(flags, job, None, None, halt);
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
                if job.is_quiet() { Ok(()) } else { summary.write(out, false) }
            })?;
            Ok(answers.get(total - 1).map_or(0, |last| last.exit_code))
        })
    }
}

fn refuse_what_needs_one_answer(job: &Job, wants_proof: bool) -> Result<(), Diagnostic> {
    if wants_proof || job.explains() {
        return Err(Diagnostic::error("`p inccnf` has several answers, and so no proof and no working")
            .help(
                "--verify checks each answer; for a proof, give `p cnf` and one call's literals to --assume",
            ));
    }
    match job.format() {
        Format::Text | Format::Dimacs | Format::Json => Ok(()),
        _ => {
            Err(job.wrong_format("`p inccnf` has several answers").help("leave out --format, or give --json"))
        }
    }
}

/// The file's calls, or one for all of it if it has none.
fn calls(cnf: &Cnf, listed: &[Call]) -> Vec<Call> {
    let (clauses, xors) = (cnf.clauses().len(), cnf.xors().len());
    let Some(last) = listed.last() else { return vec![Call { clauses, xors, assumptions: Vec::new() }] };
    if (last.clauses, last.xors) != (clauses, xors) {
        Diagnostic::warning("no call solves the clauses after the last `a` line")
            .help("end the file with `a 0` to solve them too")
            .print();
    }
    listed.to_vec()
}

/// Some of the clauses and exclusive ors, over this many variables.
fn piece(whole: &Cnf, [mut clauses, mut xors]: [Range<usize>; 2], variables: u32) -> Result<Cnf, TooLarge> {
    let mut piece = Cnf::over(variables);
    clauses.try_for_each(|position| piece.add_clause(whole.clauses().get(position)))?;
    xors.try_for_each(|position| piece.add_xor(whole.xors().get(position)))?;
    Ok(piece)
}

/// One call of the solver. A model is checked against the clauses and the assumptions.
fn ask(solver: &mut Solver, cnf: &Cnf, assumptions: &[Lit], variables: u32) -> Result<Decision, Diagnostic> {
    let answer = match solver.solve(assumptions) {
        Status::Satisfiable => {
            let model = Model::new(variables, &solver.true_variables());
            model.check(cnf).map_err(|violation| Diagnostic::error(Error::WrongModel(violation)))?;
            assert!(
                assumptions.iter().all(|&literal| model.satisfies(literal)),
                "a model breaks an assumption"
            );
            Answer::Satisfiable(model)
        }
        Status::Unsatisfiable => Answer::Unsatisfiable,
        Status::Unknown(interruption) => Answer::Unknown(interruption),
    };
    Ok(Decision { answer, method: Method::Cdcl, statistics: None, verified: None, working: Vec::new() })
}

/// One answer as lines or as the members of an object, and its exit code.
fn written(
    flags: &Flags,
    job: &Job,
    decision: Option<&Decision>,
    failed: Option<&[Lit]>,
    halt: Option<Halt>,
) -> (String, i32) {
    let report = flags.answer(decision, halt);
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
