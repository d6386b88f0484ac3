//! The flag `--assign`: values for some of the variables.

use clap::Args;
use verdict_cnf::dimacs::Dimacs;
use verdict_cnf::{Lit, Var};
use verdict_logic::{Names, syntax};

use super::Problem;
use crate::diagnostic::Diagnostic;

const FORM: &str = "write values as in --assign p=1,q=0, or literals as in --assign p,-q";
/// How many of the variables an error lists.
const LISTED: usize = 12;

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Assign {
    /// Values of variables, as p=1,q=0 or p,-q; for DIMACS also 1=1,2=0 or 1,-2; repeatable
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    assign: Vec<String>,
}

impl Assign {
    /// The value given to each of these variables of the problem, by index.
    pub(crate) fn values(&self, problem: &Problem, names: &Names) -> Result<Vec<Option<bool>>, Diagnostic> {
        let lookup = Lookup::new(problem, names);
        let mut values = vec![None; names.len()];
        for item in items(&self.assign) {
            let refuse = |why: String| Diagnostic::error(format!("--assign {item}: {why}"));
            let (name, value) = name_and_value(item).map_err(|why| refuse(why).help(FORM))?;
            let Some(var) = lookup.variable(name, refuse)? else { continue };
            if values[var.index()].replace(value) == Some(!value) {
                return Err(refuse(format!("`{name}` is given both values")).help("keep one of them"));
            }
        }
        Ok(values)
    }
}

/// The variables of a list such as `q,p`, which a flag has given.
pub(crate) fn listed(flag: &str, list: &[String], problem: &Problem) -> Result<Vec<Var>, Diagnostic> {
    if list.is_empty() {
        return Ok(Vec::new());
    }
    let lookup = Lookup::new(problem, problem.formula().names());
    let find =
        |name| lookup.variable(name, |why| Diagnostic::error(format!("{flag} {name}: {why}"))).transpose();
    items(list).filter_map(find).collect()
}

/// Finds the variables that a flag speaks of, by name or by DIMACS number.
pub(super) struct Lookup<'a> {
    names: &'a Names,
    by_number: Vec<(Var, Var)>,
    declared: Option<u32>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(problem: &Problem, names: &'a Names) -> Self {
        let naming = problem.naming(names);
        let mut by_number: Vec<(Var, Var)> =
            names.variables().map(|var| (naming.number(var.lit(true)).var(), var)).collect();
        by_number.sort_unstable();
        Self { names, by_number, declared: problem.dimacs().map(|dimacs| dimacs.cnf.variable_count()) }
    }

    /// The variable, or `None` for one that is declared but that nothing depends on.
    pub(super) fn variable(
        &self,
        name: &str,
        refuse: impl Fn(String) -> Diagnostic,
    ) -> Result<Option<Var>, Diagnostic> {
        if let Some(var) = find(self.names, name) {
            return Ok(Some(var));
        }
        let number = by_number(name, self.names, self.declared, refuse)?;
        let position = self.by_number.binary_search_by_key(&number, |&(number, _)| number);
        Ok(position.ok().map(|position| self.by_number[position].1))
    }
}

/// Finds the same variables as [`Problem::cnf`] numbers them, without making a formula of DIMACS.
pub(super) struct Numbers<'a> {
    names: Names,
    dimacs: Option<&'a Dimacs>,
}

impl<'a> Numbers<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let given = |dimacs: &Dimacs| dimacs.names.iter().map(|name| &name.text).collect();
        let dimacs = problem.dimacs();
        Self { names: dimacs.map_or_else(|| problem.formula().names().clone(), given), dimacs }
    }

    pub(super) fn variable(
        &self,
        name: &str,
        refuse: impl Fn(String) -> Diagnostic,
    ) -> Result<Var, Diagnostic> {
        match (find(&self.names, name), self.dimacs) {
            (Some(var), Some(dimacs)) => Ok(dimacs.names[var.index()].var),
            (Some(var), None) => Ok(var),
            (None, dimacs) => {
                by_number(name, &self.names, dimacs.map(|file| file.cnf.variable_count()), refuse)
            }
        }
    }
}

/// The declared variable that `12` or `x12` stands for.
fn by_number(
    name: &str,
    names: &Names,
    declared: Option<u32>,
    refuse: impl Fn(String) -> Diagnostic,
) -> Result<Var, Diagnostic> {
    let number = name.strip_prefix('x').unwrap_or(name).parse().ok().filter(|&number| number > 0);
    let var = number.and_then(Lit::from_dimacs).map(Lit::var).filter(|var| Some(var.number()) <= declared);
    var.ok_or_else(|| refuse(format!("the input has no variable `{name}`")).help(choices(names, declared)))
}

/// The items of a repeatable flag. A list of numbers may also have spaces between them, and a final `0`.
pub(super) fn items(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| split(list, ',')).filter(|item| !item.is_empty()).flat_map(|item| {
        let mut numbers: Vec<&str> = item.split_whitespace().collect();
        if numbers.len() == 1 || numbers.iter().any(|word| word.parse::<i64>().is_err()) {
            return vec![item];
        }
        numbers.pop_if(|last| *last == "0");
        numbers
    })
}

pub(super) fn name_and_value(item: &str) -> Result<(&str, bool), String> {
    match split(item, '=')[..] {
        [literal] => Ok(literal
            .strip_prefix(['-', '!', '~', '¬', '−'])
            .map_or((literal, true), |name| (name.trim(), false))),
        [name, value] => match value.to_lowercase().as_str() {
            "1" | "true" | "vrai" | "t" | "v" | "⊤" => Ok((name, true)),
            "0" | "false" | "faux" | "f" | "⊥" => Ok((name, false)),
            _ => Err(format!("the value `{value}` is none of 1, 0, true and false")),
        },
        _ => Err("there is more than one `=`".to_owned()),
    }
}

/// The variable that has this name, as it is or in any spelling that a formula may use.
fn find(names: &Names, name: &str) -> Option<Var> {
    names.find(name).or_else(|| names.find(&syntax::parse_name(name)?))
}

fn choices(names: &Names, declared: Option<u32>) -> String {
    let list = names.iter().take(LISTED).collect::<Vec<_>>().join(", ");
    match declared {
        Some(count @ 1..) => format!("its variables are numbered from 1 to {count}"),
        _ if names.is_empty() => "it has no variables at all".to_owned(),
        _ => format!("its variables are {list}{}", if names.len() > LISTED { ", …" } else { "" }),
    }
}

/// Splits where the separator is outside quotes and brackets, and trims the pieces.
pub(super) fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_u32, false, false);
    let is_boundary = |character| {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => is_escaped = true,
            _ if is_quoted => {}
            '[' | '{' | '(' => depth += 1,
            ']' | '}' | ')' => depth = depth.saturating_sub(1),
            _ => return character == separator && depth == 0,
        }
        false
    };
    text.split(is_boundary).map(str::trim).collect()
}
