//! The commands that ask more than yes or no, and what they share.

pub mod backbone;
pub mod core;
pub mod count;
pub mod models;

use verdict_engine::Interruption;
use verdict_query::Error;
use verdict_render::{Text, text};

use crate::diagnostic::Diagnostic;
use crate::job::{Job, Undecided};
use crate::problem::Problem;

/// Reads the input, and starts the phase in which the query runs.
fn begin<'a>(job: &'a Job, phase: &'static str) -> Result<&'a Problem, Diagnostic> {
    if job.explains() {
        Diagnostic::warning("this command shows no working, so --explain is ignored")
            .help("`verdict table` and `verdict solve --explain` show theirs")
            .print();
    }
    let problem = job.read()?;
    job.monitor.begin(phase);
    Ok(problem)
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted(Interruption::Stopped) => Self::stop(),
            Error::Interrupted(interruption) => Undecided::new(interruption, None).error(),
            Error::TooManyUnused(_) => Self::error(error)
                .help("name the variables that matter with --project, or declare no more than there are"),
            error => Self::error(error),
        }
    }
}

fn no_model() -> Text {
    text!("The formula has no model.", "La formule n'a aucun modèle.")
}
