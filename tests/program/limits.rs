//! Limits on time, conflicts and memory.

use std::process::Stdio;

use serde_json::json;

use crate::harness::{Folder, Running, SATISFIABLE, contradictory_ring, hopeless, solve};

#[test]
fn a_limit_ends_the_search_undecided() {
    solve("--time=0.2", hopeless()).answers("UNKNOWN").prints("time limit");
    solve("--conflicts=100", hopeless()).answers("UNKNOWN").prints("conflict limit");
    solve("-t 1e30 --memory 999999999 --conflicts 100", SATISFIABLE).answers("SATISFIABLE");
}

#[test]
fn a_time_limit_ends_a_wait_for_input() {
    let folder = Folder::with_input("");
    let wait = |arguments| Running::start(folder.command(arguments).stdin(Stdio::piped())).finish();
    let expected = json!({"status": "unknown", "method": null, "reason": "time", "model": null});
    assert_eq!(wait("-t 0.05 --json").json(0), expected);

    assert_eq!(wait("-q -t 0 --output answer").stdout, "");
    assert_eq!(folder.text("answer"), "s UNKNOWN\n");
    folder.write("answer", "an earlier answer");
    wait("-t 0 --output answer").answers("UNKNOWN").says("left as it was");
    assert_eq!(folder.text("answer"), "an earlier answer");
}

#[test]
fn a_memory_limit_ends_the_run_undecided_wherever_it_strikes() {
    let folder = Folder::with_input(contradictory_ring(200_000));
    for megabytes in [1, 2, 4, 6] {
        let ended = folder.run(&format!("-v --method cdcl --memory {megabytes} in.cnf"));
        ended.answers("UNKNOWN").prints("memory limit");
    }
    assert_eq!(folder.run("--json --memory 1 in.cnf").json(0)["reason"], "memory");
    folder.run("--memory 500 in.cnf").answers("UNSATISFIABLE");
}

#[test]
#[cfg(target_os = "linux")]
fn a_refusal_by_the_system_ends_the_run_undecided() {
    let endless = format!("yes '{}0' | (ulimit -v 60000 && exec \"$0\")", "1 ".repeat(100));
    Folder::with_input("").shell(&endless).answers("UNKNOWN").prints("no more memory");
}
