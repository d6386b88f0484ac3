//! DSR and LSR: steps whose witness is a substitution.

use fastrand::Rng;
use verdict_check::System::{Drat, Dsr, Lsr};
use verdict_check::{Error, Failure, Options, Rejection, check_proof};
use verdict_testing::{case, formulas, oracle};

use crate::{SQUARE, check_as, parse, rejection};

/// Three pigeons in two holes. The variables 1, 3 and 5 are the first hole.
const PIGEONS: &str = "1 2 0  3 4 0  5 6 0  -1 -3 0  -1 -5 0  -3 -5 0  -2 -4 0  -2 -6 0  -4 -6 0";
/// The first pigeon takes the first hole, since the holes can be swapped.
const SWAP: &str = "1 1 -2 1 3 4 4 3 5 6 6 5 0";
const GROUPS: &str = "1 -2 2 -3 3 -4 7 -5 8 -6 9 -9 6";

#[test]
fn a_witness_is_checked_and_its_format_told_from_the_content() {
    for (system, proof) in [
        (Dsr, format!("{SWAP}\n0\n")),
        (Lsr, format!("10 {SWAP} {GROUPS} 0\n11 0 10 4 5 2 3 9 0\n")),
        // A literal may be repeated in DRAT.
        (Drat, "1 -2 1 0\n1 1 1 0\n0\n".to_owned()),
    ] {
        let verified = check_proof(&parse(PIGEONS), proof.as_bytes(), Options::default()).unwrap();
        assert_eq!(verified.format.system, system);
    }
}

#[test]
fn a_wrong_witness_is_rejected() {
    // Here the holes are not alike, and the only models have the first pigeon in the second.
    let unequal = parse("1 2 0  3 4 0  -1 -3 0  -2 -4 0  -1 -4 0");
    let wrong = rejection(check_as(Dsr, &unequal, "1 1 -2 1 3 4 4 3 0\n0\n"));
    assert!(matches!(wrong, Rejection::WrongWitness { step: 1, .. }));
    for group in ["-2 2", "-3 3", "-4 7", "-5 8", "-6 9", "-9 6"] {
        for replacement in ["", &group[..2], "-2 2 -2 2"].into_iter().filter(|it| !it.starts_with(group)) {
            let proof = format!("10 {SWAP} {} 0\n11 0 10 4 5 2 3 9 0\n", GROUPS.replace(group, replacement));
            let wrong = rejection(check_as(Lsr, &parse(PIGEONS), &proof));
            assert!(matches!(wrong, Rejection::UncoveredResolvent { step: 1, .. }), "{proof}");
        }
    }
    // A unit is a clause too, even when it has been deleted.
    let wrong = rejection(check_as(Dsr, &parse("2 0  -1 -2 3 0  -1 -2 -3 0"), "d 2 0\n1 1 -2 0\n0\n"));
    assert!(matches!(wrong, Rejection::WrongWitness { step: 2, .. }));
    let half = check_as(Dsr, &parse(SQUARE), "1 1 1 2 0\n");
    assert!(matches!(half, Err(Failure::Error(Error::Malformed { step: 1, .. }))));
}

#[test]
fn random_witnesses_are_judged_as_by_a_naive_checker() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let formula: Vec<_> = (0..random.usize(3..12)).map(|_| formulas::clause(random, 6, 3)).collect();
        let (cnf, mut proof) = (case::cnf(&formula), String::new());
        for _ in 0..12 {
            let (first, mut line) = (formulas::literal(random, 6), String::new());
            for length in [random.usize(..3), random.usize(..2), 2 * random.usize(..3)] {
                let others =
                    std::iter::repeat_with(|| formulas::literal(random, 6)).filter(|&it| it != first);
                line.extend(
                    [first].into_iter().chain(others.take(length)).map(|literal| format!("{literal} ")),
                );
            }
            let longer = format!("{proof}{line}0\n");
            let naive = oracle::check_substitutions(&formula, &oracle::text_steps(longer.as_bytes()));
            match (check_as(Dsr, &cnf, &longer), naive) {
                (Err(Failure::Rejected(Rejection::NoContradiction { .. })), Ok(clauses)) => {
                    assert_eq!(
                        oracle::is_satisfiable(&clauses),
                        oracle::is_satisfiable(&formula),
                        "seed {seed}"
                    );
                    (proof, accepted) = (longer, accepted + 1);
                }
                (Ok(_), Ok(_)) => assert!(!oracle::is_satisfiable(&formula), "seed {seed}"),
                (
                    Err(Failure::Rejected(Rejection::WrongWitness { .. } | Rejection::NotRedundant { .. })),
                    Err(_),
                ) => {
                    rejected += 1;
                }
                (ours, naive) => panic!("seed {seed}: {ours:?} and {naive:?} on {formula:?}\n{longer}"),
            }
        }
    }
    assert!(accepted > 2000 && rejected > 2000, "{accepted}, {rejected}");
}
