//! The model-based tester: random sequences of incremental calls, held against a truth table.
//!
//! A trace is text with one call a line. A failing one is shrunk and printed, and `VERDICT_TRACE=FILE`
//! replays it.

use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::mpsc;
use std::{fmt, panic};

use fastrand::Rng;
use verdict_cnf::{Lit, Var};
use verdict_engine::{Alarm, Limits, Listener, Options, Solver, Statistics, Status, Threads};

use crate::case::{CONFLICT_LIMIT, cnf, literals, random_settings};
use crate::formulas::{clause, random_formula};
use crate::oracle::highest_variable;

const VARIABLES: i32 = 14;

/// A word and its numbers.
///
/// | Call | Does |
/// |---|---|
/// | `add L…`, `encode L…` | adds a clause, the second as two clauses with a hidden variable |
/// | `solve L…`, `propagate L…` | under these assumptions |
/// | `conflicts N`, `decisions N`, `alarm N` | limits the next solve; the alarm rings at its N-th question |
/// | `phase L`, `unphase L`, `listen N` | sets a phase, drops it, or hears clauses up to a length |
/// | `threads N` | sets the threads of later solves |
/// | `clone` | goes on with a clone |
type Call = (String, Vec<i32>);

#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub settings: Vec<(String, u64)>,
    pub calls: Vec<Call>,
}

impl Trace {
    pub fn random(random: &mut Rng) -> Self {
        let size = random.i32(2..VARIABLES);
        let formula = std::iter::repeat_with(|| random_formula(random, size))
            .find(|formula| highest_variable(formula) <= VARIABLES)
            .expect("the draws never end");
        let (size, mut calls) = ((highest_variable(&formula) + 1).min(VARIABLES), Vec::new());
        let mut call = |word: &str, numbers: &[i32]| calls.push((word.to_owned(), numbers.to_vec()));
        let mut assumptions = Vec::new();
        for piece in formula.chunks(random.usize(formula.len() / 8 + 1..=formula.len() + 1)) {
            piece.iter().for_each(|clause| call(if random.u8(..16) == 0 { "encode" } else { "add" }, clause));
            for _ in 0..random.usize(..8) {
                // Keeping a part of the last assumptions makes the solver reuse its trail.
                assumptions.truncate(random.usize(..5));
                let length = random.usize(..3);
                assumptions.extend(clause(random, size, length));
                match random.u8(..40) {
                    0 => call("propagate", &assumptions),
                    1..4 => call("phase", &clause(random, size, 1)),
                    4 => call("unphase", &clause(random, size, 1)),
                    5..7 => call("clone", &[]),
                    7..10 => call("listen", &[random.i32(0..6)]),
                    10..12 => call("conflicts", &[random.i32(0..4)]),
                    12 => call("decisions", &[random.i32(0..8)]),
                    13..16 => call("alarm", &[random.i32(1..5)]),
                    16 => call("threads", &[random.i32(1..4)]),
                    _ => call("solve", &assumptions),
                }
            }
        }
        let settings = random_settings(random).into_iter().map(|(name, value)| (name.to_owned(), value));
        Self { settings: settings.collect(), calls }
    }

    pub fn parse(text: &str) -> Self {
        let mut trace = Self { settings: Vec::new(), calls: Vec::new() };
        for words in text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>()) {
            match words[..] {
                [] => {}
                ["set", name, value] => trace.settings.push((name.to_owned(), value.parse().unwrap())),
                [word, ref rest @ ..] => {
                    trace
                        .calls
                        .push((word.to_owned(), rest.iter().map(|number| number.parse().unwrap()).collect()));
                }
            }
        }
        trace
    }

    pub fn run(&self) -> Result<Statistics, String> {
        let replay = || {
            let mut tester = Tester::new(&self.settings);
            for (word, numbers) in &self.calls {
                tester.call(word, numbers).map_err(|fault| format!("{word} {numbers:?}: {fault}"))?;
            }
            Ok(tester.solver.statistics())
        };
        panic::catch_unwind(replay).unwrap_or_else(|_| Err("the solver panics".into()))
    }

    /// Drops calls, literals and settings for as long as the trace still `fails`.
    pub fn shrunk(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        let attempt = |trace: &mut Self, change: &dyn Fn(&mut Self)| {
            let mut smaller = trace.clone();
            change(&mut smaller);
            if fails(&smaller) {
                *trace = smaller;
            }
        };
        loop {
            let before = self.clone();
            for (index, (word, numbers)) in before.calls.iter().enumerate().rev() {
                let takes_list = ["add", "encode", "solve", "propagate"].contains(&word.as_str());
                for position in (0..numbers.len()).rev().filter(|_| takes_list) {
                    attempt(&mut self, &|trace| _ = trace.calls[index].1.remove(position));
                }
                attempt(&mut self, &|trace| _ = trace.calls.remove(index));
            }
            (0..self.settings.len())
                .rev()
                .for_each(|index| attempt(&mut self, &|trace| _ = trace.settings.remove(index)));
            if self == before {
                return self;
            }
        }
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.iter().try_for_each(|(name, value)| writeln!(formatter, "set {name} {value}"))?;
        self.calls.iter().try_for_each(|(word, numbers)| {
            writeln!(
                formatter,
                "{word}{}",
                numbers.iter().map(|number| format!(" {number}")).collect::<String>()
            )
        })
    }
}

