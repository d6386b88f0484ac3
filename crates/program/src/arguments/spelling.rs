//! Flags as other solvers spell them, rewritten into the spelling that the parser knows.
//!
//! A switch may take a value (`--quiet=1`, `--binary=false`) or have `no-` before it. A word after one dash
//! is refused, since the parser would take `-verb=0` for `-v -e 'rb=0'` and answer another question.

use std::ffi::OsString;

use clap::{Arg, Command};
use verdict_commands::Diagnostic;

/// The same command line with each switch in its plain form.
pub fn standardize(mut program: Command, words: &[OsString]) -> Result<Vec<OsString>, Diagnostic> {
    program.build();
    let named = words.get(1).and_then(|word| program.find_subcommand(word));
    let command = named.unwrap_or(&program);
    if command.get_arguments().any(Arg::is_trailing_var_arg_set) {
        return Ok(words.to_vec());
    }
    // Each flag with its value, so that a value is never taken for a flag.
    let mut items: Vec<Vec<OsString>> = Vec::new();
    let mut rest = words.iter().cloned();
    while let Some(word) = rest.next() {
        let text = word.to_string_lossy().into_owned();
        let value_follows = if text == "--" {
            items.push([word].into_iter().chain(rest.by_ref()).collect());
            break;
        } else if let Some(flag) = text.strip_prefix("--") {
            if let Some(switch) = Switch::read(command, flag)? {
                switch.apply(&mut items);
                continue;
            }
            long(command, flag).is_some_and(takes_value)
        } else if text.starts_with('-') && !items.is_empty() {
            read_letters(command, &text)?
        } else {
            false
        };
        items.push([word].into_iter().chain(rest.by_ref().take(value_follows.into())).collect());
    }
    Ok(items.concat())
}

/// A switch that a word turns on or off.
struct Switch<'a> {
    flag: &'a Arg,
    is_on: bool,
}

impl<'a> Switch<'a> {
    fn read(command: &'a Command, word: &str) -> Result<Option<Self>, Diagnostic> {
        let (name, value) = word.split_once('=').unwrap_or((word, "true"));
        let opposite = name.strip_prefix("no-").map_or_else(|| format!("no-{name}"), str::to_owned);
        let [same, opposite] = [name, &opposite].map(|name| long(command, name));
        if same.or(opposite).is_none_or(takes_value) {
            return Ok(None);
        }
        let is_on = match value {
            "true" => true,
            "false" => false,
            _ => value.parse::<u32>().map(|level| level > 0).map_err(|_| {
                Diagnostic::error(format!("--{word}: --{name} is a switch, and is either on or off"))
                    .help(format!("write --{name}, --{name}=true or --{name}=false"))
            })?,
        };
        let (wanted, unwanted) = if is_on { (same, opposite) } else { (opposite, same) };
        Ok(wanted.or(unwanted).map(|flag| Self { flag, is_on: wanted.is_some() }))
    }

    /// The last word on a switch holds.
    fn apply(&self, items: &mut Vec<Vec<OsString>>) {
        let long = format!("--{}", self.flag.get_long().expect("the switch was found by its long name"));
        let short = self.flag.get_short().map(|letter| format!("-{letter}"));
        items.retain(|item| item[0] != *long && short.as_ref().is_none_or(|short| item[0] != **short));
        items.extend(self.is_on.then(|| vec![long.into()]));
    }
}

/// Checks that a word is a run of one-letter flags, and says whether the next word is the last one's value.
fn read_letters(command: &Command, word: &str) -> Result<bool, Diagnostic> {
    let letters = &word[1..];
    let stem = letters.split('=').next().unwrap_or_default();
    let meant = command.get_arguments().filter_map(Arg::get_long).find(|name| name.starts_with(stem));
    let meant = meant.filter(|_| stem.len() > 2);
    let refusal = || {
        Diagnostic::error(format!("unknown flag {word}: one dash goes before one letter")).help(match meant {
            _ if super::minisat::is_flag(stem) => "`verdict minisat` takes MiniSat's flags".to_owned(),
            Some(name) => format!("write --{name}, with two dashes"),
            None => {
                "write a long flag with two dashes, and a space between a letter and its value".to_owned()
            }
        })
    };
    if meant == Some(stem) || super::minisat::is_flag(stem) {
        return Err(refusal());
    }
    for (offset, letter) in letters.char_indices() {
        match command.get_arguments().find(|flag| flag.get_short() == Some(letter)) {
            // The parser has the better message for one unknown letter.
            None if letters.chars().count() == 1 => break,
            None => return Err(refusal()),
            Some(flag) if takes_value(flag) => {
                let value = &letters[offset + letter.len_utf8()..];
                let opens_with_word = value.chars().take(2).filter(char::is_ascii_alphabetic).count() == 2;
                let is_meant = match letter {
                    'e' => offset == 0 || !opens_with_word && meant.is_none(),
                    _ => !opens_with_word || value.parse::<f64>().is_ok(),
                };
                return if is_meant { Ok(value.is_empty()) } else { Err(refusal()) };
            }
            Some(_) => {}
        }
    }
    Ok(false)
}

fn long<'a>(command: &'a Command, name: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|flag| {
        flag.get_long() == Some(name) || flag.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
    })
}

fn takes_value(flag: &Arg) -> bool {
    flag.get_action().takes_values()
}
