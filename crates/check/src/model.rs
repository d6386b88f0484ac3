//! Checks a model: `v` lines, MiniSat's result file, or a bare list of literals.
//!
//! A variable that the model leaves out has no value, so it makes no literal true.

use std::io::Read;

use rustc_hash::FxHashMap;
use verdict_cnf::input::{self, Text};
use verdict_cnf::linear::{Format, Instance};
use verdict_cnf::{Cnf, DenseNumbering, Integer, Lit, Model, Var};

use crate::{Error, Failure, Rejection};

/// How the lines start that MiniSat prints around its result, with no `c` to mark them.
const MINISAT_MESSAGES: [&str; 12] = [
    "|",
    "===",
    "WARNING",
    "Reading from",
    "Solved by",
    "restarts ",
    "conflicts ",
    "decisions ",
    "propagations ",
    "conflict literals ",
    "Memory used",
    "CPU time",
];

/// Checks that a model, which may be compressed, makes every constraint true.
pub fn check_model(cnf: &Cnf, model: impl Read) -> Result<(), Failure> {
    let mut values = Values::default();
    values.numbering.reserve_for(cnf);
    input::parse(model, |text| values.read(text))?;
    let is_false = |clause: &[Lit]| !clause.iter().any(|&literal| values.of(literal) == Some(true));
    if let Some(position) = cnf.clauses().iter().position(is_false) {
        return Err(Rejection::FalseClause { position, clause: cnf.clauses().get(position).to_vec() }.into());
    }
    let parity =
        |literals: &[Lit]| literals.iter().try_fold(false, |odd, &literal| Some(odd != values.of(literal)?));
    match cnf.xors().iter().position(|literals| parity(literals) != Some(true)) {
        Some(position) => {
            Err(Rejection::FalseXor { position, literals: cnf.xors().get(position).to_vec() }.into())
        }
        None => Ok(()),
    }
}

/// Checks the `v` lines of a solver for MaxSAT or for linear constraints, and its last `o` line if it has one. Gives the
/// cost in the sign of the input. Here a variable that the model leaves out is false.
pub fn check_linear_model(instance: &Instance, model: impl Read) -> Result<Integer, Failure> {
    let names: FxHashMap<&str, Var> =
        (0..).zip(&instance.names).map(|(at, name)| (&**name, Var::from_index(at))).collect();
    let (mut values, mut claimed, mut has_model) = (Values::default(), None, false);
    input::parse(model, |text| {
        while text.skip_to_word() {
            let (place, line) = (text.place(), text.take_rest_of_line());
            let unexpected = |expected| Error::Unexpected { expected, place: place.clone().into() };
            let line = input::decode(&line);
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["o", cost] => {
                    claimed = Some(Integer::parse(cost).ok_or_else(|| unexpected("a whole number"))?)
                }
                ["v", bits]
                    if instance.format == Format::Wcnf && bits.bytes().all(|bit| b"01".contains(&bit)) =>
                {
                    values = Values::default();
                    bits.bytes()
                        .enumerate()
                        .try_for_each(|(at, bit)| values.assign(Var::from_index(at).lit(bit == b'1')))?;
                    has_model = true;
                }
                ["v", ref words @ ..] => {
                    for word in words.iter().filter(|&&word| word != "0") {
                        let name = word.trim_start_matches(['-', '~']);
                        let literal = match names.get(name) {
                            Some(var) => Some(var.lit(name.len() == word.len())),
                            None => word.parse().ok().filter(|_| names.is_empty()).and_then(Lit::from_dimacs),
                        };
                        values.assign(
                            literal.ok_or_else(|| unexpected("literals of the input's variables"))?,
                        )?;
                    }
                    has_model = true;
                }
                _ if line.starts_with(['c', 's']) => {}
                _ => return Err(unexpected("a line that starts with `c`, `o`, `s` or `v`").into()),
            }
        }
        if has_model { Ok(()) } else { Err(Failure::from(Rejection::NoModel)) }
    })?;
    let true_variables: Vec<Var> = values
        .numbering
        .variables()
        .iter()
        .copied()
        .filter(|var| values.of(var.lit(true)) == Some(true))
        .collect();
    let cost = instance
        .cost(&Model::new(instance.own_variable_count(), &true_variables))
        .map_err(Rejection::FalseConstraint)?;
    match (instance.in_own_sign(&cost), claimed) {
        (actual, Some(claimed)) if actual != claimed => Err(Rejection::WrongCost { actual, claimed }.into()),
        (actual, _) => Ok(actual),
    }
}

#[derive(Default)]
struct Values {
    numbering: DenseNumbering,
    signs: Vec<bool>,
}

impl Values {
    fn of(&self, literal: Lit) -> Option<bool> {
        self.numbering.get(literal.var()).map(|index| self.signs[index] == literal.is_positive())
    }

    fn read(&mut self, text: &mut Text<'_>) -> Result<(), Failure> {
        let (mut is_empty, mut has_ended) = (true, false);
        while text.skip_to_word() {
            let is_at_message = is_at_message(text);
            let word = text.word();
            // Brackets and commas are how a script prints a list.
            let length = word.iter().position(|byte| b"[],".contains(byte)).unwrap_or(word.len());
            let number = str::from_utf8(&word[..length]).ok().and_then(|word| word.parse::<i32>().ok());
            match (&*word[..length].to_ascii_lowercase(), number.map(Lit::from_dimacs)) {
                (b"c", _) => {
                    text.skip_rest_of_line();
                    continue;
                }
                (b"" | b"s" | b"v" | b"sat" | b"satisfiable", _) => {}
                (b"unsat" | b"unsatisfiable" | b"unknown" | b"indet" | b"indeterminate", _) => {
                    return Err(Rejection::NoModel.into());
                }
                (_, None) if is_at_message => {
                    text.skip_rest_of_line();
                    continue;
                }
                _ if has_ended => {
                    return Err(Error::unexpected(text, "nothing more after the model's closing `0`").into());
                }
                (b"0", _) => has_ended = true,
                (_, Some(Some(literal))) => self.assign(literal)?,
                _ => {
                    return Err(
                        Error::unexpected(text, "a literal between -2147483647 and 2147483647").into()
                    );
                }
            }
            is_empty = false;
            text.skip(length.max(1), 0);
        }
        if is_empty { Err(Rejection::NoModel.into()) } else { Ok(()) }
    }

    fn assign(&mut self, literal: Lit) -> Result<(), Rejection> {
        if self.numbering.insert(literal.var()) == self.signs.len() {
            self.signs.push(literal.is_positive());
        }
        if self.of(literal) == Some(true) { Ok(()) } else { Err(Rejection::BothSigns(literal.var())) }
    }
}

fn is_at_message(text: &mut Text<'_>) -> bool {
    let ahead = text.ahead(Text::MAX_WORD);
    !matches!(ahead, [b'-' | b'0'..=b'9', ..])
        && MINISAT_MESSAGES.iter().any(|start| ahead.starts_with(start.as_bytes()))
        && text.at_line_start()
}
