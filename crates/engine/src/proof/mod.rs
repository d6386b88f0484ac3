//! Proofs: the engine states steps with their witnesses, and a [`Tracer`] gives them a format.
//!
//! Steps are gathered, and handed to the tracer in large batches. Stating one never fails, since no pass
//! could do anything about it: the first error is kept, later steps are dropped, and [`Proof::finish`]
//! reports it before any answer is given.
//!
//! Each thread, and each method that takes turns with another, writes to a *branch* of its own. A branch's
//! steps keep their order, and come before another's once they have been published. The first empty clause
//! ends the proof.

mod buffer;
mod drat;
mod steps;
mod veripb;

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use verdict_cnf::Lit;

pub use self::buffer::SharedBuffer;
pub use self::drat::{Drat, ProofFormat};
pub use self::steps::{Step, Steps, Witness};
pub use self::veripb::{VERIPB_OF_CLAUSES, Veripb};

/// The size of a batch: enough that the lock is seldom taken, and small enough to stay in the cache.
const BATCH_BYTES: usize = 1 << 16;

/// What a tracer takes beyond the steps of DRAT.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    /// The clauses from which a step follows, where the engine has them at hand.
    pub hints: bool,
    /// Steps with a [`Witness::Substitution`], without which symmetry stays off.
    pub substitutions: bool,
}

/// Receives the steps of a proof.
pub trait Tracer {
    /// This is asked once, before any step.
    fn extras(&self) -> Extras {
        Extras::default()
    }

    /// Takes the next steps. After an error it is given no more.
    fn trace(&mut self, steps: &Steps) -> io::Result<()>;

    /// Passes on whatever it holds back.
    fn flush(&mut self) -> io::Result<()>;
}

/// A proof on its way to a tracer.
pub struct Proof {
    trunk: Arc<Mutex<Trunk>>,
    batch: Steps,
    /// A literal that ends every clause of this branch.
    guard: Option<Lit>,
    has_failed: bool,
    pub(crate) extras: Extras,
}

/// What all branches share.
struct Trunk {
    tracer: Box<dyn Tracer + Send>,
    error: Option<io::Error>,
    is_complete: bool,
}

impl Proof {
    /// Starts a DRAT proof. The sink needs no buffer of its own.
    pub fn new(sink: impl Write + Send + 'static, format: ProofFormat) -> Self {
        Self::traced_by(Drat::new(sink, format))
    }

    /// Starts a proof in any format.
    pub fn traced_by(tracer: impl Tracer + Send + 'static) -> Self {
        Self::boxed(Box::new(tracer))
    }

    /// The same for a format that is picked at run time.
    pub fn boxed(tracer: Box<dyn Tracer + Send>) -> Self {
        let (extras, trunk) = (tracer.extras(), Trunk { tracer, error: None, is_complete: false });
        Self {
            trunk: Arc::new(Mutex::new(trunk)),
            batch: Steps::default(),
            guard: None,
            has_failed: false,
            extras,
        }
    }

    /// Another writer, whose steps come after those so far.
    pub(crate) fn branch(&mut self) -> Self {
        self.publish();
        Self { trunk: Arc::clone(&self.trunk), batch: Steps::default(), ..*self }
    }

    /// Adds a literal to every later clause of this branch and of its branches. They may then take for granted
    /// whatever its negation propagates, and their empty clause proves just this literal.
    pub(crate) fn guard_with(&mut self, guard: Lit) {
        assert!(self.guard.replace(guard).is_none(), "a branch has one guard");
    }

    /// Records a clause that follows by unit propagation.
    #[inline]
    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.record(Step::Add(Witness::Propagation), clause);
    }

    /// Records that a clause is no longer needed.
    #[inline]
    pub(crate) fn delete(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.record(Step::Delete, clause);
    }

    /// Gives the next step one more hint.
    #[inline]
    pub(crate) fn hint(&mut self, fingerprint: u64) {
        self.batch.hint(fingerprint);
    }

    pub(crate) fn record(&mut self, step: Step, clause: impl IntoIterator<Item = Lit>) {
        self.batch.push(step, clause.into_iter().chain(self.guard));
        if self.batch.ends_in_empty_clause() || self.batch.bytes() >= BATCH_BYTES {
            self.publish();
        }
    }

    /// Whether the tracer has failed, so that searching on is pointless.
    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// The steps that the tracer has yet to be given.
    pub(crate) fn unpublished(&self) -> &Steps {
        &self.batch
    }

    /// Lets other branches build on the steps so far.
    pub(crate) fn publish(&mut self) {
        let mut trunk = lock(&self.trunk);
        if trunk.error.is_none() && !trunk.is_complete {
            trunk.error = trunk.tracer.trace(&self.batch).err();
        }
        trunk.is_complete |= self.batch.ends_in_empty_clause();
        self.has_failed = trunk.error.is_some();
        self.batch.clear();
    }

    /// Hands over what is held back, and reports the first error since the start.
    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.publish();
        let mut trunk = lock(&self.trunk);
        trunk.error.take().map_or_else(|| trunk.tracer.flush(), Err)
    }
}

/// A tracer that keeps the steps in memory. Its clones are the same recording.
#[derive(Clone, Default)]
pub(crate) struct Recording(Arc<Mutex<Steps>>);

impl Recording {
    pub fn steps(&self) -> MutexGuard<'_, Steps> {
        lock(&self.0)
    }

    /// A recording of its own, with the same steps so far.
    pub fn duplicate(&self) -> Self {
        Self(Arc::new(Mutex::new(self.steps().clone())))
    }
}

impl Tracer for Recording {
    fn trace(&mut self, steps: &Steps) -> io::Result<()> {
        self.steps().append(steps);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A panic under the lock reaches the caller by itself, and no answer is given then.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
