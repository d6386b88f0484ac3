//! Verdict behind IPASIR. `include/ipasir.h` says what each function does.
//!
//! This crate is for C and C++. From Rust, use `verdict-sat`.
//!
//! # Safety
//!
//! Each `solver` is null, or has come from [`ipasir_init`] and has not been released. No two threads use one
//! solver at once. A callback may be called with its `data` for as long as it is set, and does not unwind.

#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the contract is the same for all, and stands above")]

mod propagator;
mod state;

use std::ffi::{c_char, c_int, c_void};

use propagator::Callbacks;
use state::{Handle, State};
use verdict_sat::Limits;

/// What a callback is given back.
#[derive(Clone, Copy)]
struct Data(*mut c_void);

// SAFETY: it is only passed to its callback, on the thread that is inside `ipasir_solve`.
unsafe impl Send for Data {}
// SAFETY: as above.
unsafe impl Sync for Data {}

impl Data {
    fn pointer(self) -> *mut c_void {
        self.0
    }
}

/// Runs an action on the solver, and gives zero if there is no solver or the action fails.
unsafe fn with<T: Default>(solver: *mut c_void, action: impl FnOnce(&mut State) -> state::Result<T>) -> T {
    // SAFETY: the crate's contract.
    unsafe { handle(solver) }.map_or_else(T::default, |handle| handle.guarded(action))
}

unsafe fn handle<'a>(solver: *mut c_void) -> Option<&'a Handle> {
    // SAFETY: by the crate's contract, this is null or a live handle, which no other thread is using.
    unsafe { solver.cast::<Handle>().as_ref() }
}

/// The solver's name and version.
#[unsafe(no_mangle)]
pub extern "C" fn ipasir_signature() -> *const c_char {
    concat!("verdict-", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A new solver.
#[unsafe(no_mangle)]
pub extern "C" fn ipasir_init() -> *mut c_void {
    Box::into_raw(Box::<Handle>::default()).cast()
}

/// Frees a solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_release(solver: *mut c_void) {
    // SAFETY: the crate's contract.
    match unsafe { handle(solver) } {
        None => {}
        // That is an error, and the call that is running still needs its solver.
        Some(handle) if handle.is_in_call() => handle.guarded(|_| Ok(())),
        // SAFETY: the pointer has come from `ipasir_init`, and is not used again.
        Some(_) => drop(unsafe { Box::from_raw(solver.cast::<Handle>()) }),
    }
}

/// Adds a literal to the open clause, or ends it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_add(solver: *mut c_void, lit_or_zero: i32) {
    // SAFETY: the crate's contract.
    unsafe { with(solver, |state| state.add(lit_or_zero)) }
}

/// Assumes a literal for the next call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_assume(solver: *mut c_void, lit: i32) {
    let assume = |state: &mut State| {
        state.assumptions.push(lit);
        Ok(())
    };
    // SAFETY: the crate's contract.
    unsafe { with(solver, assume) }
}

/// Solves under the assumptions, and drops them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_solve(solver: *mut c_void) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { handle(solver) }.map_or(0, |handle| handle.guarded(|state| state.solve(&handle.overlap)))
}

/// The literal or its negation, whichever is true in the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_val(solver: *mut c_void, lit: i32) -> i32 {
    // SAFETY: the crate's contract.
    unsafe { with(solver, |state| Ok(state.value(lit))) }
}

/// Whether the refutation has used this assumption.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_failed(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { with(solver, |state| Ok(state.has_failed(lit).into())) }
}

/// Sets or removes the callback that ends a search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_set_terminate(
    solver: *mut c_void,
    data: *mut c_void,
    terminate: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
) {
    let data = Data(data);
    let limits = terminate.map_or_else(Limits::new, |terminate| {
        // SAFETY: the crate's contract on callbacks.
        Limits::new().stop_when(move || unsafe { terminate(data.pointer()) } != 0)
    });
    let set = |state: &mut State| {
        state.solver.set_limits(limits);
        Ok(())
    };
    // SAFETY: the crate's contract.
    unsafe { with(solver, set) }
}

/// Sets or removes the callback that is shown learned clauses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_set_learn(
    solver: *mut c_void,
    data: *mut c_void,
    max_length: c_int,
    learn: Option<unsafe extern "C" fn(*mut c_void, *mut i32)>,
) {
    let data = Data(data);
    let set = |state: &mut State| {
        match learn.zip(usize::try_from(max_length).ok()) {
            Some((learn, longest)) => state.solver.set_learn_callback(longest, move |clause| {
                let mut ended = [clause, &[0]].concat();
                // SAFETY: the crate's contract on callbacks. The clause outlives the call.
                unsafe { learn(data.pointer(), ended.as_mut_ptr()) }
            }),
            None => state.solver.clear_learn_callback(),
        }
        Ok(())
    };
    // SAFETY: the crate's contract.
    unsafe { with(solver, set) }
}

/// Sets the threads of later calls. It is not part of IPASIR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn verdict_set_threads(solver: *mut c_void, count: c_int) {
    let set = |state: &mut State| {
        state.solver.set_threads(count.try_into().unwrap_or(0));
        Ok(())
    };
    // SAFETY: the crate's contract.
    unsafe { with(solver, set) }
}

/// Sets or removes the user propagator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn verdict_connect_propagator(solver: *mut c_void, propagator: *const Callbacks) {
    // SAFETY: it is null, or points at the structure of the header.
    let propagator = unsafe { propagator.as_ref() }.copied();
    let connect = |state: &mut State| {
        state.solver.unobserve_all();
        state.propagator = propagator;
        Ok(())
    };
    // SAFETY: the crate's contract.
    unsafe { with(solver, connect) }
}

/// Shows the propagator a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn verdict_observe(solver: *mut c_void, lit: i32) {
    // SAFETY: the crate's contract.
    match unsafe { handle(solver) } {
        None => {}
        Some(handle) if handle.is_in_call() => handle.overlap.to_observe.borrow_mut().push(lit),
        Some(handle) => handle.guarded(|state| state.solver.observe(lit)),
    }
}

/// Stops showing it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn verdict_unobserve(solver: *mut c_void, lit: i32) {
    // SAFETY: the crate's contract.
    unsafe { with(solver, |state| state.solver.unobserve(lit)) }
}
