//! How several inputs meet.
//!
//! DIMACS files meet by number as long as their names agree. Otherwise, and as soon as there is a
//! formula among them, all inputs meet by name. An auxiliary variable belongs to its own input alone.

use std::collections::{BTreeMap, HashMap, HashSet};

use verdict_cnf::Var;
use verdict_cnf::dimacs::{Dimacs, Name};
use verdict_logic::{Connective, Formula, Names};

use super::translate::{self, Translation};
use super::{Problem, Written, new_names};
use crate::{Context, Diagnostic};

impl Problem {
    /// Makes the inputs all DIMACS with the same variables, or all formulas.
    pub(crate) fn align(mut inputs: Vec<Self>, context: &Context<'_>) -> Result<Vec<Self>, Diagnostic> {
        Self::warn_of_lost_names(&inputs, context);
        if inputs.len() == 1 {
            return Ok(inputs);
        }
        inputs = inputs.into_iter().map(Self::without_calls).collect::<Result<_, _>>()?;
        let mut files: Vec<&mut Dimacs> = inputs.iter_mut().filter_map(Self::dimacs_mut).collect();
        if let Some(names) = agreed_names(&files) {
            share_numbering(&mut files, &names)?;
            if files.len() == inputs.len() {
                return Ok(inputs);
            }
        }
        new_names::warning(&inputs).into_iter().for_each(|warning| context.warn(warning));
        let mut taken = HashSet::new();
        let formulas: Vec<Formula> = inputs.iter().map(Self::declared_formula).collect();
        for (input, formula) in inputs.iter().zip(&formulas) {
            let shown = input.naming(formula.names()).shown(|_| true);
            taken.extend(shown.iter().map(|literal| formula.names().name(literal.var()).to_owned()));
        }
        let written = |(input, formula): (&Self, Formula)| {
            let has_lost_comments = input.dimacs().is_some_and(|file| {
                file.projection.is_some() || file.is_weighted || !file.multiplier.is_empty()
            });
            let written = input.with_private_auxiliaries(formula, &mut taken).with_labels(input.labels());
            let notes = input.written().map(|input| input.notes.clone()).unwrap_or_default();
            Self::from(Written { has_lost_comments, notes, ..written })
        };
        Ok(inputs.iter().zip(formulas).map(written).collect())
    }

    /// Joins the inputs by "and".
    pub(crate) fn join(inputs: Vec<Self>, context: &Context<'_>) -> Result<Self, Diagnostic> {
        if inputs.iter().any(Self::has_sequent) {
            let warning = Diagnostic::warning("this command reads a sequent as an implication");
            context
                .warn(warning.help("`verdict valid` says whether the conclusion follows from the premises"));
        }
        let mut inputs = Self::align(inputs, context)?;
        if inputs.len() == 1 {
            return Ok(inputs.remove(0));
        }
        let mut files = inputs.iter_mut().filter_map(|input| input.dimacs_mut().map(std::mem::take));
        if let Some(mut whole) = files.next() {
            for file in files {
                whole
                    .xor_places
                    .extend(file.xor_places.iter().map(|place| whole.cnf.clauses().len() + place));
                whole.cnf.append(file.cnf)?;
                whole.multiplier.extend(file.multiplier);
                whole.is_weighted |= file.is_weighted;
                whole.weights.extend(file.weights);
                if let Some(more) = file.projection {
                    let projection = whole.projection.get_or_insert_default();
                    projection.extend(more);
                    projection.sort_unstable();
                    projection.dedup();
                }
            }
            return Ok(whole.into());
        }
        let formula = Formula::chain(Connective::And, inputs.iter().map(Self::formula));
        Ok(Written::derived(formula, &inputs)
            .with_labels(inputs.iter().flat_map(Self::labels).collect())
            .into())
    }

    /// The formula over all the declared variables, or without the unused ones if they are too many.
    pub(crate) fn declared_formula(&self) -> Formula {
        match self.dimacs() {
            Some(dimacs) => Translation::with_unused(dimacs).unwrap_or_else(|used| *used).formula(),
            None => self.formula().clone(),
        }
    }

    /// This input as a formula whose auxiliary variables have names that are not taken.
    fn with_private_auxiliaries(&self, formula: Formula, taken: &mut HashSet<String>) -> Written {
        if !self.has_auxiliaries() {
            return Written::new(formula);
        }
        let (naming, mut auxiliaries) = (self.naming(formula.names()), HashSet::new());
        let rename = |var| {
            let mut name = formula.names().name(var).to_owned();
            if naming.is_auxiliary(var) {
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                auxiliaries.insert(name.clone());
            }
            name
        };
        let names: Names = formula.names().variables().map(rename).collect();
        Written { auxiliaries, ..Written::new(Formula::new(formula.arena(), formula.root(), &names)) }
    }
}

/// The names of all the files, unless two of them disagree or claim the same auxiliary variable.
fn agreed_names(files: &[&mut Dimacs]) -> Option<Vec<Name>> {
    let (mut by_number, mut by_text) = (BTreeMap::new(), HashMap::new());
    for name in files.iter().flat_map(|file| &file.names) {
        let earlier = [by_number.insert(name.var, name), by_text.insert(&name.text, name)];
        if earlier.into_iter().flatten().any(|earlier| earlier != name || name.is_auxiliary) {
            return None;
        }
    }
    Some(by_number.into_values().cloned().collect())
}

fn share_numbering(files: &mut [&mut Dimacs], names: &[Name]) -> Result<(), Diagnostic> {
    let auxiliaries = |names: &[Name]| -> HashSet<Var> {
        names.iter().filter(|name| name.is_auxiliary).map(|name| name.var).collect()
    };
    let count = files.iter().map(|file| file.cnf.variable_count() as usize).max().unwrap_or(0);
    for file in files {
        let foreign = &auxiliaries(names) - &auxiliaries(&file.names);
        if let Some(var) = translate::mentions(file).find(|var| foreign.contains(var)) {
            return Err(Diagnostic::error(format!(
                "variable {var} is auxiliary in one input, and used in another"
            ))
            .help(format!(
                "if both mean the same variable, delete the `$` of `c {var}$`; if not, name it in both"
            )));
        }
        file.names = names.to_vec();
        if let Some(highest) = count.checked_sub(1) {
            file.cnf.declare(Var::from_index(highest));
        }
    }
    Ok(())
}
