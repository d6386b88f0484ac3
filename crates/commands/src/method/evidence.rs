//! Hands the evidence for an answer to the checker. Whatever it does not accept is an error.

use std::fmt::Display;
use std::io::Read;

use verdict_check::{Options, System, Trimmed, check_model, check_proof};
use verdict_cnf::{Cnf, DenseNumbering, Model};
use verdict_engine::{Answer, Request};
use verdict_render::{Text, text};

use crate::diagnostic::Diagnostic;

/// What the checker has accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checked {
    Model,
    Proof,
}

impl Checked {
    pub fn sentence(self) -> Text {
        match self {
            Self::Model => text!(
                "Verified: an independent checker has checked the valuation.",
                "Réponse vérifiée : un vérificateur indépendant a contrôlé la valuation."
            ),
            Self::Proof => text!(
                "Verified: an independent checker has checked a proof of this answer.",
                "Réponse vérifiée : un vérificateur indépendant en a contrôlé une preuve."
            ),
        }
    }
}

/// Checks a DRAT proof, and gives the steps that it needs.
pub fn trim(cnf: &Cnf, proof: impl Read) -> Result<Trimmed, Diagnostic> {
    let verified =
        check_proof(cnf, proof, Options { system: Some(System::Drat), trim: true }).map_err(unverified)?;
    Ok(verified.trimmed.expect("they were asked for"))
}

pub fn confirm_model(cnf: &Cnf, model: &Model) -> Result<Checked, Diagnostic> {
    // A header may declare billions of variables that no clause has.
    let mut mentioned = DenseNumbering::default();
    mentioned.reserve_for(cnf);
    for literal in cnf.clauses().literals().iter().chain(cnf.xors().literals()) {
        mentioned.insert(literal.var());
    }
    let (mut list, mut digits) = (String::new(), itoa::Buffer::new());
    for &var in mentioned.variables() {
        list.extend([digits.format(var.lit(model.value(var)).to_dimacs()), "\n"]);
    }
    list.push('0');
    check_model(cnf, list.as_bytes()).map(|()| Checked::Model).map_err(unverified)
}

/// Checks a formula's model against its encoding, once the engine has found the auxiliary variables' values.
pub fn confirm_valuation(mut encoded: Cnf, model: &Model) -> Result<Checked, Diagnostic> {
    model.literals().try_for_each(|literal| encoded.add_clause(&[literal]))?;
    match verdict_engine::solve(&encoded, Request::default())?.answer {
        Answer::Satisfiable(extended) => confirm_model(&encoded, &extended),
        _ => Err(refuted("the valuation extends to no model of the clauses that encode the formula")),
    }
}

pub fn unverified(failure: verdict_check::Failure) -> Diagnostic {
    match failure {
        verdict_check::Failure::Rejected(rejection) => refuted(rejection),
        verdict_check::Failure::Error(error) => {
            Diagnostic::error(format!("the answer could not be verified: {error}"))
                .help("leave out --verify, and write a proof for another checker")
        }
    }
}

pub fn refuted(why: impl Display) -> Diagnostic {
    Diagnostic::internal(format!("the answer failed its check: {why}"))
}

#[cfg(test)]
mod tests {
    use verdict_cnf::Var;
    use verdict_cnf::dimacs::{self, Strictness};

    use super::*;

    fn cnf(text: &str) -> Cnf {
        dimacs::read(text.as_bytes(), Strictness::Strict).unwrap().cnf
    }

    #[track_caller]
    fn assert_refused(result: Result<impl std::fmt::Debug, Diagnostic>, words: &str) {
        let error = result.expect_err("bad evidence was accepted");
        // A stop would be reported as "undecided", and not as an error.
        assert!(!error.is_stop() && format!("{error:?}").contains(words), "{error:?}");
    }

    #[test]
    fn a_bad_proof_is_an_error() {
        let square = cnf("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
        assert!(trim(&square, &b"1 0\n0\n"[..]).is_ok());
        assert_refused(trim(&square, &b"0\n"[..]), "failed its check: step 1");
        assert_refused(trim(&square, &b""[..]), "failed its check");
        assert_refused(trim(&square, &b"1 ? 0\n"[..]), "could not be verified");
    }

    #[test]
    fn a_bad_model_is_an_error() {
        let (clauses, first) = (cnf("p cnf 2 2\n1 2 0\n-2 0\n"), [Var::from_index(0)]);
        assert_eq!(confirm_model(&clauses, &Model::new(2, &first)).unwrap(), Checked::Model);
        assert_refused(confirm_model(&clauses, &Model::new(2, &[])), "clause 1");
        assert_eq!(confirm_valuation(clauses.clone(), &Model::new(1, &first)).unwrap(), Checked::Model);
        assert_refused(confirm_valuation(clauses, &Model::new(1, &[])), "extends to no model");
    }
}
