//! The working formula with its partial assignment.
//!
//! Search and simplification change the clauses only through the operations of `edit`, which also
//! write the proof. The formula is the original long clauses, all binary clauses (learned ones are
//! never dropped) and the root's literals. Learned long clauses follow from it.

mod arena;
mod collect;
mod edit;
mod gauge;
mod hints;
mod import;
mod numbering;
mod observed;
mod propagate;
mod sharing;
mod trail;
mod watches;
mod witnesses;

pub(crate) use arena::{Arena, ClauseRef, FULL_USAGE, Origin};
pub(crate) use numbering::OuterLit;
pub(crate) use sharing::Parcel;
pub(crate) use trail::{Level, Reason, Trail};

use crate::support::effort::Ticks;
use crate::support::literal::{self, Lit, LitMap, Var, VarMap};
use crate::support::unshared::Unshared;
use crate::{Interruption, Proof, Statistics};
use gauge::Gauge;
use numbering::Numbering;
use observed::Observed;
use sharing::Outbox;
use watches::Watches;
use witnesses::Witnesses;

/// A clause of the database, wherever it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clause {
    Binary([Lit; 2]),
    Long(ClauseRef),
}

impl Clause {
    #[inline]
    pub fn literals<'a>(&'a self, arena: &'a Arena) -> &'a [Lit] {
        match self {
            Self::Binary(literals) => literals,
            Self::Long(clause) => arena.literals(*clause),
        }
    }

    /// This clause as the reason for `implied`, which it holds.
    pub fn as_reason_for(self, implied: Lit) -> Reason {
        match self {
            Self::Binary([first, second]) => Reason::Binary(if first == implied { second } else { first }),
            Self::Long(clause) => Reason::Long(clause),
        }
    }
}

/// How long clauses are reached from their literals. Binary clauses are always listed under both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Connection {
    /// Each clause is watched by its first two literals, and no deleted clause is watched.
    #[default]
    Watched,
    /// Each original clause is listed under all its literals; deleted ones linger.
    Occurrences,
    /// The lists are not kept up.
    Detached,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Active,
    Fixed,
    Eliminated,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flags {
    status: Status,
    /// It has lost a clause since elimination last tried it.
    pub lost_clause: bool,
    /// It is in a clause that is new or shorter since the last subsumption.
    pub gained_clause: bool,
    /// The same, since factoring last looked at it.
    pub awaits_factoring: bool,
    /// A propagator follows it.
    pub is_observed: bool,
}

/// The size of the working formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    /// Variables that are neither fixed nor eliminated.
    pub active: usize,
    pub binary: usize,
    pub original: usize,
    pub learned: usize,
    /// Variables fixed since the last collection. They are still on the trail and in clauses.
    pub fresh_units: usize,
}

impl Counts {
    /// The clauses that define the formula.
    pub fn clauses(&self) -> usize {
        self.binary + self.original
    }
}

#[derive(Clone, Default)]
pub(crate) struct Database {
    pub trail: Trail,
    pub arena: Arena,
    pub watches: Watches,
    pub flags: VarMap<Flags>,
    /// Scratch for any pass. All are false between uses.
    pub marks: LitMap<bool>,
    pub ticks: Ticks,
    pub statistics: Statistics,
    pub proof: Unshared<Proof>,
    /// Whether a chain of binary reasons is cut short to its origin, which spares analysis the chain.
    pub shortcuts_binary_reasons: bool,
    /// Whether the proof keeps the clauses that are saved with a variable, so that they may come back.
    pub proof_keeps_saved: bool,
    /// Whether it keeps the input's clauses too, so that the specialists may derive from them at any time.
    pub proof_keeps_input: bool,
    pub gauge: Gauge,
    observed: Observed,
    outbox: Unshared<Box<Outbox>>,
    counts: Counts,
    connection: Connection,
    numbering: Numbering,
    witnesses: Witnesses,
    /// The outer indices of the variables that are present again, and whose clauses may still be saved.
    revived: Vec<usize>,
    /// How many reasons each variable has to stay in the formula, such as being assumed or having a phase.
    freezes: VarMap<u32>,
    /// How many a new variable starts with.
    initial_freezes: u32,
    /// For the clause that is being imported, and for the walk that finds hints.
    scratch: Vec<Lit>,
    pending: Vec<hints::Pending>,
    refuted: bool,
}

