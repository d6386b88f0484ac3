//! The files and the `-e` texts of a command line, as one list in the order given.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, Error, FromArgMatches, ValueHint, value_parser};

use crate::files::Source;

const FILES: &str = "files";
const TEXTS: &str = "texts";

/// The inputs, which are standard input unless some are given. Without `MANY_FILES`, a second file is left to the command.
pub struct Sources<const MANY_FILES: bool = true>(pub Vec<Source>);

impl<const MANY_FILES: bool> Args for Sources<MANY_FILES> {
    fn augment_args(command: Command) -> Command {
        let files = Arg::new(FILES)
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::FilePath)
            .action(if MANY_FILES { ArgAction::Append } else { ArgAction::Set })
            .help_heading(None)
            .help("DIMACS or formulas, plain or compressed; `-` or no input at all is standard input");
        let texts = Arg::new(TEXTS)
            .short('e')
            .value_name("TEXT")
            .action(ArgAction::Append)
            .allow_hyphen_values(true)
            .help_heading("Input")
            .help("A formula, such as 'p -> q'; repeatable");
        command.arg(files).arg(texts)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const MANY_FILES: bool> FromArgMatches for Sources<MANY_FILES> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches.get_many(FILES).into_iter().flatten().cloned().map(Source::File);
        let texts = matches.get_many(TEXTS).into_iter().flatten().cloned().map(Source::Text);
        let mut sources: Vec<_> = positions(FILES).zip(files).chain(positions(TEXTS).zip(texts)).collect();
        sources.sort_by_key(|&(position, _)| position);
        if sources.is_empty() && !matches.try_contains_id("minterms").unwrap_or(false) {
            sources.push((0, Source::File("-".into())));
        }
        Ok(Self(sources.into_iter().map(|(_, source)| source).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        Self::from_arg_matches(matches).map(|sources| *self = sources)
    }
}
