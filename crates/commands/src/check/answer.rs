//! The answer of `check`, as a checker's lines, as JSON or as a document.

use serde_json::json;
use verdict_check::Rejection;
use verdict_render::{Block, Language, Text, text};

use crate::{Context, Diagnostic, Format, Reply, Undecided};

pub enum Finding {
    Model,
    Proof { format: verdict_check::Format, steps: u64 },
    Rejected(Rejection),
}

/// The finding is missing if the check was left behind.
pub fn reply(context: &Context<'_>, finding: Option<Finding>) -> Result<Reply<'static>, Diagnostic> {
    let undecided = Undecided::halted(context);
    let (exit_code, status, verified, reason) = match &finding {
        Some(Finding::Rejected(rejection)) => (1, "NOT VERIFIED", Some(false), Some(rejection.to_string())),
        Some(_) => (0, "VERIFIED", Some(true), None),
        None => (3, "UNKNOWN", None, Some(undecided.key.to_owned())),
    };
    let reply = match context.format() {
        Format::Json => Reply::json(json!({ "verified": verified, "reason": reason })),
        Format::Text => {
            let comment = match &finding {
                Some(Finding::Rejected(rejection)) => Some(format!("c {rejection}")),
                _ if context.is_quiet() => None,
                Some(finding) => Some(format!("c {}", finding.sentence().plain(Language::English))),
                None => Some(undecided.comment()),
            };
            Reply::new(move |out| {
                comment.map_or(Ok(()), |comment| writeln!(out, "{comment}"))?;
                writeln!(out, "s {status}")
            })
        }
        _ => {
            let sentence = finding.map_or_else(|| undecided.sentence(), |finding| finding.sentence());
            context.document(text!("Verification", "Vérification"), vec![Block::Paragraph(sentence)])?
        }
    };
    Ok(reply.with_exit_code(exit_code))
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
