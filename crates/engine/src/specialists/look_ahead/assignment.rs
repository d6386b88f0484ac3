//! A cursor's assignment, which is taken back level by level.

use std::hint::select_unpredictable;

use crate::support::literal::{Lit, LitMap, Value};

/// A clause has become false.
pub(super) struct Conflict;

pub(super) struct Assignment {
    pub values: LitMap<Value>,
    pub trail: Vec<Lit>,
    /// Where each level above the root starts on the trail.
    level_starts: Vec<usize>,
}

impl Assignment {
    pub fn new(variable_count: usize) -> Self {
        Self {
            values: LitMap::filled(variable_count, Value::Unset),
            trail: Vec::new(),
            level_starts: Vec::new(),
        }
    }

    #[inline]
    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    #[inline]
    pub fn assign(&mut self, literal: Lit) {
        debug_assert_eq!(self.values[literal], Value::Unset);
        self.values[literal] = Value::True;
        self.values[!literal] = Value::False;
        self.trail.push(literal);
    }

    /// Assigns the clause's last literal if all others are false.
    #[inline]
    pub fn apply(&mut self, clause: &[Lit]) -> Result<(), Conflict> {
        // A true literal counts twice, so that its clause is never taken for a unit.
        let (mut count, mut unit) = (0, Lit::default());
        for &literal in clause {
            let value = self.values[literal];
            count += value as i32 + 1;
            unit = select_unpredictable(value == Value::Unset, literal, unit);
        }
        if count == 1 {
            self.assign(unit);
        }
        if count == 0 { Err(Conflict) } else { Ok(()) }
    }

    #[inline]
    pub fn descend(&mut self) {
        self.level_starts.push(self.trail.len());
    }

    #[inline]
    pub fn ascend(&mut self) {
        let start = self.level_starts.pop().expect("the root is never left");
        for literal in self.trail.drain(start..) {
            self.values[literal] = Value::Unset;
            self.values[!literal] = Value::Unset;
        }
    }
}
