use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::Desk;

const SATISFIABLE: &str = "p cnf 2 2\n1 2 0\n-1 0\n";
const UNSATISFIABLE: &str = "c no model\np cnf 1 2\n1 0\n-1 0\n";

const SOLVERS: [(&str, &str); 8] = [
    (
        "honest",
        "if grep -q 'p cnf 1' \"$1\"; then echo 0 > \"${2:-/dev/null}\"; echo s UNSATISFIABLE; exit 20; fi
         echo s SATISFIABLE; echo v -1 2 0; exit 10",
    ),
    ("liar", "echo s UNSATISFIABLE; exit 20"),
    ("optimist", "echo s SATISFIABLE; exit 10"),
    ("bad-model", "echo s SATISFIABLE; echo v 1 2 0; exit 10"),
    ("crasher", "echo out of cheese >&2; kill -KILL $$"),
    ("sleeper", "(echo started >&3; sleep 20; echo survived >&3) & wait"),
    ("hog", "dd if=/dev/zero of=/dev/null bs=67108864 count=1"),
    ("copier", "cat \"$1\" >> seen; echo --- >> seen"),
];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("set/no.cnf", UNSATISFIABLE);
    desk.write("set/yes.cnf", SATISFIABLE);
    SOLVERS.iter().for_each(|(name, script)| desk.write(name, script));
    desk
}

fn race(solvers: &[&str], rest: &str) -> String {
    let solvers: String = solvers.iter().map(|name| format!("--solver '{name}=sh {name}' ")).collect();
    format!("race {solvers} {rest}")
}

#[test]
fn solvers_take_turns_and_honest_answers_pass() {
    let desk = desk();
    desk.write("set/notes.txt", "not a formula");
    desk.run(&race(&["honest", "copier"], "set"))
        .expect(0, "race-1.csv")
        .shows("### set")
        .shows("| honest | 2 |");
    assert_eq!(desk.column("race-1.csv", "solver"), ["honest", "copier", "copier", "honest"]);
    assert_eq!(desk.column("race-1.csv", "status"), ["unsat", "unknown", "unknown", "sat"]);
    assert_eq!(desk.column("race-1.csv", "evidence"), ["", "", "", "model"]);
    desk.run(&race(&["honest"], "set --jobs 3")).expect(0, "race-2.csv").shows("confirms: 1 from honest");
    assert!(desk.scratch_is_empty());
}

#[test]
fn every_kind_of_fault_fails_the_race() {
    let desk = desk();
    for (solvers, message) in [
        (&["liar", "honest"][..], "WRONG liar on set/yes.cnf: answered unsat, but honest answered sat"),
        (&["liar", "optimist"], "FAILED: 2 of the 2 runs"),
        (&["bad-model"], "bad model: clause 2 is false"),
        (&["crasher"], "(SIGKILL); it said: out of cheese"),
    ] {
        desk.run(&race(solvers, "set/yes.cnf")).expect(1, message).shows("### FAILED");
    }
    desk.run("report race-1.csv").expect(1, "FAILED: 1 of the 2 runs");
}

#[test]
fn known_answers_are_checked_and_choose_the_quick_files() {
    let desk = desk();
    let table = "\u{feff}group\tfile\tanswer\tquick\r\nother\tno.cnf\t12\tquick\r\n\r\n\
                 set\tno.cnf.xz\tUNSAT\r\nset\tyes.cnf\tSAT\tquick\r\n";
    desk.write("known.tsv", table);
    desk.run(&race(&["liar"], "set --answers known.tsv")).expect(1, "yes.cnf: answered unsat, but the known");
    assert_eq!(desk.column("race-1.csv", "evidence"), ["known", ""]);
    desk.run(&race(&["optimist"], "set --answers known.tsv --quick")).expect(0, "");
    assert_eq!(desk.column("race-2.csv", "file"), ["yes.cnf"]);
    desk.write("known.tsv", "file\tanswer\nyes.cnf\tSTA\n");
    desk.run(&race(&["liar"], "set --answers known.tsv")).expect(2, "line 2: the answer is `STA`");
}

