//! `verdict completions` and `verdict man`, both made from the flags themselves.

use std::io::{self, Write};

use clap::{Arg, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::{arguments, job};

pub fn completions(shell: Shell) -> i32 {
    job::print(move |out| {
        // The generator panics if a write fails, as it does on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut arguments::definition(), "verdict", &mut script);
        out.write_all(&script)
    })
}

pub fn man() -> i32 {
    job::print(write_page)
}

/// One page for everything: the flags of `solve`, and then what each command adds to them.
fn write_page(out: &mut dyn Write) -> io::Result<()> {
    let program = arguments::definition();
    let page = Man::new(program.clone()).title("VERDICT");
    page.render_title(out)?;
    page.render_name_section(out)?;
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"])
        .text([bold("verdict"), roman(" [COMMAND] [OPTIONS] [FILE]... [-e TEXT]...")]);
    roff.control("SH", ["DESCRIPTION"]);
    add_verbatim(&mut roff, arguments::FORMULAS);
    roff.control("PP", []).text([roman(
        "The options that follow are those of solve. The other commands share most of them, and \
         'verdict COMMAND --help' lists those of one command.",
    )]);
    roff.to_writer(out)?;
    page.render_options_section(out)?;

    Roff::new().control("SH", ["COMMANDS"]).to_writer(out)?;
    for command in program.get_subcommands() {
        let mut roff = Roff::new();
        roff.control("SS", [format!("verdict {}", command.get_name()).as_str()]);
        roff.text(Vec::from_iter(command.get_about().map(|about| roman(format!("{about}.")))));
        roff.to_writer(out)?;
        let is_own = |flag: &&Arg| program.get_arguments().all(|shared| shared.get_id() != flag.get_id());
        write_flags(out, command.get_arguments().filter(is_own))?;
        if let Some(examples) = command.get_after_help() {
            add_verbatim(&mut Roff::new(), &examples.to_string()).to_writer(out)?;
        }
    }
    page.render_version_section(out)
}

/// The flags, without a heading of their own.
fn write_flags<'a>(out: &mut dyn Write, flags: impl Iterator<Item = &'a Arg>) -> io::Result<()> {
    // A fresh flag has none of the original's relations to flags that are not in this list.
    let plain = |flag: &Arg| {
        let values = flag.get_value_names().unwrap_or_default().to_vec();
        let copy = Arg::new(flag.get_id()).short(flag.get_short()).action(flag.get_action().clone());
        let copy = flag.get_long().into_iter().fold(copy, |copy, long| copy.long(long.to_owned()));
        let copy = flag.get_help().cloned().into_iter().fold(copy, Arg::help);
        match flag.get_action().takes_values() {
            true => copy.value_names(values).value_parser(flag.get_value_parser().clone()),
            false => copy,
        }
    };
    let mut section = Vec::new();
    Man::new(Command::new("verdict").disable_help_flag(true).args(flags.map(plain)))
        .render_options_section(&mut section)?;
    out.write_all(String::from_utf8_lossy(&section).replace(".SH OPTIONS\n", "").as_bytes())
}

fn add_verbatim<'a>(roff: &'a mut Roff, text: &str) -> &'a mut Roff {
    roff.control("PP", []).control("nf", []).text([roman(text)]).control("fi", [])
}
