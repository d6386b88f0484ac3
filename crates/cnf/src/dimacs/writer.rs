//! Writes a formula as DIMACS that the strictest reader takes, in large pieces.

use std::io::{self, BufWriter, Write};

use super::{Dimacs, Name, spelling};
use crate::{Cnf, Lit};

const BUFFER_BYTES: usize = 64 << 10;

/// Writes the header, one line for each clause, and then the `x` lines. The sink needs no buffer, and
/// is flushed at the end.
pub fn write(sink: impl Write, cnf: &Cnf) -> io::Result<()> {
    let count = cnf.clauses().len() + cnf.xors().len();
    write_after(sink, &format!("p cnf {} {count}", cnf.variable_count()), cnf)
}

/// Writes the formula as `p inccnf`, and then an `a` line for each cube. A comment marks them as cubes.
pub fn write_cubes(mut sink: impl Write, cnf: &Cnf, cubes: &[Vec<Lit>]) -> io::Result<()> {
    write_after(&mut sink, &format!("c t cubes {}\np inccnf", cubes.len()), cnf)?;
    let mut sink = BufWriter::with_capacity(BUFFER_BYTES, sink);
    for cube in cubes {
        writeln!(sink, "a {}0", cube.iter().map(|literal| format!("{literal} ")).collect::<String>())?;
    }
    sink.flush()
}

fn write_after(mut sink: impl Write, header: &str, cnf: &Cnf) -> io::Result<()> {
    let mut buffer = Vec::with_capacity(2 * BUFFER_BYTES);
    let mut digits = itoa::Buffer::new();
    writeln!(buffer, "{header}")?;
    for (mark, list) in [(None, cnf.clauses()), (Some(b'x'), cnf.xors())] {
        for constraint in list.iter() {
            buffer.extend(mark);
            for literal in constraint {
                // Signs follow no pattern, so taking one back is faster than a branch.
                buffer.push(b'-');
                buffer.truncate(buffer.len() - usize::from(literal.is_positive()));
                buffer.extend_from_slice(digits.format(literal.var().number()).as_bytes());
                buffer.push(b' ');
                pass_on_if_full(&mut buffer, &mut sink)?;
            }
            buffer.extend_from_slice(b"0\n");
            pass_on_if_full(&mut buffer, &mut sink)?;
        }
    }
    sink.write_all(&buffer)?;
    sink.flush()
}

/// Writes the names, the projection, the multiplier and the weights as comments, and then the formula as [`write()`] does.
pub fn write_named(mut sink: impl Write, file: &Dimacs) -> io::Result<()> {
    write_names(&mut sink, &file.names)?;
    if let Some(projection) = &file.projection {
        let numbers: String = projection.iter().map(|var| format!("{var} ")).collect();
        writeln!(sink, "c p show {numbers}0")?;
    }
    for factor in &file.multiplier {
        writeln!(sink, "c MUST MULTIPLY BY {factor} 0")?;
    }
    for (literal, weight) in &file.weights {
        writeln!(sink, "c p weight {literal} {weight} 0")?;
    }
    write(sink, &file.cnf)
}

/// Writes a line `c 12 name` for each name. Every name reads back as it is, and no character that could
/// steer a terminal or break the line is written raw.
pub fn write_names(sink: impl Write, names: &[Name]) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(BUFFER_BYTES, sink);
    for Name { var, text, is_auxiliary } in names {
        writeln!(sink, "c {var}{} {}", if *is_auxiliary { "$" } else { "" }, spelling::write(text))?;
    }
    sink.flush()
}

#[inline]
fn pass_on_if_full(buffer: &mut Vec<u8>, sink: &mut impl Write) -> io::Result<()> {
    if buffer.len() >= BUFFER_BYTES {
        sink.write_all(buffer)?;
        buffer.clear();
    }
    Ok(())
}
