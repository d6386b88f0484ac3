//! The warning for a formula that speaks of variables which the DIMACS beside it does not have.
//!
//! Such a variable is new and free, which is sometimes meant. More often its name is misspelt, and the
//! answer is then about something else than the user thinks.

use std::collections::HashSet;

use verdict_cnf::dimacs::Dimacs;

use super::{Problem, translate};
use crate::diagnostic::Diagnostic;

const MOST_LISTED: usize = 20;
/// From this likeness on, a name is offered as what was meant: about one slip in three letters.
const LEAST_LIKENESS: f64 = 0.65;
/// Comparing two names takes the product of their lengths.
const LONGEST_COMPARED: usize = 100;

pub(super) fn warning(inputs: &[Problem]) -> Option<Diagnostic> {
    let files: Vec<&Dimacs> = inputs.iter().filter_map(Problem::dimacs).collect();
    if files.is_empty() {
        return None;
    }
    let given = || files.iter().flat_map(|file| &file.names).filter(|name| !name.is_auxiliary);
    let mut known: HashSet<&str> = given().map(|name| &*name.text).collect();
    let is_number = |name: &str| {
        translate::number_in(name).is_some_and(|var| {
            let is_unnamed = |file: &Dimacs| file.names.binary_search_by_key(&var, |name| name.var).is_err();
            name == format!("x{var}")
                && files.iter().any(|file| var.number() <= file.cnf.variable_count() && is_unnamed(file))
        })
    };
    let formulas = inputs.iter().filter(|input| !input.is_numbered()).map(Problem::formula);
    let new: Vec<&str> = formulas
        .flat_map(|formula| formula.names().iter())
        .filter(|name| !is_number(name) && known.insert(name))
        .collect();
    let first = *new.first()?;

    let mut list =
        new.iter().take(MOST_LISTED).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    if new.len() > MOST_LISTED {
        list += &format!(" and {} more", new.len() - MOST_LISTED);
    }
    let numbered = translate::number_in(first).and_then(|var| given().find(|name| name.var == var));
    let help = match (numbered, closest(first, given().map(|name| &*name.text))) {
        (Some(name), _) => format!("variable {} is called `{}`", name.var, name.text),
        (_, Some(name)) => format!("for `{first}`, did you mean `{name}`?"),
        _ => "a line `c 12 name` names variable 12, which is `x12` without one".to_owned(),
    };
    let outcome = if new.len() == 1 { "so it is a new variable" } else { "so they are new variables" };
    Some(Diagnostic::warning(format!("the DIMACS input has no variable {list}, {outcome}")).help(help))
}

fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    known
        .filter(|other| name.len().max(other.len()) <= LONGEST_COMPARED)
        .map(|other| (strsim::normalized_damerau_levenshtein(&lower, &other.to_lowercase()), other))
        .filter(|&(likeness, _)| likeness >= LEAST_LIKENESS)
        .max_by(|first, second| first.0.total_cmp(&second.0))
        .map(|(_, other)| other)
}
