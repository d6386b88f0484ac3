//! Checks proofs in VeriPB's format, version 3, as a stream.
//!
//! It reads the rules that Verdict writes: `pol`, `rup`, `red` without a subproof, `del id`, `sol` and `soli`. Any
//! other rule is an error that names it. A model is checked against the input itself, so deletion needs no check: the
//! constraints always have a model as good as the best one that `soli` has not matched.

mod arithmetic;
mod database;
mod words;

use std::io::Read;

use rustc_hash::FxHashMap;
use verdict_cnf::linear::{Inequality, Instance, Sum, Term};
use verdict_cnf::{Integer, Lit, Var, input};

use self::arithmetic::Derived;
use self::database::Database;
use self::words::Words;
use crate::{Failure, Rejection};

/// How every such proof starts.
pub const HEADER: &str = "pseudo-Boolean proof";

/// What a proof has shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// There is no model.
    Unsatisfiable,
    /// There is one.
    Satisfiable,
    /// The least value of the objective is between these two.
    Bounds(Integer, Integer),
}

/// Checks a proof, which may be compressed. Gives its conclusion, and the number of its steps.
pub fn check_veripb(instance: &Instance, proof: impl Read) -> Result<(Conclusion, u64), Failure> {
    input::parse(proof, |text| {
        let (database, variables, input, objective, best) = Default::default();
        let mut checker =
            Checker { words: Words::new(text), database, variables, input, objective, best, step: 0 };
        checker.load(instance);
        match checker.run() {
            Err(Failure::Error(_)) if checker.words.peek().is_empty() => {
                Err(Rejection::CutShort { step: checker.step }.into())
            }
            result => Ok((result?, checker.step)),
        }
    })
}

/// What a witness puts in a variable's place.
#[derive(Clone, Copy)]
enum Image {
    Constant(bool),
    Literal(Lit),
}

struct Checker<'t, 'a> {
    words: Words<'t, 'a>,
    database: Database,
    variables: FxHashMap<String, Var>,
    input: Vec<Inequality>,
    objective: Option<Sum>,
    /// The least cost of a model that the proof has stated.
    best: Option<Integer>,
    step: u64,
}

impl Checker<'_, '_> {
    fn load(&mut self, instance: &Instance) {
        let mut own: FxHashMap<Var, Var> = FxHashMap::default();
        let mut import = |terms: &[Term]| -> Vec<Term> {
            let mut var = |var: Var| {
                *own.entry(var).or_insert_with(|| variable(&mut self.variables, &instance.name(var)))
            };
            terms
                .iter()
                .map(|(coefficient, it)| (coefficient.clone(), var(it.var()).lit(it.is_positive())))
                .collect()
        };
        self.objective = instance
            .objective
            .as_ref()
            .map(|sum| Sum { terms: import(&sum.terms), constant: sum.constant.clone() });
        let input = instance.constraints().map(|constraint| constraint.to_inequality());
        self.input =
            input.map(|it| Inequality { terms: import(&it.terms), degree: it.degree.clone() }).collect();
        self.database.grow(self.variables.len());
        self.input.iter().for_each(|inequality| self.database.add(inequality.clone()));
    }

    fn run(&mut self) -> Result<Conclusion, Failure> {
        self.expect(
            &["pseudo-Boolean", "proof", "version", "3.0"],
            "the line `pseudo-Boolean proof version 3.0`",
        )?;
        while !self.words.take("output") {
            self.step += 1;
            if self.words.take("pol") {
                let derived = self.read_derivation()?;
                self.database.add(derived);
            } else if self.words.take("rup") {
                let goal = self.read_inequality()?;
                self.skip_hints();
                let holds = self.database.implies(None, &goal);
                self.require(holds, "the constraint does not follow by unit propagation")?;
                self.database.add(goal);
            } else if self.words.take("red") {
                self.check_redundance()?;
            } else if self.words.take("del") {
                self.expect(&["id"], "`id`, since no other kind of deletion is read")?;
                while let Some(number) = self.words.read(Integer::parse) {
                    let was_there = self.index(&number).is_some_and(|index| self.database.delete(index));
                    self.require(was_there, "it names a constraint that does not exist at that point")?;
                }
            } else if let Some(improves) =
                self.words.read(|word| ["sol", "soli"].contains(&word).then_some(word == "soli"))
            {
                let cost = self.check_model()?;
                let demand = self
                    .objective
                    .as_ref()
                    .filter(|_| improves)
                    .map(|sum| sum.at_most(&(&cost - &Integer::ONE)));
                self.require(demand.is_some() == improves, "`soli` needs an objective")?;
                demand.into_iter().for_each(|demand| self.database.add(demand));
            } else if self.words.take("f") {
                let holds =
                    self.words.read(Integer::parse).is_none_or(|count| count == self.input.len().into());
                self.require(holds, "the proof is of an input with another number of constraints")?;
            } else {
                return Err(self
                    .words
                    .unexpected("one of the rules `pol`, `rup`, `red`, `del`, `sol` and `soli`")
                    .into());
            }
            self.expect(&[";"], "`;`")?;
        }
        self.step += 1;
        self.expect(&["NONE", ";", "conclusion"], "`output NONE;` and a conclusion")?;
        let conclusion = self.check_conclusion()?;
        self.expect(&[";", "end", "pseudo-Boolean", "proof", ";"], "`end pseudo-Boolean proof;`")?;
        Ok(conclusion)
    }

