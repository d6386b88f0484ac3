//! Tells a proof's format from its start.
//!
//! An LRAT proof numbers its clauses on from the formula's, which is what sets it apart where the
//! grammar alone does not.

use rustc_hash::FxHashSet;
use verdict_cnf::input::{self, Text};
use verdict_cnf::{Cnf, Lit, Var};

use super::binary::Binary;
use super::text::skip_header;
use super::{Encoding, Format, Step, Steps, System, lend};
use crate::{Failure, Rejection};

/// So many pairs are no accident, even if the start ends before they chain up.
const LONG_SUBSTITUTION: usize = 100;

/// The format, of which the caller may know the system.
pub(super) fn format(start: &[u8], cnf: &Cnf, system: Option<System>) -> Format {
    let encoding = if is_binary(start) { Encoding::Binary } else { Encoding::Text };
    let system = system.unwrap_or_else(|| {
        let mut system = System::Drat;
        if encoding == Encoding::Binary {
            system = binary_system(start, cnf);
        } else {
            // A text that fails here will fail again for its reader.
            _ = input::parse(start, |text| {
                skip_header(text);
                system = text_system(text, cnf);
                Ok::<_, input::Error>(())
            });
        }
        match (system, has_witness(start, Format { system, encoding })) {
            (System::Drat, true) => System::Dsr,
            (System::Lrat, true) => System::Lsr,
            _ => system,
        }
    });
    Format { system, encoding }
}

/// Whether a step has the shape of DSR. DRAT may repeat a literal too, so that is not enough: after a second
/// repetition must come pairs that chain up as a symmetry's do.
fn has_witness(start: &[u8], format: Format) -> bool {
    let (mut step, mut found) = (Step::default(), false);
    _ = lend(start, format, |steps| {
        while !found {
            let read = steps.read(&mut step);
            // A step that runs past the start has left its numbers behind.
            let partial = step.ids.iter().skip(usize::from(format.system.has_hints()));
            let partial = partial.filter_map(|&number| Lit::from_dimacs(number.try_into().ok()?));
            let literals = if read.is_ok() { step.literals.clone() } else { partial.collect() };
            found = !step.is_deletion && is_witnessed(&literals);
            read?;
        }
        Ok(())
    });
    found
}

fn is_witnessed(literals: &[Lit]) -> bool {
    let Some((first, rest)) = literals.split_first() else { return false };
    let mut parts = rest.splitn(3, |literal| literal == first);
    let (Some(clause), Some(_)) = (parts.next(), parts.next()) else { return false };
    let pairs: &[[Lit; 2]] = parts.next().unwrap_or_default().as_chunks().0;
    let reached: FxHashSet<Var> =
        pairs.iter().map(|pair| &pair[1]).chain(clause).map(|it| it.var()).collect();
    pairs.len() > LONG_SUBSTITUTION
        || pairs.iter().any(|&[from, to]| from != to && reached.contains(&from.var()))
}

/// No text step opens with `a`. One that opens with `d` may look like text for any number of bytes
/// (`d 1` is also two literals), but a binary step ends with a zero byte, which no text has. UTF-16
/// has one at once, and that would be the deletion of the empty clause. A step too long to end within
/// the start is mostly bytes outside ASCII.
fn is_binary(start: &[u8]) -> bool {
    match start {
        [b'a', ..] => true,
        [b'd', 0, b' ' | b'\t', 0, ..] => false,
        [b'd', rest @ ..] => {
            rest.contains(&0) || 4 * rest.iter().filter(|byte| !byte.is_ascii()).count() > start.len()
        }
        _ => false,
    }
}

/// LRAT if the start reads as that, with fitting numbers. A DRAT step has one list where LRAT has two.
fn binary_system(start: &[u8], cnf: &Cnf) -> System {
    let format = Format { system: System::Lrat, encoding: Encoding::Binary };
    let mut steps = Steps { source: &mut Binary::new(start), format, count: 0 };
    let (mut step, mut is_refutation) = (Step::default(), false);
    loop {
        match steps.read(&mut step) {
            Ok(()) if step.is_deletion && step.ids.iter().all(|&id| id > 0) => is_refutation = false,
            Ok(()) if !step.is_deletion && step.id > cnf.clauses().len() as u64 => match step.ids.first() {
                // The marks `a` and `d` of a DRAT step would read as these two hints.
                Some(-48) | None => is_refutation = false,
                Some(50) => is_refutation = step.literals.is_empty(),
                Some(_) => return System::Lrat,
            },
            // A trimmed proof may open by deleting more clauses than the start has room for.
            Err(Failure::Rejected(Rejection::CutShort { step: 1 }))
                if step.is_deletion && step.ids.iter().all(|&id| id > 0) =>
            {
                return System::Lrat;
            }
            // As DRAT, this would end with a deletion, which refutes nothing.
            Err(Failure::Rejected(Rejection::NoContradiction { .. })) if is_refutation => {
                return System::Lrat;
            }
            _ => return System::Drat,
        }
    }
}

/// LRAT if the first line is a number and a `d`, or a new clause's number and two lists.
fn text_system(text: &mut Text<'_>, cnf: &Cnf) -> System {
    let ahead = text.ahead(Text::MAX_AHEAD);
    let ahead = &ahead[..ahead.len().min(Text::MAX_AHEAD)];
    let line = ahead.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).peekable();
    let Some(first) = words.next().and_then(|word| str::from_utf8(word).ok()?.parse::<u64>().ok()) else {
        return System::Drat;
    };
    let is_deletion = words.peek() == Some(&&b"d"[..]);
    let mut after_zero = words.skip_while(|&word| word != b"0");
    let has_two_lists = match after_zero.next() {
        Some(_) => after_zero.next().is_some_and(|word| word[0] == b'-' || word[0].is_ascii_digit()),
        None => line.len() == Text::MAX_AHEAD && first > u64::from(cnf.variable_count()),
    };
    if is_deletion || has_two_lists && first > cnf.clauses().len() as u64 {
        System::Lrat
    } else {
        System::Drat
    }
}
