//! Where the engine's proof goes, and in which form.

use std::io::Write;

use verdict_check::System;
use verdict_engine::{Drat, ProofFormat, Tracer, Veripb};

use crate::{Diagnostic, Problem};

/// The kinds of proof that can be written or checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ProofKind {
    Clausal(System),
    Veripb,
}

impl ProofKind {
    pub const DRAT: Self = Self::Clausal(System::Drat);
    pub const LRAT: Self = Self::Clausal(System::Lrat);
    pub const DSR: Self = Self::Clausal(System::Dsr);

    /// Those that can be written, and then the one that can only be checked.
    pub const NAMES: [(&str, Self); 5] = [
        ("drat", Self::DRAT),
        ("lrat", Self::LRAT),
        ("dsr", Self::DSR),
        ("veripb", Self::Veripb),
        ("lsr", Self::Clausal(System::Lsr)),
    ];
}

pub(crate) struct ProofFile {
    pub writer: Box<dyn Write + Send>,
    pub format: ProofFormat,
    pub kind: ProofKind,
}

impl ProofFile {
    /// For any kind but LRAT, which is made from a whole DRAT proof.
    pub fn into_tracer(self, problem: &Problem) -> Result<Box<dyn Tracer + Send>, Diagnostic> {
        Ok(match self.kind {
            ProofKind::Veripb => Box::new(Veripb::new(self.writer, &*problem.cnf()?.with_xors_as_clauses()?)),
            ProofKind::DSR => Box::new(Drat::with_substitutions(self.writer, self.format)),
            ProofKind::Clausal(_) => Box::new(Drat::new(self.writer, self.format)),
        })
    }
}
