//! Any bytes are read as a formula or refused, and what is read can be printed and read again.
//!
//! An input's first byte chooses the dialect, and whether a model gets data.

#![no_main]

use verdict_cnf::input;
use verdict_logic::syntax::{self, Brackets, Caret, Data, Dialect, Notation, Syntax};
use verdict_logic::{Arena, Formula};

const SYNTAXES: [Syntax; 5] =
    [Syntax::Standard, Syntax::Algebra, Syntax::Limboole, Syntax::Course, Syntax::Code];
const DATA: &str = r#"{"n": 3, "S": ["a", "b"], "E": [[1, 2], [2, 3]], "w": {"a": 5, "b": -2}}"#;
/// Low, so that the time goes into the grammar.
const GROUND_LIMIT: u64 = 2000;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let dialect = Dialect {
        syntax: SYNTAXES[usize::from(choice % 5)],
        caret: [None, Some(Caret::And), Some(Caret::Xor)][usize::from(choice / 5 % 3)],
    };
    let mut data = Data::default();
    if choice / 15 % 2 == 1 {
        data.read_json(DATA.as_bytes()).unwrap();
    }
    syntax::looks_like_dimacs(bytes, dialect.syntax);
    let as_data = Data::default().read_json(bytes).err();
    let as_setting = Data::default().set(&String::from_utf8_lossy(bytes)).err();
    let source = input::parse(bytes, |text| syntax::parse_text(text, &dialect, &data, GROUND_LIMIT));
    let as_model = source.map(|source| assert_reads_back(&source.formula)).err();
    let as_work = syntax::parse_work(&input::decode(bytes), &dialect).err();
    let as_graph = syntax::parse_digraph(&input::decode(bytes)).err();
    for error in [as_data, as_setting, as_model, as_work, as_graph].into_iter().flatten() {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
});

fn assert_reads_back(formula: &Formula) {
    // Copying gives both sides the same numbers for their names and nodes.
    let copy = |original: &Formula| {
        let (mut arena, mut names) = (Arena::default(), formula.names().clone());
        let root = original.copy_into(&mut arena, &mut names);
        Formula::new(&arena, root, &names)
    };
    for style in [
        Notation::Ascii.with(Brackets::Fewest),
        Notation::Unicode.with(Brackets::Clear),
        Notation::Latex.with(Brackets::Fewest),
        Notation::French.with(Brackets::All),
    ] {
        let Ok(text) = syntax::print(formula.arena(), formula.root(), formula.names(), style) else {
            continue;
        };
        let again = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(copy(&again), copy(formula), "{text}");
    }
}
