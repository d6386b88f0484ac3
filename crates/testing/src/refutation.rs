//! Our own checker's view of a refutation: the DRAT proof, and the LRAT made from it.

use verdict_check::{Encoding, Failure, Format, Options, System, check_proof};
use verdict_cnf::Cnf;

/// Checks a DRAT proof, and gives its core and its LRAT as text. Panics if the proof is accepted but
/// its LRAT, in either encoding, is not recognised and accepted too.
pub fn check(cnf: &Cnf, proof: &[u8]) -> Result<(Vec<usize>, String), Failure> {
    let verified = check_proof(cnf, proof, Options { system: None, trim: true })?;
    let trimmed = verified.trimmed.expect("the proof is taken for DRAT");
    let [_, text] = [Encoding::Binary, Encoding::Text].map(|encoding| {
        let mut lrat = Vec::new();
        trimmed.write_lrat(&mut lrat, encoding).unwrap();
        let checked = check_proof(cnf, &lrat[..], Options::default()).expect("the kernel accepts the LRAT");
        assert_eq!(checked.format, Format { system: System::Lrat, encoding });
        lrat
    });
    Ok((verified.core.expect("DRAT has a core"), String::from_utf8(text).unwrap()))
}
