//! A clausal proof in VeriPB's format, version 3 (Gocht and Nordström, 2021).
//!
//! The format deletes by number, so the writer keeps the numbers of each clause under its fingerprint.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use verdict_cnf::{Cnf, Fingerprint, Lemma, Lit};

use super::drat::BUFFER_BYTES;
use super::{Extras, Step, Steps, Tracer, Witness};

/// The second line, which tells such a proof from one about linear constraints.
pub const VERIPB_OF_CLAUSES: &str = "% The constraints are clauses.";

/// Writes steps for VeriPB. The sink needs no buffer of its own. Variable 1 is called `x1`.
pub struct Veripb<Sink> {
    sink: Sink,
    buffer: Vec<u8>,
    /// By fingerprint, the numbers of the clause's instances.
    ids: FxHashMap<u64, Vec<u64>>,
    last_id: u64,
    is_refuted: bool,
}

impl<Sink: Write> Veripb<Sink> {
    /// A writer for a proof of these clauses.
    pub fn new(sink: Sink, cnf: &Cnf) -> Self {
        let buffer =
            format!("pseudo-Boolean proof version 3.0\n{VERIPB_OF_CLAUSES}\nf {};\n", cnf.clauses().len())
                .into_bytes();
        let mut writer = Self { sink, buffer, ids: FxHashMap::default(), last_id: 0, is_refuted: false };
        cnf.clauses().iter().for_each(|clause| writer.number(clause));
        writer
    }

    fn number(&mut self, clause: &[Lit]) {
        self.last_id += 1;
        self.ids.entry(Fingerprint::of(distinct(clause))).or_default().push(self.last_id);
    }

    fn add(&mut self, lemma: Lemma<'_>, has_witness: bool) -> io::Result<()> {
        self.buffer.extend_from_slice(if has_witness { b"red" } else { b"rup" });
        for literal in distinct(lemma.clause) {
            write!(self.buffer, " 1 {}", Name(literal))?;
        }
        write!(self.buffer, " >= 1")?;
        if has_witness {
            write!(self.buffer, " :")?;
            for literal in lemma.clause[..1].iter().chain(lemma.assignment) {
                write!(self.buffer, " x{} -> {}", literal.var(), u8::from(literal.is_positive()))?;
            }
            for &[literal, image] in lemma.substitution {
                let image = if literal.is_positive() { image } else { !image };
                write!(self.buffer, " x{} -> {}", literal.var(), Name(image))?;
            }
        }
        self.number(lemma.clause);
        self.is_refuted |= lemma.clause.is_empty();
        writeln!(self.buffer, ";")
    }

    fn delete(&mut self, clause: &[Lit]) -> io::Result<()> {
        let fingerprint = Fingerprint::of(distinct(clause));
        let Some(mut ids) = self.ids.remove(&fingerprint) else { return Ok(()) };
        let id = ids.pop().expect("no list is empty");
        self.ids.extend((!ids.is_empty()).then_some((fingerprint, ids)));
        writeln!(self.buffer, "del id {id};")
    }
}

impl<Sink: Write> Tracer for Veripb<Sink> {
    fn extras(&self) -> Extras {
        Extras { substitutions: true, ..Extras::default() }
    }

    fn trace(&mut self, steps: &Steps) -> io::Result<()> {
        for (step, literals) in steps.iter() {
            match step {
                Step::Delete => self.delete(literals)?,
                Step::Add(Witness::Substitution) => {
                    self.add(Lemma::from_dsr(literals).expect("the engine writes whole pairs"), true)?;
                }
                Step::Add(witness) => {
                    self.add(
                        Lemma::plain(literals),
                        witness == Witness::FirstLiteral && !literals.is_empty(),
                    )?;
                }
            }
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.sink.write_all(&std::mem::take(&mut self.buffer))?;
        }
        Ok(())
    }

    /// This ends the proof.
    fn flush(&mut self) -> io::Result<()> {
        let conclusion = if self.is_refuted { "UNSAT" } else { "NONE" };
        writeln!(self.buffer, "output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;")?;
        self.sink.write_all(&std::mem::take(&mut self.buffer))?;
        self.sink.flush()
    }
}

fn distinct(clause: &[Lit]) -> Vec<Lit> {
    let mut literals = clause.to_vec();
    literals.sort_unstable();
    literals.dedup();
    literals
}

struct Name(Lit);

impl std::fmt::Display for Name {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}x{}", if self.0.is_positive() { "" } else { "~" }, self.0.var())
    }
}
