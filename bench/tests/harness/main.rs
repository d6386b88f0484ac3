//! Drives the harness as a user does, with shell scripts for solvers.

#![cfg(unix)]

mod race;
mod report;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// A folder to run the harness in.
struct Desk(TempDir);

struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        fs::create_dir(desk.0.path().join("scratch")).unwrap();
        desk
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The cells of one column of a result file.
    fn column(&self, name: &str, heading: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.0.path().join(name)).unwrap();
        let position = reader.headers().unwrap().iter().position(|found| found == heading).unwrap();
        reader.records().map(|row| row.unwrap()[position].to_owned()).collect()
    }

    /// The harness with these shell words. Every process under it inherits its standard output as
    /// descriptor 3, so that output only ends once they have all gone.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("exec \"$0\" {arguments} 3>&1"), env!("CARGO_BIN_EXE_verdict-bench")]);
        command.current_dir(&self.0).env("TMPDIR", self.0.path().join("scratch"));
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    fn scratch_is_empty(&self) -> bool {
        fs::read_dir(self.0.path().join("scratch")).unwrap().next().is_none()
    }
}

impl Outcome {
    /// Asserts the exit code and a part of standard error.
    #[track_caller]
    fn expect(self, code: i32, message: &str) -> Self {
        assert!(self.code == Some(code) && self.stderr.contains(message), "{:?}\n{}", self.code, self.stderr);
        self
    }

    /// Asserts a part of standard output, ignoring the padding of tables.
    #[track_caller]
    fn shows(self, text: &str) -> Self {
        let squeezed = self.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(squeezed.contains(text), "{}", self.stdout);
        self
    }
}

#[test]
fn brute_force_agrees_with_the_plain_loop() {
    let outcome = Desk::new().run("brute-force --variables 14").expect(0, "");
    assert!(!outcome.stdout.contains("DIFFER"));
    outcome.shows("| 3-CNF |").shows("| mixed |").shows("× | agree |");
}

#[test]
fn generated_formulas_follow_their_seed() {
    let desk = Desk::new();
    for (family, header) in [("random 3 20 50", "20 50"), ("planted 2 20 50", "20 50"), ("cycle 20", "20 21")]
    {
        let generate = |seed| desk.run(&format!("generate {family} --seed {seed}")).expect(0, "").stdout;
        assert!(generate(1).starts_with(&format!("p cnf {header}\n")));
        assert_eq!(generate(1), generate(1));
        assert_ne!(generate(1), generate(2));
    }
    desk.run("generate random 4 3 10").expect(2, "lower K");
}

#[test]
fn growth_is_measured_for_each_shape_and_stage() {
    let table = Desk::new().run("growth --connectives 2000").expect(0, "").shows("at 200 |").stdout;
    assert_eq!([" parse |", " Tseitin |"].map(|stage| table.matches(stage).count()), [4, 4]);
}
