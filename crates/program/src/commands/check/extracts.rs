//! `--lrat` and `--core`: what is kept of a DRAT proof. No file is opened before the proof is verified.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use clap::Args;
use verdict_check::{Encoding, Verified};
use verdict_cnf::dimacs::{self, Dimacs};
use verdict_cnf::{Cnf, TooLarge, Var};

use crate::commands::encode;
use crate::diagnostic::Diagnostic;
use crate::files::{Destination, Role, Sink};
use crate::job::Job;
use crate::problem::{PROOF_ENCODING, Problem};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Extracts {
    /// Write a verified DRAT proof as trimmed LRAT; `-` is standard output
    #[arg(long, value_name = "OUT")]
    lrat: Option<PathBuf>,
    /// Write that LRAT in binary
    #[arg(long, requires = "lrat")]
    binary: bool,
    /// Write the clauses that a verified DRAT proof uses, as DIMACS
    #[arg(long, value_name = "OUT")]
    core: Option<PathBuf>,
}

impl Extracts {
    pub fn wants_lrat(&self) -> bool {
        self.lrat.is_some()
    }

    pub fn destinations(&self) -> Vec<Destination<'_>> {
        self.lrat().into_iter().chain(self.core()).collect()
    }

    /// Refuses if anything is asked of this evidence, which is not DRAT.
    pub fn refuse_for(&self, evidence: &str) -> Result<(), Diagnostic> {
        let flag = match (&self.lrat, &self.core) {
            (Some(_), _) => "--lrat",
            (_, Some(_)) => "--core",
            _ => return Ok(()),
        };
        Err(Diagnostic::error(format!("{flag} needs a DRAT proof, and this is {evidence}")).help(format!(
            "leave out {flag}, or give --proof a DRAT proof, such as `verdict FILE PROOF` writes"
        )))
    }

    /// Writes what was asked for. The proof is one of `cnf`, which stands for the problem.
    pub fn write(
        &self,
        job: &Job,
        problem: &Problem,
        cnf: &Cnf,
        verified: &Verified,
    ) -> Result<(), Diagnostic> {
        let Some(positions) = &verified.core else { return self.refuse_for("LRAT") };
        let open = |destination| job.open_beside_output(destination).map(|sink| (destination, sink));
        let (lrat, core) = (self.lrat().map(open).transpose()?, self.core().map(open).transpose()?);
        if let (Some((_, first)), Some((_, second))) = (&lrat, &core)
            && first.collides_with(second)
        {
            return Err(Diagnostic::error(format!("the LRAT proof and the core would both go to {first}"))
                .help("give --lrat and --core a file each"));
        }
        if let Some((target, trimmed)) = lrat.zip(verified.trimmed.as_ref()) {
            job.monitor.begin("writing LRAT");
            let encoding = if self.binary { Encoding::Binary } else { Encoding::Text };
            fill(target, |sink| trimmed.write_lrat(sink, encoding))?;
        }
        if let Some(target) = core {
            job.monitor.begin("writing the core");
            let file = core_file(problem, cnf, positions).map_err(Diagnostic::error)?;
            fill(target, |sink| dimacs::write_named(sink, &file))?;
        }
        Ok(())
    }

    fn lrat(&self) -> Option<Destination<'_>> {
        self.lrat.as_deref().map(|path| Destination::new(path, Role::Lrat))
    }

    fn core(&self) -> Option<Destination<'_>> {
        self.core.as_deref().map(|path| Destination::new(path, Role::Core))
    }
}

/// Writes one file. As for any result, a reader that has closed standard output is no error.
fn fill(
    (destination, mut sink): (Destination<'_>, Sink),
    write: impl FnOnce(&mut Sink) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    match write(&mut sink) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe && sink.is_standard_output() => Ok(()),
        result => result.map_err(|error| destination.failure(&error)),
    }
}

/// The clauses at these positions, with the input's numbers and names.
fn core_file(problem: &Problem, cnf: &Cnf, positions: &[usize]) -> Result<Dimacs, TooLarge> {
    let (all, mut core) = (cnf.with_xors_as_clauses()?, Cnf::new());
    if let Some(highest) = (all.variable_count() as usize).checked_sub(1) {
        core.declare(Var::from_index(highest));
    }
    positions.iter().try_for_each(|&position| core.add_clause(all.clauses().get(position)))?;
    Ok(encode::with_clauses(encode::without_clauses(problem), PROOF_ENCODING, core))
}
