//! The LRAT and the core of a DRAT proof. No place for either is opened before the proof is verified.

use std::io;

use verdict_check::{Encoding, Verified};
use verdict_cnf::{Cnf, dimacs};

use crate::problem::PROOF_ENCODING;
use crate::{Context, Diagnostic, Problem, Product};

const EXTRACTS: [(Product, &str); 2] = [(Product::Lrat, "--lrat"), (Product::Core, "--core")];

/// Refuses if anything is asked of this evidence, which is not DRAT.
pub fn refuse_for(evidence: &str, context: &Context<'_>) -> Result<(), Diagnostic> {
    let Some((_, flag)) = EXTRACTS.into_iter().find(|&(product, _)| context.host.wants(product)) else {
        return Ok(());
    };
    Err(Diagnostic::error(format!("{flag} needs a DRAT proof, and this is {evidence}"))
        .help(format!("leave out {flag}, or give --proof a DRAT proof, such as `verdict FILE PROOF` writes")))
}

/// Writes what was asked for. The proof is one of `cnf`, which stands for the problem.
pub fn write(
    problem: &Problem,
    cnf: &Cnf,
    verified: &Verified,
    encoding: Encoding,
    context: &Context<'_>,
) -> Result<(), Diagnostic> {
    let Some(positions) = &verified.core else { return refuse_for(verified.format.system.name(), context) };
    let open = |product| context.host.wants(product).then(|| context.host.open(product)).transpose();
    let (lrat, core) = (open(Product::Lrat)?, open(Product::Core)?);
    let conclude = |product, result: io::Result<()>| {
        result.err().and_then(|error| context.host.write_failure(product, &error)).map_or(Ok(()), Err)
    };
    if let Some((sink, trimmed)) = lrat.zip(verified.trimmed.as_ref()) {
        context.begin("writing LRAT");
        conclude(Product::Lrat, trimmed.write_lrat(sink.writer, encoding))?;
    }
    if let Some(sink) = core {
        context.begin("writing the core");
        let all = cnf.with_xors_as_clauses()?;
        let mut used = Cnf::over(all.variable_count());
        positions.iter().try_for_each(|&position| used.add_clause(all.clauses().get(position)))?;
        conclude(
            Product::Core,
            dimacs::write_named(sink.writer, &problem.outline(PROOF_ENCODING).with_clauses(used)),
        )?;
    }
    Ok(())
}
