//! The proof of an incremental solver, in the user's numbers.
//!
//! While the solver lives, the user may still take any number, so its proof numbers all variables in the order
//! in which they appear. Only here do the auxiliary ones get their places, above the user's.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use verdict_cnf::{Cnf, Lit, TooLarge, Var};

use crate::{Drat, ProofFormat, Step, Steps, Tracer, Witness};

/// Why a call was unsatisfiable, in a form that any DRAT checker reads.
#[derive(Clone, Debug)]
pub struct Refutation {
    /// All clauses so far in their order, and then each failed assumption as a unit clause.
    pub formula: Cnf,
    /// The steps of all calls, which end in the empty clause.
    pub steps: Steps,
}

impl Refutation {
    /// `names` has the user's variable for each number of the proof that has one, and none is above `declared`.
    pub(super) fn new(
        input: &Cnf,
        recorded: &Steps,
        failed_assumptions: &[Lit],
        mut names: FxHashMap<Var, Var>,
        declared: u32,
    ) -> Result<Self, TooLarge> {
        let (mut numbers, mut renamed) = (Cnf::over(declared), Vec::new());
        let mut rename = |clause: &[Lit], renamed: &mut Vec<Lit>| {
            renamed.clear();
            for literal in clause {
                let name = match names.get(&literal.var()) {
                    Some(&name) => name,
                    None => *names.entry(literal.var()).or_insert(numbers.new_variable()?),
                };
                renamed.push(name.lit(literal.is_positive()));
            }
            Ok(())
        };
        let (mut formula, mut steps) = (Cnf::over(declared), Steps::default());
        for clause in input.clauses().iter() {
            rename(clause, &mut renamed)?;
            formula.add_clause(&renamed)?;
        }
        failed_assumptions.iter().try_for_each(|&unit| formula.add_clause(&[unit]))?;
        for (step, clause) in recorded.iter() {
            rename(clause, &mut renamed)?;
            steps.push(step, renamed.iter().copied());
            if clause.is_empty() {
                return Ok(Self { formula, steps });
            }
        }
        steps.push(Step::Add(Witness::Propagation), []);
        Ok(Self { formula, steps })
    }

    /// Writes the steps as DRAT.
    pub fn write(&self, sink: impl Write, format: ProofFormat) -> io::Result<()> {
        let mut drat = Drat::new(sink, format);
        drat.trace(&self.steps)?;
        drat.flush()
    }
}