#[test]
fn proofs_go_to_the_checker_and_are_never_inherited() {
    let desk = desk();
    desk.write("checker", "test -s \"$2\" && echo s VERIFIED || echo s NOT VERIFIED");
    let solvers =
        "--solver 'a=sh honest {cnf} {proof}' --solver 'b=sh liar {cnf} {proof}' --solver 'c=sh liar'";
    desk.run(&format!("race {solvers} set --filter no --checker 'sh checker'")).expect(1, "did not accept");
    assert_eq!(desk.column("race-1.csv", "status"), ["unsat", "WRONG", "unsat"]);
    assert_eq!(desk.column("race-1.csv", "evidence"), ["proof", "", ""]);
    desk.run(&format!("race {solvers} set/no.cnf --checker 'sh sleeper' --check-time 0.05"))
        .expect(1, "UNVERIFIED");
}

#[test]
fn the_time_limit_kills_the_whole_process_group() {
    let desk = desk();
    let outcome = desk.run(&race(&["sleeper"], "set/no.cnf --time 0.3")).expect(0, "timeout sleeper");
    assert!(!outcome.shows("| sleeper | 0 | 0.600 | 0.600 |").stdout.contains("survived"));
}

#[test]
fn no_solver_outlives_the_harness_and_finished_runs_are_kept() {
    for (signal, code) in [(Signal::INT, Some(130)), (Signal::TERM, Some(130)), (Signal::KILL, None)] {
        let desk = desk();
        let mut command = desk.command(&race(&["honest", "sleeper"], "set"));
        let mut harness = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(harness.stdout.take().unwrap());
        let mut progress = BufReader::new(harness.stderr.take().unwrap()).lines();
        assert!(progress.any(|line| line.unwrap().contains("unsat honest")));
        let mut text = String::new();
        stdout.read_line(&mut text).unwrap();
        kill_process(Pid::from_child(&harness), signal).unwrap();
        stdout.read_to_string(&mut text).unwrap();
        assert_eq!(harness.wait().unwrap().code(), code);
        assert!(text.starts_with("started") && !text.contains("survived"), "{text}");
        assert_eq!(desk.column("race-1.csv", "status"), ["unsat"]);
        assert!(desk.scratch_is_empty() || signal == Signal::KILL);
    }
}

#[test]
fn peak_memory_counts_the_solver_alone() {
    let desk = desk();
    // The harness holds these clauses in 32 MB while the solvers run.
    desk.write("large.cnf", format!("p cnf 1 4000000\n{}", "1 0\n".repeat(4_000_000)));
    desk.run(&race(&["optimist", "hog"], "large.cnf")).expect(0, "");
    let peaks = desk.column("race-1.csv", "peak_bytes");
    let mebibytes: Vec<u64> = peaks.iter().map(|bytes| bytes.parse::<u64>().unwrap() >> 20).collect();
    assert!(mebibytes[0] < 16 && (64..80).contains(&mebibytes[1]), "{mebibytes:?}");
}

#[test]
fn all_solvers_see_the_same_unpacked_or_shuffled_copy() {
    let desk = desk();
    let formula = desk.run("generate random 3 20 40").stdout;
    desk.write("packed/r.cnf", &formula);
    assert!(
        std::process::Command::new("gzip")
            .arg(desk.0.path().join("packed/r.cnf"))
            .status()
            .unwrap()
            .success()
    );
    let both = "race --solver 'a=sh copier' --solver 'b=sh copier' packed";
    desk.run(both).expect(0, "packed/r.cnf\n");
    desk.run(&format!("{both} --shuffles 2 --polarities")).expect(0, "(shuffle 2p)");
    desk.run(&format!("{both} --shuffles 1 --polarities --seed 2")).expect(0, "");
    let seen = desk.read("seen");
    let copies: Vec<&str> = seen.split_terminator("---\n").collect();
    let (first, second) = (copies[2], copies[4]);
    assert_eq!(copies, [&formula, &formula, first, first, second, second, second, second]);
    assert!(first != formula && first != second);
}

