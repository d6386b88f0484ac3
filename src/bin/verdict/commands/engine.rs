//! The flags that steer the engine, for every command that calls it.

use std::io::{self, Write};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use verdict_engine::{Limits, Method, Options, Request};

use crate::diagnostic::Diagnostic;
use crate::supervisor::Stop;

const METHODS: [Method; 3] = [Method::Cdcl, Method::Unit, Method::TwoSat];

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Engine {
    /// How to decide; auto goes by the clauses that unit propagation leaves
    #[arg(long, default_value = "auto", value_parser = method_parser())]
    method: MethodChoice,
    /// Give up after this many conflicts
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Limits")]
    conflicts: Option<u64>,
    /// Seed of every random choice [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Change an engine setting; `--tune help` lists them. Not stable between releases
    #[arg(long, value_name = "NAME=VALUE")]
    tune: Vec<String>,
}

/// A method, or none for `auto`. Under its own name, clap does not take it for an optional flag.
type MethodChoice = Option<Method>;

fn method_parser() -> impl TypedValueParser<Value = MethodChoice> {
    PossibleValuesParser::new(["auto"].into_iter().chain(METHODS.map(Method::name)))
        .map(|name| METHODS.into_iter().find(|method| method.name() == name))
}

impl Engine {
    /// Whether `--tune help` was given.
    pub fn asks_for_settings(&self) -> bool {
        self.tune.iter().any(|setting| setting == "help")
    }

    /// What the flags ask of the engine, with no proof and no observer yet.
    pub fn request(&self, stop: &Stop) -> Result<Request, Diagnostic> {
        let limits = Limits { conflicts: self.conflicts, stop: Some(stop.flag()) };
        Ok(Request { method: self.method, options: self.options()?, limits, ..Request::default() })
    }

    fn options(&self) -> Result<Options, Diagnostic> {
        let mut options = Options::default();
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

/// Lists the engine's settings.
pub fn write_settings(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "Settings for --tune, with their defaults. Any of them may change in any release.\n")?;
    for setting in Options::TABLE {
        let (low, high) = setting.range.clone().into_inner();
        let range = if high == u64::MAX { format!("{low} or more") } else { format!("{low} to {high}") };
        writeln!(out, "{}={} ({range})\n    {}", setting.name, setting.default, setting.help)?;
    }
    Ok(())
}
