//! Any bytes are read as DIMACS or refused, and what is read can be written and read again.

#![no_main]

use verdict_cnf::dimacs::{self, Strictness};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let strict = dimacs::read(input, Strictness::Strict);
    match dimacs::read(input, Strictness::default()) {
        Ok(file) => {
            if let Ok(strict) = strict {
                assert_eq!(strict.cnf, file.cnf);
            }
            let mut written = Vec::new();
            dimacs::write_named(&mut written, &file).unwrap();
            let again = dimacs::read(&written[..], Strictness::Strict).unwrap();
            assert_eq!((again.cnf, again.names, again.projection), (file.cnf, file.names, file.projection));
        }
        Err(error) => {
            assert!(strict.is_err(), "only the strict reader takes this: {error}");
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
        }
    }
});
