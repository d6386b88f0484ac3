//! No LRAT proof refutes a satisfiable formula.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| verdict_fuzz::check(input, verdict_check::System::Lrat));
