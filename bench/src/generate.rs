//! Seeded families of formulas, for measuring how time and memory grow with size.
//!
//! Each generator takes time linear in its output, and one seed always gives the same bytes.

use anyhow::{Result, ensure};
use clap::{Args, Subcommand, value_parser};
use fastrand::Rng;
use verdict_cnf::{Cnf, Lit, TooLarge, Var, dimacs};

use crate::output;

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    family: Family,
    /// The seed
    #[arg(long, global = true, default_value_t = 1, value_name = "N")]
    seed: u64,
}

#[derive(Subcommand)]
enum Family {
    /// Uniform random k-SAT
    Random(Shape),
    /// Random k-SAT with only the clauses that a hidden model satisfies
    Planted(Shape),
    /// Unsatisfiable 2-SAT: one shuffled cycle of implications through every variable
    Cycle {
        /// The number of variables
        #[arg(value_parser = value_parser!(u32).range(1..=i64::from(Var::MAX_NUMBER)))]
        variables: u32,
    },
}

#[derive(Args)]
struct Shape {
    /// The number of different variables in each clause
    #[arg(value_name = "K", value_parser = value_parser!(u32).range(1..))]
    width: u32,
    /// The number of variables
    #[arg(value_parser = value_parser!(u32).range(1..=i64::from(Var::MAX_NUMBER)))]
    variables: u32,
    /// The number of clauses
    clauses: u32,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let random = &mut Rng::with_seed(arguments.seed);
    let cnf = match &arguments.family {
        Family::Random(shape) => uniform(random, shape, |_| true)?,
        Family::Planted(shape) => planted(random, shape)?,
        Family::Cycle { variables } => cycle(random, *variables)?,
    };
    output::print(|stream| dimacs::write(stream, &cnf))
}

/// Draws clauses uniformly from those that `keep` accepts.
fn uniform(random: &mut Rng, shape: &Shape, keep: impl Fn(&[Lit]) -> bool) -> Result<Cnf> {
    let &Shape { width, variables, clauses } = shape;
    ensure!(width <= variables, "a clause cannot hold {width} of {variables} variables; lower K");
    ensure!(width.checked_mul(clauses).is_some(), TooLarge::Literals);
    let mut cnf = Cnf::new();
    cnf.declare(Var::from_index(variables as usize - 1));
    let mut clause: Vec<Lit> = Vec::new();
    while cnf.clauses().len() < clauses as usize {
        clause.clear();
        // Floyd's sampling: one draw for each variable, however close K is to their number.
        for highest in variables - width..variables {
            let drawn = Var::from_index(random.u32(..=highest) as usize);
            let taken = clause.iter().any(|literal| literal.var() == drawn);
            clause.push(if taken { Var::from_index(highest as usize) } else { drawn }.lit(random.bool()));
        }
        random.shuffle(&mut clause);
        if keep(&clause) {
            cnf.add_clause(&clause)?;
        }
    }
    Ok(cnf)
}

fn planted(random: &mut Rng, shape: &Shape) -> Result<Cnf> {
    let hidden: Vec<u64> = (0..shape.variables.div_ceil(64)).map(|_| random.u64(..)).collect();
    let value = |var: Var| hidden[var.index() / 64] >> (var.index() % 64) & 1 == 1;
    uniform(random, shape, |clause| {
        clause.iter().any(|literal| value(literal.var()) == literal.is_positive())
    })
}

/// A ring of implications from a literal to its negation and back, with every other variable on it
/// once. No clause can be spared, and the implication graph is a single component.
fn cycle(random: &mut Rng, variables: u32) -> Result<Cnf> {
    let mut ring: Vec<Lit> =
        (0..variables as usize).map(|index| Var::from_index(index).lit(random.bool())).collect();
    random.shuffle(&mut ring);
    ring.insert(ring.len().div_ceil(2), !ring[0]);
    ring.push(ring[0]);
    let mut clauses: Vec<[Lit; 2]> = ring.windows(2).map(|step| [!step[0], step[1]]).collect();
    random.shuffle(&mut clauses);
    let mut cnf = Cnf::new();
    clauses.iter().try_for_each(|clause| cnf.add_clause(clause))?;
    Ok(cnf)
}

#[cfg(test)]
pub mod tests {
    use verdict_cnf::Model;

    use super::*;

    /// Counts models by brute force.
    pub fn count_models(cnf: &Cnf) -> usize {
        let variables = cnf.variable_count();
        let satisfies = |bits: &u32| {
            let chosen = (0..variables as usize).filter(|index| bits >> index & 1 == 1);
            Model::new(variables, &chosen.map(Var::from_index).collect::<Vec<_>>()).check(cnf).is_ok()
        };
        (0..1 << variables).filter(satisfies).count()
    }

    #[test]
    fn planting_keeps_a_model_where_uniform_clauses_leave_none() {
        let shape = Shape { width: 2, variables: 8, clauses: 300 };
        for seed in 0..10 {
            assert_eq!(count_models(&planted(&mut Rng::with_seed(seed), &shape).unwrap()), 1);
            assert_eq!(count_models(&uniform(&mut Rng::with_seed(seed), &shape, |_| true).unwrap()), 0);
        }
    }

    #[test]
    fn uniform_clauses_have_distinct_variables_and_even_literals() {
        let shape = Shape { width: 3, variables: 5, clauses: 10_000 };
        let cnf = uniform(&mut Rng::with_seed(1), &shape, |_| true).unwrap();
        let mut first_literals = [0; 10];
        for clause in cnf.clauses().iter() {
            let [a, b, c] = [0, 1, 2].map(|position| clause[position].var());
            assert!(a != b && b != c && a != c);
            first_literals[clause[0].index()] += 1;
        }
        assert!(first_literals.iter().all(|count| (900..1100).contains(count)), "{first_literals:?}");
    }

    #[test]
    fn a_cycle_is_unsatisfiable_and_needs_every_clause() {
        for variables in 1..9 {
            let cnf = cycle(&mut Rng::with_seed(variables.into()), variables).unwrap();
            assert_eq!((cnf.variable_count(), count_models(&cnf)), (variables, 0));
            for spared in 0..=variables as usize {
                let mut rest = Cnf::new();
                for position in (0..cnf.clauses().len()).filter(|&position| position != spared) {
                    rest.add_clause(cnf.clauses().get(position)).unwrap();
                }
                assert!(count_models(&rest) > 0);
            }
        }
    }
}
