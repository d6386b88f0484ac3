//! `--threads` and `verdict cube`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::harness::{Ended, Folder, SATISFIABLE, hopeless, pigeons, random_clauses, solve, verdict};

/// A count of the summary under `-v`.
fn statistic(ended: &Ended, name: &str) -> u64 {
    let line = ended.lines("c").find(|line| line.ends_with(&format!("  {name}"))).unwrap();
    line.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn threads_write_one_proof_that_checks() {
    let folder = Folder::with(&[("pigeons.cnf", &pigeons(7)), ("random.cnf", &random_clauses(170, 800))]);
    for (flags, file, work) in [
        ("--method cdcl --tune factor_effort=0", "pigeons.cnf", "shared"),
        ("--method cdcl --no-binary", "random.cnf", "shared"),
        ("", "random.cnf", "cubes"),
    ] {
        let ended = folder.run(&format!("-v --threads 3 --tune team_delay=0 {flags} {file} steps.drat"));
        assert!(statistic(ended.answers("UNSATISFIABLE"), work) > 0, "{ended:?}");
        folder.run(&format!("check {file} --proof steps.drat")).exits(0);
    }
}

#[test]
fn every_kind_of_question_takes_threads() {
    assert_eq!(solve("--threads auto", SATISFIABLE).model(), [1, -2, 3]);
    solve("--threads 2 --verify", pigeons(6)).answers("UNSATISFIABLE").prints("Verified");
    solve("--threads 2 -v", pigeons(30)).answers("UNSATISFIABLE").prints("method counting");
    verdict("equiv --threads 2 -e 'a xor b xor c' -e 'a <-> b <-> c'").exits(0);
    verdict("--threads 2 --method dpll -e p").exits(10).says("--threads is ignored");
    for count in ["0", "-1", "1025", "many", "1.5"] {
        solve(&format!("--threads {count}"), SATISFIABLE).fails(&["--threads", "auto, or a number from 1"]);
    }
}

#[test]
fn limits_hold_for_all_threads_together() {
    for method in ["auto", "cdcl"] {
        let run = |limit: &str| solve(&format!("-v --threads 4 --method {method} {limit}"), hopeless());
        run("-t 0.3").answers("UNKNOWN").prints("time limit");
        let ended = run("--conflicts 2000 --tune team_delay=0");
        ended.answers("UNKNOWN").prints("conflict limit");
        // The conflicts that follow at once from the last one are still resolved.
        assert!(statistic(&ended, "conflicts") < 2100, "{ended:?}");
    }
    let flags = "--method cdcl --tune team_delay=0 --memory 30 --conflicts 500";
    solve(flags, hopeless()).answers("UNKNOWN").prints("conflict limit");
    solve(&format!("{flags} --threads 200"), hopeless()).answers("UNKNOWN").prints("memory limit");
}

#[test]
#[cfg(unix)]
fn ctrl_c_and_a_full_disk_end_all_threads() {
    use std::io::{BufRead, BufReader};

    let folder = Folder::with_input(hopeless());
    let mut running =
        crate::harness::Running::start(&mut folder.command("-v --threads 3 --method cdcl in.cnf"));
    let mut lines = BufReader::new(running.0.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.contains("3 engines search together")));
    running.signal("INT");
    assert!(lines.any(|line| line == "s UNKNOWN"));
    running.finish().exits(0);

    if cfg!(target_os = "linux") {
        folder.run("--threads 3 --method cdcl in.cnf /dev/full").fails(&["/dev/full"]);
    }
}

fn cubes(ended: &Ended) -> Vec<Vec<i32>> {
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<i32>>();
    ended.exits(0).lines("a").map(|line| numbers(line).strip_suffix(&[0]).unwrap().to_vec()).collect()
}

#[test]
fn the_cubes_share_out_the_models() {
    let folder = Folder::with_input(random_clauses(40, 120) + "x 1 2 3 4 5 6 7 8 9 10 0\n");
    let count = |file: &str| folder.run(&format!("count -q {file}")).stdout.trim().parse::<u64>().unwrap();
    let split = folder.run("cube -n 7 in.cnf");
    let cubes = cubes(split.prints("p inccnf\n"));
    assert_eq!((cubes.len(), split.lines("x").count()), (7, 0));
    let in_cube = |cube: &Vec<i32>| {
        folder.write("units.cnf", cube.iter().map(|unit| format!("{unit} 0\n")).collect::<String>());
        count("in.cnf units.cnf")
    };
    assert_eq!(cubes.iter().map(in_cube).sum::<u64>(), count("in.cnf"));
    assert_eq!(folder.run("cube --cubes 7 --json in.cnf").json(0), json!({ "cubes": cubes }));
}

#[test]
fn the_cubes_read_back_as_calls() {
    let folder = Folder::with_input(random_clauses(170, 800));
    let split = folder.run("cube -n 20 in.cnf");
    assert_eq!(BTreeSet::from_iter(cubes(&split)).len(), 20);
    assert!(folder.feed(&split.stdout, "-q --no-cubes").exits(20).lines("s").eq(["UNSATISFIABLE"; 20]));
    folder.feed(&split.stdout, "--threads 2").answers("UNSATISFIABLE");

    let named = verdict("cube -n 2 -e 'exactly(2, rain, b, c, d, e, f)'");
    let answers = folder.feed(&named.prints(" rain\n").stdout, "-q --cubes=false");
    assert!(answers.lines("s").eq(["SATISFIABLE"; 2]), "{answers:?}");
}

#[test]
fn cubes_are_one_question_whichever_has_the_model() {
    let (folder, calls) = (Folder::with(&[]), "p inccnf\n1 2 0\n1 0\na 1 0\na -1 0\n");
    folder.feed(calls, "-q").exits(20);
    for flags in ["", "--verify", "--method dpll"] {
        assert_eq!(folder.feed(calls, &format!("--cubes {flags}")).answers("SATISFIABLE").model()[0], 1);
        folder.feed(&format!("c t cubes 2\n{calls}"), flags).answers("SATISFIABLE");
    }
    folder.feed(&format!("{calls}-1 0\n"), "--cubes").answers("UNSATISFIABLE");
    folder.feed(&format!("c t cubes 3\n{calls}"), "").fails(&["3", "cubes"]);
    let undecided = format!("p inccnf\n{}a 0\na 1 -1 0\n", hopeless().split_once('\n').unwrap().1);
    folder.feed(&undecided, "--cubes -c 1").answers("UNKNOWN");
}

#[test]
fn what_needs_no_split_is_one_cube() {
    for formula in ["p & !p", "true", "p & (p -> q)"] {
        assert_eq!(cubes(&verdict(&format!("cube -e '{formula}'"))), [[0; 0]]);
    }
    verdict("cube -n 0 -e p").fails(&["from 1"]);
    verdict("cube --format html -e p").fails(&["p inccnf"]);
    Folder::with_input(hopeless()).run("cube -n 10000000 -t 0.2 in.cnf").fails(&["time limit"]);
}
