//! What the program does only on a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;

use rustix::pty::{self, OpenptFlags};

use crate::harness::{Folder, Running, SATISFIABLE, hopeless};

/// Runs the command with a new terminal as its standard input and error, and gives the user's side of it.
fn start_on_terminal(mut command: Command) -> (Running, File) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let user = pty::openpt(flags).unwrap();
    pty::unlockpt(&user).unwrap();
    let program = pty::ioctl_tiocgptpeer(&user, flags).unwrap();
    command.env("TERM", "xterm").stdin(program.try_clone().unwrap()).stderr(program);
    (Running::start(&mut command), user.into())
}

/// Reads until the words appear. The program's time limit guards against waiting for ever.
fn wait_for(terminal: &mut File, words: &str) {
    let mut screen = Vec::new();
    let mut byte = [0];
    while !screen.ends_with(words.as_bytes()) {
        assert!(terminal.read_exact(&mut byte).is_ok(), "no {words:?} in {}", screen.escape_ascii());
        screen.extend(byte);
    }
}

#[test]
fn waiting_for_typed_input_says_so() {
    let folder = Folder::with_input("");
    let (running, mut terminal) = start_on_terminal(folder.command("-t 60"));
    wait_for(&mut terminal, "Ctrl-D");
    write!(terminal, "{SATISFIABLE}\x04").unwrap();
    assert_eq!(running.finish().model(), [1, -2, 3]);
}

#[test]
fn a_long_run_shows_progress_and_erases_it() {
    let folder = Folder::with_input(hopeless());
    let (running, mut terminal) = start_on_terminal(folder.command("-t 60 in.cnf"));
    wait_for(&mut terminal, "variables left");
    running.signal("INT");
    running.finish().answers("UNKNOWN");
    let mut rest = Vec::new();
    // A terminal that nobody has open any more gives an error in place of an end.
    terminal.read_to_end(&mut rest).unwrap_err();
    assert!(rest.ends_with(b"\x1b[2K"), "{}", rest.escape_ascii());
}
