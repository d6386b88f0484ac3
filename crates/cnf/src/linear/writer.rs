//! Writes a linear problem in the plain forms that every tool reads: WCNF without a header, or OPB.

use std::io::{self, Write};

use super::{Constraint, Format, Instance, Term};
use crate::Lit;

/// Writes the constraints in their order, with the names that proofs use.
pub fn write(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    if instance.format == Format::Wcnf { write_wcnf(out, instance) } else { write_opb(out, instance) }
}

fn write_wcnf(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    let mut write_line = |weight: &dyn std::fmt::Display, clause: &[Lit]| {
        write!(out, "{weight}")?;
        clause.iter().try_for_each(|literal| write!(out, " {}", literal.to_dimacs()))?;
        writeln!(out, " 0")
    };
    let (soft, mut hard, mut next) = (&instance.soft, instance.hard_constraints(), 0);
    for place in 1.. {
        if soft.places.get(next) == Some(&place) {
            write_line(&soft.terms[next].0, soft.clauses.get(next))?;
            next += 1;
        } else if let Some(Constraint::Clause(clause)) = hard.next() {
            write_line(&'h', clause)?;
        } else {
            break;
        }
    }
    Ok(())
}

fn write_opb(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    let write_terms = |out: &mut dyn Write, terms: &[Term]| {
        terms.iter().try_for_each(|(coefficient, literal)| {
            let sign = if literal.is_positive() { "" } else { "~" };
            write!(out, "+{coefficient} {sign}{} ", instance.name(literal.var()))
        })
    };
    writeln!(out, "* #variable= {} #constraint= {}", instance.variable_count(), instance.constraint_count())?;
    if let Some(objective) = &instance.objective {
        write!(out, "min: ")?;
        write_terms(out, &objective.terms)?;
        if !objective.constant.is_zero() {
            write!(out, "{:+} ", objective.constant)?;
        }
        writeln!(out, ";")?;
    }
    instance.constraints().try_for_each(|constraint| {
        let inequality = constraint.to_inequality();
        write_terms(out, &inequality.terms)?;
        writeln!(out, ">= {} ;", inequality.degree)
    })
}
