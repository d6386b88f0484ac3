//! What the two proof targets share: a tiny formula in front of the proof, and brute force to judge it.
//!
//! An input's first line is the formula. The letters `a` to `h` are the variables 1 to 8, capitals are
//! their negations, and any other byte ends a clause. The rest is the proof, byte for byte.
//!
//! Mutation seldom invents a whole refutation. So the seeds named `wrong-*` are complete proofs of
//! satisfiable formulas with one bad step, a few bytes from whatever a lax checker would accept.

use verdict_check::{Encoding, Options, System, check_proof};
use verdict_cnf::{Cnf, Lit, Var};

/// Checks the proof as one of the given system, with and without substitutions, and as whatever it looks like.
pub fn check(input: &[u8], system: System) {
    let Some(line_end) = input.iter().position(|&byte| byte == b'\n') else { return };
    let (clauses, proof) = (clauses(&input[..line_end]), &input[line_end + 1..]);
    let cnf = formula(&clauses);
    for system in [Some(system), Some(if system == System::Drat { System::Dsr } else { System::Lsr }), None] {
        let verified = match check_proof(&cnf, proof, Options { system, trim: true }) {
            Ok(verified) => verified,
            Err(failure) => {
                assert!(!failure.to_string().contains(char::is_control), "{failure:?}");
                continue;
            }
        };
        assert!(!is_satisfiable(&cnf), "a satisfiable formula is refuted");
        if verified.format.system != System::Drat {
            continue;
        }
        let core = formula(verified.core.unwrap().iter().map(|&position| &clauses[position]));
        assert!(!is_satisfiable(&core), "the core is satisfiable");
        let trimmed = verified.trimmed.unwrap();
        for encoding in [Encoding::Text, Encoding::Binary] {
            let mut lrat = Vec::new();
            trimmed.write_lrat(&mut lrat, encoding).unwrap();
            if let Err(failure) = check_proof(&cnf, &lrat[..], Options::default()) {
                panic!("the trimmed proof {} fails: {failure}", lrat.escape_ascii());
            }
        }
    }
}

fn clauses(line: &[u8]) -> Vec<Vec<Lit>> {
    let literal = |letter: &u8| {
        Var::from_index(usize::from(letter.to_ascii_lowercase() - b'a')).lit(letter.is_ascii_lowercase())
    };
    line.split(|byte| !matches!(byte, b'a'..=b'h' | b'A'..=b'H'))
        // Empty clauses would make most formulas trivial, so only a line that opens with `!` has them.
        .filter(|letters| !letters.is_empty() || line.starts_with(b"!"))
        .map(|letters| letters.iter().map(literal).collect())
        .collect()
}

fn formula<'a>(clauses: impl IntoIterator<Item = &'a Vec<Lit>>) -> Cnf {
    let mut cnf = Cnf::new();
    clauses.into_iter().for_each(|clause| cnf.add_clause(clause).unwrap());
    cnf
}

fn is_satisfiable(cnf: &Cnf) -> bool {
    (0..1_u32 << cnf.variable_count()).any(|values| {
        let is_true = |literal: &Lit| (values >> literal.var().index() & 1 == 1) == literal.is_positive();
        cnf.clauses().iter().all(|clause| clause.iter().any(is_true))
    })
}
