//! The form of the answer, and the flags that shape it.

use serde_json::json;
use verdict_engine::Options;

use crate::harness::{Folder, SATISFIABLE, UNSATISFIABLE, contradictory_ring, hopeless, pigeons, solve};

#[test]
fn the_shipped_example_gets_a_model_of_its_clauses() {
    let text = include_str!("../../examples/timetable.cnf");
    let model = solve("--strict", text).model();
    let words = text.lines().filter(|line| !line.starts_with(['c', 'p'])).flat_map(str::split_whitespace);
    let numbers: Vec<i32> = words.map(|word| word.parse().unwrap()).collect();
    for clause in numbers.split_inclusive(|&number| number == 0) {
        assert!(clause.iter().any(|literal| model.contains(literal)), "{clause:?} is false");
    }
}

#[test]
fn quiet_prints_the_answer_alone() {
    assert_eq!(solve("-q", SATISFIABLE).stdout, "s SATISFIABLE\nv 1 -2 3 0\n");
    assert_eq!(solve("-v -q -q -n", SATISFIABLE).stdout, "s SATISFIABLE\n");
    assert_eq!(solve("solve -q", UNSATISFIABLE).stdout, "s UNSATISFIABLE\n");
}

#[test]
fn a_long_model_is_whole_and_its_lines_are_short() {
    let expected: Vec<i32> =
        (1..=50_000).map(|number| if number % 3 == 0 { number } else { -number }).collect();
    let units: String = expected.iter().map(|literal| format!("{literal} 0\n")).collect();
    let ended = solve("", &units);
    assert_eq!(ended.model(), expected);
    assert!(ended.stdout.lines().all(|line| line.len() <= 78));
    assert_eq!(solve("--json", &units).json(10)["model"], json!(expected));
}

#[test]
fn json_has_the_same_keys_for_every_answer() {
    let object = |status, method, reason, model| json!({"status": status, "method": method, "reason": reason, "model": model});
    assert_eq!(solve("--json", SATISFIABLE).json(10), object("sat", "unit", None, Some(vec![1, -2, 3])));
    assert_eq!(solve("--json", "p cnf 0 0").json(10), object("sat", "unit", None, Some(vec![])));
    assert_eq!(solve("--json -n --method cdcl", SATISFIABLE).json(10), object("sat", "cdcl", None, None));
    assert_eq!(solve("--json", UNSATISFIABLE).json(20), object("unsat", "two-sat", None, None));
    let ended = solve("--json -v --conflicts=3000", hopeless());
    assert_eq!(
        ended.says("glue").says("propagations").json(0),
        object("unknown", "cdcl", Some("conflicts"), None)
    );
}

#[test]
fn methods_are_chosen_or_refused() {
    let answer = solve("--json --method two-sat", "p cnf 2 3\n1 2 0\n1 -2 0\n-1 -2 0\n").json(10);
    assert_eq!((&answer["method"], &answer["model"]), (&json!("two-sat"), &json!([1, -2])));
    assert_eq!(solve("--json --method auto", contradictory_ring(200_000)).json(20)["method"], "two-sat");
    solve("--method two-sat", pigeons(3)).fails(&["clause 1", "leave out --method"]);
    solve("--method unit", UNSATISFIABLE).fails(&["clause 1"]);
}

#[test]
fn the_summary_says_where_the_time_went() {
    let ended = solve("", pigeons(6));
    ended
        .answers("UNSATISFIABLE")
        .prints("reading")
        .prints("search")
        .prints("printing")
        .prints("100.0%  total");
    assert!(!ended.stdout.contains("propagations") && ended.stderr.is_empty());
    solve("-v --conflicts 3000", hopeless()).answers("UNKNOWN").prints("glue").prints("propagations");
}

#[test]
fn a_seed_fixes_the_search() {
    let proof = |flags: &str| {
        let folder = Folder::with_input(hopeless());
        folder.run(&format!("{flags} --method cdcl --conflicts 5000 in.cnf steps")).answers("UNKNOWN");
        folder.read("steps")
    };
    let first = proof("--seed=5");
    assert!(first == proof("--seed 9 --tune seed=1 --tune seed=5"));
    assert!(first != proof("--seed=6"));
}

#[test]
fn tune_help_lists_every_setting() {
    let ended = Folder::with_input("").run("--tune help");
    assert_eq!(ended.code, Some(0));
    for setting in Options::TABLE {
        ended.prints(&format!("\n{}={} ", setting.name, setting.default)).prints(setting.help);
    }
}

#[test]
fn wrong_flags_are_errors() {
    for (flags, word) in [
        ("--tune nonsense=1", "--tune help"),
        ("--tune seed", "NAME=VALUE"),
        ("--tune seed=-1", "whole number"),
        ("-t -1", "seconds"),
        ("--time=nan", "seconds"),
        ("--memory 0", "megabytes"),
        ("--method guess", "two-sat"),
        ("--strict --relaxed", "--relaxed"),
        ("--proof one two", "--proof"),
        ("one two", "unexpected"),
    ] {
        solve(flags, SATISFIABLE).fails(&[word]);
    }
}
