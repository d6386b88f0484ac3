//! The best model: the formats, aims and wishes, limits, and the evidence.

use serde_json::json;

use crate::harness::{Ended, Folder, Running, gzip, pigeons, random_clauses, utf16, verdict};

const WCNF: &str = "c one of two\nh 1 2 0\nh -1 -2 0\n5 1 0\n3 2 0\n2 -1 3 0\n1 -3 0\n";
const OPB: &str =
    "* #variable= 4 #constraint= 2\nmin: 1 x2 -1 x3 ;\n1 x1 +2 x2 -2 x3 >= 1 ;\n+1 x1 +1 x3 = 1;\n";
const BINS: &str = "forall i in 1..40: exactly(1, at[i,b] for b in 1..13)\n\
    forall b in 1..13: atmost(3, at[i,b] for i in 1..40)\n";

fn run(arguments: &str, name: &str, contents: impl AsRef<[u8]>) -> Ended {
    let folder = Folder::with(&[]);
    folder.write(name, contents);
    folder.run(&format!("{arguments} {name}"))
}

#[track_caller]
fn cost(name: &str, text: &str) -> String {
    let answer = run("optimize --json --verify", name, text).json(30);
    assert_eq!((&answer["verified"], &answer["bound"]), (&json!(true), &answer["cost"]));
    answer["cost"].as_str().unwrap().to_owned()
}

#[test]
fn each_format_is_answered_as_its_competition_asks() {
    for (arguments, name) in [("-q", "a.wcnf"), ("optimize -q", "a.txt"), ("optimise -q", "a"), ("-q", "a")] {
        assert!(run(arguments, name, WCNF).exits(30).stdout.ends_with("o 4\ns OPTIMUM FOUND\nv 101\n"));
        assert!(
            run(arguments, &name.replace("wcnf", "opb"), OPB)
                .exits(30)
                .stdout
                .ends_with("o 0\ns OPTIMUM FOUND\nv x1 -x2 -x3 -x4\n")
        );
    }
    assert_eq!(run("optimize --json", "a.wcnf", WCNF).json(30)["model"], json!([1, -2, 3]));
    assert_eq!(
        run("--json", "a.opb", "max: 2 b +1 a ;\n1 a 1 b <= 1 ;").json(30)["model"],
        json!({"a": false, "b": true})
    );
    assert_eq!(run("-q", "a.opb", "1 x1 1 ~x2 >= 2 ;").exits(10).stdout, "s SATISFIABLE\nv x1 -x2\n");
    assert_eq!(run("-q", "a.wcnf", "h 1 0\nh -1 0\n1 2 0\n").exits(20).stdout, "s UNSATISFIABLE\n");
    assert_eq!(run("", "a.cnf", "p knf 3 2\nk 2 1 2 3 0\n-1 0\n").model(), [-1, 2, 3]);
    assert_eq!(run("", "a.cnf", "p cnf+ 3 2\n1 2 3 <= 1\n1 -2 -3 >= 3\n").model(), [1, -2, -3]);
}

#[test]
fn corners_and_large_numbers_give_the_right_cost() {
    for (text, expected) in [
        ("p wcnf 2 4 9\n9 1 2 0\n12 -1 -2 0\n2 1 0\n4 2 0\n", "2"),
        ("p wcnf 1 2\n9 1 0\n8 -1 0\n", "8"),
        ("p cnf 1 3\n1 0\n-1 0\n-1 0\n", "1"),
        ("7 0\n0 1 0\n2 2 0\n3 -2 0\n1 -2 0\n4 1 -1 0\n", "9"),
        ("h 1 0\n", "0"),
        ("c nothing\n", "0"),
        ("h -1 0\nh -2 0\n9223372036854775807 1 0\n9223372036854775807 2 0\n", "18446744073709551614"),
        ("h 2000000000 5 0\n2 -5 0\n3 -2000000000 0\n", "2"),
    ] {
        assert_eq!(run("optimize --json --verify -n", "a.wcnf", text).json(30)["cost"], expected, "{text}");
    }
    let huge = "9".repeat(400);
    assert_eq!(
        cost("a.opb", &format!("min: -{huge} x1 +1*x2;\n{huge} x1 -{huge} x2 < 1;")),
        format!("-{}8", &huge[1..])
    );
    assert_eq!(cost("a.opb", "max: 3 x1 +2 x2 +10 ;\n@one x1 + x2\n  <= 1 ;\n"), "13");
}

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    for (name, text) in [("a.wcnf", WCNF), ("a.opb", OPB), ("a", WCNF), ("a", OPB)] {
        let clean = run("-q", name, text).exits(30).stdout.clone();
        let typed = format!("\u{feff}{}", text.replace('\n', " \r\n").replace(" -", "\u{a0}−"));
        for bytes in
            [gzip(text), utf16(text), typed.into(), text.replace('\n', "\r").into(), text.trim_end().into()]
        {
            assert_eq!(run("-q", name, bytes).stdout, clean);
        }
    }
    let prose = "c words\n".repeat(2000);
    run("", "a", prose + WCNF).exits(30).prints("o 4\n");
}

