//! The host of a command in a browser: its output up to a limit, its warnings, and its progress.

use std::cell::{Cell, RefCell};
use std::{fmt, io};

use verdict_cnf::Integer;
use verdict_commands::{Diagnostic, Evidence, Halt, Host};
use verdict_engine::{Activity, Observer, Progress};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = verdictHost)]
extern "C" {
    fn begin(phase: &str);
    fn conflicts(count: f64);
    fn improved(cost: Option<String>, bound: Option<String>);
    /// Milliseconds on some clock.
    pub fn now() -> f64;
    pub fn panicked(message: &str);
}

pub struct Page {
    limit: usize,
    /// Gone once it has passed the limit.
    text: RefCell<Option<Vec<u8>>>,
    warnings: RefCell<Vec<Diagnostic>>,
    evidence: Cell<Option<Evidence>>,
}

impl Page {
    pub fn new(limit: usize, evidence: Option<Evidence>) -> Self {
        Self { limit, text: Some(Vec::new()).into(), warnings: RefCell::default(), evidence: evidence.into() }
    }

    /// The output, unless it was too long, and the warnings.
    pub fn finish(self) -> (Option<String>, Vec<Diagnostic>) {
        (
            self.text.take().map(|bytes| String::from_utf8(bytes).expect("every format is UTF-8")),
            self.warnings.take(),
        )
    }
}

impl io::Write for &Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut text = self.text.borrow_mut();
        text.take_if(|text| text.len() + bytes.len() > self.limit);
        text.as_mut().ok_or(io::ErrorKind::FileTooLarge)?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Host for Page {
    fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    fn begin(&self, phase: &'static str) {
        begin(phase);
    }

    fn improved(&self, cost: Option<&Integer>, bound: Option<&Integer>) {
        improved(cost.map(Integer::to_string), bound.map(Integer::to_string));
    }

    fn halt(&self) -> Option<Halt> {
        Some(Halt::Time)
    }

    fn observer(&self) -> Option<Box<dyn Observer>> {
        Some(Box::new(Follower))
    }

    fn emit(&self, lines: &str) -> Result<(), Diagnostic> {
        io::Write::write_all(&mut &*self, lines.as_bytes()).map_err(Diagnostic::error)
    }

    fn evidence(&self) -> Option<Evidence> {
        self.evidence.take()
    }
}

struct Follower;

impl Observer for Follower {
    fn begin(&mut self, _: Activity) {}

    fn progress(&mut self, progress: &Progress) {
        conflicts(progress.statistics.conflicts as f64);
    }

    fn note(&mut self, _: fmt::Arguments<'_>) {}
}
