//! The command lines that scripts pass to Kissat, CaDiCaL and MiniSat.

use serde_json::json;

use crate::harness::{Folder, UNSATISFIABLE, hopeless, pigeons, random_clauses, solve, verdict};

const FORCED: &str = "p cnf 2 2\n1 0\n-1 -2 0\n";

#[test]
fn switches_take_values_and_the_last_word_holds() {
    for flags in ["--quiet=1", "--quiet=true", "--verbose=2 -q", "-q --verbose=0", "-qs"] {
        assert_eq!(solve(flags, FORCED).exits(10).stdout, "s SATISFIABLE\nv 1 -2 0\n", "{flags}");
    }
    solve("-q --quiet=false", FORCED).prints("total");
    solve("--quiet --no-quiet", FORCED).prints("total");
    for (flags, lines) in
        [("--no-witness", 0), ("--witness=false", 0), ("-n --witness", 1), ("--no-colors", 1)]
    {
        assert_eq!(solve(flags, FORCED).exits(10).lines("v").count(), lines, "{flags}");
    }
    for flag in ["-s", "--statistics", "--stats"] {
        solve(flag, pigeons(4)).prints("propagations");
    }
    solve("--quiet=perhaps", FORCED).fails(&["--quiet", "on or off"]);
    let folder = Folder::with_input(UNSATISFIABLE);
    folder.run("--binary=false in.cnf text").exits(20);
    folder.run("--no-binary --binary in.cnf binary").exits(20);
    assert!(!folder.read("text").contains(&0) && folder.read("binary").contains(&0));
}

#[test]
fn a_word_after_one_dash_is_named_and_never_a_formula() {
    for word in
        ["-verb=0", "-version", "-help", "-seed=1", "-time=5", "-elim", "-explain", "-no-pre", "-witness"]
    {
        solve(word, FORCED).fails(&[word]);
    }
    for arguments in ["-qe p", "-qep", "-erain", "'-ep&q'", "-qnt60 -e -verb", "-e p --assume -p=0"] {
        assert!(!verdict(arguments).stderr.contains("one dash"), "{arguments}");
    }
    verdict("-qnt60 -e -verb").exits(10);
    verdict("-e --quiet=1").exits(10).prints("quiet = 1");
}

#[test]
fn presets_and_limits_steer_the_search() {
    let count = |flags: &str, name: &str| -> u64 {
        let ended = solve(&format!("-s --method cdcl {flags}"), random_clauses(190, 900));
        let line = ended.lines("c").find(|line| line.ends_with(&format!(" {name}"))).unwrap();
        line.split_whitespace().next().unwrap().parse().unwrap()
    };
    assert!(count("--sat --default", "mode_switches") > 0 && count("--plain --default", "eliminated") > 0);
    assert_eq!([count("--sat", "mode_switches"), count("--unsat", "mode_switches")], [0, 0]);
    assert!(count("--unsat", "restarts") > 5 * count("--unsat --sat", "restarts"));
    assert_eq!([count("--plain", "eliminated"), count("--plain", "vivified")], [0, 0]);
    assert_eq!([count("-d 1e2", "decisions"), count("--decisions=7", "decisions")], [100, 7]);
    assert_eq!(solve("--json -d 5", hopeless()).json(0)["reason"], "decisions");
    assert_eq!(solve("--json -c 5", hopeless()).json(0)["reason"], "conflicts");
}

#[test]
fn the_result_goes_to_a_file_and_the_comments_do_not() {
    let folder = Folder::with_input(FORCED);
    for _ in 0..2 {
        assert_eq!(folder.run("-w result in.cnf").exits(10).prints("total").lines("s").count(), 0);
        assert_eq!(folder.text("result"), "s SATISFIABLE\nv 1 -2 0\n");
    }
    folder.run("-w in.cnf in.cnf").fails(&["it is the input"]);
}

#[test]
fn lrat_is_written_for_the_small_checker() {
    let folder = Folder::with_input(pigeons(5));
    for flags in ["", "--no-binary", "--verify"] {
        folder.run(&format!("--lrat {flags} in.cnf proof.lrat")).answers("UNSATISFIABLE");
        folder.run("check in.cnf --proof proof.lrat").exits(0).prints("LRAT");
    }
    folder.feed(FORCED, "--lrat - proof.lrat").exits(10);
    assert_eq!(folder.read("proof.lrat"), b"");
}