/// A solver beside all that there is to know about its clauses.
struct Tester {
    solver: Solver,
    /// A bit for each valuation, which is set for the models.
    models: Vec<u64>,
    limits: Option<Limits>,
    learned: (mpsc::Sender<Vec<i32>>, mpsc::Receiver<Vec<i32>>),
    longest: usize,
}

/// Which of the 64 valuations in a word make the literal true.
fn column(literal: i32, word: usize) -> u64 {
    let bit = literal.unsigned_abs() - 1;
    let rows = if bit < 6 {
        (u64::MAX / ((1 << (1 << bit)) + 1)) << (1 << bit)
    } else {
        (word as u64 >> (bit - 6) & 1).wrapping_neg()
    };
    if literal > 0 { rows } else { !rows }
}

fn numbers(literals: &[Lit]) -> Vec<i32> {
    literals.iter().map(|literal| literal.to_dimacs()).collect()
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

impl Tester {
    fn new(settings: &[(String, u64)]) -> Self {
        let mut options = Options::default();
        settings.iter().for_each(|(name, value)| options.set(name, *value).unwrap());
        let models = vec![u64::MAX; 1 << (VARIABLES - 6)];
        Self { solver: Solver::new(options), models, limits: None, learned: mpsc::channel(), longest: 0 }
    }

    fn has_model(&self, units: &[i32]) -> bool {
        let narrowed =
            |(word, &rows): (usize, &u64)| units.iter().fold(rows, |rows, &unit| rows & column(unit, word));
        self.models.iter().enumerate().filter(|(_, rows)| **rows != 0).any(|word| narrowed(word) != 0)
    }

    fn call(&mut self, word: &str, numbers: &[i32]) -> Result<(), String> {
        let var = || Var::from_index(numbers[0].unsigned_abs() as usize - 1);
        match word {
            "add" | "encode" => self.add(numbers, word == "encode"),
            "solve" => return self.solve(numbers),
            "propagate" => return self.propagate(numbers),
            "phase" => self.solver.set_phase(var(), Some(numbers[0] > 0)),
            "unphase" => self.solver.set_phase(var(), None),
            "threads" => self.solver.set_threads(Threads::new(numbers[0] as usize)),
            "clone" => self.solver = self.solver.clone(),
            "conflicts" => self.limits = Some(Limits::of_conflicts(numbers[0] as u64)),
            "decisions" => self.limits = Some(Limits::of_decisions(numbers[0] as u64)),
            "alarm" => {
                let left = AtomicI32::new(numbers[0]);
                let alarm = Alarm::new(move || left.fetch_sub(1, Ordering::Relaxed) <= 1);
                self.limits = Some(Limits { alarm: Some(alarm), ..Limits::of_conflicts(CONFLICT_LIMIT) });
            }
            "listen" => {
                let (sender, longest) = (self.learned.0.clone(), numbers[0] as usize);
                let listener =
                    Listener::new(longest, move |clause| sender.send(self::numbers(clause)).unwrap());
                self.solver.set_listener(Some(listener));
                self.longest = longest;
            }
            _ => return Err("there is no such call".into()),
        }
        Ok(())
    }

    fn add(&mut self, clause: &[i32], is_encoded: bool) {
        for (word, rows) in self.models.iter_mut().enumerate().filter(|(_, rows)| **rows != 0) {
            *rows &= clause.iter().fold(0, |rows, &literal| rows | column(literal, word));
        }
        if !is_encoded {
            return self.solver.add_clause(&literals(clause)).unwrap();
        }
        let (halves, helper) = (clause.split_at(clause.len() / 2), VARIABLES + 1);
        let encoding = cnf(&vec![[halves.0, &[helper]].concat(), [halves.1, &[-helper]].concat()]);
        self.solver.add_encoded(&encoding, VARIABLES as u32, |var| var).unwrap();
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<(), String> {
        let is_limited = self.limits.is_some();
        self.solver.set_limits(self.limits.take().unwrap_or(Limits::of_conflicts(CONFLICT_LIMIT)));
        let status = self.solver.solve(&literals(assumptions));
        for clause in self.learned.1.try_iter() {
            require(clause.len() <= self.longest, "a learned clause is too long")?;
            require(clause.iter().all(|literal| literal.abs() <= VARIABLES), "a helper is shown")?;
            let negations: Vec<i32> = clause.iter().map(|literal| -literal).collect();
            require(!self.has_model(&negations), "a learned clause does not follow")?;
        }
        match status {
            Status::Satisfiable => {
                let row: usize = self.solver.true_variables().iter().map(|var| 1 << var.index()).sum();
                require(self.models[row / 64] >> (row % 64) & 1 == 1, "the model is none")?;
                let holds = |&literal: &i32| column(literal, row / 64) >> (row % 64) & 1 == 1;
                require(assumptions.iter().all(holds), "the model breaks an assumption")
            }
            Status::Unsatisfiable => {
                let failed = numbers(self.solver.failed_assumptions());
                require(failed.iter().all(|literal| assumptions.contains(literal)), "it was never assumed")?;
                require(!self.has_model(&failed), "the failed assumptions have a model")
            }
            Status::Unknown(_) => require(is_limited, "it gives up without a limit"),
        }
    }

    fn propagate(&mut self, assumptions: &[i32]) -> Result<(), String> {
        let (holds, implied) = self.solver.propagate(&literals(assumptions));
        require(holds || !self.has_model(assumptions), "the conflict is none")?;
        let follows = |literal: i32| !self.has_model(&[assumptions, &[-literal]].concat());
        require(numbers(&implied).into_iter().all(follows), "a literal does not follow")
    }
}
