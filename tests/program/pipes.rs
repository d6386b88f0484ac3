//! Signals, pipes and devices.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{ChildStdout, Stdio};

use crate::harness::{Folder, Running, SATISFIABLE, UNSATISFIABLE, hopeless, pigeons};

/// A model that is longer than any pipe holds.
const WIDE: &str = "p cnf 2000000000 1\n1 0\n";

/// Starts the program, and takes its standard output once something has come, less the first byte.
fn start_printing(folder: &Folder, arguments: &str) -> (Running, ChildStdout) {
    let mut running = Running::start(&mut folder.command(arguments));
    let mut stdout = running.0.stdout.take().unwrap();
    stdout.read_exact(&mut [0; 1]).unwrap();
    (running, stdout)
}

#[test]
fn a_signal_ends_the_search_undecided() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with_input(hopeless());
        let ((mut running, mut stdout), mut byte) = (start_printing(&folder, "-v in.cnf"), [0]);
        while stdout.read_exact(&mut byte).is_ok() && byte != *b"\n" {}
        running.0.stdout = Some(stdout);
        running.signal(signal);
        running.finish().answers("UNKNOWN").prints("interrupted");
    }
}

#[test]
fn a_signal_ends_the_reading_and_a_part_of_the_input_gets_no_verdict() {
    // The input stays open, ends as a formula could, or ends in the middle of a clause.
    for rest in [None, Some(""), Some("1 2")] {
        let folder = Folder::with_input("");
        let mut running = Running::start(folder.command("").stdin(Stdio::piped()));
        // This is more than a pipe holds, so the program is reading by the time it has been written.
        running.0.stdin.as_mut().unwrap().write_all("1 2 0\n".repeat(200_000).as_bytes()).unwrap();
        running.signal("INT");
        if let Some(rest) = rest {
            let _ = running.0.stdin.take().unwrap().write_all(rest.as_bytes());
        }
        running.finish().answers("UNKNOWN");
    }
}

#[test]
fn a_time_limit_ends_a_wait_on_a_fifo() {
    let folder = Folder::with_input(UNSATISFIABLE);
    assert_eq!(folder.shell("mkfifo fifo").code, Some(0));
    for arguments in ["fifo", "in.cnf fifo", "in.cnf --output fifo"] {
        folder.run(&format!("-t 0.2 {arguments}")).answers("UNKNOWN");
    }
}

#[test]
fn a_model_that_is_cut_short_is_an_error_and_lacks_its_end() {
    let folder = Folder::with_input(WIDE);
    let (running, mut stdout) = start_printing(&folder, "in.cnf");
    running.signal("TERM");
    running.finish().fails(&["cut short"]);
    let mut rest = String::new();
    stdout.read_to_string(&mut rest).unwrap();
    assert!(rest.starts_with(" SATISFIABLE\nv 1 ") && !rest.contains(" 0") && !rest.contains("\ns "));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let hopeless = hopeless();
    for (formula, arguments, code) in
        [(WIDE, "in.cnf", 10), (&hopeless, "-v in.cnf", 0), (&hopeless, "in.cnf -", 0)]
    {
        let folder = Folder::with_input(formula);
        let (running, stdout) = start_printing(&folder, arguments);
        drop(stdout);
        let ended = running.finish();
        assert_eq!((ended.code, ended.stderr.as_str()), (Some(code), ""), "{arguments}");
    }
}

#[test]
fn a_proof_goes_through_a_fifo_whose_reader_must_take_all_of_it() {
    let folder = Folder::with_input(pigeons(5));
    folder.run("in.cnf direct").answers("UNSATISFIABLE");
    let script = r#"mkfifo fifo; cat fifo >copy & "$0" in.cnf fifo; code=$?; wait; exit $code"#;
    folder.shell(script).answers("UNSATISFIABLE");
    assert_eq!(folder.read("copy"), folder.read("direct"));

    folder.write("in.cnf", hopeless());
    folder.shell(r#": <fifo & exec "$0" in.cnf fifo"#).fails(&["cannot write the proof", "stopped reading"]);
}

#[test]
fn devices_and_standard_streams_are_not_treated_as_files() {
    let folder = Folder::with_input(UNSATISFIABLE);
    folder.run("in.cnf /dev/null").answers("UNSATISFIABLE");
    let ended = Running::start(folder.command("in.cnf /dev/null").stdout(Stdio::null())).finish();
    assert_eq!((ended.code, ended.stderr.as_str()), (Some(20), ""));

    folder.write("log", "earlier\n");
    let log = File::options().append(true).open(folder.path("log")).unwrap();
    assert_eq!(
        Running::start(folder.command("-q in.cnf --output /dev/stdout").stdout(log)).finish().code,
        Some(20)
    );
    assert_eq!(folder.text("log"), "earlier\ns UNSATISFIABLE\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_never_a_verdict() {
    for formula in [UNSATISFIABLE, &pigeons(4), &hopeless()] {
        Folder::with_input(formula).run("in.cnf /dev/full").fails(&["cannot write the proof", "make room"]);
    }
    Folder::with_input(hopeless()).run("-v in.cnf --output /dev/full").fails(&["cannot write the output"]);
    Folder::with_input(UNSATISFIABLE)
        .shell(r#"exec "$0" in.cnf >/dev/full"#)
        .fails(&["cannot write the output"]);
}

#[test]
fn a_file_that_fills_up_keeps_no_fragment() {
    let folder = Folder::with_input(SATISFIABLE.replace("cnf 3", "cnf 100000"));
    folder.shell(r#"ulimit -f 8 && exec "$0" in.cnf --output answer"#).fails(&["answer", "make room"]);
    assert_eq!(folder.text("answer"), "");
}
