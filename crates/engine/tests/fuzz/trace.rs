//! Random sequences of incremental calls, for the model-based tester.
//!
//! A trace is text with one call a line. A failing one is shrunk and printed, and `VERDICT_TRACE=FILE`
//! replays it.

use std::{fmt, panic};

use fastrand::Rng;
use verdict_testing::case::random_settings;
use verdict_testing::formulas::{clause, random_formula};
use verdict_testing::oracle::highest_variable;

use crate::calls::{Coverage, Tester, VARIABLES};

/// A word and its numbers.
///
/// | Call | Does |
/// |---|---|
/// | `add L…`, `encode L…` | adds a clause, the second as two clauses with a hidden variable |
/// | `xor L…` | adds an exclusive or |
/// | `prove` | starts afresh with a solver that keeps a proof |
/// | `solve L…`, `propagate L…` | under these assumptions |
/// | `conflicts N`, `decisions N`, `propagations N`, `alarm N` | limits the next solve; the alarm rings when it is tested for the N-th time |
/// | `phase L`, `unphase L`, `listen N` | sets a phase, drops it, or hears clauses up to a length |
/// | `hide L…`, `consult L…` | gives a clause to the propagator alone, or solves with that propagator |
/// | `observe L`, `unobserve L` | shows it a variable, or ends that |
/// | `eager P C S`, `misbehave N` | sets how often it propagates and gives clauses, with a seed; or has its N-th answer be wrong |
/// | `flip L`, `simplify L…` | flips a variable of the last model, or simplifies and keeps these variables |
/// | `first L`, `suggest L`, `activity L` | steers the next decisions |
/// | `threads N` | sets the threads of later solves |
/// | `conflicting` | asks whether unit propagation refutes the clauses |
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
        if random.u8(..3) == 0 {
            call("prove", &[]);
        }
        if random.u8(..4) == 0 {
            call("first", &[random.i32(0..2)]);
        }
        let hidden_eighths = if random.bool() { random.u8(1..=8) } else { 0 };
        call("eager", &[random.i32(0..=8), random.i32(0..3), random.i32(0..1000)]);
        // Clauses that hold only under an assumption keep their structure for the calls that make it.
        let selector = (random.bool() && size > highest_variable(&formula)).then_some(size);
        for piece in formula.chunks(random.usize(formula.len() / 8 + 1..=formula.len() + 1)) {
            for clause in piece {
                let clause = [clause, selector.as_slice()].concat();
                let word = if random.u8(..32) == 0 { "encode" } else { "add" };
                call(if random.u8(..8) < hidden_eighths { "hide" } else { word }, &clause);
            }
            if random.u8(..16) == 0 {
                let length = random.usize(..8);
                call("xor", &clause(random, size, length));
            }
            for _ in 0..random.usize(..8) {
                // Keeping a part of the last assumptions makes the solver reuse its trail.
                assumptions.truncate(random.usize(..5));
                let length = random.usize(..3);
                assumptions.extend(clause(random, size, length));
                let solve = if hidden_eighths > 0 && random.u8(..8) > 0 { "consult" } else { "solve" };
                match random.u8(..52) {
                    50.. => call("conflicting", &[]),
                    40..42 => call("observe", &clause(random, size, 1)),
                    42 => call("unobserve", &clause(random, size, 1)),
                    43 => call("misbehave", &[random.i32(0..20)]),
                    44..46 => call("flip", &clause(random, size, 1)),
                    46 => call("simplify", &assumptions),
                    47 => call("suggest", &clause(random, size, 1)),
                    48 => call("activity", &clause(random, size, 1)),
                    49 => call("propagations", &[random.i32(0..20)]),
                    0 => call("propagate", &assumptions),
                    1..4 => call("phase", &clause(random, size, 1)),
                    4 => call("unphase", &clause(random, size, 1)),
                    5..7 => call("clone", &[]),
                    7..10 => call("listen", &[random.i32(0..6)]),
                    10..12 => call("conflicts", &[random.i32(0..4)]),
                    12 => call("decisions", &[random.i32(0..8)]),
                    13..16 => call("alarm", &[random.i32(1..5)]),
                    16 => call("threads", &[random.i32(1..4)]),
                    17..28 if let Some(selector) = selector => call(solve, &[-selector]),
                    _ => call(solve, &assumptions),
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

    pub fn run(&self) -> Result<Coverage, String> {
        let replay = || {
            let mut tester = Tester::new(&self.settings);
            for (word, numbers) in &self.calls {
                tester.call(word, numbers).map_err(|fault| format!("{word} {numbers:?}: {fault}"))?;
            }
            Ok(tester.coverage)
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
                let takes_list =
                    ["add", "encode", "hide", "xor", "solve", "consult", "propagate", "simplify"]
                        .contains(&word.as_str());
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
