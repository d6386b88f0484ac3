//! The answer of `check`, as a checker's lines, as JSON or as a document.

use serde_json::json;
use verdict_check::Rejection;
use verdict_cnf::Integer;
use verdict_render::{Block, Language, Text, text};

use crate::{Context, Diagnostic, Format, Reply, Undecided};

pub enum Finding {
    Model,
    /// A model with its cost.
    Cost(Integer),
    /// The optimum is between these.
    Bounds([Integer; 2]),
    Proof {
        format: String,
        steps: u64,
    },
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
        Format::Json => {
            let mut members = json!({ "verified": verified, "reason": reason });
            match &finding {
                Some(Finding::Cost(cost)) => members["cost"] = json!(cost.to_string()),
                Some(Finding::Bounds(bounds)) => {
                    members["bounds"] = json!(bounds.each_ref().map(Integer::to_string))
                }
                _ => {}
            }
            Reply::json(members)
        }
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
            Self::Cost(cost) => text!(
                "The model meets the constraints, and its value is {cost}.",
                "Le modèle respecte les contraintes, et sa valeur est {cost}.",
                cost = Text::verbatim(&cost.to_string())
            ),
            Self::Bounds([lower, upper]) if lower == upper => text!(
                "The proof (VeriPB) shows that the optimum is {cost}.",
                "La preuve (VeriPB) montre que l'optimum vaut {cost}.",
                cost = Text::verbatim(&lower.to_string())
            ),
            Self::Bounds([lower, upper]) => text!(
                "The proof (VeriPB) shows that the optimum is between {lower} and {upper}.",
                "La preuve (VeriPB) montre que l'optimum est entre {lower} et {upper}.",
                lower = Text::verbatim(&lower.to_string()),
                upper = Text::verbatim(&upper.to_string())
            ),
            Self::Proof { format, steps } => text!(
                "The proof ({format}) refutes the input by step {steps}.",
                "La preuve ({format}) réfute l'entrée à l'étape {steps}.",
                format = Text::verbatim(format),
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
