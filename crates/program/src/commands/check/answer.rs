//! The answer of `check`, as a checker's lines, as JSON or as a document.

use serde_json::json;
use verdict_check::Rejection;
use verdict_render::{Block, Language, Text, text};

use crate::diagnostic::Diagnostic;
use crate::job::{Format, Job, Reply, Undecided};
use crate::supervisor::Halt;

pub enum Finding {
    Model,
    Proof { format: verdict_check::Format, steps: u64 },
    Rejected(Rejection),
}

/// Prints the finding, which is missing if the check was left behind, and gives the exit code.
pub fn report(job: &Job, finding: Option<Finding>, halt: Option<Halt>) -> Result<i32, Diagnostic> {
    let undecided = Undecided::halted(halt);
    let (exit_code, status, verified, reason) = match &finding {
        Some(Finding::Rejected(rejection)) => (1, "NOT VERIFIED", Some(false), Some(rejection.to_string())),
        Some(_) => (0, "VERIFIED", Some(true), None),
        None => (3, "UNKNOWN", None, Some(undecided.key.to_owned())),
    };
    let reply = match job.format() {
        Format::Json => Reply::json(json!({ "verified": verified, "reason": reason })),
        Format::Text => {
            let comment = match &finding {
                Some(Finding::Rejected(rejection)) => Some(format!("c {rejection}")),
                _ if job.is_quiet() => None,
                Some(finding) => Some(format!("c {}", finding.sentence().plain(Language::English))),
                None => Some(undecided.comment()),
            };
            let summary = (!job.is_quiet()).then(|| job.monitor.summary("printing", None, None));
            Reply::new(move |out| {
                comment.map_or(Ok(()), |comment| writeln!(out, "{comment}"))?;
                writeln!(out, "s {status}")?;
                summary.map_or(Ok(()), |summary| summary.write(out, false))
            })
        }
        _ => {
            let sentence = finding.map_or_else(|| undecided.sentence(), |finding| finding.sentence());
            job.document(text!("Verification", "Vérification"), vec![Block::Paragraph(sentence)])?
        }
    };
    reply.with_exit_code(exit_code).send(job)
}

impl Finding {
    fn sentence(&self) -> Text {
        match self {
            Self::Model => text!("The model makes the input true.", "Le modèle rend l'entrée vraie."),
            Self::Proof { format, steps } => text!(
                "The proof ({format}) refutes the input by step {steps}.",
                "La preuve ({format}) réfute l'entrée à l'étape {steps}.",
                format = Text::verbatim(&format.to_string()),
                steps = Text::verbatim(&steps.to_string())
            ),
            Self::Rejected(rejection) => text!(
                "The answer is not verified: {why}.",
                "La réponse n'est pas vérifiée : {why}.",
                why = Text::verbatim(&rejection.to_string())
            ),
        }
    }
}
