//! Why a run has no answer.

use verdict_engine::Interruption;
use verdict_render::{Language, Text, text};

use crate::{Context, Diagnostic, Halt};

/// The reason why a question was left open.
pub(crate) struct Undecided {
    /// The reason in JSON.
    pub(crate) key: &'static str,
    pub(crate) words: Text,
}

impl Undecided {
    pub(crate) fn new(interruption: Interruption, halt: Option<Halt>) -> Self {
        let (key, words) = match (interruption, halt) {
            (Interruption::ConflictLimit, _) => {
                ("conflicts", text!("the conflict limit was reached", "la limite de conflits est atteinte"))
            }
            (Interruption::DecisionLimit, _) => {
                ("decisions", text!("the decision limit was reached", "la limite de décisions est atteinte"))
            }
            (Interruption::ClauseMemory, _) => (
                "memory",
                text!(
                    "the clauses fill all that the engine can address",
                    "les clauses occupent tout ce que le moteur peut adresser"
                ),
            ),
            (_, Some(Halt::Time)) => {
                ("time", text!("the time limit was reached", "la limite de temps est atteinte"))
            }
            (_, Some(Halt::MemoryLimit)) => {
                ("memory", text!("the memory limit was reached", "la limite de mémoire est atteinte"))
            }
            (_, Some(Halt::MemoryRefused)) => (
                "memory",
                text!("the system has no more memory to give", "le système n'a plus de mémoire à fournir"),
            ),
            (_, Some(Halt::Interrupted) | None) => {
                ("interrupted", text!("the run was interrupted", "le calcul a été interrompu"))
            }
        };
        Self { key, words }
    }

    /// For work that was left behind.
    pub(crate) fn halted(context: &Context<'_>) -> Self {
        Self::new(Interruption::Stopped, context.host.halt())
    }

    pub(crate) fn sentence(&self) -> Text {
        text!(
            "The question is undecided: {why}.",
            "La question reste sans réponse : {why}.",
            why = self.words.clone()
        )
    }

    /// The same among a solver's lines.
    pub(crate) fn comment(&self) -> String {
        format!("c undecided: {}", self.words.plain(Language::English))
    }

    /// For a command that has no way to say "undecided".
    pub(crate) fn error(&self) -> Diagnostic {
        Diagnostic::error(format!("there is no result: {}", self.words.plain(Language::English)))
            .help("allow the run more, or give it a smaller input")
    }
}
