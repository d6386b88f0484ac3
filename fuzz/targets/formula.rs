//! Any bytes are read as a formula or refused, and what is read can be printed and read again.
//!
//! An input's first byte chooses the dialect.

#![no_main]

use verdict_logic::syntax::{self, Caret, Dialect, Notation, Syntax};
use verdict_logic::{Arena, Formula};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let dialect = Dialect {
        syntax: [Syntax::Standard, Syntax::Algebra, Syntax::Limboole][usize::from(choice % 3)],
        caret: [None, Some(Caret::And), Some(Caret::Xor)][usize::from(choice / 3 % 3)],
    };
    syntax::looks_like_dimacs(bytes, dialect.syntax);
    match syntax::read(bytes, &dialect) {
        Ok(source) => assert_reads_back(&source.formula),
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
});

fn assert_reads_back(formula: &Formula) {
    // Copying gives both sides the same numbers for their names and nodes.
    let copy = |original: &Formula| {
        let (mut arena, mut names) = (Arena::default(), formula.names().clone());
        let root = original.copy_into(&mut arena, &mut names);
        Formula::new(&arena, root, &names)
    };
    for notation in [Notation::Ascii, Notation::Unicode, Notation::Latex] {
        let Ok(text) = syntax::print(formula.arena(), formula.root(), formula.names(), notation) else {
            continue;
        };
        let again = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(copy(&again), copy(formula), "{text}");
    }
}
