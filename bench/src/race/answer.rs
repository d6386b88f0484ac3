//! Reads a solver's output in the SAT Competition's format, and checks what can be checked from the
//! formula alone: that the `s` line and the exit code agree, and that a printed model is one.

use std::process::ExitStatus;

use anyhow::{Context, Result, bail, ensure};
use verdict_cnf::{Cnf, Lit, Model, Var};

use crate::record::Status;

/// What a run's answer is worth.
pub struct Judgement {
    pub status: Status,
    pub evidence: &'static str,
    pub note: String,
}

impl Judgement {
    pub fn plain(status: Status) -> Self {
        Self { status, evidence: "", note: String::new() }
    }

    pub fn fault(status: Status, note: String) -> Self {
        Self { status, evidence: "", note }
    }
}

/// Judges a solver that ended within the time limit.
pub fn judge(exit: ExitStatus, output: &str, cnf: &Cnf) -> Judgement {
    let (status, expected) = match exit.code() {
        Some(10) => (Status::Satisfiable, "SATISFIABLE"),
        Some(20) => (Status::Unsatisfiable, "UNSATISFIABLE"),
        Some(0) => (Status::Unknown, "UNKNOWN"),
        _ => return Judgement::fault(Status::Crash, format!("ended with {exit}")),
    };
    let claims: Vec<&str> = tagged(output, 's').collect();
    // Some solvers give up without a word.
    if claims != [expected] && !(claims.is_empty() && status == Status::Unknown) {
        let found = match claims[..] {
            [] => "there is no `s` line".to_owned(),
            [claim] => format!("it printed `s {claim}`"),
            _ => format!("there are {} `s` lines", claims.len()),
        };
        return Judgement::fault(Status::Wrong, format!("ended with {exit}, but {found}"));
    }
    if tagged(output, 'v').next().is_none() {
        return Judgement::plain(status);
    }
    if status != Status::Satisfiable {
        return Judgement::fault(Status::Wrong, format!("printed a model with `s {expected}`"));
    }
    match check_model(output, cnf) {
        Ok(()) => Judgement { evidence: "model", ..Judgement::plain(status) },
        Err(error) => Judgement::fault(Status::Wrong, format!("bad model: {error}")),
    }
}

/// Whether a proof checker accepted its proof.
pub fn is_verified(exit: ExitStatus, output: &str) -> bool {
    exit.success() && tagged(output, 's').any(|claim| claim.starts_with("VERIFIED"))
}

/// The rest of each line that opens with this letter as a word.
fn tagged(output: &str, tag: char) -> impl Iterator<Item = &str> {
    let lines = output.split(['\n', '\r']).filter_map(move |line| line.strip_prefix(tag));
    lines.filter(|rest| rest.starts_with([' ', '\t'])).map(str::trim)
}

fn check_model(output: &str, cnf: &Cnf) -> Result<()> {
    let count = cnf.variable_count();
    let mut words = tagged(output, 'v').flat_map(str::split_ascii_whitespace);
    let (mut positive, mut negative) = (Vec::new(), Vec::new());
    loop {
        let word = words.next().context("it does not end with 0")?;
        if word == "0" {
            break;
        }
        match word.parse().ok().and_then(Lit::from_dimacs).filter(|literal| literal.var().number() <= count) {
            Some(literal) if literal.is_positive() => positive.push(literal.var()),
            Some(literal) => negative.push(literal.var()),
            None => bail!("`{word}` is not a literal of the formula"),
        }
    }
    ensure!(words.next().is_none(), "it goes on after 0");
    let model = Model::new(count, &positive);
    if let Some(var) = negative.iter().find(|&&var| model.value(var)) {
        bail!("variable {var} is both true and false");
    }
    model.check(cnf)?;

    // `Model` takes a variable that was left out for false, but the solver may not lean on that.
    let denied = Model::new(count, &negative);
    let is_given = |var: Var| model.value(var) || denied.value(var);
    let holds =
        |clause: &[Lit]| clause.iter().any(|&literal| model.satisfies(literal) && is_given(literal.var()));
    ensure!(
        cnf.clauses().iter().all(holds)
            && cnf.xors().literals().iter().all(|literal| is_given(literal.var())),
        "it leaves out a variable that a constraint needs"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use verdict_cnf::dimacs::{self, Strictness};

    use super::*;

    #[test]
    fn judges_exit_codes_claims_and_models() {
        let cnf = dimacs::read(&b"p cnf 3 2\n1 3 0\n-2 0\n"[..], Strictness::default()).unwrap().cnf;
        for (code, output, status, detail) in [
            (10, "c hello\ns SATISFIABLE\r\nv 1 -2\r\nv 3 0\r\n", Status::Satisfiable, "model"),
            (10, "s SATISFIABLE\nv 1 -2 0", Status::Satisfiable, "model"),
            (10, "solving\ns SATISFIABLE\nversion 1", Status::Satisfiable, ""),
            (20, "s UNSATISFIABLE", Status::Unsatisfiable, ""),
            (0, "", Status::Unknown, ""),
            (1, "s SATISFIABLE", Status::Crash, "exit status: 1"),
            (0, "s SATISFIABLE", Status::Wrong, "it printed `s SATISFIABLE`"),
            (20, "", Status::Wrong, "no `s` line"),
            (20, "s UNSATISFIABLE\ns SATISFIABLE", Status::Wrong, "2 `s` lines"),
            (20, "s UNSATISFIABLE\nv 0", Status::Wrong, "printed a model"),
            (10, "s SATISFIABLE\nv 1 2 3 0", Status::Wrong, "clause 2 is false"),
            (10, "s SATISFIABLE\nv 1 3 0", Status::Wrong, "leaves out"),
            (10, "s SATISFIABLE\nv 1 -1 -2 0", Status::Wrong, "both true and false"),
            (10, "s SATISFIABLE\nv 1 -2 4 0", Status::Wrong, "`4` is not a literal"),
            (10, "s SATISFIABLE\nv 1 -2 3", Status::Wrong, "does not end"),
            (10, "s SATISFIABLE\nv 1 -2 0 3", Status::Wrong, "goes on"),
        ] {
            let judgement = judge(ExitStatus::from_raw(code << 8), output, &cnf);
            assert_eq!(judgement.status, status, "{output}");
            if status.is_fault() {
                assert!(judgement.note.contains(detail), "{}", judgement.note);
            } else {
                assert_eq!(judgement.evidence, detail, "{output}");
            }
        }
    }
}