#[test]
fn a_faulty_file_is_refused_with_its_cause_and_place() {
    for (name, text, words) in [
        ("a.wcnf", "h 1 2 0\n5 1", ["a.wcnf:2:4", "cut short"]),
        ("a.wcnf", "p wcnf 2 3 9\n9 1 2 0\n", ["declares 3", "cut short"]),
        ("a.wcnf", "h 1 2 0\n0.5 1 0\n", ["a.wcnf:2:1", "whole weight"]),
        ("a.wcnf", "h 1 2 0\n-5 1 0\n", ["a.wcnf:2:1", "from 0 up"]),
        ("a.wcnf", "h 1 2\nh 3 0\n", ["a.wcnf:2:1", "lacks its `0`"]),
        ("a.wcnf", "", ["a.wcnf", "empty"]),
        ("a.opb", "min: 1 x1 ;\n1 x1 1 x2 >= 1", ["a.opb:2:15", "cut short"]),
        ("a.opb", "* #variable= 2 #constraint= 2\n1 x1 1 x2 >= 1 ;\n", ["declares 2", "cut short"]),
        ("a.opb", "1 x1 x2 >= 1 ;\n", ["a.opb:1:6", "a product of variables"]),
        ("a.opb", "1.5 x1 >= 1 ;\n", ["a.opb:1:1", "whole number"]),
        ("a.opb", "1 x1 >= 1 ;\nmin: 1 x1 ;\n", ["a.opb:2:1", "before its constraints"]),
        ("a.opb", "soft: 3 ;\n[2] 1 x1 >= 1 ;\n", ["a.opb:1:1", "WBO"]),
        ("a.txt", "p\nminimize p\nq", ["a.txt:2", "p"]),
        ("a.txt", "minimize sum(p) <= 2", ["a.txt:1:17", "an aim is sums"]),
        ("a.txt", "minimize sum(p)\n& q", ["a.txt:2", "an aim is sums"]),
        ("a.txt", "prefer p weight 2 q", ["a.txt:1:19", "ends with its weight"]),
    ] {
        run("optimize", name, text).fails(&words);
    }
}

#[test]
fn aims_and_wishes_have_their_order_of_priority() {
    assert_eq!(cost("m", include_str!("../../examples/knapsack.txt")), "48");
    assert_eq!(cost("m", "atmost(1, tea, coffee)\nprefer tea\nprefer coffee weight 3\n"), "1");
    assert_eq!(cost("m", "a | b\nminimiser 10 - somme(2 * a, 3 * (a xor b)) + somme(b)\n"), "5");
    assert_eq!(cost("m", "forall i in 1..3: !p[i]\nforall i in 1..3: prefer p[i] weight i * i"), "14");
    assert_eq!(cost("m", "forall i in 1..3: !p[i]\nprefer forall i in 1..3: p[i]"), "1");
    assert_eq!(
        cost("m", "!p[1]\nminimize sum(-2 * (exists i in 1..3: p[i]))\nprefer exists i in 1..1: p[i]"),
        "-2"
    );
    assert_eq!(cost("m", "prefer v\nprefer -v weight 2\nprefer exactly(2, a, b, v) weight 5"), "1");
    let ordered =
        run("optimize --json", "m", "a xor b\nmaximize sum(a)\nprefer b weight 1000\nminimize sum(-3 * c)")
            .json(30);
    assert_eq!(
        (&ordered["costs"], &ordered["model"]),
        (&json!(["1", "1000", "-3"]), &json!({"a": true, "b": false, "c": true}))
    );
    assert_eq!(
        verdict("optimize --json -e 'prefer a' -e '!a | !b' -e 'prefer b weight 2'").json(30)["cost"],
        "1"
    );
    assert_eq!(verdict("optimize --json -e 'a | b'").json(10)["cost"], json!(null));
    // The words are not reserved.
    assert_eq!(verdict("count -e 'prefer v minimize -> weight' -e 'prefer & maximize'").stdout, "2\n");
}

#[test]
fn other_commands_take_the_hard_part_and_say_so() {
    assert_eq!(
        run("count", "m", "a | b\nprefer c\nminimize sum(a)").says("aims and wishes are left out").stdout,
        "3\n"
    );
    assert_eq!(
        run("count", "a.wcnf", WCNF).says("soft clauses and the objective are left out").stdout,
        "4\n"
    );
    assert_eq!(run("count", "a.opb", OPB).stdout, "4\n");
    assert_eq!(run("count", "a.cnf", "p knf 4 1\nk 2 1 2 3 0\n").stdout, "8\n");
    run("", "a.cnf", WCNF).fails(&["WCNF", "verdict optimize"]);
    run("optimize", "a.cnf", WCNF).exits(30);
    run("", "a.wcnf", "p cnf 1 2\n1 0\n-1 0\n").exits(20).says("`verdict optimize` takes them as soft");
}

