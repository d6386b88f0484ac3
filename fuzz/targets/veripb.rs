//! No VeriPB proof shows a wrong optimum for a small problem whose optimum is 3.

#![no_main]

use libfuzzer_sys::fuzz_target;
use verdict_check::{Conclusion, check_veripb};
use verdict_cnf::dimacs::Strictness;
use verdict_cnf::{Integer, input, linear};

const PROBLEM: &str =
    "min: 2 x1 2 x2 1 x3 3 x4 ;\n1 x1 1 x2 >= 1 ;\n1 x2 1 x3 >= 1 ;\n1 x1 2 x3 2 x4 >= 2 ;\n";

fuzz_target!(|proof: &[u8]| {
    let instance =
        input::parse(PROBLEM.as_bytes(), |text| linear::parse_opb(text, Strictness::Strict)).unwrap();
    match check_veripb(&instance, proof).map_err(|failure| failure.to_string()) {
        Ok((Conclusion::Bounds(lower, upper), _)) => assert!((lower..=upper).contains(&Integer::from(3_i64))),
        Ok((conclusion, _)) => assert_eq!(conclusion, Conclusion::Satisfiable),
        Err(_) => {}
    }
});
