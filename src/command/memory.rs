//! The host of a command that keeps everything in memory.

use std::cell::{Cell, RefCell};
use std::io;

use verdict_commands::{self as commands, Answered, Diagnostic, Evidence, Halt, Host, Language, Reply, Sink};
use verdict_engine::{Interruption, SharedBuffer};

use super::{Product, Report};
use crate::limits::Running;
use crate::{Error, Reason};

pub(super) struct Memory<'a> {
    limits: &'a Running,
    wanted: Vec<Product>,
    evidence: Cell<Option<Evidence>>,
    text: RefCell<Vec<u8>>,
    answers: RefCell<Vec<Answered>>,
    warnings: RefCell<Vec<Diagnostic>>,
    products: RefCell<Vec<(Product, SharedBuffer)>>,
}

impl<'a> Memory<'a> {
    pub fn new(limits: &'a Running, wanted: Vec<Product>, evidence: Option<Evidence>) -> Self {
        let (text, answers, warnings, products) = Default::default();
        Self { limits, wanted, evidence: evidence.into(), text, answers, warnings, products }
    }

    pub fn answers(&self) -> Vec<Answered> {
        self.answers.take()
    }

    pub fn write(&self, reply: Reply<'_>) -> Result<(), Diagnostic> {
        reply.write(&mut *self.text.borrow_mut()).map_err(|error: io::Error| Diagnostic::error(error))
    }

    pub fn into_report(self, exit_code: i32, language: Language) -> Report {
        let text = String::from_utf8(self.text.take()).expect("every format is UTF-8");
        let products = self.products.take().into_iter().map(|(product, bytes)| (product, bytes.take()));
        let warnings = self.warnings.take().into_iter().map(|it| Error::reported(it, language).to_string());
        Report { text, exit_code, warnings: warnings.collect(), products: products.collect() }
    }

    fn wanted(&self, product: commands::Product) -> Option<Product> {
        let product = match product {
            commands::Product::Proof => Product::Proof,
            commands::Product::Lrat => Product::Lrat,
            commands::Product::Core => Product::Core,
            commands::Product::Scratch => return None,
        };
        self.wanted.contains(&product).then_some(product)
    }
}

impl Host for Memory<'_> {
    fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    fn halt(&self) -> Option<Halt> {
        Some(if self.limits.reason(Interruption::Stopped) == Reason::Time {
            Halt::Time
        } else {
            Halt::Interrupted
        })
    }

    fn emit(&self, lines: &str) -> Result<(), Diagnostic> {
        self.text.borrow_mut().extend_from_slice(lines.as_bytes());
        Ok(())
    }

    fn answered(&self, answer: &Answered) -> Result<(), Diagnostic> {
        self.answers.borrow_mut().push(answer.clone());
        self.emit(&answer.lines)
    }

    fn wants(&self, product: commands::Product) -> bool {
        self.wanted(product).is_some()
    }

    fn open(&self, product: commands::Product) -> Result<Sink, Diagnostic> {
        let buffer = SharedBuffer::default();
        self.products.borrow_mut().extend(self.wanted(product).map(|product| (product, buffer.clone())));
        Ok(Sink { writer: Box::new(buffer), wants_text: false })
    }

    fn evidence(&self) -> Option<Evidence> {
        self.evidence.take()
    }
}
