//! A propagator written in C, as the library wants one.
//!
//! Clauses come one literal at a time, so no pointer of the caller's is ever followed.

use std::ffi::{c_int, c_void};

use verdict_sat::{Cause, ExternalClause, Propagator};

use crate::state::Overlap;

/// A clause that goes on for longer has lost its closing zero.
const LONGEST_CLAUSE: usize = 1 << 26;

/// `verdict_propagator` of the header.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Callbacks {
    data: *mut c_void,
    assigned: Option<unsafe extern "C" fn(*mut c_void, i32, c_int)>,
    new_level: Option<unsafe extern "C" fn(*mut c_void)>,
    backtrack: Option<unsafe extern "C" fn(*mut c_void, usize)>,
    propagate: Option<unsafe extern "C" fn(*mut c_void) -> i32>,
    reason_literal: Option<unsafe extern "C" fn(*mut c_void, i32) -> i32>,
    has_clause: Option<unsafe extern "C" fn(*mut c_void, *mut c_int) -> c_int>,
    clause_literal: Option<unsafe extern "C" fn(*mut c_void) -> i32>,
    decide: Option<unsafe extern "C" fn(*mut c_void) -> i32>,
    check_model: Option<unsafe extern "C" fn(*mut c_void, *const i32, usize) -> c_int>,
}

pub struct Adapter<'a> {
    pub callbacks: Callbacks,
    pub overlap: &'a Overlap,
}

/// Calls a callback with its data, if it is set.
macro_rules! call {
    ($adapter:ident.$name:ident($($argument:expr),*)) => {
        // SAFETY: the crate's contract on callbacks. A pointer among the arguments outlives the call.
        $adapter.callbacks.$name.map(|callback| unsafe { callback($adapter.callbacks.data, $($argument),*) })
    };
}

impl Adapter<'_> {
    fn gather(&self, mut next: impl FnMut() -> Option<i32>) -> Vec<i32> {
        let mut clause = Vec::new();
        while clause.len() < LONGEST_CLAUSE {
            match next() {
                Some(0) => return clause,
                Some(literal) => clause.push(literal),
                None => break,
            }
        }
        self.overlap.fault.set(Some("a clause or a reason of the propagator does not end with 0"));
        Vec::new()
    }
}

impl Propagator for Adapter<'_> {
    fn assigned(&mut self, literal: i32, cause: Cause) {
        let cause = match cause {
            Cause::Fixed => 0,
            Cause::Decided => 1,
            _ => 2,
        };
        call!(self.assigned(literal, cause));
    }

    fn new_level(&mut self) {
        call!(self.new_level());
    }

    fn backtrack(&mut self, level: usize) {
        call!(self.backtrack(level));
    }

    fn propagate(&mut self) -> Option<i32> {
        call!(self.propagate()).filter(|&literal| literal != 0)
    }

    fn reason(&mut self, literal: i32) -> Vec<i32> {
        self.gather(|| call!(self.reason_literal(literal)))
    }

    fn clause(&mut self) -> Option<ExternalClause> {
        let mut is_forgettable = 0;
        call!(self.has_clause(&raw mut is_forgettable)).filter(|&has_one| has_one != 0)?;
        let mut clause = ExternalClause::new(self.gather(|| call!(self.clause_literal())));
        clause.is_forgettable = is_forgettable != 0;
        Some(clause)
    }

    fn observe(&mut self) -> Option<i32> {
        self.overlap.to_observe.borrow_mut().pop()
    }

    fn decide(&mut self) -> Option<i32> {
        call!(self.decide()).filter(|&literal| literal != 0)
    }

    fn check_model(&mut self, model: &[i32]) -> bool {
        call!(self.check_model(model.as_ptr(), model.len())) != Some(0)
    }

    fn wants_to_stop(&mut self) -> bool {
        self.overlap.fault.get().is_some()
    }
}