#[test]
fn the_groups_of_a_rat_step_ascend() {
    let folder = Folder::with_input(pigeons(7));
    folder.run("--lrat --no-binary in.cnf proof.lrat").exits(20);
    let mut most_groups = 0;
    for line in folder.text("proof.lrat").lines().filter(|line| !line.contains('d')) {
        let hints = line.split(' ').skip_while(|&word| word != "0");
        let groups: Vec<u32> = hints.filter_map(|hint| hint.strip_prefix('-')?.parse().ok()).collect();
        assert!(groups.is_sorted(), "{line}");
        most_groups = most_groups.max(groups.len());
    }
    assert!(most_groups > 1);
}

#[test]
fn a_partial_model_has_only_what_matters() {
    assert_eq!(solve("--partial", "p cnf 6 4\n1 2 0\n1 3 0\n1 0\n-4 0\n").exits(10).model(), [1, -4]);
    assert_eq!(solve("--partial --json", "p cnf 4 2\nx 1 2 0\n-1 0\n").json(10)["model"], json!([-1, 2]));
    assert_eq!(verdict("--partial --json -e 'a & (b | a | c)'").json(10)["model"], json!({ "a": true }));
    assert!(!verdict("--partial -e 'a & (b | a)'").exits(10).prints("a = 1").stdout.contains("b ="));
    assert_eq!(Folder::with(&[]).feed("p inccnf\n1 2 3 0\na 2 -3 0\n", "--partial").model(), [2, -3]);
    for formula in ["atleast(2, a, b, c, d) & (e -> a xor f)", "(a <-> b) | c & d", "atmost(1, a, b, c) -> d"]
    {
        let model = verdict(&format!("--partial --json -e '{formula}'")).json(10)["model"].clone();
        let values: Vec<_> =
            model.as_object().unwrap().iter().map(|(name, it)| format!("{name}={it}")).collect();
        let value = |values: &[String]| {
            verdict(&format!("eval --json --assign '{}' -e '{formula}'", values.join(","))).json(0)["value"]
                .clone()
        };
        assert_eq!(value(&values), true);
        assert!(
            (0..values.len()).all(|left| value(&[&values[..left], &values[left + 1..]].concat()).is_null())
        );
    }
}

#[test]
fn minisats_command_line_writes_its_result_file() {
    let folder = Folder::with(&[("yes.cnf", FORCED), ("no.cnf", UNSATISFIABLE), ("hard.cnf", &hopeless())]);
    for (words, code, verdict, result) in [
        ("yes.cnf result -no-luby -rinc=1.5", 10, "SATISFIABLE\n", "SAT\n1 -2 0\n"),
        ("-rnd-seed=9.1e7 -mem-lim=2000 no.cnf result", 20, "UNSATISFIABLE\n", "UNSAT\n"),
        ("-cpu-lim=1 hard.cnf result", 0, "INDETERMINATE\n", "INDET\n"),
        ("-cpu-lim=0 yes.cnf result", 10, "SATISFIABLE\n", "SAT\n1 -2 0\n"),
    ] {
        assert_eq!(folder.run(&format!("minisat -verb=0 {words}")).exits(code).stdout, verdict);
        assert_eq!(folder.text("result"), result);
    }
    folder.feed("p cnf 2 9\n1 0\n", "minisat").exits(10).prints("total");
    folder.run("minisat yes.cnf no.cnf").fails(&["looks like a formula"]);
    folder.run("minisat -verbose yes.cnf").fails(&["-verbose"]);
    folder.run("minisat -verb=loud yes.cnf").fails(&["-verb=loud", "number"]);
    folder.run("minisat yes.cnf --help").exits(0).prints("Examples");
    #[cfg(unix)]
    folder
        .shell("ln -s \"$0\" minisat; ./minisat -verb=0 yes.cnf /dev/stdout")
        .exits(10)
        .prints("SAT\n1 -2 0\n");
}

#[cfg(target_os = "linux")]
#[test]
fn help_that_cannot_be_written_is_an_error() {
    for flag in ["--help", "--version", "help solve"] {
        Folder::with(&[]).shell(&format!("\"$0\" {flag} >/dev/full")).fails(&["cannot write"]);
    }
}
