//! The options that steer the search, for every command that decides.

use clap::Args;
use verdict_engine::{Answer, Limits, Options, Proof, Request, Threads};

use super::companion::Companion;
use super::{Decision, Method, ProofFile, ProofKind, quine, verify};
use crate::values::whole_number;
use crate::{Context, Diagnostic, Format, Problem};

#[derive(Args, Default)]
#[command(next_help_heading = "Search")]
#[allow(missing_docs, reason = "clap would take a comment for the command's description")]
pub struct Search {
    /// How to decide; auto goes by the shape of the input
    #[arg(long, default_value = "auto")]
    pub method: Method,
    /// Have the proof checker confirm the answer before it is given
    #[arg(long)]
    pub verify: bool,
    /// Search on this many threads; auto takes every core
    #[arg(long, value_name = "N", default_value = "1", value_parser = threads, allow_negative_numbers = true)]
    pub threads: Threads,
    /// Give up after this many conflicts
    #[arg(short, long, value_name = "N", value_parser = whole_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Limits")]
    conflicts: Option<u64>,
    /// Give up after this many decisions
    #[arg(short, long, value_name = "N", value_parser = whole_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Limits")]
    decisions: Option<u64>,
    /// Seed of every random choice [default: 0]
    #[arg(long, value_name = "N", value_parser = whole_number, allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Search as suits a satisfiable formula, with rare restarts
    #[arg(long, overrides_with_all = ["unsat", "plain", "default"])]
    sat: bool,
    /// Search as suits an unsatisfiable formula, with rapid restarts
    #[arg(long, overrides_with_all = ["plain", "default"])]
    unsat: bool,
    /// Search by clause learning alone, with no simplification and no specialist
    #[arg(long, overrides_with = "default")]
    plain: bool,
    /// Undo an earlier --sat, --unsat or --plain
    #[arg(long)]
    default: bool,
    /// Change an engine setting; `--tune help` lists them. Not stable between releases
    #[arg(long, value_name = "NAME=VALUE")]
    tune: Vec<String>,
    #[command(flatten)]
    pub(crate) tree: quine::Tree,
}

impl Search {
    /// The default options with this method.
    pub fn by(method: Method) -> Self {
        Self { method, ..Self::default() }
    }

    /// The list of the engine's settings, if `--tune help` asks for it.
    pub fn listing(&self) -> Option<String> {
        self.tune.iter().any(|setting| setting == "help").then(settings)
    }

    /// Whether the answer comes after some working, which may be Quine's tree alone.
    pub(crate) fn shows_working(&self, context: &Context<'_>) -> bool {
        context.explains() || self.tree.all && context.format() != Format::Json
    }

    /// Refuses options that the method has no use for.
    pub(crate) fn check(&self, context: &Context<'_>) -> Result<(), Diagnostic> {
        if let Some(flag) = self.tree.flag().filter(|_| self.method != Method::Quine) {
            return Err(
                Diagnostic::error(format!("{flag} shapes only Quine's tree")).help("give --method quine")
            );
        }
        let limit = self.conflicts.map(|_| "--conflicts").or(self.decisions.map(|_| "--decisions"));
        if let Some(flag) = limit.filter(|_| !self.method.uses_engine(context)) {
            return Err(Diagnostic::error(format!(
                "{flag} bounds only the engine, and not a textbook method or --explain"
            ))
            .help("bound the run with --time"));
        }
        if self.threads.count.get() > 1 && !self.method.uses_engine(context) {
            context.warn(Diagnostic::warning(
                "a textbook method or --explain uses one thread, so --threads is ignored",
            ));
        }
        self.options().map(drop)
    }

    /// What the options ask of the engine, with no method and no proof yet.
    pub(crate) fn request(&self, context: &Context<'_>) -> Result<Request, Diagnostic> {
        let Limits { conflicts, decisions, .. } = context.limits;
        Ok(Request {
            options: self.options()?,
            threads: Threads { on_start: context.on_thread_start, ..self.threads },
            limits: Limits {
                conflicts: self.conflicts.or(conflicts),
                decisions: self.decisions.or(decisions),
                ..context.limits()
            },
            observer: context.host.observer(),
            ..Request::default()
        })
    }

    /// Decides the problem as the options say.
    pub fn decide(&self, problem: &Problem, context: &Context<'_>) -> Result<Decision, Diagnostic> {
        self.decide_with_proof(problem, None, context)
    }

    pub(crate) fn decide_with_proof(
        &self,
        problem: &Problem,
        proof: Option<ProofFile>,
        context: &Context<'_>,
    ) -> Result<Decision, Diagnostic> {
        let mut request = self.request(context)?;
        let is_free = self.method == Method::Auto && !context.explains() && proof.is_none() && !self.plain;
        let companion =
            is_free.then(|| Companion::join(problem, &mut request, self.verify, context)).transpose()?;
        let decision = self.decide_as_asked(problem, proof, request, context)?;
        let companion = companion.flatten().filter(|_| matches!(decision.answer, Answer::Unknown(_)));
        let (own, statistics) =
            (companion.map(|it| it.decision(context)).transpose()?.flatten(), decision.statistics);
        Ok(own.map_or(decision, |own| Decision { statistics, ..own }))
    }

    fn decide_as_asked(
        &self,
        problem: &Problem,
        proof: Option<ProofFile>,
        request: Request,
        context: &Context<'_>,
    ) -> Result<Decision, Diagnostic> {
        if self.verify || proof.as_ref().is_some_and(|proof| proof.kind == ProofKind::LRAT) {
            let decision = verify::decide(self, problem, context, request, proof)?;
            return Ok(Decision { verified: decision.verified.filter(|_| self.verify), ..decision });
        }
        let proof = proof.map(|proof| proof.into_tracer(problem).map(Proof::boxed)).transpose()?;
        self.method.decide(problem, self, context, Request { proof, ..request })
    }

    fn options(&self) -> Result<Options, Diagnostic> {
        let mut options = match (self.sat, self.unsat, self.plain) {
            (true, ..) => Options::for_satisfiable(),
            (_, true, _) => Options::for_unsatisfiable(),
            (.., true) => Options::plain(),
            _ => Options::default(),
        };
        for setting in self.seed.map(|seed| format!("seed={seed}")).iter().chain(&self.tune) {
            let refuse = |reason: &str| {
                Diagnostic::error(format!("--tune {setting}: {reason}"))
                    .help("`verdict --tune help` lists the settings and their ranges")
            };
            let (name, value) = setting.split_once('=').ok_or_else(|| refuse("expected NAME=VALUE"))?;
            let value = value.parse().map_err(|_| refuse("the value must be a whole number from 0 up"))?;
            options.set(name, value).map_err(|error| refuse(&error.to_string()))?;
        }
        Ok(options)
    }
}

fn threads(text: &str) -> Result<Threads, String> {
    match text.parse() {
        Ok(count @ 1..=Threads::MOST) => Ok(Threads::new(count)),
        _ if text == "auto" => Ok(Threads::all_cores()),
        _ => Err(format!("expected auto, or a number from 1 to {}", Threads::MOST)),
    }
}

fn settings() -> String {
    let mut text =
        "Settings for --tune, with their defaults. Any of them may change in any release.\n\n".to_owned();
    for setting in Options::TABLE {
        let (low, high) = setting.range.clone().into_inner();
        let range = if high == u64::MAX { format!("{low} or more") } else { format!("{low} to {high}") };
        text += &format!("{}={} ({range})\n    {}\n", setting.name, setting.default, setting.help);
    }
    text
}