#[test]
fn nothing_is_overwritten_by_accident() {
    let desk = desk();
    desk.write("old.csv", "precious");
    desk.write("old.svg", "precious");
    for (flags, message) in [
        ("-o old.csv", "--force"),
        ("--plot old.svg", "--force"),
        ("-f -o set/no.cnf", "does not end in .csv"),
        ("-f --plot old.csv", "does not end in .svg"),
    ] {
        desk.run(&race(&["honest"], &format!("set {flags}"))).expect(2, message);
    }
    assert_eq!(desk.read("old.csv") + &desk.read("old.svg"), "preciousprecious");
    desk.run(&race(&["honest"], "set -f -o old.csv")).expect(0, "");
    assert_eq!(desk.column("old.csv", "status"), ["unsat", "sat"]);
}

#[test]
fn mistakes_are_named_and_a_broken_file_spares_the_others() {
    let desk = desk();
    desk.write("twin/set/no.cnf", UNSATISFIABLE);
    for (rest, message) in [
        ("set --solver typo=./missing", "cannot start ./missing"),
        ("set --solver honest=other", "two solvers are called honest"),
        ("set --baseline nobody", "no solver is called nobody"),
        ("set --checker rate", "nothing to check"),
        ("set --filter nothing", "--filter"),
        ("set twin", "the same name"),
        ("absent", "cannot read absent"),
    ] {
        desk.run(&race(&["honest"], rest)).expect(2, message);
    }
    desk.write("short.cnf", "p cnf 2 3\n1 2 0\n-1 0\n");
    desk.run(&race(&["honest"], "short.cnf")).expect(2, "--relaxed");
    desk.run(&race(&["honest"], "short.cnf --relaxed")).expect(0, "sat honest");
    desk.write("set/broken.cnf", "p cnf 1 1\n1 ? 0\n");
    desk.run(&race(&["honest"], "set")).expect(2, "broken.cnf: line 2, column 3").shows("| honest | 2 |");
}

#[test]
fn names_stay_text() {
    let desk = desk();
    desk.write("<b>&/=1|\u{1b}.cnf", SATISFIABLE);
    let raced = desk.run("race --solver '@<i>,\"x=sh honest' '<b>&' --per-file --plot p.svg").expect(0, "");
    assert!(!raced.stderr.contains('\u{1b}'));
    assert_eq!(desk.column("race-1.csv", "solver"), ["'@<i>,\"x"]);
    assert_eq!(desk.column("race-1.csv", "file"), ["'=1|\u{1b}.cnf"]);
    let plot = desk.read("p.svg");
    assert!(plot.contains(">&lt;b&gt;&amp;<") && plot.contains(">@&lt;i&gt;,\"x<"), "{plot}");
    for outcome in [raced, desk.run("report race-1.csv --per-file")] {
        outcome.shows(r"### \<b\>\&").shows(r#"| @\<i\>,"x |"#).shows(r"| =1\|\\u{1b}.cnf |");
    }
}

#[test]
fn proofs_are_timed_only_if_every_stage_succeeds() {
    use std::os::unix::fs::PermissionsExt;

    let desk = desk();
    desk.write("verdict", "#!/bin/sh\n[ $1 = solve ] && echo s UNSATISFIABLE || echo s VERIFIED");
    std::fs::set_permissions(desk.0.path().join("verdict"), std::fs::Permissions::from_mode(0o755)).unwrap();
    desk.run("proofs --verdict ./verdict --peer ./verdict set/no.cnf")
        .expect(0, "")
        .shows("| no.cnf")
        .shows("to the peer");
    desk.run("proofs --verdict ./verdict --peer true set/no.cnf").expect(2, "did not print `s VERIFIED`");
}
