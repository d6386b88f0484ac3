//! `solve` on formulas, and the flags that shape a result.

use serde_json::{Value, json};

use crate::harness::{Folder, SATISFIABLE, solve, verdict};

#[test]
fn the_answer_is_in_words_and_names() {
    let text = &verdict("-e '(x10 | x2) & !x2'").stdout;
    assert_eq!(text, "The formula is satisfiable. This valuation is a model:\n\n  • x2 = 0\n  • x10 = 1\n");
    verdict("--lang fr -e 'p et non p'").exits(20).prints("insatisfiable");
    assert_eq!(verdict("-n -e p").exits(10).stdout, "The formula is satisfiable.\n");
}

#[test]
fn a_model_has_every_variable_and_no_auxiliary() {
    let text: Vec<String> = (0..300).map(|term| format!("a{term} & b{term} & c{term}")).collect();
    let model = &Folder::with(&[]).feed(&text.join(" | "), "--json").json(10)["model"];
    assert_eq!(model.as_object().unwrap().len(), 900);
    assert!((0..300).any(|term| ["a", "b", "c"].iter().all(|name| model[format!("{name}{term}")] == true)));
}

#[test]
fn json_is_the_same_in_every_language() {
    let expected =
        json!({"status": "sat", "method": "unit", "reason": null, "model": {"a\"b": true, "q[1,2]": false}});
    for flags in ["", "--lang fr", "--explain"] {
        assert_eq!(verdict(&format!(r#"--json {flags} -e '"a\u{{22}}b" & !q[1,2]'"#)).json(10), expected);
    }
}

#[test]
fn the_format_follows_the_flag_or_else_the_extension() {
    let folder = Folder::with(&[]);
    folder.run("-e p --output a.json").exits(10);
    assert_eq!(serde_json::from_str::<Value>(&folder.text("a.json")).unwrap()["model"], json!({"p": true}));
    folder.run("-e p --format text --output a.svg").exits(10);
    assert!(folder.text("a.svg").starts_with("The formula"));
    let lines = folder.run("-q -e 'q & !p' --format dimacs");
    assert_eq!(lines.stdout, "c 1 p\nc 2 q\ns SATISFIABLE\nv -1 2 0\n");
    solve("--format markdown", SATISFIABLE).exits(10).prints("is satisfiable");
}

#[test]
fn a_format_that_makes_no_sense_is_refused() {
    let folder = Folder::with(&[]);
    folder.run("valid -e p --format dimacs").fails(&["dimacs", "markdown"]);
    folder.run("-e p --output a.svg").fails(&["a.svg", "--format"]);
    assert!(!folder.path("a.svg").exists());
    folder.run("-e p --json --format csv").fails(&["--json"]);
}

#[test]
fn a_proof_says_what_it_refers_to() {
    let folder = Folder::with(&[]);
    folder.run("-e '(p xor q) & (p <-> q)' --proof steps --no-binary").exits(20).says("--encoding polarity");
    assert_eq!(folder.text("steps").lines().last(), Some("0"));
    folder.run("-e p --method quine --proof steps").fails(&["only the engine"]);
}

#[test]
fn the_working_on_dimacs_leaves_the_answer_readable_by_scripts() {
    let ended = solve("--explain --method quine", "c 1 z\nc 3 a\np cnf 4 3\n1 0\n-1 -2 0\n2 3 0\n");
    assert_eq!(ended.prints("Quine").model(), [1, -2, 3, -4]);
}

#[test]
fn a_name_stays_text_in_every_format() {
    for (format, raw) in
        [("text", "\x1b"), ("dimacs", "\x1b"), ("html", "<b>"), ("markdown", "<b>"), ("csv", "\n=1")]
    {
        let ended = verdict(&format!(r#"--format {format} -e '"<b>x" & "=1+1" & "\u{{1b}}[2J"'"#));
        assert!(!ended.exits(10).prints("J").stdout.contains(raw), "{ended:?}");
    }
}
