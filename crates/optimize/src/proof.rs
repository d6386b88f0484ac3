//! Proofs in VeriPB's format, version 3.
//!
//! Each constraint has a number, and the input's come first. All workers write to one log, and a worker deletes only
//! what it has derived itself. Every step holds in each model that is better than the best so far, once the defined
//! variables have their values, so a better model never contradicts the log. A log without a sink costs nothing.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex};

use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit, Var};

use crate::lock;

/// The number of a constraint. It is 0 if there is no proof.
pub(crate) type Id = u64;

/// One worker's way to the proof.
#[derive(Clone, Default)]
pub(crate) struct Log {
    shared: Option<Arc<Shared>>,
    /// It tells the variables that this worker defines from those of the others.
    worker: usize,
}

struct Shared {
    /// By variable of the problem.
    names: Vec<String>,
    /// No name of the problem starts with this.
    prefix: String,
    trunk: Mutex<Trunk>,
}

struct Trunk {
    /// Missing once the proof has its conclusion, or has failed.
    out: Option<BufWriter<Box<dyn Write + Send>>>,
    error: Option<io::Error>,
    last: Id,
}

impl Log {
    pub fn new(sink: Box<dyn Write + Send>, names: Vec<String>, constraint_count: usize) -> Self {
        let mut prefix = "y".to_owned();
        while names.iter().any(|name| name.starts_with(&prefix)) {
            prefix.push('y');
        }
        let trunk = Trunk {
            out: Some(BufWriter::with_capacity(1 << 16, sink)),
            error: None,
            last: constraint_count as Id,
        };
        let log = Self { shared: Some(Arc::new(Shared { names, prefix, trunk: trunk.into() })), worker: 0 };
        log.write(0, |line| _ = write!(line, "pseudo-Boolean proof version 3.0\nf {constraint_count}"));
        log
    }

    pub fn for_worker(&self, worker: usize) -> Self {
        Self { shared: self.shared.clone(), worker }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.shared.is_some()
    }

    /// States a clause that follows by unit propagation. It has no variable twice.
    pub fn clause(&self, clause: &[Lit]) -> Id {
        self.write(1, |line| {
            line.push_str("rup");
            for &literal in clause {
                line.push_str(" 1 ");
                self.push_literal(line, literal);
            }
            line.push_str(" >= 1");
        })
    }

    /// The same for any inequality.
    pub fn inequality(&self, inequality: &Inequality) -> Id {
        self.write(1, |line| self.push_inequality(line, "rup", inequality))
    }

    /// Makes a new variable true exactly when the inequality is. Gives the numbers of "only if" and of "if".
    pub fn define(&self, var: Var, meaning: impl FnOnce() -> Inequality) -> [Id; 2] {
        let last = self.write(2, |line| {
            let meaning = meaning();
            for (value, inequality) in [(true, meaning.clone()), (false, meaning.negated())] {
                self.push_inequality(
                    line,
                    if value { "red" } else { ";\nred" },
                    &inequality.under(var.lit(value)),
                );
                line.push_str(" : ");
                self.push_literal(line, var.lit(true));
                line.push_str(if value { " -> 0" } else { " -> 1" });
            }
        });
        [last.saturating_sub(1), last]
    }

    /// States a model. If it `improves`, the result is the constraint that asks for a better one.
    pub fn model(&self, values: &[bool], improves: bool) -> Id {
        self.write(improves.into(), |line| {
            line.push_str(if improves { "soli" } else { "sol" });
            for (index, &value) in values.iter().enumerate() {
                line.push(' ');
                self.push_literal(line, Var::from_index(index).lit(value));
            }
        })
    }

    pub fn delete(&self, ids: &[Id]) {
        if ids.iter().any(|&id| id != 0) {
            self.write(0, |line| {
                line.push_str("del id");
                ids.iter().filter(|&&id| id != 0).for_each(|id| _ = write!(line, " {id}"));
            });
        }
    }

