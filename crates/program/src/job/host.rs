//! What a command asks of its front end, done with files, the clock and the terminal.

use std::env;
use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use verdict_cnf::Integer;
use verdict_commands::{Answered, Diagnostic, Evidence, Format, Halt, Host, Product, Scratch, Sink};
use verdict_engine::Observer;

use super::Job;
use crate::files::{Destination, Output, Role};
use crate::memory::Shared;
use crate::{diagnostic, spinner};

const PIECE_BYTES: usize = 1 << 16;
const LONGEST_WAIT: Duration = Duration::from_millis(50);

/// Lines are gathered into pieces, since a write for each would take longer than finding it. A piece goes out when
/// it is large or has waited a moment.
#[derive(Clone)]
pub(super) struct Pending(Output, Arc<Shared<(String, Instant)>>);

impl Pending {
    pub fn new(output: Output) -> Self {
        Self(output, Shared::new((String::new(), Instant::now())).into())
    }

    pub fn add(&self, lines: &str) {
        let is_due = self.1.with(|(text, written)| {
            text.push_str(lines);
            !text.is_empty() && (text.len() >= PIECE_BYTES || written.elapsed() >= LONGEST_WAIT)
        });
        if is_due {
            self.flush();
        }
    }

    pub fn flush(&self) {
        self.1.with(|(text, written)| {
            if !text.is_empty() {
                self.0.write_lines(&std::mem::take(text));
            }
            *written = Instant::now();
        });
    }
}

impl Job {
    pub(super) fn destination(&self, product: Product) -> Option<Destination<'_>> {
        let (solving, checking) = (&self.flags.solving, &self.flags.checking);
        let (path, role) = match product {
            Product::Proof => (solving.proof.as_ref().or(solving.proof_operand.as_ref()), Role::Proof),
            Product::Lrat => (checking.lrat.as_ref(), Role::Lrat),
            Product::Core => (checking.core.as_ref(), Role::Core),
            Product::Scratch => return None,
        };
        path.map(|path| Destination::new(path, role))
    }
}

impl Host for Job {
    fn warn(&self, warning: Diagnostic) {
        diagnostic::print(&warning);
    }

    fn begin(&self, phase: &'static str) {
        self.monitor.begin(phase);
    }

    fn improved(&self, cost: Option<&Integer>, bound: Option<&Integer>) {
        let parts = [("best", cost), ("bound", bound)].into_iter();
        self.monitor
            .set_standing(parts.filter_map(|(name, value)| Some(format!("{name} {}, ", value?))).collect());
    }

    fn observer(&self) -> Option<Box<dyn Observer>> {
        Some(self.monitor.observer(self.flags.solving.verbose.then(|| self.comments())))
    }

    fn halt(&self) -> Option<Halt> {
        self.supervisor.halt()
    }

    fn emit(&self, lines: &str) -> Result<(), Diagnostic> {
        // The first lines open the output, so that they are not lost if the work is left behind.
        self.output.open().map(|()| self.pending.add(lines))
    }

    fn answered(&self, answer: &Answered) -> Result<(), Diagnostic> {
        self.answered.with(|answered| {
            let mut answer = answer.clone();
            let lines = std::mem::take(&mut answer.lines);
            if !lines.is_empty() {
                self.output.write_lines(&lines);
            }
            answered.push(answer);
        });
        Ok(())
    }

    fn wants(&self, product: Product) -> bool {
        self.destination(product).is_some()
    }

    fn open(&self, product: Product) -> Result<Sink, Diagnostic> {
        let destination = self.destination(product).expect("the product is wanted");
        let (sink, what) = (destination.open()?, destination.what());
        if self.spots.with(|spots| spots.iter().any(|spot| spot.collides_with(&sink.spot()))) {
            return Err(Diagnostic::error(format!("the LRAT proof and {what} would both go to {sink}"))
                .help("give --lrat and --core a file each"));
        }
        self.spots.with(|spots| spots.push(sink.spot()));
        if self.output.shares_file_with(&sink) {
            if !sink.is_standard_output() || self.context().format() != Format::Text {
                return Err(Diagnostic::error(format!("{what} and the answer would both go to {sink}"))
                    .help("give each a place of its own; the answer goes to --output FILE"));
            }
            // It gets the stream to itself, so that another program can read it from a pipe.
            self.output.move_to_standard_error();
        }
        if sink.is_terminal() {
            spinner::finish();
        }
        Ok(Sink { wants_text: sink.is_terminal(), writer: Box::new(sink) })
    }

    fn write_failure(&self, product: Product, error: &io::Error) -> Option<Diagnostic> {
        let Some(destination) = self.destination(product) else { return Some(unusable_scratch(error)) };
        let has_left = error.kind() == ErrorKind::BrokenPipe && destination.is_standard_output();
        if has_left && product == Product::Proof {
            self.output.abandon();
        }
        (!has_left).then(|| destination.failure(error))
    }

    /// A file that has no name, so that nothing is left however the run ends.
    fn scratch(&self) -> Result<Box<dyn Scratch>, Diagnostic> {
        Ok(Box::new(tempfile::tempfile().map_err(|error| unusable_scratch(&error))?))
    }

    fn evidence(&self) -> Option<Evidence> {
        self.evidence.with(Option::take)
    }
}

fn unusable_scratch(error: &io::Error) -> Diagnostic {
    let (folder, variable) = (env::temp_dir(), if cfg!(windows) { "TMP" } else { "TMPDIR" });
    Diagnostic::error(format!("cannot keep the proof for the checker in {}: {error}", folder.display()))
        .help(format!("set {variable} to a folder that has room and that you may write to"))
}
