//! `models`, `count`, `core` and `backbone`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::harness::{Folder, UNSATISFIABLE, hopeless, pigeons, solve, verdict};

const RULES: &str = "wanted: tls\nneeds it: tls -> crypto\nlog | quiet\nx & !crypto\n";

#[test]
fn counts_cover_declared_variables_and_no_auxiliaries() {
    let count =
        |flags: &str, file: &str| solve(&format!("count --json {flags}"), file).json(0)["count"].clone();
    assert_eq!(count("", "p cnf 4 1\n-1 2 0\n"), "12");
    assert_eq!(count("", "p cnf 0 0\n"), "1");
    assert_eq!(count("", "p cnf 3 3\n2 0\n1 3 0\n-2 0\n"), "0");
    assert_eq!(count("", "p cnf 7 1\nx 1 2 3 4 5 -6 0\n"), "64");
    assert_eq!(count("", "c ind 1 2 0\np cnf 3 2\n1 0\n2 3 0\n"), "2");
    assert_eq!(count("--project 3,rain", "c 2 rain\nc ind 1 0\np cnf 3 2\n1 0\n2 3 0\n"), "3");
    assert_eq!(count("--project '5 6 0'", "p cnf 2000000000 1\n5 2000000000 0\n"), "4");
    solve("count", "p cnf 2000000000 1\n1 0\n").fails(&["1999999999", "--project"]);

    let wide: Vec<String> = (0..70).map(|index| format!("x{index}")).collect();
    assert_eq!(verdict(&format!("count -e '{}'", wide.join("|"))).stdout, "1180591620717411303423\n");
    assert_eq!(verdict("count -e 'atmost(2, a, b, c, d, e) | !atleast(2, a, b, c)'").stdout, "19\n");
    for encoding in ["tseitin", "polarity", "selector"] {
        let encoded = verdict(&format!("encode --encoding {encoding} -e 'a & b | c & d | e & f'")).stdout;
        assert_eq!(count("", &encoded), "37");
        assert_eq!(solve("models", &encoded).stdout.lines().count(), 37);
        assert_eq!(solve("count -e 'a | z'", &encoded).stdout, "60\n");
    }
    verdict("count --project c -e 'a | b'").fails(&["no variable `c`", "a, b"]);
    verdict("count --project , -e 'a | b'").fails(&["names no variable"]);
}

#[test]
fn a_limit_leaves_a_query_without_a_result() {
    assert_eq!(solve("count --json -t 0.2", hopeless()).json(3), json!({ "count": null, "reason": "time" }));
    solve("count -t 0.2 --lang fr", hopeless()).exits(3).prints("sans réponse");
    for command in ["core", "backbone", "models"] {
        solve(&format!("{command} -t 0.2"), hopeless()).fails(&["time limit"]);
    }
    let endless = solve("models -t 0.2 --output /dev/null", "p cnf 60 1\n1 2 0\n");
    endless.fails(&["not complete"]);
}

#[test]
fn models_are_listed_once_in_every_format() {
    let lines = |text: &str| text.lines().map(str::to_owned).collect::<BTreeSet<_>>();
    let listed = |flags: &str| lines(&verdict(&format!("models {flags} -e 'a xor \"=b\"'")).exits(0).stdout);
    assert_eq!(listed(""), lines("\"=b\"=0, a=1\n\"=b\"=1, a=0"));
    assert_eq!(listed("--json"), lines("{\"=b\":false,\"a\":true}\n{\"=b\":true,\"a\":false}"));
    assert_eq!(listed("--format csv --project a"), lines("a\n0\n1"));
    assert!(!listed("--format markdown --limit 0").iter().any(|line| line.contains("no model")));
    assert!(listed("--format markdown").iter().any(|line| line.starts_with('|')));
    assert_eq!((listed("--limit 1").len(), listed("--limit 0").len()), (1, 0));

    assert_eq!(lines(&solve("models --json", "p cnf 4 1\n-1 2 0\n").stdout).len(), 12);
    assert_eq!(solve("models", "p cnf 3 2\nc ind 1 0\n1 0\n2 3 0\n").stdout, "1 0\n");
    assert_eq!(solve("models", UNSATISFIABLE).exits(0).says("no model").stdout, "");
}

