//! Conflict analysis: resolving a false clause down to the first unique implication point (UIP).
//!
//! The analysis marks each variable that it meets. Literals of the conflict's level are resolved
//! away in reverse trail order until one is left; those of lower levels go into the new clause.
//! Whenever a resolvent is a strict subset of the reason just used, that reason is shortened on the
//! fly and becomes the new conflict, and no clause needs to be learned.
//!
//! The learned clause follows by unit propagation, and costs time linear in the reasons that it resolves. See
//! Marques-Silva and Sakallah, "GRASP", 1999, and Han and Somenzi, "On-the-fly clause improvement", 2009.

use crate::core::database::{Clause, ClauseRef, Database, FULL_USAGE, Level, Reason};
use crate::support::literal::{Lit, Var};

/// Bumping the reasons may multiply the bumped variables by this. Any more would drown the conflict's own.
const REASON_BUMP_FACTOR: usize = 10;

/// The variable took part in the conflict, and will be bumped.
pub(super) const ANALYZED: u8 = 1;

/// What the new clause holds of one decision level.
#[derive(Clone, Copy, Debug)]
pub(super) struct LevelUse {
    pub count: u32,
    /// The lowest trail position among its literals.
    pub earliest: u32,
    /// The last glue count that met this level.
    stamp: u64,
}

const UNUSED: LevelUse = LevelUse { count: 0, earliest: u32::MAX, stamp: 0 };

pub(super) enum Derivation {
    /// The analyzer holds the first-UIP clause.
    FirstUip,
    /// This reason has lost its implied literal, and is the conflict to go on with.
    Strengthened(Clause),
}

/// Scratch space of conflict analysis. Everything in it is empty or unmarked between conflicts.
#[derive(Clone, Debug, Default)]
pub(super) struct Analyzer {
    /// The new clause, with the UIP first.
    pub clause: Vec<Lit>,
    pub analyzed: Vec<Var>,
    /// The clause's levels below the conflict's. Their number is its glue.
    pub levels: Vec<Level>,
    pub level_uses: Vec<LevelUse>,
    /// Variables that minimisation has marked.
    pub visited: Vec<Var>,
    pub scratch: Vec<Lit>,
    glue_stamp: u64,
}

impl Analyzer {
    /// Resolves a conflict that has two or more literals on the current level. `used` is told the
    /// glue of each learned clause that takes part.
    pub fn derive(
        &mut self,
        database: &mut Database,
        conflict: Clause,
        strengthen: bool,
        mut used: impl FnMut(usize),
    ) -> Derivation {
        let level = database.trail.level();
        if self.level_uses.len() <= level.index() {
            self.level_uses.resize(level.index() + 1, UNUSED);
        }
        self.clause.push(Lit::default());
        let mut open = 0;
        if let Clause::Long(clause) = conflict {
            self.refresh(database, clause, &mut used);
        }
        let conflict_length = self.absorb(database, conflict, &mut open);
        let mut position = database.trail.literals().len();
        for resolutions in 1.. {
            let (pivot, reason) = loop {
                position -= 1;
                let literal = database.trail.literals()[position];
                let assignment = &database.trail.assignments[literal.var()];
                if assignment.marks != 0 && assignment.level == level {
                    break (literal, assignment.reason());
                }
            };
            open -= 1;
            if open == 0 {
                self.clause[0] = !pivot;
                break;
            }
            match reason {
                Reason::None => unreachable!("a decision is the first literal of its level"),
                Reason::Binary(other) => {
                    self.absorb(database, Clause::Binary([pivot, other]), &mut open);
                }
                Reason::Long(clause) => {
                    self.refresh(database, clause, &mut used);
                    let reason_length = self.absorb(database, Clause::Long(clause), &mut open);
                    let resolvent_length = open + self.clause.len() - 1;
                    if strengthen && reason_length > 2 && resolvent_length < reason_length {
                        let subsumes = resolutions == 1 && resolvent_length < conflict_length;
                        return Derivation::Strengthened(
                            self.strengthen(database, clause, pivot, conflict, subsumes),
                        );
                    }
                }
            }
        }
        Derivation::FirstUip
    }