impl Database {
    /// A database whose user may take any number at any time, so that the proof needs numbers of its own.
    pub fn incremental() -> Self {
        Self { numbering: Numbering::in_order_of_appearance(), ..Self::default() }
    }

    /// Whether the empty clause has been derived.
    #[inline]
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// Whether the clauses have filled what their 32-bit offsets can safely address.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.arena.is_full() || self.watches.is_full()
    }

    /// What makes searching on impossible or pointless, if anything.
    #[inline]
    pub fn obstacle(&mut self) -> Option<Interruption> {
        if self.is_full() || !self.has_room_for(0) {
            return Some(Interruption::ClauseMemory);
        }
        self.proof.as_ref().is_some_and(Proof::has_failed).then_some(Interruption::Stopped)
    }

    pub fn statistics(&self) -> Statistics {
        Statistics { ticks: self.ticks.0, ..self.statistics }
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The size of every table, which also covers variables that are no longer active.
    #[inline]
    pub fn variable_count(&self) -> usize {
        self.flags.len()
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + use<> {
        literal::variables(self.variable_count())
    }

    pub fn literals(&self) -> impl DoubleEndedIterator<Item = Lit> + Clone + use<> {
        literal::literals(self.variable_count())
    }

    #[inline]
    pub fn is_active(&self, var: Var) -> bool {
        self.flags[var].status == Status::Active
    }

    /// Whether the variable can be decided.
    #[inline]
    pub fn is_open(&self, var: Var) -> bool {
        !self.trail.is_assigned(var) && self.is_active(var)
    }

    /// Whether the variable may be eliminated or replaced.
    pub fn is_removable(&self, var: Var) -> bool {
        self.is_active(var) && !self.is_frozen(var)
    }

    pub fn is_frozen(&self, var: Var) -> bool {
        self.freezes[var] > 0
    }

    /// Keeps a variable in the formula, until it has been melted as often as frozen.
    pub fn freeze(&mut self, var: Var) {
        self.freezes[var] += 1;
    }

    pub fn melt(&mut self, var: Var) {
        self.freezes[var] -= 1;
    }

    /// Each binary clause once.
    pub fn binary_clauses(&self) -> impl Iterator<Item = [Lit; 2]> + '_ {
        self.literals().flat_map(move |first| {
            let others = self.watches.binaries(first).iter();
            others.filter(move |&&second| first < second).map(move |&second| [first, second])
        })
    }

    /// Shows `visit` each clause of the formula proper: the binary ones and the original long ones.
    pub fn for_each_clause(&self, mut visit: impl FnMut(&[Lit])) {
        self.binary_clauses().for_each(|clause| visit(&clause));
        self.arena.original_clauses().for_each(|clause| visit(self.arena.literals(clause)));
    }

    /// Brings every table up to the variables that the numbering has admitted.
    fn grow_tables(&mut self) {
        let count = self.numbering.admitted_count();
        if count > self.variable_count() {
            self.counts.active += count - self.variable_count();
            let flags = Flags {
                status: Status::Active,
                lost_clause: true,
                gained_clause: true,
                awaits_factoring: true,
                is_observed: false,
            };
            self.flags.grow(count, flags);
            self.freezes.grow(count, self.initial_freezes);
            self.marks.grow(count, false);
            self.trail.grow(count);
            self.watches.grow(count);
        }
    }
}

impl LitMap<bool> {
    #[inline]
    pub fn set_all(&mut self, literals: &[Lit], marked: bool) {
        literals.iter().for_each(|&literal| self[literal] = marked);
    }
}
