//! Where a command's result goes: standard output, or the file of `--output`.
//!
//! The worker may write while it runs, and [`Output::finish`] then takes the sink away for the last
//! words. So a worker that was left behind can add nothing, and there is never a second answer.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use verdict_commands::Diagnostic;

use super::{Destination, Input, Role, Sink, is_dash};
use crate::diagnostic;
use crate::memory::Shared;
use crate::spinner;
use crate::supervisor::Stop;

#[derive(Clone)]
pub struct Output {
    path: PathBuf,
    state: Arc<Shared<State>>,
    stop: Stop,
}

enum State {
    Unopened,
    Open(Sink),
    Failed(io::Error),
    Closed,
}

impl Output {
    /// The output to `path`, or else to standard output. A failed write raises `stop`.
    pub fn new(path: Option<PathBuf>, stop: Stop) -> Self {
        let path = path.unwrap_or_else(|| "-".into());
        Self { path, state: Arc::new(Shared::new(State::Unopened)), stop }
    }

    pub fn standard_output(stop: Stop) -> Self {
        let output = Self::new(None, stop);
        output.advance(State::Open(Sink::standard_output()));
        output
    }

    pub fn standard_error(stop: Stop) -> Self {
        let output = Self::new(None, stop);
        output.move_to_standard_error();
        output
    }

    /// See [`Destination::protect`].
    pub fn protect(&self, inputs: &[Input], force: bool) -> Result<(), Diagnostic> {
        self.destination().protect(inputs, force)
    }

    /// To be called once the input has been read. Only the first call counts.
    pub fn open(&self) -> Result<(), Diagnostic> {
        if self.state.with(|state| matches!(state, State::Unopened)) {
            self.advance(State::Open(self.destination().open()?));
        }
        Ok(())
    }

    pub fn move_to_standard_error(&self) {
        self.advance(State::Open(Sink::standard_error()));
    }

    /// Writes nothing more, because nobody is reading.
    pub fn abandon(&self) {
        self.advance(State::Closed);
    }

    pub fn shares_file_with(&self, other: &Sink) -> bool {
        self.state
            .with(|state| matches!(state, State::Open(sink) if sink.spot().collides_with(&other.spot())))
    }

    /// Writes whole lines at once. A failure stops the run, and [`Output::finish`] reports it.
    pub fn write_lines(&self, lines: &str) {
        self.state.with(|state| {
            if let State::Open(sink) = state
                && let Err(error) = spinner::hidden(|| sink.write_all(lines.as_bytes()))
            {
                *state = State::Failed(error);
                self.stop.raise();
            }
        });
    }

    /// Writes the last of the output. A reader that has closed the pipe is no error.
    pub fn finish(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Diagnostic> {
        let write_to = |sink| {
            let mut buffer = BufWriter::new(sink);
            let result = write(&mut buffer).and_then(|()| buffer.flush());
            // Dropping the buffer would try a failed write again.
            drop(buffer.into_parts());
            result
        };
        let result = match self.state.with(|state| mem::replace(state, State::Closed)) {
            State::Unopened => write_to(self.open_without_input()?),
            State::Open(sink) => write_to(sink),
            State::Failed(error) => Err(error),
            State::Closed => Ok(()),
        };
        match result {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(self.destination().failure(&error)),
            _ => Ok(()),
        }
    }

    /// The sink of a run that ended before it opened one. It has not earned the right to replace a
    /// file, and has no time to wait for a FIFO's reader.
    fn open_without_input(&self) -> Result<Sink, Diagnostic> {
        if is_dash(&self.path) || !self.path.exists() {
            return self.destination().open();
        }
        let name = self.path.display();
        diagnostic::print(&Diagnostic::warning(format!(
            "the run ended before it had opened {name}, which is left as it was"
        )));
        Ok(Sink::standard_output())
    }

    fn advance(&self, next: State) {
        self.state.with(|state| {
            if matches!(state, State::Unopened | State::Open(_)) {
                *state = next;
            }
        });
    }

    fn destination(&self) -> Destination<'_> {
        Destination::new(&self.path, Role::Output)
    }
}
