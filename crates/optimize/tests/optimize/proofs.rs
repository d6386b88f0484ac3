//! Proofs before the outside checker `veripb`, and damaged ones before our own.

use fastrand::Rng;
use verdict_check::{Conclusion, check_veripb};
use verdict_cnf::{Integer, linear};

use crate::cases::Case;
use verdict_testing::veripb;

use crate::fuzz::request;
use crate::{read, solve};

#[test]
fn veripb_accepts_the_proofs() {
    if !veripb::is_installed() {
        return;
    }
    let runs = std::env::var("VERDICT_FUZZ_RUNS").map_or(300, |runs| runs.parse::<u64>().unwrap() / 20);
    for seed in 0..runs {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 4 + seed as i32 % 14);
        let instance = read(&case.text, case.is_opb);
        // The checker's own arithmetic overflows on a slack just beyond a machine word.
        if instance.constraints().any(|it| it.to_inequality().slack(|_| true).bits() == 64) {
            continue;
        }
        let solved = solve(&instance, request(rng), true);
        // Half of the time, the checker reads what the writer makes of the input.
        let mut text = case.text.clone().into_bytes();
        if rng.bool() {
            text.clear();
            linear::write(&mut text, &instance).unwrap();
        }
        let said = veripb::check(if case.is_opb { "opb" } else { "wcnf" }, &text, &solved.proof);
        let expected = match (solved.cost, &instance.objective) {
            (None, None) => "UNSATISFIABLE".to_owned(),
            (None, Some(_)) => "BOUNDS INF <= obj <= INF".to_owned(),
            (Some(_), None) => "SATISFIABLE".to_owned(),
            (Some(cost), Some(_)) => format!("BOUNDS {cost} <= obj <= {cost}"),
        };
        let is_accepted = said.as_ref().is_ok_and(|said| said.contains(&format!("s VERIFIED {expected}")));
        assert!(
            is_accepted,
            "seed {seed}: {said:?}\n{}\n{}",
            case.text,
            String::from_utf8_lossy(&solved.proof)
        );
    }
}

#[test]
fn no_proof_shows_what_is_false() {
    let mut rejected = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut case = Case::new(rng, 7);
        let proof = solve(&read(&case.text, case.is_opb), request(rng), true).proof;
        let mut words: Vec<String> =
            String::from_utf8(proof).unwrap().split(' ').map(str::to_owned).collect();
        let position = rng.usize(..words.len());
        match rng.u8(..3) {
            0 => case.loosen(rng),
            1 => words[position] = words[rng.usize(..words.len())].clone(),
            _ => words[position] = format!("~{}", words[position]).replace("~~", ""),
        }
        let optimum = case.optimum().map(Integer::from);
        match check_veripb(&read(&case.text, case.is_opb), words.join(" ").as_bytes()) {
            Ok((Conclusion::Unsatisfiable, _)) => assert_eq!(optimum, None, "seed {seed}"),
            Ok((Conclusion::Satisfiable, _)) => assert!(optimum.is_some(), "seed {seed}"),
            Ok((Conclusion::Bounds(lower, upper), _)) => {
                assert!((Some(lower)..=Some(upper)).contains(&optimum), "seed {seed}")
            }
            Err(_) => rejected += 1,
        }
    }
    assert!(rejected > 500, "{rejected}");
}

#[test]
fn a_witness_must_keep_the_constraints_and_the_cost() {
    let instance = read("min: 1 x1 2 x2 ;\n1 x1 1 x2 >= 1 ;\n", true);
    let check = |steps: &str, cost: u8| {
        let end = format!("output NONE;\nconclusion BOUNDS {cost} {cost};\nend pseudo-Boolean proof;\n");
        check_veripb(&instance, format!("pseudo-Boolean proof version 3.0\n{steps}\n{end}").as_bytes())
            .map_err(|it| it.to_string())
    };
    assert!(check("red 1 x1 1 ~x2 >= 1 : x1 -> 1 x2 -> 0; soli x1 ~x2;", 1).is_ok());
    for wrong in
        ["red 1 x2 >= 1 : x2 -> 1;", "red 1 ~x1 >= 1 : x1 -> 0;", "red 1 ~x1 1 x2 >= 1 : x1 -> x2 x2 -> x1;"]
    {
        assert!(
            check(&format!("{wrong} soli ~x1 x2;"), 2).unwrap_err().starts_with("step 1: the witness"),
            "{wrong}"
        );
    }
    assert!(check("soli ~x1 ~x2;", 0).unwrap_err().contains("the model breaks"));
    assert!(check("soli ~x1 x2;", 2).unwrap_err().contains("do not show"));
    assert!(check("dom 1 x1 >= 1 : x1 -> 1;", 1).unwrap_err().contains("one of the rules"));
}