#[test]
fn an_explanation_names_the_wishes_that_are_given_up_and_their_conflicts() {
    let model =
        "one: atmost(1, tea, coffee)\nother: milk\nhot: prefer tea\nprefer coffee weight 3\nprefer milk\n";
    let line = "hot, of weight 1. It cannot hold together with the granted wish coffee, by the rule one.";
    run("optimize --explain", "m", model).exits(30).prints("Of 3 wishes, 1 is given up").prints(line);
    run("optimize --explain --lang fr", "m", model)
        .prints("incompatible avec le souhait exaucé coffee, d'après la règle one");
    run("--explain", "a.wcnf", WCNF)
        .exits(30)
        .prints("c |   • clause 4, of weight 3. It cannot hold together with the granted wish clause 3.");
    run("optimize --explain --format html", "m", "\"<b>\": prefer p\n!p").prints("&lt;b&gt;");
}

#[test]
fn a_proof_and_a_model_can_be_checked_later() {
    let model = include_str!("../../examples/resolver.txt");
    let folder = Folder::with(&[
        ("a.wcnf", WCNF),
        ("a.opb", OPB),
        ("m", model),
        ("soft.cnf", &pigeons(3)),
        ("other.wcnf", &WCNF.replace("3 2", "1 2")),
    ]);
    for (input, flag, optimum) in
        [("m", "", 1), ("soft.cnf", "--soft", 1), ("a.opb", "", 0), ("a.wcnf", "", 4)]
    {
        folder.run(&format!("optimize {input} --proof proof --threads 2")).exits(30);
        folder
            .run(&format!("check {input} {flag} --proof proof"))
            .exits(0)
            .prints(&format!("the optimum is {optimum}."));
    }
    folder.run("check other.wcnf --proof proof").exits(1).prints("s NOT VERIFIED");
    folder.write("cut", &folder.read("proof")[..60]);
    folder.run("check a.wcnf --proof cut").exits(1).prints("cut short");
    folder.run("optimize a.wcnf --proof a.opb").fails(&["a.opb", "formula"]);
    for input in ["a.wcnf", "a.opb"] {
        folder.feed(&folder.run(input).stdout, &format!("check {input} --model -")).exits(0);
    }
    folder.feed("o 3\nv 101\n", "check a.wcnf --model -").exits(1).prints("costs 4");
    folder.feed("v 110\n", "check a.wcnf --model -").exits(1).prints("hard constraint 2 is false");
    folder.feed(&folder.run("encode --linear m").stdout, "").exits(30);
}

#[test]
fn a_limit_or_a_signal_gives_the_best_model_so_far() {
    let folder = Folder::with_input(random_clauses(400, 6000));
    let answer = folder.run("optimize in.cnf --json --conflicts 3000").json(10);
    let [cost, bound] = ["cost", "bound"].map(|key| answer[key].as_str().unwrap().parse::<u32>().unwrap());
    assert!(bound < cost && answer["reason"] == "conflicts" && answer["status"] == "sat", "{answer}");
    #[cfg(unix)]
    {
        let running = Running::start(&mut folder.command("optimize in.cnf --output out --proof proof"));
        while !folder.path("out").exists() || !folder.text("out").contains("o ") {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        running.signal("TERM");
        running.finish().exits(10);
        assert!(folder.text("out").contains("s SATISFIABLE\nv "));
        folder.run("check --soft in.cnf --model out").exits(0);
    }
}

#[test]
fn solve_sees_a_counting_argument_in_a_model() {
    let answer = run("--json --verify --tune counting=0 --tune symmetry=0", "m", BINS).json(20);
    assert_eq!((&answer["method"], &answer["verified"]), (&json!("cutting-planes"), &json!(true)));
}

#[test]
fn counts_heed_weights() {
    let count = |arguments: &str, text: &str| {
        run(&format!("count {arguments}"), "a.cnf", text).exits(0).stdout.clone()
    };
    assert_eq!(count("", "c t wmc\np cnf 2 1\nc p weight 1 0.25 0\nc p weight -1 0.75 0\n1 2 0\n"), "1.25\n");
    assert_eq!(
        count("", "p cnf 3 1\n1 2 0\nc p weight 1 3/10 0\nc p weight -2 1e-1 0\nc p show 1 2 0\n"),
        "0.93\n"
    );
    let tiny: String = (1..=500).map(|number| format!("c p weight {number} 0.001 0\n{number} 0\n")).collect();
    assert_eq!(count("", &format!("p cnf 500 500\n{tiny}")), "1e-1500\n");
    let lines =
        count("--format dimacs", "p cnf 2 1\n1 2 0\nc p show 1 0\nc p weight 1 10 0\nc p weight -1 0 0\n");
    assert_eq!(lines, "s SATISFIABLE\nc s type pwmc\nc s log10-estimate 1\nc s exact double float 10\n");
    let lines = count("--format dimacs", "p cnf 1 2\n1 0\n-1 0\n");
    assert_eq!(lines, "s UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n");
    assert_eq!(verdict("count --weight rain=0.2,hose=1/2 -e 'rain | hose'").stdout, "0.6\n");
    verdict("count --weight rain=much -e rain").fails(&["--weight rain=much", "0.3"]);
    run("count", "a.cnf", "p cnf 1 0\nc p weight 1 0,5 0\n").says("line 2: a weight must be");
}
