//! No DRAT proof refutes a satisfiable formula, and the core and the LRAT made from a good one hold.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| verdict_fuzz::check(input, verdict_check::System::Drat));
