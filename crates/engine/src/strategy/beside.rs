//! With a second thread, the specialists run beside the head start instead of after it.
//!
//! Search goes on for as long as they take. If they add clauses, it is stopped at once and starts afresh;
//! otherwise it has lost no time.

use std::borrow::Cow;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};

use super::{Decided, Run, Verdict};
use crate::effort::Ticks;
use crate::threads::Finish;
use crate::{Activity, Error, Interruption, Method, Observer, Progress};

/// How long search goes on between two looks at the other thread.
const TURN: Ticks = Ticks(50_000);

impl Run<'_> {
    /// Does the work of the head start and of [`Self::examine`]. No proof may be under way.
    pub(super) fn examine_beside_search(&mut self, method: Option<Method>) -> Result<Decided, Error> {
        let (finish, is_examined) = (Finish::default(), AtomicBool::new(false));
        let (sender, notes) = mpsc::channel();
        let mut examiner = Run::helping(self.input, &self.formula, &self.context);
        (examiner.context.limits, examiner.context.observer) =
            (finish.helper_limits(), Box::new(Notes(sender)));
        let mut searcher = Run::helping(self.input, &self.formula, &self.context);
        searcher.context.limits = finish.lead_limits(&self.context.limits);
        searcher.context.limits.conflicts = self.context.limits.conflicts;
        searcher.context.limits.decisions = self.context.limits.decisions;
        std::mem::swap(&mut searcher.context.observer, &mut self.context.observer);

        let size = self.formula.clauses().len();
        let examine = || {
            let found = examiner.examine(method, false);
            if !matches!(found, Ok(None)) || examiner.formula.clauses().len() > size {
                finish.raise();
            }
            is_examined.store(true, Ordering::Relaxed);
            found
        };
        let search = || loop {
            match searcher.search(TURN) {
                Ok(None) if !is_examined.load(Ordering::Relaxed) && finish.has_helpers() => {}
                searched => return searched,
            }
        };
        let (searched, mut found) = finish.run(self.context.threads, [examine], search);

        std::mem::swap(&mut searcher.context.observer, &mut self.context.observer);
        notes.try_iter().for_each(|note| self.context.observer.note(format_args!("{note}")));
        self.statistics += examiner.statistics;
        self.solver = searcher.solver;
        let enlarged = Some(examiner.formula).filter(|formula| formula.clauses().len() > size);
        if let Some(formula) = enlarged.map(Cow::into_owned) {
            self.formula = Cow::Owned(formula);
            self.dismiss_solver();
        }
        match (searched?, found.pop()) {
            (None, None) => self.examine(method, false),
            (None | Some((_, Verdict::Open(Interruption::Stopped))), Some(found)) => found,
            (searched, _) => Ok(searched),
        }
    }
}

/// Keeps a helper's notes for the caller's observer.
struct Notes(Sender<String>);

impl Observer for Notes {
    fn begin(&mut self, _: Activity) {}

    fn progress(&mut self, _: &Progress) {}

    fn note(&mut self, note: fmt::Arguments<'_>) {
        _ = self.0.send(note.to_string());
    }
}