#[cfg(unix)]
#[test]
fn models_stream_into_a_pipe_that_may_close() {
    let folder = Folder::with_input("p cnf 60 1\n1 2 0\n");
    let ended = folder.shell(&format!("'{}' models in.cnf | head -n 3", crate::harness::PROGRAM));
    assert_eq!((ended.stdout.lines().count(), ended.stderr.as_str()), (3, ""));
}

#[test]
fn a_core_of_clauses_has_positions_and_is_an_input() {
    let mixed = "p cnf 5 5\n3 4 0\nx 1 2 0\n-1 0\nx 4 5 0\n-2 0\n";
    assert_eq!(solve("core --json", mixed).json(0), json!({ "core": [2, 3, 5], "labels": [] }));
    let core = solve("core", mixed).exits(0).prints("2 3 5\np cnf 5 3\n").stdout.clone();
    solve("", core).answers("UNSATISFIABLE");
    let folder =
        Folder::with(&[("a.cnf", "p cnf 2 2\n1 2 0\n-1 0\n"), ("b.cnf", "p cnf 3 2\nx 1 2 3 0\n3 0\n")]);
    assert_eq!(folder.run("core --json a.cnf b.cnf").json(0)["core"], json!([1, 2, 3, 4]));
    assert_eq!(solve("core --json", pigeons(5)).json(0)["core"].as_array().unwrap().len(), 81);
    assert_eq!(solve("core --json", "p cnf 1 1\n1 0\n").json(1)["core"], json!(null));
}

#[test]
fn a_core_of_formulas_has_labels_and_is_an_input() {
    let folder =
        Folder::with(&[("rules", RULES), ("more.cnf", "c 1 log\nc 2 quiet\np cnf 2 2\n-1 0\n-2 0\n")]);
    assert_eq!(
        folder.run("core --json rules").json(0),
        json!({ "core": [1, 2, 4], "labels": ["wanted", "needs it"] })
    );
    let core = folder.run("core --lang fr rules").prints("# Ces 3 formules sur 4").stdout.clone();
    assert_eq!(folder.feed(&core, "core --json").json(0)["labels"], json!(["wanted", "needs it"]));
    let joined = folder.run("core --json -e a more.cnf -e 'b & c' -e 'last: log | quiet'").json(0);
    assert_eq!(joined, json!({ "core": [2, 3, 5], "labels": ["last"] }));
    assert_eq!(verdict("core --json -e 'a & b & !a'").json(0)["core"], json!([1, 3]));
    verdict("core -e 'a | b'").exits(1).prints("is satisfiable");
    let page = verdict("core --format html -e '\"<b>\": a' -e '!a'");
    assert!(page.exits(0).stdout.contains("&lt;b&gt;") && !page.stdout.contains("<b>"));
}

#[test]
fn the_backbone_is_what_every_model_has() {
    let formula = "-e '(a | b) & (a | !b) & (a -> !c) & (d | e)'";
    assert_eq!(verdict(&format!("backbone --json {formula}")).json(0), json!({ "backbone": ["a", "!c"] }));
    verdict(&format!("backbone {formula}")).exits(0).prints("a = 1").prints("c = 0");
    verdict("backbone -e 'a | b'").exits(0).prints("No variable");
    let file = "c 1$ t\nc 3 rain\np cnf 2000000000 3\n1 0\n-3 0\n3 2000000000 0\n";
    assert_eq!(solve("backbone", file).stdout, "-3 2000000000 0\n");
    assert_eq!(solve("backbone --format csv", file).stdout, "variable,value\nrain,0\nx2000000000,1\n");
    assert_eq!(solve("backbone --json", UNSATISFIABLE).json(1), json!({ "backbone": null }));
}