    pub fn has_failed(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| lock(&shared.trunk).error.is_some())
    }

    /// Ends the proof, and reports its first error.
    pub fn conclude(&self, conclusion: &str) -> io::Result<()> {
        self.write(0, |line| {
            _ = write!(line, "output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof")
        });
        let Some(mut trunk) = self.shared.as_ref().map(|shared| lock(&shared.trunk)) else { return Ok(()) };
        trunk.error.take().map_or_else(|| trunk.out.take().map_or(Ok(()), |mut out| out.flush()), Err)
    }

    /// Writes a statement that adds so many constraints, and gives the number of the last.
    #[inline]
    fn write(&self, added: Id, compose: impl FnOnce(&mut String)) -> Id {
        let Some(shared) = &self.shared else { return 0 };
        let mut line = String::with_capacity(256);
        compose(&mut line);
        line.push_str(";\n");
        let mut trunk = lock(&shared.trunk);
        if let Some(Err(error)) = trunk.out.as_mut().map(|out| out.write_all(line.as_bytes())) {
            (trunk.out, trunk.error) = (None, Some(error));
        }
        trunk.last += added;
        trunk.last
    }

    fn push_inequality(&self, line: &mut String, rule: &str, inequality: &Inequality) {
        line.push_str(rule);
        for (coefficient, literal) in &inequality.terms {
            _ = write!(line, " {coefficient} ");
            self.push_literal(line, *literal);
        }
        _ = write!(line, " >= {}", inequality.degree);
    }

    fn push_literal(&self, line: &mut String, literal: Lit) {
        let Some(shared) = &self.shared else { return };
        line.extend((!literal.is_positive()).then_some('~'));
        match shared.names.get(literal.var().index()) {
            Some(name) => line.push_str(name),
            None => _ = write!(line, "{}{}_{}", shared.prefix, self.worker, literal.var().number()),
        }
    }
}

/// A derivation by cutting planes under way, in reverse Polish notation.
#[derive(Clone, Default)]
pub(crate) struct Chain {
    log: Log,
    text: String,
}

impl Chain {
    pub fn new(log: &Log) -> Self {
        Self { log: log.clone(), text: String::new() }
    }

    pub fn clear(&mut self) {
        self.text.clear();
    }

    /// Adds a multiple of a constraint.
    #[inline]
    pub fn add(&mut self, id: Id, factor: &Integer) -> &mut Self {
        self.add_with(factor, |_, text| _ = write!(text, " {id}"))
    }

    /// Adds a multiple of `literal ≥ 0`, which takes that much off its negation and off the degree.
    #[inline]
    pub fn add_axiom(&mut self, literal: Lit, factor: &Integer) -> &mut Self {
        self.add_with(factor, |log, text| {
            text.push(' ');
            log.push_literal(text, literal);
        })
    }

    #[inline]
    pub fn add_chain(&mut self, other: &Self, factor: &Integer) -> &mut Self {
        self.add_with(factor, |_, text| text.push_str(&other.text))
    }

    #[inline]
    pub fn divide(&mut self, divisor: &Integer) -> &mut Self {
        if self.log.is_on() && !divisor.is_one() {
            _ = write!(self.text, " {divisor} d");
        }
        self
    }

    #[inline]
    pub fn saturate(&mut self) -> &mut Self {
        if self.log.is_on() {
            self.text.push_str(" s");
        }
        self
    }

    /// States the result.
    pub fn finish(&self) -> Id {
        self.log.write(1, |line| line.extend(["pol", &self.text]))
    }

    #[inline]
    fn add_with(&mut self, factor: &Integer, operand: impl FnOnce(&Log, &mut String)) -> &mut Self {
        if self.log.is_on() {
            let is_first = self.text.is_empty();
            operand(&self.log, &mut self.text);
            if !factor.is_one() {
                _ = write!(self.text, " {factor} *");
            }
            self.text.push_str(if is_first { "" } else { " +" });
        }
        self
    }
}

/// An inequality that the proof has.
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    pub inequality: Inequality,
    pub id: Id,
}
