//! Compiles the C example and a C++ test against each of the two libraries, and runs them.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

/// Gives what the program prints, on standard output and on standard error.
fn build_and_run(compiler: &str, source: &str, is_static: bool) -> [String; 2] {
    let (root, test) = (Path::new(env!("CARGO_MANIFEST_DIR")), std::env::current_exe().unwrap());
    let (libraries, folder) = (test.parent().unwrap(), tempfile::tempdir().unwrap());
    let program = folder.path().join("program");
    let mut build = Command::new(compiler);
    build.args(["-Wall", "-Wextra", "-Werror", if compiler == "cc" { "-std=c99" } else { "-std=c++11" }]);
    build.arg("-I").arg(root.join("include")).arg(root.join(source)).arg("-o").arg(&program);
    if is_static {
        build.arg(libraries.join("libverdict_ipasir.a")).args(["-lpthread", "-ldl", "-lm"]);
    } else {
        build
            .arg("-L")
            .arg(libraries)
            .arg("-lverdict_ipasir")
            .arg(format!("-Wl,-rpath,{}", libraries.display()));
    }
    assert!(build.status().unwrap_or_else(|error| panic!("cannot run {compiler}: {error}")).success());
    // Cargo's search path could hold the library of another build.
    let output = Command::new(program).env_remove("LD_LIBRARY_PATH").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn the_example_colours_the_petersen_graph() {
    for is_static in [true, false] {
        let [printed, _] = build_and_run("cc", "examples/colouring.c", is_static);
        let colours: Vec<&str> =
            printed.split_once("needs 3 colours:").unwrap().1.split_whitespace().collect();
        for corner in 0..5 {
            let edges =
                [(corner, (corner + 1) % 5), (corner, corner + 5), (corner + 5, (corner + 2) % 5 + 5)];
            assert!(edges.iter().all(|&(from, to)| colours[from] != colours[to]), "{printed}");
        }
    }
}

#[test]
fn every_function_keeps_its_contract() {
    if Command::new("c++").arg("--version").output().is_err() {
        return assert!(std::env::var_os("VERDICT_REQUIRE_TOOLS").is_none(), "there is no C++ compiler");
    }
    let [_, complaints] = build_and_run("c++", "tests/contract.cpp", false);
    assert!(
        complaints.contains("-2147483648 is not a literal") && complaints.lines().count() == 1,
        "{complaints}"
    );
}

#[test]
fn both_libraries_have_the_released_functions() {
    for is_static in [true, false] {
        assert_eq!(build_and_run("cc", "tests/released.c", is_static), ["", ""]);
    }
}

#[test]
fn a_propagator_takes_part_and_each_of_its_faults_is_an_error() {
    let [_, complaints] = build_and_run("cc", "tests/propagator.c", false);
    let expected =
        ["was not false", "gave no clause", "its own solver", "its own solver", "does not end with 0"];
    assert_eq!(complaints.lines().count(), expected.len(), "{complaints}");
    assert!(complaints.lines().zip(expected).all(|(line, words)| line.contains(words)), "{complaints}");
}
