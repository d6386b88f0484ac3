//! The flags `--variables`, `--minterms` and `--dont-care`: a function given by the numbers of its rows.

use std::collections::BTreeSet;

use clap::Args;
use verdict_logic::{Arena, Connective, Formula, Id, MAX_TABLE_VARIABLES, Names, Shape, TABLE_LIMIT, syntax};

use super::assign::split;
use super::{Notes, Problem, Written};
use crate::Diagnostic;

/// The most rows that a list may have, with its ranges written out.
const ROW_LIMIT: u64 = 1 << TABLE_LIMIT;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Function {
    /// The variables of --minterms, as a,b,c; the first is the highest bit
    #[arg(long, value_name = "NAMES", requires = "minterms")]
    variables: Option<String>,
    /// Take as an input the function that is true in these rows, as 1,3,5-7
    #[arg(long, value_name = "ROWS", requires = "variables")]
    minterms: Option<String>,
    /// The rows in which a minimal form of that function may take either value
    #[arg(long, value_name = "ROWS", requires = "minterms", alias = "dont-cares")]
    dont_care: Option<String>,
}

impl Function {
    pub(crate) fn is_given(&self) -> bool {
        self.minterms.is_some()
    }

    pub(crate) fn problem(&self) -> Result<Option<Problem>, Diagnostic> {
        let (Some(variables), Some(minterms)) = (&self.variables, &self.minterms) else { return Ok(None) };
        let names =
            names(variables, if self.dont_care.is_some() { TABLE_LIMIT } else { MAX_TABLE_VARIABLES })?;
        let true_rows = rows("--minterms", minterms, names.len())?;
        let free_rows =
            self.dont_care.as_ref().map(|list| rows("--dont-care", list, names.len())).transpose()?;
        if let Some(row) = free_rows.iter().flatten().find(|row| true_rows.contains(row)) {
            return Err(Diagnostic::error(format!("row {row} is among both --minterms and --dont-care"))
                .help("keep one of them"));
        }
        let notes = Notes::with_dont_care(free_rows.map(|rows| sum_of_minterms(&rows, &names)));
        Ok(Some(Written { notes, ..Written::new(sum_of_minterms(&true_rows, &names)) }.into()))
    }
}

fn names(list: &str, limit: usize) -> Result<Names, Diagnostic> {
    let mut names = Names::default();
    for word in split(list, ',') {
        let known = names.len();
        if syntax::parse_name(word).is_none_or(|name| names.insert(&name).index() < known) {
            return Err(Diagnostic::error(format!("--variables: `{word}` is not a new name"))
                .help("give each variable once, as in --variables a,b,c"));
        }
    }
    match names.len() {
        count if count <= limit => Ok(names),
        count => {
            Err(Diagnostic::too_large(format!("--variables has {count} names, and the limit is {limit}")))
        }
    }
}

fn rows(flag: &str, list: &str, variables: usize) -> Result<BTreeSet<u64>, Diagnostic> {
    let (mut rows, mut listed, last) = (BTreeSet::new(), 0_u64, (1_u64 << variables) - 1);
    for item in list.split(|it: char| it.is_whitespace() || ",;".contains(it)).filter(|item| !item.is_empty())
    {
        let (low, high) = item.split_once("..").or(item.split_once('-')).unwrap_or((item, item));
        let range =
            low.parse::<u64>().ok().zip(high.parse().ok()).filter(|&(low, high)| low <= high && high <= last);
        let Some((low, high)) = range else {
            return Err(Diagnostic::error(format!("{flag}: `{item}` is not a row or a range of rows"))
                .help(format!("these variables have the rows 0 to {last}")));
        };
        listed += high - low + 1;
        if listed > ROW_LIMIT {
            return Err(Diagnostic::too_large(format!(
                "{flag} lists over {ROW_LIMIT} rows, which is the limit"
            )));
        }
        rows.extend(low..=high);
    }
    Ok(rows)
}

fn sum_of_minterms(rows: &BTreeSet<u64>, names: &Names) -> Formula {
    let mut arena = Arena::default();
    let minterm = |&row: &u64| {
        let literals = names.variables().map(|var| var.lit(row >> (names.len() - 1 - var.index()) & 1 == 1));
        Shape::Dnf.add_clause(&mut arena, &literals.collect::<Vec<_>>())
    };
    let minterms: Vec<Id> = rows.iter().map(minterm).collect();
    let root = arena.chain(Connective::Or, &minterms);
    Formula::new(&arena, root, names)
}
