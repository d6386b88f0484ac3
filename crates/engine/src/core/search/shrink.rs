//! Making a learned clause shorter without giving it a new decision level.
//!
//! Level by level, from the lowest: *shrinking* tries to replace all the clause's literals of that
//! level by the level's own UIP, which works if everything that they depend on in lower levels is
//! already implied by the clause. Failing that, *minimisation* drops each literal that the others
//! imply. Both outcomes of that test are cached, so the cost is linear in the part of the
//! implication graph that is visited.
//!
//! See Sörensson and Biere, "Minimizing learned clauses", 2009, and Fleury and Biere, "Efficient all-UIP
//! learned clause minimization", 2021.

use super::analyze::{ANALYZED, Analyzer};
use crate::core::database::{Arena, Level, Reason, Trail};
use crate::support::literal::{Lit, Var};

/// The literal is in the clause, or follows from those that are.
const IMPLIED: u8 = 2;
/// The literal is known not to follow from the clause.
const INDEPENDENT: u8 = 4;
/// The literal lies between the clause and the UIP that is being looked for.
const PENDING: u8 = 8;

/// Bounds the recursion, and so the stack.
const DEPTH_LIMIT: u32 = 1000;

impl Analyzer {
    /// Shortens the first-UIP clause, and leaves it sorted by falling level.
    pub fn shorten(&mut self, trail: &mut Trail, arena: &Arena, shrink: bool) {
        self.sort_by_level(trail);
        let mut sorted = std::mem::take(&mut self.scratch);
        self.clause.truncate(1);
        let mut rest = sorted.as_mut_slice();
        for index in 0..self.levels.len() {
            let level = self.levels[index];
            let block;
            (block, rest) = rest.split_at_mut(self.level_uses[level.index()].count as usize);
            if let [single] = *block {
                self.clause.push(single);
            } else if let Some(uip) = shrink.then(|| self.find_uip(trail, arena, block, level)).flatten() {
                self.clause.push(uip);
            } else {
                for &literal in &*block {
                    if !self.has_implied_reason(trail, arena, literal.var(), 0) {
                        self.clause.push(literal);
                    }
                }
            }
        }
        self.clause[1..].reverse();
        self.scratch = sorted;
    }

    /// Copies the literals after the UIP into the scratch list by rising level, and marks them implied.
    fn sort_by_level(&mut self, trail: &mut Trail) {
        self.levels.sort_unstable();
        // For the time of the copying, each count is where its level's next literal goes.
        let mut start = 0;
        for level in &self.levels {
            start += std::mem::replace(&mut self.level_uses[level.index()].count, start);
        }
        self.scratch.resize(start as usize, Lit::default());
        for &literal in &self.clause[1..] {
            let assignment = &mut trail.assignments[literal.var()];
            assignment.marks |= IMPLIED;
            let next = &mut self.level_uses[assignment.level.index()].count;
            self.scratch[*next as usize] = literal;
            *next += 1;
        }
        let mut start = 0;
        for level in &self.levels {
            let count = &mut self.level_uses[level.index()].count;
            *count -= start;
            start += *count;
        }
    }

    /// The one literal that can stand for all of `block`, which are the clause's literals of `level`.
    fn find_uip(&mut self, trail: &mut Trail, arena: &Arena, block: &[Lit], level: Level) -> Option<Lit> {
        let first_visited = self.visited.len();
        let mut position = 0;
        for literal in block {
            let assignment = &mut trail.assignments[literal.var()];
            assignment.marks |= PENDING;
            self.visited.push(literal.var());
            position = position.max(assignment.position as usize + 1);
        }
        let uip = self.resolve_level(trail, arena, level, position, block.len());
        for &var in &self.visited[first_visited..] {
            let marks = &mut trail.assignments[var].marks;
            if *marks & PENDING != 0 {
                *marks = *marks & !PENDING | if uip.is_some() { IMPLIED } else { 0 };
            }
        }
        let uip = uip?;
        let assignment = &mut trail.assignments[uip.var()];
        self.level_uses[level.index()].earliest = assignment.position;
        if assignment.marks & ANALYZED == 0 {
            assignment.marks |= ANALYZED;
            self.analyzed.push(uip.var());
        }
        Some(!uip)
    }

    /// Resolves the `open` pending literals, which lie before `position`, until one is left.
    fn resolve_level(
        &mut self,
        trail: &mut Trail,
        arena: &Arena,
        level: Level,
        mut position: usize,
        mut open: usize,
    ) -> Option<Lit> {
        loop {
            position -= 1;
            let literal = trail.literals()[position];
            let assignment = trail.assignments[literal.var()];
            if assignment.marks & PENDING == 0 {
                continue;
            }
            open -= 1;
            if open == 0 {
                return Some(literal);
            }
            for var in assignment.reason().literals(arena).iter().map(|other| other.var()) {
                let other = &mut trail.assignments[var];
                if other.level != level {
                    if !self.is_implied(trail, arena, var, 1) {
                        return None;
                    }
                } else if other.marks & PENDING == 0 {
                    other.marks |= PENDING;
                    self.visited.push(var);
                    open += 1;
                }
            }
        }
    }

    #[inline(always)]
    fn is_implied(&mut self, trail: &mut Trail, arena: &Arena, var: Var, depth: u32) -> bool {
        let assignment = &trail.assignments[var];
        if assignment.marks & IMPLIED != 0 || assignment.level == Level::ROOT {
            return true;
        }
        // Only a literal after one of the clause's on the same level can follow from the clause.
        if assignment.marks & INDEPENDENT != 0
            || assignment.position < self.level_uses[assignment.level.index()].earliest
        {
            return false;
        }
        let implied = self.has_implied_reason(trail, arena, var, depth);
        trail.assignments[var].marks |= if implied { IMPLIED } else { INDEPENDENT };
        self.visited.push(var);
        implied
    }

    fn has_implied_reason(&mut self, trail: &mut Trail, arena: &Arena, var: Var, depth: u32) -> bool {
        let assignment = &trail.assignments[var];
        if depth > DEPTH_LIMIT || assignment.position <= self.level_uses[assignment.level.index()].earliest {
            return false;
        }
        match assignment.reason() {
            Reason::None => false,
            Reason::Binary(other) => self.is_implied(trail, arena, other.var(), depth + 1),
            Reason::Long(clause) => arena
                .literals(clause)
                .iter()
                .all(|other| other.var() == var || self.is_implied(trail, arena, other.var(), depth + 1)),
        }
    }
}