    /// Adds the variables that imply the clause's literals to those to bump, which steers the search
    /// towards the clause's surroundings. Adds none, and returns false, if they are too many.
    pub fn analyze_reasons(&mut self, database: &mut Database) -> bool {
        let before = self.analyzed.len();
        for literal in &self.clause {
            let reason = database.trail.assignments[literal.var()].reason();
            for other in reason.literals(&database.arena) {
                let assignment = &mut database.trail.assignments[other.var()];
                if assignment.marks & ANALYZED == 0 && assignment.level != Level::ROOT {
                    assignment.marks |= ANALYZED;
                    self.analyzed.push(other.var());
                }
            }
            if self.analyzed.len() > REASON_BUMP_FACTOR * before {
                self.analyzed
                    .drain(before..)
                    .for_each(|var| database.trail.assignments[var].marks &= !ANALYZED);
                return false;
            }
        }
        true
    }

    /// Clears every mark. The clause itself stays, for the caller to take.
    pub fn unmark(&mut self, database: &mut Database) {
        for var in self.analyzed.drain(..).chain(self.visited.drain(..)) {
            database.trail.assignments[var].marks = 0;
        }
        self.levels.drain(..).for_each(|level| self.level_uses[level.index()] = UNUSED);
    }

    /// Marks the clause's new variables, and counts those of the current level in `open`. Returns
    /// how many of its literals are above the root.
    #[inline(always)]
    fn absorb(&mut self, database: &mut Database, clause: Clause, open: &mut usize) -> usize {
        let level = database.trail.level();
        let literals = clause.literals(&database.arena);
        let mut length = literals.len();
        for &literal in literals {
            let assignment = &mut database.trail.assignments[literal.var()];
            if assignment.marks != 0 {
                continue;
            }
            if assignment.level == Level::ROOT {
                length -= 1;
                continue;
            }
            assignment.marks = ANALYZED;
            self.analyzed.push(literal.var());
            if assignment.level == level {
                *open += 1;
                continue;
            }
            self.clause.push(literal);
            let level_use = &mut self.level_uses[assignment.level.index()];
            if level_use.count == 0 {
                self.levels.push(assignment.level);
            }
            level_use.count += 1;
            level_use.earliest = level_use.earliest.min(assignment.position);
        }
        length
    }

    /// Notes that a clause has been used, and lowers its glue if it now spans fewer levels.
    #[inline]
    fn refresh(&mut self, database: &mut Database, clause: ClauseRef, used: &mut impl FnMut(usize)) {
        let header = database.arena[clause];
        if !header.is_learned() {
            return;
        }
        self.glue_stamp += 1;
        let mut glue = 0;
        for &literal in database.arena.literals(clause) {
            let stamp = &mut self.level_uses[database.trail.level_of(literal).index()].stamp;
            glue += usize::from(std::mem::replace(stamp, self.glue_stamp) != self.glue_stamp);
            if glue >= header.glue() {
                break;
            }
        }
        let header = &mut database.arena[clause];
        header.usage = FULL_USAGE;
        header.lower_glue_to(glue);
        used(header.glue());
    }

    /// Removes `pivot` from its reason, and deletes the conflict if the result `subsumes` it.
    fn strengthen(
        &mut self,
        database: &mut Database,
        reason: ClauseRef,
        pivot: Lit,
        conflict: Clause,
        subsumes: bool,
    ) -> Clause {
        let stays = |&&literal: &&Lit| literal != pivot && database.trail.level_of(literal) != Level::ROOT;
        self.scratch.clear();
        self.scratch.extend(database.arena.literals(reason).iter().filter(stays));
        database.hint_conflict(&self.scratch, conflict);
        let strengthened = database.replace(reason, &self.scratch).expect("two or more literals are left");
        database.statistics.strengthened += 1;
        if let (Clause::Long(conflict), true) = (conflict, subsumes) {
            database.delete_subsumed(conflict, strengthened);
        }
        strengthened
    }
}
