//! A scratch folder to run the program in, checks on how it ended, and a few formulas.

use std::fmt::Write as _;
use std::fs;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_verdict");
/// Only a guard against hangs: no test depends on the machine's speed.
const PATIENCE: Duration = Duration::from_secs(60);

/// Its one model is 1 -2 3.
pub const SATISFIABLE: &str = "p cnf 3 3\n1 0\n-1 -2 0\n2 3 0\n";
pub const UNSATISFIABLE: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

/// An unsatisfiable formula that takes search: one pigeon more than there are holes.
pub fn pigeons(holes: usize) -> String {
    let mut clauses = String::new();
    for pigeon in 0..=holes {
        (1..=holes).for_each(|hole| write!(clauses, "{} ", pigeon * holes + hole).unwrap());
        clauses.push_str("0\n");
        for (other, hole) in (0..pigeon).flat_map(|other| (1..=holes).map(move |hole| (other, hole))) {
            writeln!(clauses, "-{} -{} 0", pigeon * holes + hole, other * holes + hole).unwrap();
        }
    }
    format!("p cnf {} {}\n{clauses}", (holes + 1) * holes, clauses.lines().count())
}

/// Random clauses with no structure to exploit, far beyond any solver.
pub fn hopeless() -> String {
    random_clauses(1500, 7000)
}

/// Clauses of three literals, which are unsatisfiable from about 4.3 for each variable.
pub fn random_clauses(variables: i32, count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(7);
    let mut literal = || random.i32(1..=variables) * if random.bool() { 1 } else { -1 };
    let clauses: String =
        (0..count).map(|_| format!("{} {} {} 0\n", literal(), literal(), literal())).collect();
    format!("p cnf {variables} {count}\n{clauses}")
}

/// A ring of implications that makes all variables equal, and two clauses that make the ends differ.
pub fn contradictory_ring(length: usize) -> String {
    let ring: String = (1..=length).map(|from| format!("-{from} {} 0\n", from % length + 1)).collect();
    format!("p cnf {length} {}\n{ring}1 {length} 0\n-1 -{length} 0\n", length + 2)
}

/// Runs the program on `in.cnf` with these contents.
pub fn solve(flags: &str, contents: impl AsRef<[u8]>) -> Ended {
    Folder::with_input(contents).run(&format!("{flags} in.cnf"))
}

/// Runs the program with no files. See [`Folder::command`] for the arguments.
pub fn verdict(arguments: &str) -> Ended {
    Folder::with(&[]).run(arguments)
}

pub fn gzip(text: &str) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(text.as_bytes(), flate2::Compression::fast())
        .read_to_end(&mut packed)
        .unwrap();
    packed
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub struct Folder(TempDir);

impl Folder {
    /// A folder whose one file is `in.cnf`.
    pub fn with_input(contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::with(&[]);
        folder.write("in.cnf", contents);
        folder
    }

    /// A folder with these names and contents.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The program with these arguments, split at the spaces that are not between single quotes.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.prepare(PROGRAM);
        for (position, piece) in arguments.split('\'').enumerate() {
            match position % 2 {
                0 => command.args(piece.split(' ').filter(|argument| !argument.is_empty())),
                _ => command.arg(piece),
            };
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Ended {
        Running::start(&mut self.command(arguments)).finish()
    }

    /// Runs the program with this text as its standard input, such as the output of an earlier run.
    pub fn feed(&self, input: &str, arguments: &str) -> Ended {
        self.write("standard-input", input);
        let input = fs::File::open(self.path("standard-input")).unwrap();
        Running::start(self.command(arguments).stdin(input)).finish()
    }

    /// Runs a shell script in which `$0` is the program.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ended {
        Running::start(self.prepare("sh").args(["-c", script, PROGRAM])).finish()
    }

    fn prepare(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}

/// A process that does not outlive its test.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    /// Waits for the end, and leaves standard input open meanwhile.
    pub fn finish(mut self) -> Ended {
        fn collect(stream: Option<impl Read + Send + 'static>) -> thread::JoinHandle<String> {
            thread::spawn(|| {
                let mut bytes = Vec::new();
                stream.map(|mut stream| stream.read_to_end(&mut bytes).unwrap());
                String::from_utf8_lossy(&bytes).into_owned()
            })
        }
        let (stdout, stderr) = (collect(self.0.stdout.take()), collect(self.0.stderr.take()));
        let start = Instant::now();
        loop {
            if let Some(status) = self.0.try_wait().unwrap() {
                return Ended {
                    code: status.code(),
                    stdout: stdout.join().unwrap(),
                    stderr: stderr.join().unwrap(),
                };
            }
            assert!(start.elapsed() < PATIENCE, "the program hangs");
            thread::sleep(Duration::from_millis(2));
        }
    }

    #[cfg(unix)]
    pub fn signal(&self, name: &str) {
        let script = format!("kill -s {name} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[derive(Debug)]
pub struct Ended {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ended {
    /// Checks the exit code, and that the output has the competition's form and the one matching `s` line.
    #[track_caller]
    pub fn answers(&self, status: &str) -> &Self {
        let code = [("SATISFIABLE", 10), ("UNSATISFIABLE", 20), ("UNKNOWN", 0)]
            .into_iter()
            .find(|row| row.0 == status);
        assert_eq!(self.code, Some(code.unwrap().1), "{self:?}");
        assert_eq!(self.lines("s").collect::<Vec<_>>(), [status], "{self:?}");
        assert!(
            self.stdout.lines().all(|line| matches!(line.split(' ').next(), Some("c" | "s" | "v"))),
            "{self:?}"
        );
        self
    }

    /// Checks for an error that says all these things, and for no verdict.
    #[track_caller]
    pub fn fails(&self, words: &[&str]) -> &Self {
        assert_eq!((self.code, self.stdout.as_str()), (Some(2), ""), "{self:?}");
        words.iter().fold(self, |ended, word| ended.says(word))
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.stderr.contains(words), "no {words:?} in {self:?}");
        self
    }

    #[track_caller]
    pub fn prints(&self, words: &str) -> &Self {
        assert!(self.stdout.contains(words), "no {words:?} in {self:?}");
        self
    }

    /// What follows `kind` on the lines that open with it.
    pub fn lines(&self, kind: &str) -> impl Iterator<Item = &str> {
        self.stdout.lines().filter_map(move |line| line.strip_prefix(kind)?.strip_prefix(' '))
    }

    /// The literals of the `v` lines, which must be complete.
    #[track_caller]
    pub fn model(&self) -> Vec<i32> {
        let words = self.answers("SATISFIABLE").lines("v").flat_map(str::split_whitespace);
        let mut numbers: Vec<i32> = words.map(|word| word.parse().unwrap()).collect();
        assert_eq!(numbers.pop(), Some(0));
        numbers
    }

    #[track_caller]
    pub fn json(&self, code: i32) -> Value {
        serde_json::from_str(&self.exits(code).stdout).unwrap()
    }
}
