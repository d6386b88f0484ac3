//! What release 0.1.0 promised to scripts: its flags, exit codes and JSON keys. Add to these, and never change them.

use crate::harness::{Folder, verdict};

/// A flag that takes a value ends in `=`, and in its choices if it has any.
const SHARED_FLAGS: &str = "-e= --syntax=standard|algebra|limboole --caret=and|xor --strict --relaxed --explain \
        --lang=en|fr --format=text|markdown|csv|latex|dot|svg|html|dimacs --json --output= -q --quiet \
        -f --force -t= --time= --memory=";
const SEARCH_FLAGS: &str = "--conflicts= --method=auto|cdcl|unit|two-sat|brute-force|quine|backtrack|dpll --verify \
        --threads= --seed= --tune=";
const OWN_FLAGS: [(&str, &str); 16] = [
    ("solve", "--assume= -v --verbose -n --proof= --no-binary"),
    ("valid", ""),
    ("equiv", ""),
    ("entails", ""),
    ("check", "--proof= --model= --proof-format=drat|lrat --lrat= --binary --core= --assume="),
    ("models", "--limit= --project="),
    ("count", "--project="),
    ("core", ""),
    ("backbone", ""),
    ("cube", "-n= --cubes="),
    ("table", "--steps --true-first --karnaugh"),
    ("eval", "--assign="),
    ("simplify", "--assign= --substitute="),
    ("convert", "--to=nnf|cnf|dnf --canonical --minimal --effort="),
    ("graph", ""),
    ("encode", "--encoding=tseitin|polarity|selector --width="),
];

#[test]
fn every_released_flag_is_still_there() {
    for (command, own) in OWN_FLAGS {
        let search =
            if ["solve", "valid", "equiv", "entails"].contains(&command) { SEARCH_FLAGS } else { "" };
        let help = verdict(&format!("{command} -h")).stdout;
        for flag in [SHARED_FLAGS, search, own].into_iter().flat_map(str::split_whitespace) {
            let (name, choices) = flag.split_once('=').unzip();
            let is_its_line = |line: &&str| {
                let mut names = line.split_whitespace().take_while(|word| word.starts_with('-'));
                names.any(|word| word.trim_end_matches(',') == name.unwrap_or(flag))
            };
            let line = help.lines().find(is_its_line).unwrap_or_else(|| panic!("{command} lacks {flag}"));
            let usage = line.trim_start().split("  ").next().unwrap();
            assert_eq!(usage.contains('<'), name.is_some(), "{command} {flag}");
            let listed = line.split_once("possible values: ").map_or("", |(_, list)| list);
            let is_listed = |choice| listed.split([',', ' ', ']']).any(|word| word == choice);
            assert!(choices.unwrap_or_default().split('|').all(is_listed), "{command} {flag}");
        }
    }
}

#[test]
fn exit_codes_and_json_keys_stay() {
    let square = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
    let hard = crate::harness::hopeless();
    let files = [
        ("no.cnf", square),
        ("hard.cnf", &hard),
        ("calls", "p inccnf\n1 0\na -1 0\n"),
        ("proof", "1 0\n0\n"),
    ];
    let folder = Folder::with(&files);
    for (arguments, code, keys) in [
        ("solve -e p", 10, "status method reason model"),
        ("solve --verify no.cnf", 20, "status method reason verified model"),
        ("solve --conflicts 1 hard.cnf", 0, "status method reason model"),
        ("solve calls", 20, "status method reason model failed calls"),
        ("valid --verify -e 'p | !p'", 0, "holds method reason counterexample verified"),
        ("equiv -e p -e q", 1, "holds method reason counterexample"),
        ("entails --conflicts 1 hard.cnf -e false", 3, "holds method reason counterexample"),
        ("check no.cnf --proof proof", 0, "verified reason"),
        ("check hard.cnf --proof proof", 1, "verified reason"),
        ("models -e p", 0, "p"),
        ("count -e p", 0, "count reason"),
        ("count -t 0.1 hard.cnf", 3, "count reason"),
        ("core no.cnf", 0, "core labels"),
        ("core -e p", 1, "core labels"),
        ("backbone -e p", 0, "backbone"),
        ("backbone no.cnf", 1, "backbone"),
        ("cube no.cnf", 0, "cubes"),
        ("table --karnaugh -e p", 0, "variables rows true_rows kind terms"),
        ("eval -e p", 0, "value"),
        ("simplify -e p", 0, "formula clauses"),
        ("convert --to cnf --minimal -e p", 0, "formula clauses minimal"),
        ("convert --to dnf -e p", 0, "formula terms"),
        ("graph -e p", 0, "edges components"),
        ("encode -e p", 0, "variables variable_count clause_count clauses"),
    ] {
        let object = folder.run(&format!("{arguments} --json")).json(code);
        assert!(keys.split(' ').all(|key| object.get(key).is_some()), "{arguments}: {object}");
    }
    folder.run("solve --json -e 'p &'").exits(2);
}
