//! Files, `-e` and standard input; DIMACS and formulas; and how several inputs meet.

use serde_json::json;

use crate::harness::{Folder, gzip, utf16, verdict};

#[test]
fn a_formula_file_reads_alike_however_it_was_saved() {
    let clean = "# saisons\nété | pluie\n!pluie\n";
    let forms: [Vec<u8>; 6] = [
        clean.into(),
        format!("\u{feff}\n\n{}", clean.replace('\n', " \r\n\r\n").trim_end()).into(),
        clean.replace('\n', "\r").into(),
        clean.chars().map(|letter| letter as u8).collect(),
        utf16(clean),
        gzip(clean),
    ];
    for form in forms {
        let folder = Folder::with(&[]);
        folder.write("f", &form);
        assert_eq!(folder.run("--json f").json(10)["model"], json!({"été": true, "pluie": false}));
        folder.run("-e p --output f").fails(&["looks like a formula"]);
    }
}

#[test]
fn the_content_tells_dimacs_from_formulas_unless_the_name_does() {
    let folder = Folder::with(&[("f.cnf", "p & q\n")]);
    for (text, model) in [
        ("c & !d\n", json!({"c": true, "d": false})),
        ("p and not q\n", json!({"p": true, "q": false})),
        ("x1\n-x2\n", json!({"x1": true, "x2": false})),
        ("c & d\np cnf 1 1\n-1 0\n", json!([-1])),
        ("1 0\n-2 0\n", json!([1, -2])),
    ] {
        assert_eq!(folder.feed(text, "--json").json(10)["model"], model, "{text}");
    }
    folder.run("f.cnf").fails(&["f.cnf:1"]);
    verdict("-e 'p cnf 1 1\n-1 0'").answers("SATISFIABLE");
    verdict("equiv --syntax algebra -e 'c d' -e dc").exits(0);
    assert_eq!(verdict("-e 0").exits(20).stderr, "");
}

#[test]
fn nothing_at_all_is_an_error() {
    let folder = Folder::with(&[]);
    for text in ["", "\n \n", "# to do\n", "c written by nobody\n"] {
        folder.feed(text, "valid").fails(&["empty"]);
    }
    verdict("-e ''").fails(&["empty"]);
}

#[test]
fn inputs_keep_their_order_across_files_and_texts() {
    let folder = Folder::with(&[("both", "p & q"), ("one", "p")]);
    for (arguments, code) in [
        ("both -e p", 0),
        ("-e p both", 1),
        ("one -e q both", 0),
        ("one both -e r", 1),
        ("-e q one -e q&p", 0),
    ] {
        folder.run(&format!("entails {arguments}")).exits(code);
    }
    folder.feed("p", "entails - both").exits(1);
    folder.feed("p", "entails both -").exits(0);
    folder.feed("p", "entails - -").fails(&["only once"]);
}

#[test]
fn a_text_may_start_with_a_minus() {
    assert_eq!(verdict("-e -q -e '--f' --json").json(10)["model"], json!({"f": true, "q": false}));
}

#[test]
fn a_formula_in_place_of_a_file_suggests_the_flag() {
    verdict("valid 'p -> q'").fails(&["-e 'p -> q'"]);
    assert!(!verdict("valid absent.txt").fails(&["absent.txt"]).stderr.contains("-e"));
}

#[test]
fn a_mistake_is_underlined_in_the_input_that_has_it() {
    verdict("equiv -e p -e 'p & & q'").fails(&["input 2", ":1:5", "p & & q\n", "^"]);
}

#[test]
fn the_dialect_is_chosen_by_flags() {
    verdict("-e p^p").fails(&["--caret"]);
    verdict("--caret and -e p^p").exits(10);
    verdict("--caret xor -e p^p").exits(20);
    verdict("equiv --syntax algebra -e a(b+c) -e ab+ac").exits(0);
}

#[test]
fn dimacs_meets_formulas_by_name() {
    let folder = Folder::with(&[("in.cnf", "c 1 rain\nc 3$ h\np cnf 3 3\n-1 3 0\n-3 2 0\n1 0\n")]);
    // This `h` is not the file's auxiliary variable, which is true.
    assert_eq!(
        folder.run("--json in.cnf -e !h").json(10)["model"],
        json!({"h": false, "rain": true, "x2": true})
    );
    folder.run("in.cnf -e !x2").exits(20);
    assert_eq!(folder.run("--json in.cnf").json(10)["model"], json!([1, 2]));
    assert_eq!(folder.run("in.cnf").model(), [1, 2, 3]);
}

#[test]
fn dimacs_files_meet_by_number_while_their_names_agree() {
    let folder = Folder::with(&[
        ("pq.cnf", "c 1 p\nc 2 q\np cnf 2 1\n1 -2 0\n"),
        ("qp.cnf", "c 1 q\nc 2 p\np cnf 2 1\n-1 2 0\n"),
        ("bare.cnf", "p cnf 2 1\n1 -2 0\n"),
        ("hidden.cnf", "c 2$ h\np cnf 2 1\n1 -2 0\n"),
        ("clash.cnf", "c 1 x2\np cnf 2 2\n1 0\n-2 0\n"),
    ]);
    folder.run("equiv pq.cnf qp.cnf").exits(0);
    folder.run("equiv pq.cnf bare.cnf").exits(0);
    folder.run("equiv hidden.cnf bare.cnf").fails(&["variable 2 is auxiliary"]);
    assert_eq!(
        folder.run("entails --json clash.cnf -e !x2").json(1)["counterexample"],
        json!({"x2": true, "x2_": false})
    );
}

#[test]
fn a_header_costs_no_memory_on_the_way_to_a_formula() {
    let folder = Folder::with_input("p cnf 2000000000 1\nx7 2000000000 0\n");
    folder.run("equiv --memory 50 in.cnf -e 'x7 xor x2000000000'").exits(0);
    let found = &folder.run("valid --json --memory 50 in.cnf").json(1)["counterexample"];
    assert!([json!([7, 2_000_000_000]), json!([-7, -2_000_000_000])].contains(found), "{found}");
}

#[test]
fn the_output_replaces_an_answer_but_no_formula() {
    let folder = Folder::with(&[("a.txt", "p"), ("b.txt", "q"), ("draft.txt", "p | q\n(r &\n")]);
    folder.run("equiv a.txt b.txt -f --output b.txt").fails(&["it is the input"]);
    folder.run("valid a.txt --output draft.txt").fails(&["-f"]);
    folder.run("a.txt b.txt").fails(&["looks like a formula"]);
    assert_eq!((folder.text("b.txt"), folder.text("draft.txt")), ("q".into(), "p | q\n(r &\n".into()));
    for name in ["r.txt", "r.md", "r.csv", "r.tex", "r.html", "r.json"] {
        folder.run(&format!("a.txt --output {name}")).exits(10);
        folder.run(&format!("valid a.txt --output {name}")).exits(1);
    }
}