    fn read_derivation(&mut self) -> Result<Inequality, Failure> {
        let mut stack: Vec<Derived> = Vec::new();
        while self.words.peek() != ";" {
            if let Some(number) = self.words.read(Integer::parse) {
                match stack.last_mut().filter(|_| number.is_positive()) {
                    Some(top) if self.words.peek() == "*" => top.multiply(&number),
                    Some(top) if self.words.peek() == "d" => top.divide(&number),
                    _ => {
                        let named =
                            self.index(&number).and_then(|index| self.database.get(index)).map(Derived::new);
                        self.require(
                            named.is_some(),
                            "it names a constraint that does not exist at that point",
                        )?;
                        stack.extend(named);
                        continue;
                    }
                }
                self.words.advance();
            } else if let Some(literal) = self.read_literal() {
                match stack.last_mut() {
                    Some(top) if self.words.take("w") => top.weaken(literal.var()),
                    _ => stack.push(Derived::axiom(literal)),
                }
            } else {
                match &mut stack[..] {
                    [.., top] if self.words.take("s") => top.saturate(),
                    [.., below, top] if self.words.take("+") => {
                        below.add(std::mem::take(top));
                        stack.pop();
                    }
                    _ => {
                        return Err(self
                            .words
                            .unexpected("an operand, or `+`, `*`, `d`, `s` or `w` after its operands")
                            .into());
                    }
                }
            }
        }
        let result = stack.pop().filter(|_| stack.is_empty());
        Ok(result.ok_or_else(|| self.words.unexpected("a derivation with one result"))?.finish())
    }

    /// The witness must turn each model that breaks the new constraint into one that does not, and costs no more.
    fn check_redundance(&mut self) -> Result<(), Failure> {
        let (added, mut witness) = (self.read_inequality()?, FxHashMap::default());
        self.expect(&[":"], "`:` and a witness")?;
        while let Some(literal) = self.read_literal() {
            self.words.take("->");
            let constant =
                self.words.read(|word| ["0", "1"].contains(&word).then_some(Image::Constant(word == "1")));
            let image = constant
                .or_else(|| self.read_literal().map(Image::Literal))
                .filter(|_| literal.is_positive());
            witness.insert(
                literal.var(),
                image.ok_or_else(|| self.words.unexpected("0, 1 or a literal for a variable"))?,
            );
        }
        let substitute = |terms: &[Term]| {
            let (mut images, mut constant) = (Vec::new(), Integer::ZERO);
            for (coefficient, literal) in terms.iter().cloned() {
                match witness.get(&literal.var()) {
                    Some(&Image::Constant(value)) if value == literal.is_positive() => {
                        constant += &coefficient
                    }
                    Some(Image::Constant(_)) => {}
                    Some(&Image::Literal(image)) => {
                        images.push((coefficient, if literal.is_positive() { image } else { !image }))
                    }
                    None => images.push((coefficient, literal)),
                }
            }
            Sum::new(images, constant)
        };
        let image = |inequality: &Inequality| substitute(&inequality.terms).at_least(&inequality.degree);
        let touched: FxHashMap<usize, &Inequality> =
            witness.keys().flat_map(|var| self.database.with(var.lit(true))).collect();
        let units = witness
            .keys()
            .flat_map(|var| [var.lit(true), var.lit(false)])
            .filter(|&it| self.database.is_true(it));
        let mut goals: Vec<Inequality> = touched.into_values().chain([&added]).map(image).collect();
        goals.extend(units.map(|unit| image(&Inequality::of_clause(&[unit]))));
        let is_moved = |sum: &&Sum| sum.terms.iter().any(|term| witness.contains_key(&term.1.var()));
        if let Some(objective) = self.objective.as_ref().filter(is_moved) {
            let lessened = substitute(&objective.terms).negated();
            goals.push(
                Sum::new([&objective.terms[..], &lessened.terms].concat(), lessened.constant)
                    .at_least(&Integer::ZERO),
            );
        }
        let premise = added.negated();
        let holds = goals.iter().all(|goal| self.database.implies(Some(&premise), goal));
        self.require(holds, "the witness does not show the constraint to be redundant")?;
        self.database.add(added);
        Ok(())
    }

