//! One single solve: a formula with settings, how to check its outcome, and how to make it smaller.

use std::{fmt, panic};

use fastrand::Rng;
use verdict_cnf::{Cnf, Lit, Var};
use verdict_engine::{
    Answer, Limits, Method, Options, Proof, ProofFormat, Request, SharedBuffer, Statistics, Threads, solve,
};

use crate::formulas::{Formula, random_formula};
use crate::{oracle, refutation};

/// Far more than any of these formulas needs, so that a search that goes in circles fails.
pub const CONFLICT_LIMIT: u64 = 1_000_000;

pub type Settings = Vec<(&'static str, u64)>;

#[derive(Clone)]
pub struct Case {
    pub formula: Formula,
    pub settings: Settings,
    pub method: Option<Method>,
    pub format: ProofFormat,
    /// Some techniques run only when no proof is asked for.
    pub wants_proof: bool,
    pub threads: usize,
}

pub struct Report {
    pub is_satisfiable: bool,
    pub method: Method,
    pub statistics: Statistics,
    pub proof: Vec<u8>,
}

/// A value for every setting: mostly a tiny one for the intervals, and any for the switches.
pub fn random_settings(random: &mut Rng) -> Settings {
    let settings = Options::TABLE.iter().map(|option| {
        let (low, high) = (*option.range.start(), *option.range.end());
        let value = match (option.name, random.u8(..8)) {
            ("seed", _) => random.u64(..),
            (
                "head_start" | "team_delay" | "specialist_rest" | "simulation_delay" | "repair_variables",
                1..,
            ) => 0,
            ("least_search_ticks", _) => random.u64(..3000),
            (name, 1..) if name.ends_with("_effort") => random.u64(..=1000),
            (_, 0) => option.default,
            (_, 1..4) => random.u64(low..=high.min(low + 2)),
            _ => random.u64(low..=high.min(low + 12)),
        };
        (option.name, value)
    });
    settings.collect()
}

pub fn options(settings: &Settings) -> Options {
    let mut options = Options::default();
    settings.iter().for_each(|&(name, value)| options.set(name, value).unwrap());
    options
}

pub fn literals(clause: &[i32]) -> Vec<Lit> {
    clause.iter().map(|&number| Lit::from_dimacs(number).unwrap()).collect()
}

pub fn cnf(formula: &Formula) -> Cnf {
    let mut cnf = Cnf::new();
    formula.iter().for_each(|clause| cnf.add_clause(&literals(clause)).unwrap());
    cnf
}

impl Case {
    pub fn random(random: &mut Rng) -> Self {
        let size =
            if random.bool() { random.i32(1..=oracle::BRUTE_FORCE_LIMIT) } else { random.i32(16..=64) };
        Self {
            formula: random_formula(random, size),
            settings: random_settings(random),
            method: (random.u8(..3) == 0).then_some(Method::Cdcl),
            wants_proof: random.u8(..3) > 0,
            format: if random.bool() { ProofFormat::Binary } else { ProofFormat::Text },
            threads: if random.u8(..4) == 0 { random.usize(2..=4) } else { 1 },
        }
    }

    /// Solves, and checks the answer, the model and every step of the proof.
    pub fn run(&self) -> Result<Report, String> {
        panic::catch_unwind(|| self.solve_and_check())
            .unwrap_or_else(|_| Err("the engine or the checker panics".into()))
    }

    /// Drops settings, clauses and literals for as long as the case still `fails`.
    pub fn shrunk(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        let size = |case: &Self| {
            case.settings.len() + case.formula.iter().map(|clause| 1 + clause.len()).sum::<usize>()
        };
        let attempt = |case: &mut Self, change: &dyn Fn(&mut Self)| {
            let mut smaller = case.clone();
            change(&mut smaller);
            if fails(&smaller) {
                *case = smaller;
            }
        };
        loop {
            let before = size(&self);
            for index in (0..self.formula.len()).rev() {
                for position in (0..self.formula[index].len()).rev() {
                    attempt(&mut self, &|case| _ = case.formula[index].remove(position));
                }
                attempt(&mut self, &|case| _ = case.formula.remove(index));
            }
            for index in (0..self.settings.len()).rev() {
                attempt(&mut self, &|case| _ = case.settings.remove(index));
            }
            if size(&self) == before {
                return self;
            }
        }
    }

    fn solve_and_check(&self) -> Result<Report, String> {
        let cnf = cnf(&self.formula);
        let sink = SharedBuffer::default();
        let request = Request {
            method: self.method,
            options: options(&self.settings),
            threads: Threads::new(self.threads),
            limits: Limits::of_conflicts(CONFLICT_LIMIT),
            proof: self.wants_proof.then(|| Proof::new(sink.clone(), self.format)),
            observer: None,
        };
        let outcome = solve(&cnf, request).map_err(|error| error.to_string())?;
        let is_satisfiable = match &outcome.answer {
            Answer::Satisfiable(model) => {
                let value = |number: i32| model.value(Var::from_index(number as usize - 1));
                oracle::is_model(&self.formula, value).then_some(true).ok_or("the model is wrong")?
            }
            Answer::Unsatisfiable => false,
            Answer::Unknown(why) => return Err(format!("no answer: {why:?}")),
        };
        if oracle::highest_variable(&self.formula) <= oracle::BRUTE_FORCE_LIMIT
            && oracle::is_satisfiable(&self.formula) != is_satisfiable
        {
            return Err("brute force disagrees".into());
        }
        let proof = sink.take();
        let mut report =
            Report { is_satisfiable, method: outcome.method, statistics: outcome.statistics, proof };
        if self.wants_proof {
            self.check_proof(&cnf, &report)?;
        } else if !is_satisfiable {
            let proved = Self { wants_proof: true, ..self.clone() }.solve_and_check()?;
            if proved.is_satisfiable {
                return Err("there is a model, which a run with a proof finds".into());
            }
            report.proof = proved.proof;
        }
        Ok(report)
    }

    fn check_proof(&self, cnf: &Cnf, report: &Report) -> Result<(), String> {
        let steps = match self.format {
            ProofFormat::Binary => oracle::binary_steps(&report.proof),
            ProofFormat::Text => oracle::text_steps(&report.proof),
        };
        let mut literals = self.formula.iter().chain(steps.iter().map(|step| &step.clause)).flatten();
        let suits_oracle = literals.all(|literal| literal.abs() <= oracle::PROOF_VARIABLE_LIMIT);
        if suits_oracle && oracle::check_proof(&self.formula, &steps)? == report.is_satisfiable {
            return Err("the proof does not match the answer".into());
        }
        if !report.is_satisfiable {
            refutation::check(cnf, &report.proof)
                .map_err(|failure| format!("our checker says: {failure}"))?;
        }
        Ok(())
    }
}

/// A DIMACS file whose comment holds the flags that reproduce the case.
impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "c --method {}", self.method.map_or("auto", Method::name))?;
        write!(formatter, "{}", if self.wants_proof { " --verify" } else { "" })?;
        write!(formatter, " --threads {}", self.threads)?;
        self.settings.iter().try_for_each(|(name, value)| write!(formatter, " --tune {name}={value}"))?;
        writeln!(formatter, "\np cnf {} {}", oracle::highest_variable(&self.formula), self.formula.len())?;
        self.formula.iter().try_for_each(|clause| {
            clause.iter().try_for_each(|literal| write!(formatter, "{literal} "))?;
            writeln!(formatter, "0")
        })
    }
}
