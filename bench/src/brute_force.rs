//! Bit-sliced brute force against a compiled loop that tries one valuation at a time.
//!
//! Each formula is a conjunction of random constraints of one shape. The loop has that shape compiled
//! in, tests a group of literals with one mask, and leaves a valuation at the first false constraint.

use std::hint::black_box;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, value_parser};
use fastrand::Rng;
use verdict_cnf::Var;
use verdict_logic::{
    Arena, BRUTE_FORCE_LIMIT, Bound, Connective, Formula, Id, RowOrder, Vectors, truth_table,
};

use crate::output;
use crate::report::write_table;
use crate::timing::best_time;

#[derive(Args)]
pub struct Arguments {
    /// The number of variables
    #[arg(long, default_value_t = 28, value_name = "N")]
    #[arg(value_parser = value_parser!(u8).range(8..=BRUTE_FORCE_LIMIT as i64))]
    variables: u8,
    /// The seed
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let header =
        ["Formula", "Constraints", "Vectors", "Row at a time (s)", "Bit-sliced (s)", "Ratio", "Answers"];
    let mut rows = vec![header.map(String::from).to_vec()];
    let agree = compare::<Clause>(arguments, &mut rows)? & compare::<Mixed>(arguments, &mut rows)?;
    output::print(|stream| write_table(stream, &rows))?;
    Ok(if agree { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Adds a row for each set of vector instructions, and tells whether all the answers agree.
fn compare<C: Constraint>(arguments: &Arguments, rows: &mut Vec<Vec<String>>) -> Result<bool> {
    let (variables, random) = (arguments.variables, &mut Rng::with_seed(arguments.seed));
    let mut constraints = Vec::new();
    while bit_sliced(&conjunction(&constraints, variables), Vectors::default())?.is_some() {
        constraints.push(C::random(&mut shuffled_literals(random, variables)));
    }
    // "No model" is easy to agree on, so the first model without the last constraint is compared too.
    let satisfiable = &constraints[..constraints.len() - 1];
    let first_model = row_at_a_time(satisfiable, variables);
    let (expected, loop_seconds) = best_time(|| row_at_a_time(black_box(&constraints), variables));

    let (formula, mut all_agree) = (conjunction(&constraints, variables), true);
    for vectors in Vectors::available() {
        let (found, seconds) = best_time(|| bit_sliced(black_box(&formula), vectors));
        let agree =
            found? == expected && bit_sliced(&conjunction(satisfiable, variables), vectors)? == first_model;
        all_agree &= agree;
        rows.push(vec![
            C::NAME.to_owned(),
            constraints.len().to_string(),
            vectors.name().to_owned(),
            format!("{loop_seconds:.3}"),
            format!("{seconds:.6}"),
            format!("{:.0}×", loop_seconds / seconds),
            if agree { "agree" } else { "DIFFER" }.to_owned(),
        ]);
    }
    Ok(all_agree)
}

fn bit_sliced(formula: &Formula, vectors: Vectors) -> Result<Option<u64>> {
    let table = truth_table(formula, BRUTE_FORCE_LIMIT)?;
    Ok(table.in_order(RowOrder::Counting).with_vectors(vectors).valuations(true).next())
}

fn row_at_a_time(constraints: &[impl Constraint], variables: u8) -> Option<u64> {
    (0..1 << variables).find(|&valuation| constraints.iter().all(|constraint| constraint.holds(valuation)))
}

fn conjunction<C: Constraint>(constraints: &[C], variables: u8) -> Formula {
    let mut arena = Arena::default();
    let parts: Vec<Id> = constraints.iter().map(|constraint| constraint.add_to(&mut arena)).collect();
    let root = arena.chain(Connective::And, &parts);
    Formula::new(&arena, root, &(0..variables).map(|index| format!("x{index}")).collect())
}

/// Each variable once, in random order, with whether to negate it.
fn shuffled_literals(random: &mut Rng, variables: u8) -> impl Iterator<Item = (u8, bool)> + use<> {
    let mut literals: Vec<_> = (0..variables).map(|variable| (variable, random.bool())).collect();
    random.shuffle(&mut literals);
    literals.into_iter()
}

/// Literals of different variables, as masks over a valuation.
#[derive(Default)]
struct Group {
    variables: u64,
    negated: u64,
}

impl Group {
    fn new(literals: impl Iterator<Item = (u8, bool)>) -> Self {
        literals.fold(Self::default(), |group, (variable, is_negated)| Self {
            variables: group.variables | 1 << variable,
            negated: group.negated | u64::from(is_negated) << variable,
        })
    }

    fn true_literals(&self, valuation: u64) -> u64 {
        (valuation ^ self.negated) & self.variables
    }

    fn add_to(&self, arena: &mut Arena) -> Vec<Id> {
        let members = (0..64).filter(|index| self.variables >> index & 1 == 1);
        members
            .map(|index| arena.literal(Var::from_index(index).lit(self.negated >> index & 1 == 0)))
            .collect()
    }

    fn chain(&self, connective: Connective, arena: &mut Arena) -> Id {
        let literals = self.add_to(arena);
        arena.chain(connective, &literals)
    }
}

trait Constraint {
    const NAME: &str;

    fn random(literals: &mut impl Iterator<Item = (u8, bool)>) -> Self;
    fn holds(&self, valuation: u64) -> bool;
    fn add_to(&self, arena: &mut Arena) -> Id;
}

/// `a | b | c`
struct Clause(Group);

impl Constraint for Clause {
    const NAME: &str = "3-CNF";

    fn random(literals: &mut impl Iterator<Item = (u8, bool)>) -> Self {
        Self(Group::new(literals.take(3)))
    }

    fn holds(&self, valuation: u64) -> bool {
        self.0.true_literals(valuation) != 0
    }

    fn add_to(&self, arena: &mut Arena) -> Id {
        self.0.chain(Connective::Or, arena)
    }
}

/// `(a & b <-> c xor d) -> atmost(1, e, f, g)`
struct Mixed([Group; 3]);

impl Constraint for Mixed {
    const NAME: &str = "mixed";

    fn random(literals: &mut impl Iterator<Item = (u8, bool)>) -> Self {
        Self([2, 2, 3].map(|size| Group::new(literals.take(size))))
    }

    fn holds(&self, valuation: u64) -> bool {
        let [both, either, counted] = &self.0;
        let (differing, counted) = (either.true_literals(valuation), counted.true_literals(valuation));
        let is_equivalent = (both.true_literals(valuation) == both.variables)
            == (differing != 0 && differing != either.variables);
        !is_equivalent || counted & counted.wrapping_sub(1) == 0
    }

    fn add_to(&self, arena: &mut Arena) -> Id {
        let [both, either, counted] = &self.0;
        let (both, either) = (both.chain(Connective::And, arena), either.chain(Connective::Xor, arena));
        let (premise, counted) = (arena.binary(Connective::Iff, both, either), counted.add_to(arena));
        let conclusion = arena.count(Bound::AtMost, 1, &counted);
        arena.binary(Connective::Implies, premise, conclusion)
    }
}