    /// Reads a model, of which unit propagation may give a part, and gives its cost.
    fn check_model(&mut self) -> Result<Integer, Failure> {
        let literals: Vec<Lit> = std::iter::from_fn(|| self.read_literal()).collect();
        let mut values = vec![None; self.variables.len()];
        literals.iter().for_each(|literal| values[literal.var().index()] = Some(literal.is_positive()));
        let terms = self.input.iter().flat_map(|inequality| &inequality.terms);
        if terms
            .chain(self.objective.iter().flat_map(|sum| &sum.terms))
            .any(|term| values[term.1.var().index()].is_none())
        {
            let cube = Inequality::of_clause(&literals.iter().map(|&literal| !literal).collect::<Vec<_>>())
                .negated();
            self.database.assuming(&[cube], |database| {
                let implied = |index| database.is_true(Var::from_index(index).lit(true));
                values
                    .iter_mut()
                    .enumerate()
                    .for_each(|(index, value)| _ = value.get_or_insert(implied(index)));
            });
        }
        let is_true = |literal: Lit| values[literal.var().index()].unwrap_or(false) == literal.is_positive();
        self.require(
            self.input.iter().all(|it| !it.slack(is_true).is_negative()),
            "the model breaks a constraint of the input",
        )?;
        let cost = self.objective.as_ref().map(|sum| sum.value(is_true)).unwrap_or_default();
        self.best = self.best.take().into_iter().chain([cost.clone()]).min();
        Ok(cost)
    }

    fn check_conclusion(&mut self) -> Result<Conclusion, Failure> {
        const UNSHOWN: &str = "the steps before it do not show this conclusion";
        let is_refuted = self.database.is_refuted && self.best.is_none();
        if self.words.take("SAT") {
            if self.words.take(":") {
                self.check_model()?;
            }
            return self.require(self.best.is_some(), UNSHOWN).map(|()| Conclusion::Satisfiable);
        }
        if self.words.take("UNSAT") {
            self.skip_hints();
            return self.require(is_refuted, UNSHOWN).map(|()| Conclusion::Unsatisfiable);
        }
        self.require(
            self.words.peek() != "NONE",
            "the proof concludes nothing, as when its search was cut short",
        )?;
        self.expect(&["BOUNDS"], "`SAT`, `UNSAT` or `BOUNDS`")?;
        let lower = self.words.read(Integer::parse);
        if self.words.take("INF") && lower.is_none() {
            self.skip_hints();
            self.words.take("INF");
            return self.require(is_refuted, UNSHOWN).map(|()| Conclusion::Unsatisfiable);
        }
        if self.words.take(":") {
            self.words.advance();
        }
        let (Some(lower), Some(upper)) = (lower, self.words.read(Integer::parse)) else {
            return Err(self.words.unexpected("two whole numbers, or `INF INF`").into());
        };
        if self.words.take(":") {
            self.check_model()?;
        }
        let goal = self.objective.as_ref().map(|sum| sum.at_least(&lower));
        let is_between = self.best.as_ref().is_some_and(|best| (&lower..=&upper).contains(&best));
        let holds = is_between && goal.is_some_and(|goal| self.database.implies(None, &goal));
        self.require(holds, UNSHOWN).map(|()| Conclusion::Bounds(lower, upper))
    }

    fn read_inequality(&mut self) -> Result<Inequality, Failure> {
        let mut terms = Vec::new();
        while let Some(coefficient) = self.words.read(Integer::parse) {
            terms.push((coefficient, self.read_literal().ok_or_else(|| self.words.unexpected("a literal"))?));
        }
        self.expect(&[">="], "a term or `>=`")?;
        let degree =
            self.words.read(Integer::parse).ok_or_else(|| self.words.unexpected("a whole number"))?;
        Ok(Sum::new(terms, Integer::ZERO).at_least(&degree))
    }

    /// A name that is new is a new variable. One letter alone is an operator, unless the input has that name.
    fn read_literal(&mut self) -> Option<Lit> {
        let literal = self.words.read(|word| {
            let name = word.strip_prefix('~').unwrap_or(word);
            let is_name = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
            let is_operator =
                matches!(word, "s" | "d" | "w") || word.len() == 1 && !self.variables.contains_key(word);
            (is_name && !is_operator)
                .then(|| variable(&mut self.variables, name).lit(name.len() == word.len()))
        });
        self.database.grow(self.variables.len());
        literal
    }

    fn skip_hints(&mut self) {
        if self.words.take(":") {
            while self.words.read(Integer::parse).is_some() || self.words.take("~") {}
        }
    }

    /// A negative number counts back from the last constraint.
    fn index(&self, number: &Integer) -> Option<usize> {
        let number = number.to_i64()?;
        usize::try_from(if number < 0 { self.database.len() as i64 + number } else { number - 1 }).ok()
    }

    fn expect(&mut self, words: &[&str], expected: &'static str) -> Result<(), Failure> {
        if words.iter().all(|word| self.words.take(word)) {
            Ok(())
        } else {
            Err(self.words.unexpected(expected).into())
        }
    }

    /// A step that the end of the file has cut is not held to its claim.
    fn require(&self, holds: bool, problem: &'static str) -> Result<(), Failure> {
        match holds {
            true => Ok(()),
            false if self.words.peek().is_empty() => Err(Rejection::CutShort { step: self.step }.into()),
            false => Err(Rejection::Unjustified { step: self.step, problem }.into()),
        }
    }
}

fn variable(variables: &mut FxHashMap<String, Var>, name: &str) -> Var {
    variables.get(name).copied().unwrap_or_else(|| {
        let var = Var::from_index(variables.len());
        variables.insert(name.to_owned(), var);
        var
    })
}
