//! Another solver's proofs: CaDiCaL refutes formulas in each of its formats, and the checker must tell the format, accept
//! the proof and the LRAT that it makes from it, and reject the proof for a formula that has a model.

use std::fs;
use std::process::Command;

use fastrand::Rng;
use verdict_check::{Encoding, Format, Options, System, check_proof};
use verdict_cnf::{Cnf, dimacs};
use verdict_testing::case::cnf;
use verdict_testing::formulas::{Formula, clause};

use crate::{check_as, rejection};

/// Whether there is a CaDiCaL that writes LRAT. Where outside tools are required, its absence fails the test.
fn is_installed() -> bool {
    let help = Command::new("cadical").arg("--help").output();
    let found = help.is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains("--lrat"));
    assert!(found || std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "install CaDiCaL 2 or later");
    found
}

fn refute(formula: &Cnf, Format { system, encoding }: Format) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let [input, proof] = ["formula.cnf", "proof"].map(|name| folder.path().join(name));
    dimacs::write(&mut fs::File::create(&input).unwrap(), formula).unwrap();
    let flags =
        [format!("--lrat={}", system == System::Lrat), format!("--binary={}", encoding == Encoding::Binary)];
    let output = Command::new("cadical").args(flags).args([&input, &proof]).output().unwrap();
    assert_eq!(output.status.code(), Some(20), "{output:?}");
    fs::read(proof).unwrap()
}

/// One pigeon more than there are holes.
fn pigeons(holes: i32) -> Formula {
    let sits = |pigeon, hole| pigeon * holes + hole;
    let somewhere = (0..=holes).map(|pigeon| (1..=holes).map(|hole| sits(pigeon, hole)).collect());
    let pairs = (0..=holes).flat_map(|pigeon| (0..pigeon).map(move |other| (pigeon, other)));
    let apart = pairs
        .flat_map(|(one, other)| (1..=holes).map(move |hole| vec![-sits(one, hole), -sits(other, hole)]));
    somewhere.chain(apart).collect()
}

/// Random 3-SAT, well above the density at which it turns unsatisfiable.
fn random(seed: u64) -> Formula {
    let random = &mut Rng::with_seed(seed);
    (0..900).map(|_| clause(random, 180, 3)).collect()
}

#[test]
fn each_format_is_told_apart_and_accepted() {
    if !is_installed() {
        return;
    }
    for mut formula in [pigeons(7), random(1), random(2)] {
        let refuted = cnf(&formula);
        // With a positive literal in each clause, making every variable true is a model.
        formula.iter_mut().for_each(|clause| clause[0] = clause[0].abs());
        for system in [System::Drat, System::Lrat] {
            for encoding in [Encoding::Text, Encoding::Binary] {
                let format = Format { system, encoding };
                let proof = refute(&refuted, format);
                let verified =
                    check_proof(&refuted, &proof[..], Options { system: None, trim: true }).unwrap();
                assert_eq!(verified.format, format);
                if let Some(trimmed) = verified.trimmed {
                    let mut lrat = Vec::new();
                    trimmed.write_lrat(&mut lrat, encoding).unwrap();
                    check_as(System::Lrat, &refuted, lrat).unwrap();
                }
                rejection(check_as(system, &cnf(&formula), proof));
            }
        }
    }
}
